import { indexOfKey, type Key } from '../../tree/key.js';
import type { NodeType, TDNode } from '../../tree/node.js';
import type { Class } from '../../types/lineage.js';
import type { PlaceRules } from './place-rules.js';

/** Which kind of layer a value came from. */
export type LayerKind = 'default' | 'file' | 'env' | 'override';

/** Entries by `slotOf(key)`. */
export type Entries = Record<string, MergedValue>;

/** One value of the merged layers. Merging makes new merged values and never changes old ones. */
export interface MergedValue {
  kind: NodeType | 'deleted';
  /** Where it was last written. It holds the value of a simple merged value. */
  node: TDNode;
  layer: LayerKind;
  rules: PlaceRules;
  entries: Entries;
  items: MergedValue[];
  isSecret: boolean;
  /** What stood in its place before. */
  previous?: MergedValue;
  /** The class that a type name has chosen. */
  cls?: Class;
  /** Whether nothing of the class's own default for this place survives. */
  replaces?: boolean;
  /** For an item of a list that merges by key: it started as an item of the class's default. */
  wasDefault?: boolean;
  /** For such a list: the `$delete` items that removed items of the default. */
  removals?: MergedValue[];
  /** Whether it came from a class default, but is decoded all the same. */
  isWrittenOut?: boolean;
  /** The text from the environment, if nothing said what type it has. */
  guessedFrom?: TDNode;
  /** The node as it was written, once placeholders have given it another. */
  template?: TDNode;
  /** What each placeholder in it stood for: a merged value, a variable's name, or its own default. */
  placeholders?: { text: string; from: MergedValue | string | undefined }[];
  /** Whether a problem with it has been reported already. */
  hasFailed?: boolean;
}

/** A merged value without members. */
export function createMerged(
  kind: MergedValue['kind'],
  node: TDNode,
  layer: LayerKind,
  rules: PlaceRules,
): MergedValue {
  return { kind, node, layer, rules, entries: {}, items: [], isSecret: rules.isSecret };
}

/** A key as deepmerge sees it. Bare, it would drop `constructor`, and objects would sort `404`. */
export function slotOf(key: Key): string {
  return `:${key}`;
}

/** The members of a map or list, with their keys. */
export function membersOf({ kind, entries, items }: MergedValue): [Key, MergedValue][] {
  if (kind === 'array') return [...items.entries()];
  return Object.keys(entries).map((slot) => [slot.slice(1), entries[slot]]);
}

/** One member of a map or list. */
export function memberOf(merged: MergedValue | undefined, key: Key): MergedValue | undefined {
  return merged?.kind === 'array' ? merged.items[indexOfKey(key)] : merged?.entries[slotOf(key)];
}

/** The merged value at a path. */
export function mergedAt(root: MergedValue, path: readonly Key[]): MergedValue | undefined {
  return path.reduce<MergedValue | undefined>(memberOf, root);
}

/** Calls a function for a merged value and all below it. */
export function visitMerged(
  merged: MergedValue,
  visit: (each: MergedValue, path: Key[]) => void,
  path: Key[] = [],
): void {
  visit(merged, path);
  for (const [key, member] of membersOf(merged)) visitMerged(member, visit, [...path, key]);
}

/** A copy that stands on its own: what came from class defaults is written out with the rest. */
export function materialize(
  merged: MergedValue,
  onCopy?: (each: MergedValue) => void,
): MergedValue {
  onCopy?.(merged);
  const copy: MergedValue = {
    ...merged,
    entries: {},
    items: [],
    replaces: true,
    removals: [],
    wasDefault: false,
  };
  if (merged.layer === 'default') copy.isWrittenOut = true;
  for (const [key, member] of membersOf(merged)) {
    if (merged.kind === 'array') copy.items.push(materialize(member, onCopy));
    else copy.entries[slotOf(key)] = materialize(member, onCopy);
  }
  return copy;
}
