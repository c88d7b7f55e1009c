import { UNUSED } from '../../tree/collections.js';
import { indexOfKey, type Key } from '../../tree/key.js';
import type { NodeType, TDNode } from '../../tree/node.js';
import type { Class } from '../../types/lineage.js';
import { wholePlaceholder, type Placeholder } from '../placeholders/template.js';
import type { Origin } from '../reporting/explain.js';
import type { PlaceRules } from './place-rules.js';

/** Which kind of layer a value came from. The `text` of a variable or a flag is never expanded. */
export type LayerKind = 'default' | 'file' | 'text' | 'override';

const NO_ITEMS: readonly never[] = [];

/** Lays a layer over what a placeholder stands for; over nothing, if that is not set. */
export type Overlay = (lower: MergedValue | undefined) => MergedValue;

/** One value of the merged layers. Merging makes new ones and never changes old ones. */
export class MergedValue {
  entries: ReadonlyMap<string, MergedValue> = UNUSED;
  items: readonly MergedValue[] = NO_ITEMS;
  /** Whether it is secret for where it came from, rather than for where it stands. */
  isTainted = false;
  /** For a placeholder: what later layers do to the value that it stands for, once that is known. */
  declare overlays?: readonly Overlay[];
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
  /** What else a variable's text could mean, if nothing said what type it has. */
  declare otherReading?: TDNode;
  /** The node as it was written, once placeholders have given it another. */
  declare template?: TDNode;
  /** What each placeholder in it stood for: a value, or text from elsewhere; `source` identifies that. */
  declare placeholders?: {
    text: string;
    from: MergedValue | Origin | undefined;
    source: unknown;
  }[];
  /** For a key that a variable or a flag has added: what was probably meant instead. */
  declare advice?: string;
  /** Whether a problem with it has been reported already. */
  declare hasFailed?: boolean;

  constructor(
    public kind: NodeType | 'deleted',
    /** Where it was last written. It holds the value of a simple one. */
    public node: TDNode,
    readonly layer: LayerKind,
    public rules: PlaceRules,
  ) {}

  /** Whether nothing may show any of it. */
  get isSecret(): boolean {
    return this.isTainted || this.rules.hides(this.kind === 'simple' ? this.node.value : this);
  }

  /** Whether it is text with placeholders that are yet to be resolved. A variable's text never is. */
  get isTemplate(): boolean {
    const isWritten =
      this.kind === 'simple' && (this.layer === 'file' || this.layer === 'override');
    return (
      isWritten &&
      !this.template &&
      typeof this.node.value === 'string' &&
      this.node.value.includes('${')
    );
  }

  /** The placeholder that is all of it, if one is. */
  get placeholder(): Placeholder | undefined {
    return this.isTemplate ? wholePlaceholder(this.node.value) : undefined;
  }

  /** This placeholder with one more layer that waits for its value. */
  withOverlay(overlay: Overlay): MergedValue {
    return this.with({ overlays: [...(this.overlays ?? []), overlay] });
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
