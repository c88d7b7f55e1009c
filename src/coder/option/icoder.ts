import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { checkValue, is, rule } from '../../errors/setting-rules.js';
import {
  ANY,
  isType,
  toDescriptor,
  type CoderOfType,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import type { JSONCoderOption } from './option.js';
import type { ResolvedSettings } from './settings.js';

/** Writes and reads the values of one type. */
export interface ICoder<T = unknown> {
  /** A class (subclasses count too), a descriptor, or `t.any` for every value. */
  getType(): Type<T>;
  /** Writes a value into `target` and returns it. A target left empty leaves the value out. */
  encode(value: T, context: EncodeContext, target: TDNode): TDNode;
  /** Reads a value. `type` is the class or descriptor that is asked for here. */
  decode(node: TDNode, type: Type<T>, context: DecodeContext): T;
  /** Also call this coder for null, which bypasses coders by default. */
  readonly handlesNull?: boolean;
  /** The type of what it writes, for the JSON Schema. `coder` takes it from `as`. */
  readonly writtenType?: Type;
}

/** What both kinds of context have. */
export interface CoderContext {
  /** The keys from the root to this value. */
  readonly path: readonly Key[];
  /** The object or collection that holds this value. In decoding it is still being filled. */
  readonly parent: unknown;
  /** The declared type of this value. Its `kind` is `'any'` if no type is declared. */
  readonly type: TypeDescriptor;
  /** The option in effect, with every setting filled in. */
  readonly option: JSONCoderOption;
  /** @internal The settings of that option, which cost nothing to get. */
  readonly settings: ResolvedSettings;
}

/** What a coder's `encode` can ask for. */
export interface EncodeContext extends CoderContext {
  /** Writes a child value into a node, usually one from `target.createChild`, and returns it. */
  encode(value: unknown, target: TDNode, type?: Type): TDNode;
  /** Writes this value, or a replacement for it, with the next coder or else in the default way. */
  encodeDefault(value: unknown, target: TDNode, type?: Type): TDNode;
  /** @internal Filters a named part of the value's text. Undefined if the part is dropped. */
  filterPart(keys: readonly string[], text: string): string | undefined;
}

/** What a coder's `decode` can ask for. */
export interface DecodeContext extends CoderContext {
  /** Reads a child node. A missing one, as from `getChild`, is a REQUIRED error. */
  decode<K extends Type = TypeDescriptor>(node: TDNode | undefined, type?: K): Infer<K>;
  /** Reads this value with the next coder, or else in the default way. */
  decodeDefault<K extends Type>(node: TDNode, type: K): Infer<K>;
  /** Reports a TYPE error here: `expected <expected>, got <the value>; <hint>`. */
  fail(expected: string, hint?: string): never;
}

/** The short form of a coder: two functions that convert between a value and its written form. */
export interface Conversion<T, Written> {
  /** Gives what is written instead of the value. Undefined leaves the value out. */
  encode(value: T, context: EncodeContext): Written | undefined;
  /** Gets what was written, as plain values, or converted to the type in `as`. */
  decode(written: Written, context: DecodeContext): T;
  /** The type of what is written. With `String`, a bare `1.50` arrives as `"1.50"`. */
  as?: Type<Written>;
  /** Also call this coder for null, which bypasses coders by default. */
  handlesNull?: boolean;
}

const CONVERSION_RULE = is.settings(
  { encode: is.function, decode: is.function, as: rule('a type', isType), handlesNull: is.boolean },
  'coder setting',
  ['encode', 'decode'],
);

/** Makes a coder from two functions. */
export function coder<K extends Type, As extends Type>(
  type: K,
  conversion: Omit<Conversion<Infer<K>, Infer<As>>, 'as'> & { as: As },
): ICoder<Infer<K>>;
export function coder<K extends Type, Written>(
  type: K,
  conversion: Conversion<Infer<K>, Written>,
): ICoder<Infer<K>>;
export function coder<K extends Type, Written>(
  type: K,
  conversion: Conversion<Infer<K>, Written>,
): ICoder<Infer<K>> {
  checkValue(conversion, CONVERSION_RULE, 'the second argument of coder');
  toDescriptor(type);
  return {
    handlesNull: conversion.handlesNull,
    writtenType: conversion.as,
    getType: () => type as Type<Infer<K>>,
    encode: (value, context, target) =>
      context.encodeDefault(conversion.encode(value, context), target, conversion.as ?? ANY),
    decode: (node, _, context) =>
      conversion.decode(context.decodeDefault(node, conversion.as ?? ANY) as Written, context),
  };
}

/** The empty list of coders that have been tried, for a value that is first met. */
export const NO_CODERS: readonly ICoder[] = [];

/** The first coder in a list that has not been tried for a value yet. */
export function nextCoder(
  coders: readonly CoderOfType[],
  used: readonly ICoder[],
  value: unknown,
): ICoder | undefined {
  for (const coder of coders as readonly ICoder[]) {
    if (!used.includes(coder) && (value !== null || coder.handlesNull)) return coder;
  }
  return undefined;
}
