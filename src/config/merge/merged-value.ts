import { UNUSED } from '../../util/collections.js';
import { indexOfKey, type Key } from '../../util/key.js';
import type { NodeType, TDNode } from '../../tree/node.js';
import type { Class } from '../../types/lineage.js';
import { wholePlaceholder, type Placeholder } from '../placeholders/template.js';
import type { DeclaredDefault } from '../schema/declared-default.js';
import type { Need } from '../unknown/need.js';
import type { Origin } from './origin.js';
import type { PathRules } from './path-rules.js';

/** Which kind of layer a value came from. The `text` of a variable or a flag is never expanded. */
export type LayerKind = 'default' | 'file' | 'text' | 'override';

const NO_ITEMS: readonly never[] = [];

/**
 * A later layer that waits to be merged over a placeholder's value, or over nothing if the
 * placeholder is not set.
 */
export type Overlay = (lower: MergedValue | undefined) => MergedValue;

/** One value of the merged layers. Merging creates new values and never changes old ones. */
export class MergedValue {
  entries: ReadonlyMap<string, MergedValue> = UNUSED;
  items: readonly MergedValue[] = NO_ITEMS;
  /** Whether the value is secret because of its source, rather than its path. */
  isTainted = false;
  /**
   * For a placeholder: what later layers do to the value that it stands for, once that is known.
   */
  declare overlays?: readonly Overlay[];
  /** The value that this one has overridden. */
  previous: MergedValue | undefined = undefined;
  /** The class that a type name has chosen. */
  cls: Class | undefined = undefined;
  /** Whether the value replaces the class's default completely. */
  replaces = false;
  /** For an item of a list: the index of the default's item that it started as. */
  defaultIndex: number | undefined = undefined;
  /** For a list: the indexes of the default's items that layers have removed. */
  declare removedDefaults?: readonly (number | undefined)[];
  /** Whether the value came from a class default, but must still be passed to the decoder. */
  isWrittenOut = false;
  /** For a part of a schema's default that a tree cannot hold, or that is no input: the real value. */
  declare held?: DeclaredDefault;
  /** What else a variable's text could mean, if nothing said what type it has. */
  declare otherReading?: TDNode;
  /** The original node, once resolving placeholders has replaced `node`. */
  declare template?: TDNode;
  /** For a `t.path`: its text before it was made absolute. */
  declare writtenPath?: string;
  /**
   * What each placeholder in it stood for: a value, or text from elsewhere; `source` identifies
   * that.
   */
  declare placeholders?: {
    text: string;
    from: MergedValue | Origin | undefined;
    source: unknown;
  }[];
  /** For a key that a variable or a flag has added: what was probably meant instead. */
  declare advice?: string;
  /** Whether a problem with this value has been reported already. */
  declare hasFailed?: boolean;
  /**
   * For an unknown value: what the deployment must supply. Its text has the placeholder of each need. A map
   * with needs has the keys that later layers gave it, and may have more.
   */
  declare needs?: readonly Need[];

  constructor(
    public kind: NodeType | 'deleted',
    /**
     * The node of the last layer that wrote the value. For a simple value, the node holds the
     * value.
     */
    public node: TDNode,
    readonly layer: LayerKind,
    public rules: PathRules,
  ) {}

  /** Whether the value must be hidden in all output. */
  get isSecret(): boolean {
    return this.isTainted || this.rules.hides(this.kind === 'simple' ? this.node.value : this);
  }

  /**
   * Whether it is text with placeholders that are yet to be resolved. A variable's text never is, and
   * neither is the value of a Secret.
   */
  get isTemplate(): boolean {
    const isWritten =
      this.kind === 'simple' && (this.layer === 'file' || this.layer === 'override');
    return (
      isWritten &&
      !this.template &&
      typeof this.node.value === 'string' &&
      this.node.value.includes('${') &&
      !isInSecret(this.node)
    );
  }

  /** The placeholder, if the value is exactly one placeholder. */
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

function isInSecret({ isSecret, parent }: TDNode): boolean {
  return isSecret ?? (parent !== undefined && isInSecret(parent));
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

/** A copy that no longer depends on class defaults: their values become part of the copy. */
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

/** Whether a variable or a flag has only set some key below a value, and so is not to blame for the value itself. */
export function isOnlyTouched({ layer, node }: MergedValue): boolean {
  return layer === 'text' && node.children.length === 0;
}
