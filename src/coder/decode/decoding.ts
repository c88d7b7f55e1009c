import type { Originals } from '../../tree/data.js';
import type { Key } from '../../tree/key.js';
import { isObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import type { ICoder } from '../icoder.js';
import type { JSONCoderOption } from '../option/option.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import type { Journal } from './journal.js';
import type { Marks } from './marks.js';
import { ReadPlace } from './place.js';
import type { Problems } from './problems.js';
import type { References } from './references/references.js';

/** Reads what a place has in the document. Undefined means that a problem has been reported. */
export type Read = (place: ReadPlace, run: Decoding) => unknown;

/** Reads one type under one option. */
export interface Reader {
  readonly type: TypeDescriptor;
  /** The `typeof` of the values that need no reading, or `'simple'` if no simple value does. */
  readonly asIs: string | undefined;
  /** Reads references and directives, then a type's name, then the value. */
  readonly read: Read;
  /** Does the same, from a type's name on. */
  readonly readValue: Read;
  /** Reads with the next coder that has not had its turn, or else by the type's structure. */
  readDefault(place: ReadPlace, run: Decoding, used: readonly ICoder[]): unknown;
}

/** What a reader is made with. */
export interface ReaderCompiler {
  readonly option: ResolvedOption;
  readerOf(type: TypeDescriptor): Reader;
}

/** The state of one pass over a document. */
export interface Decoding {
  readonly compiler: ReaderCompiler;
  /** Whether the document is laid over what exists, so that Maps merge and `mergeArray` counts. */
  readonly merges: boolean;
  /** Whether a mask in the document stands for the value that the target has. */
  readonly keepsMasked: boolean;
  readonly marks: Marks;
  readonly problems: Problems;
  readonly references: References;
  readonly journal: Journal;
  readonly originals: Originals | undefined;
  /**
   * The defaults that have been merged into, so that two fields never fill the same one. It is kept
   * once a class has been met whose defaults may hold one object twice.
   */
  claimed: Set<object> | undefined;
  /** For each object that `$replace` has emptied in place, a copy of what it held. */
  emptied: Map<object, object> | undefined;
  /** Whether a union is trying an alternative as it is written, without conversions. */
  isExact: boolean;
  /** For a map or array, the alternatives that have failed on it: with conversions, and without. */
  failures: Map<unknown, Set<unknown>[]> | undefined;
  /** The option as coders see it, once one has asked. */
  option: JSONCoderOption | undefined;
}

/** Whether a value needs no reading, given a reader's `asIs`. `strict` must see NaN and the infinities. */
export function isAsIs(value: unknown, asIs: string | undefined): boolean {
  return typeof value === asIs && (typeof value !== 'number' || Number.isFinite(value));
}

/** Reads the value that the map or array of `outer` has under a key. */
export function readMember(
  run: Decoding,
  outer: ReadPlace,
  key: Key,
  value: unknown,
  { type, asIs, read }: Reader,
  existing?: unknown,
  field?: Field,
): unknown {
  const needsNoReading =
    isAsIs(value, asIs) ||
    (asIs === 'simple' && !isObject(value) && !isObject(existing) && !run.marks.hasClasses);
  if (needsNoReading && !run.keepsMasked) return value;
  return read(new ReadPlace(outer, key, value, type, existing, field), run);
}
