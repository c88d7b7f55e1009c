import { isObject, isPlainObject } from '../util/plain.js';
import { checkValue, rule } from '../errors/setting-rules.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { typeOfDefault } from '../types/implied.js';
import { classOf } from '../types/lineage.js';
import { cloneGraph } from './clone/clone.js';
import { decodeDocument, decodePlain, type DecodeSource } from './decode/document.js';
import { encodePlain, encodeText } from './encode/document.js';
import { JSONCoderOption, type OptionLike } from './option/option.js';
import { resolveOption, type ResolvedOption } from './registry/resolved-option.js';

const TARGET_RULE = rule('an object', isObject);

/**
 * Maps objects to and from text. The static methods use the global option; a coder adds its own.
 */
export class JSONCoder {
  /** The coder of the global option, which every other option inherits from. */
  static readonly global: JSONCoder = new JSONCoder(JSONCoderOption.global);

  /** This coder's option. An option given to a method is laid over it. */
  readonly option: JSONCoderOption;

  constructor(option: OptionLike = {}) {
    this.option = option instanceof JSONCoderOption ? option : new JSONCoderOption(option);
  }

  /** Writes a value, by default as compact strict JSON. `type` declares the root's type. */
  static encode(value: unknown, option?: OptionLike, type?: Type): string {
    return JSONCoder.global.encode(value, option, type);
  }

  /** Reads text, bytes or a node as a type. One error reports every problem. */
  static decode<K extends Type = TypeDescriptor>(
    source: DecodeSource,
    type?: K,
    option?: OptionLike,
  ): Infer<K> {
    return JSONCoder.global.decode(source, type, option);
  }

  /**
   * Merges a document into an object and returns that. If it fails, the object is as it was. `type`
   * declares the object's type, such as the class of a plain row.
   */
  static decodeTo<T extends object>(
    source: DecodeSource,
    target: T,
    option?: OptionLike,
    type?: Type,
  ): T {
    return JSONCoder.global.decodeTo(source, target, option, type);
  }

  /** Like `encode`, but gives generic objects and lists, for any other format. */
  static toPlain(value: unknown, option?: OptionLike, type?: Type): unknown {
    return JSONCoder.global.toPlain(value, option, type);
  }

  /** Like `decode`, but takes generic objects and lists. */
  static fromPlain<K extends Type = TypeDescriptor>(
    plain: unknown,
    type?: K,
    option?: OptionLike,
  ): Infer<K> {
    return JSONCoder.global.fromPlain(plain, type, option);
  }

  /** Like `decodeTo`, but takes generic objects and lists, such as a parsed request body. */
  static fromPlainTo<T extends object>(
    plain: unknown,
    target: T,
    option?: OptionLike,
    type?: Type,
  ): T {
    return JSONCoder.global.fromPlainTo(plain, target, option, type);
  }

  /**
   * A deep copy with the same classes, cycles and shared objects. Nothing is filtered or masked.
   */
  static clone<T>(value: T, option?: OptionLike): T {
    return JSONCoder.global.clone(value, option);
  }

  /** Writes a value, by default as compact strict JSON. `type` declares the root's type. */
  encode(value: unknown, option?: OptionLike, type?: Type): string {
    return encodeText(this.resolved(option), value, type);
  }

  /** Reads text, bytes or a node as a type. One error reports every problem. */
  decode<K extends Type = TypeDescriptor>(
    source: DecodeSource,
    type?: K,
    option?: OptionLike,
  ): Infer<K> {
    return decodeDocument(this.resolved(option), source, toDescriptor(type ?? ANY)) as Infer<K>;
  }

  /**
   * Merges a document into an object and returns that. If it fails, the object is as it was. `type`
   * declares the object's type, such as the class of a plain row.
   */
  decodeTo<T extends object>(source: DecodeSource, target: T, option?: OptionLike, type?: Type): T {
    const resolved = this.resolved(option);
    return decodeDocument(resolved, source, typeOfTarget(resolved, target, type), target) as T;
  }

  /** Like `encode`, but gives generic objects and lists, for any other format. */
  toPlain(value: unknown, option?: OptionLike, type?: Type): unknown {
    return encodePlain(this.resolved(option), value, type);
  }

  /** Like `decode`, but takes generic objects and lists. */
  fromPlain<K extends Type = TypeDescriptor>(
    plain: unknown,
    type?: K,
    option?: OptionLike,
  ): Infer<K> {
    return decodePlain(this.resolved(option), plain, toDescriptor(type ?? ANY)) as Infer<K>;
  }

  /** Like `decodeTo`, but takes generic objects and lists, such as a parsed request body. */
  fromPlainTo<T extends object>(plain: unknown, target: T, option?: OptionLike, type?: Type): T {
    const resolved = this.resolved(option);
    return decodePlain(resolved, plain, typeOfTarget(resolved, target, type), target) as T;
  }

  /**
   * A deep copy with the same classes, cycles and shared objects. Nothing is filtered or masked.
   */
  clone<T>(value: T, option?: OptionLike): T {
    return cloneGraph(this.resolved(option), value);
  }

  private resolved(option: OptionLike | undefined): ResolvedOption {
    return resolveOption(this === JSONCoder.global ? undefined : this.option, option);
  }
}

function typeOfTarget(
  { settings }: ResolvedOption,
  target: object,
  declared: Type | undefined,
): TypeDescriptor {
  checkValue(target, TARGET_RULE, 'the target of decodeTo');
  if (declared !== undefined) return toDescriptor(declared);
  if (settings.strict) return typeOfDefault(target);
  return toDescriptor(isPlainObject(target) ? Object : classOf(target));
}
