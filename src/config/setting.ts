import { indexOfKey, type Key } from '../tree/key.js';
import type { NodeType, TDNode } from '../tree/node.js';
import type { Class } from '../types/lineage.js';
import type { Guide } from './guide.js';

/** Which kind of layer a value came from. */
export type LayerKind = 'default' | 'file' | 'env' | 'override';

/** Entries by `slotOf(key)`. */
export type Entries = Record<string, Setting>;

/** One value of the merged layers. Merging makes new settings and never changes old ones. */
export interface Setting {
  kind: NodeType | 'deleted';
  /** Where it was last written. It holds the value of a simple setting. */
  node: TDNode;
  layer: LayerKind;
  guide: Guide;
  entries: Entries;
  items: Setting[];
  isSecret: boolean;
  /** What stood in its place before. */
  previous?: Setting;
  /** The class that a type name has chosen. */
  cls?: Class;
  /** Whether nothing of the class's own default for this place survives. */
  replaces?: boolean;
  /** For an item of a list that merges by key: it started as an item of the class's default. */
  wasDefault?: boolean;
  /** For such a list: the `$delete` items that removed items of the default. */
  removals?: Setting[];
  /** Whether it came from a class default, but is decoded all the same. */
  isWrittenOut?: boolean;
  /** The text from the environment, if nothing said what type it has. */
  guessedFrom?: TDNode;
  /** The node as it was written, once placeholders have given it another. */
  template?: TDNode;
  /** What each placeholder in it stood for: a setting, a variable's name, or its own default. */
  placeholders?: { text: string; from: Setting | string | undefined }[];
  /** Whether a problem with it has been reported already. */
  hasFailed?: boolean;
}

/** A setting without members. */
export function createSetting(
  kind: Setting['kind'],
  node: TDNode,
  layer: LayerKind,
  guide: Guide,
): Setting {
  return { kind, node, layer, guide, entries: {}, items: [], isSecret: guide.isSecret };
}

/** A key as deepmerge sees it. Bare, it would drop `constructor`, and objects would sort `404`. */
export function slotOf(key: Key): string {
  return `:${key}`;
}

/** The members of a map or list, with their keys. */
export function membersOf({ kind, entries, items }: Setting): [Key, Setting][] {
  if (kind === 'array') return [...items.entries()];
  return Object.keys(entries).map((slot) => [slot.slice(1), entries[slot]]);
}

/** One member of a map or list. */
export function memberOf(setting: Setting | undefined, key: Key): Setting | undefined {
  return setting?.kind === 'array' ? setting.items[indexOfKey(key)] : setting?.entries[slotOf(key)];
}

/** The setting at a path. */
export function settingAt(root: Setting, path: readonly Key[]): Setting | undefined {
  return path.reduce<Setting | undefined>(memberOf, root);
}

/** Calls a function for a setting and all below it. */
export function visitSettings(
  setting: Setting,
  visit: (each: Setting, path: Key[]) => void,
  path: Key[] = [],
): void {
  visit(setting, path);
  for (const [key, member] of membersOf(setting)) visitSettings(member, visit, [...path, key]);
}

/** A copy that stands on its own: what came from class defaults is written out with the rest. */
export function materialize(setting: Setting, onCopy?: (each: Setting) => void): Setting {
  onCopy?.(setting);
  const copy: Setting = {
    ...setting,
    entries: {},
    items: [],
    replaces: true,
    removals: [],
    wasDefault: false,
  };
  if (setting.layer === 'default') copy.isWrittenOut = true;
  for (const [key, member] of membersOf(setting)) {
    if (setting.kind === 'array') copy.items.push(materialize(member, onCopy));
    else copy.entries[slotOf(key)] = materialize(member, onCopy);
  }
  return copy;
}
