import type { Originals } from '../../tree/data.js';
import type { Key } from '../../util/key.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { isMap, isObject, type PlainObject } from '../../util/plain.js';
import type { ICoder } from '../option/icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Journal } from './journal.js';
import type { Marks } from './marks.js';
import type { Problems } from './problems.js';
import type { References } from './references/references.js';
import { DecodeSlot } from './slot.js';

/** Decodes the data of a slot. Undefined means that a problem has been reported. */
export type Read = (slot: DecodeSlot, run: Decoding) => unknown;

/** Decodes a simple value that has no problem. Undefined leaves the value to a `Read`. */
export type ReadLeaf = (data: unknown, run: Decoding, existing?: unknown) => unknown;

/** Reads one type under one option. */
export interface Reader {
  readonly type: TypeDescriptor;
  /** The shortcut for a value that needs no slot. */
  readonly readLeaf: ReadLeaf;
  /** Whether a map is its own result, and so needs no slot either. */
  readonly isFlatMap: ((data: PlainObject, run: Decoding) => boolean) | undefined;
  /** Reads references and directives, then a type's name, then the value. */
  readonly read: Read;
  /** Like `read`, but skips references and directives. */
  readonly readValue: Read;
  /** Reads with the next coder that has not been tried yet, or else by the type's structure. */
  readDefault(slot: DecodeSlot, run: Decoding, used: readonly ICoder[]): unknown;
}

/** Compiles and caches the readers of one option. */
export interface ReaderCompiler {
  readonly option: ResolvedOption;
  readerOf(type: TypeDescriptor): Reader;
}

/** The state of one pass over a document. */
export interface Decoding {
  readonly compiler: ReaderCompiler;
  /**
   * Whether the document is merged into existing values, so that Maps merge and `mergeArray`
   * applies.
   */
  readonly merges: boolean;
  /** Whether the document is merged into the target of `decodeTo`. */
  readonly hasTarget: boolean;
  /** Whether some item of a list is read anew, but keeps the hidden values of an old item. */
  hasEditedItems: boolean;
  /** The old items that stay in their lists as they are. */
  stayed: Set<unknown> | undefined;
  /** The old items that must not stay, since an earlier pass has changed them at another place. */
  readonly changedElsewhere: Set<unknown> | undefined;
  /** Whether a mask in the document means "keep the target's current value". */
  readonly keepsMasked: boolean;
  readonly marks: Marks;
  readonly problems: Problems;
  readonly references: References;
  readonly journal: Journal;
  readonly originals: Originals | undefined;
  /**
   * The default objects that have been merged into, so that two fields never fill the same object.
   * Undefined until a class is met whose defaults may share an object.
   */
  claimed: Set<object> | undefined;
  /** The objects whose checks between fields have run, or are about to. */
  checked: Set<unknown> | undefined;
  /** For each object that `$replace` has emptied in place, a copy of what it held. */
  emptied: Map<object, object> | undefined;
  /** Whether a union is trying an alternative as it is written, without conversions. */
  isExact: boolean;
  /** For a map or array, the alternatives that have failed on it: with conversions, and without. */
  failures: Map<unknown, Set<unknown>[]> | undefined;
  /** The option that is shown to coders. It is created when a coder first asks for it. */
  option: JSONCoderOption | undefined;
}

/** Reads the value that the map or array of `outer` has under a key. */
export function readMember(
  run: Decoding,
  outer: DecodeSlot,
  key: Key,
  value: unknown,
  { type, readLeaf, isFlatMap, read, readValue }: Reader,
  existing?: unknown,
  field?: Field,
): unknown {
  const leaf = run.keepsMasked || isObject(value) ? undefined : readLeaf(value, run, existing);
  if (leaf !== undefined) return leaf;
  if (isFlatMap && existing === undefined && isMap(value) && isFlatMap(value, run)) return value;
  const slot = new DecodeSlot(outer, key, value, type, existing, field);
  return run.keepsMasked || run.marks.hasDirectives ? read(slot, run) : readValue(slot, run);
}
