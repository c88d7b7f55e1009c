import type { Class } from '../../types/lineage.js';
import { peek } from '../../types/members.js';
import type { CheckedSpec } from '../../types/spec.js';
import type { Filter } from '../filter/filter.js';
import type { ICoder } from '../option/icoder.js';
import type { CoderSettings } from '../option/settings.js';

/** A class that the coder knows without being told. */
export interface Builtin {
  cls: Class;
  /** The name in `$type`. Spelled out where a minifier could change the class's own. */
  name: string;
  /**
   * Reads the usual form of a value without the cost of a node and a context. Undefined leaves the
   * value to the coder.
   */
  readUsual?: (value: unknown, cls: Class, settings: CoderSettings) => unknown;
  /** Like `readUsual`, for writing. */
  writeUsual?: (value: unknown, settings: CoderSettings) => string | undefined;
  coder?: ICoder;
  spec?: CheckedSpec;
  /** Whether instances are written whole each time, having no identity worth keeping. */
  isValue?: boolean;
  /**
   * Whether this is a typed array. The encoder writes those without the coder, since they may have
   * millions of items.
   */
  isList?: boolean;
  /** Whether only a summary is written, which cannot be read back and so gets no type name. */
  isForLogs?: boolean;
  /** What is masked in it, unless a user's coder writes it. */
  masks?: Filter;
  /**
   * Whether text that is meant for it may hold credentials, so that no message may quote the text.
   */
  mayHoldCredentials?(text: string): boolean;
  /**
   * Clones an instance of the class or a subclass. Without this function, the instance is encoded
   * and decoded again.
   */
  copy?(value: object, cls: Class, copyPart: (part: unknown) => unknown): object;
}

/** Describes a coder's class as a built-in value type. */
export function builtinValue<T>(coder: ICoder<T>, name?: string, more?: Partial<Builtin>): Builtin {
  const cls = coder.getType() as Class;
  return { cls, name: name ?? cls.name, coder, isValue: true, ...more };
}

/** A class's own `Symbol.toStringTag`, ignoring any that it inherits. */
export function ownTagOf({ prototype }: Class): unknown {
  return (
    Object.hasOwn(prototype as object, Symbol.toStringTag) &&
    peek(prototype as object, Symbol.toStringTag)
  );
}

/** Clones by giving the original to the constructor. */
export function reconstruct(original: object, cls: Class): object {
  return new (cls as ObjectConstructor)(original);
}
