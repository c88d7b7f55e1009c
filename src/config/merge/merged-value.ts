import { indexOfKey, type Key } from '../../tree/key.js';
import { UNUSED } from '../../tree/lists.js';
import type { NodeType, TDNode } from '../../tree/node.js';
import type { Class } from '../../types/lineage.js';
import type { PlaceRules } from './place-rules.js';

/** Which kind of layer a value came from. */
export type LayerKind = 'default' | 'file' | 'env' | 'override';

const NO_ITEMS: readonly never[] = [];

/** One value of the merged layers. Merging makes new ones and never changes old ones. */
export class MergedValue {
  entries: ReadonlyMap<string, MergedValue> = UNUSED;
  items: readonly MergedValue[] = NO_ITEMS;
  isSecret: boolean;
  /** What stood in its place before. */
  previous: MergedValue | undefined = undefined;
  /** The class that a type name has chosen. */
  cls: Class | undefined = undefined;
  /** Whether nothing of the class's own default for this place survives. */
  replaces = false;
  /** For an item of a list: the index of the default's item that it started as. */
  defaultIndex: number | undefined = undefined;
  /** For a list: the indexes of the default's items that layers have removed. */
  declare removedDefaults?: readonly (number | undefined)[];
  /** Whether it came from a class default, but is decoded all the same. */
  isWrittenOut = false;
  /** The text from the environment, if nothing said what type it has. */
  declare guessedFrom?: TDNode;
  /** The node as it was written, once placeholders have given it another. */
  declare template?: TDNode;
  /** What each placeholder in it stood for: a value, a variable's name, or its own default. */
  declare placeholders?: { text: string; from: MergedValue | string | undefined }[];
  /** Whether a problem with it has been reported already. */
  declare hasFailed?: boolean;

  constructor(
    public kind: NodeType | 'deleted',
    /** Where it was last written. It holds the value of a simple one. */
    public node: TDNode,
    readonly layer: LayerKind,
    public rules: PlaceRules,
  ) {
    this.isSecret = rules.isSecret;
  }

  /** One member of a map or list. */
  getChild(key: Key): MergedValue | undefined {
    return this.kind === 'array' ? this.items[indexOfKey(key)] : this.entries.get(String(key));
  }

  /** A copy with some changes. */
  with(changes: Partial<MergedValue>): MergedValue {
    return Object.assign(
      new MergedValue(this.kind, this.node, this.layer, this.rules),
      this,
      changes,
    );
  }
}

/** The members of a map or list, with their keys. */
export function membersOf({ kind, entries, items }: MergedValue): [Key, MergedValue][] {
  return [...(kind === 'array' ? items : entries).entries()];
}

/** Calls a function for each member of a map or list. */
export function forEachMember(
  { kind, entries, items }: MergedValue,
  visit: (member: MergedValue, key: Key) => unknown,
): void {
  (kind === 'array' ? items : entries).forEach(visit);
}

/** The merged value at a path. */
export function mergedAt(root: MergedValue, path: readonly Key[]): MergedValue | undefined {
  return path.reduce<MergedValue | undefined>((at, key) => at?.getChild(key), root);
}

/** Calls a function for a merged value and all below it. */
export function visitMerged(merged: MergedValue, visit: (each: MergedValue) => unknown): void {
  visit(merged);
  forEachMember(merged, (member) => visitMerged(member, visit));
}

/** A copy that stands on its own: what came from class defaults is written out with the rest. */
export function materialize(
  merged: MergedValue,
  onCopy?: (each: MergedValue) => void,
): MergedValue {
  onCopy?.(merged);
  return merged.with({
    entries: new Map([...merged.entries].map(([key, each]) => [key, materialize(each, onCopy)])),
    items: merged.items.map((item) => materialize(item, onCopy)),
    replaces: true,
    isWrittenOut: merged.layer === 'default',
  });
}
