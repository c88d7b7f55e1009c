import {
  hasEntries,
  isError,
  isMapObject,
  isRegExp,
  isSetObject,
  unboxed,
} from '../util/builtin-kinds.js';
import { JsonexError, messageOf } from '../errors/error.js';
import type { Key } from '../util/key.js';
import { isStackOverflow, limitError, withinEngineLimits, type Budget } from '../errors/limits.js';
import {
  gatherEntries,
  isObject,
  isPlainObject,
  isUnwritable,
  setOwn,
  type PlainObject,
} from '../util/plain.js';
import { isSecret } from '../util/secret.js';

// An array that grows by `push` reserves this many extra items.
const SHORT = 16;

/** For each map or array of some data, the objects that its members were made from, by key. */
export type Originals = Map<unknown, Map<Key | undefined, object>>;

/** The options of `toData`. */
export interface DataOptions {
  /** Gives the path at which the value is going to stand. */
  locate?: () => Key[];
  /**
   * Collects the objects that are no plain data, such as Dates. The root value is stored under the
   * owner `undefined`.
   */
  originals?: Originals;
}

/**
 * Copies a caller's value as plain data, as `JSON.stringify` would write it. An object that would
 * become `{}`, such as a Map, is an error.
 */
export function toData(value: unknown, budget: Budget, options: DataOptions = {}): unknown {
  return withinEngineLimits(() => new DataCopier(budget, options).copy(value));
}

class DataCopier {
  private readonly keys: Key[] = [];
  private readonly ancestors: unknown[] = [];
  // How many levels the copy may have, at the place where it is going to stand.
  private readonly levels: number;

  constructor(
    private readonly budget: Budget,
    private readonly options: DataOptions,
  ) {
    const { maxDepth } = budget;
    this.levels = maxDepth === Infinity ? maxDepth : maxDepth - (options.locate?.().length ?? 0);
  }

  get path(): Key[] {
    return [...(this.options.locate?.() ?? []), ...this.keys];
  }

  copy(given: unknown, owner?: object): unknown {
    const value = isObject(given) ? this.standInFor(given, owner) : given;
    this.budget.countValue(this);
    if (!isObject(value)) return isUnwritable(value) ? undefined : value;
    if (this.ancestors.includes(given)) this.refuse('REFERENCE', 'an object that holds itself');
    this.budget.countObject(this);
    if (this.ancestors.push(given) > this.levels) {
      throw limitError('maxDepth', this.budget.maxDepth, 'nested too deeply', { path: this.path });
    }
    const copy = Array.isArray(value) ? this.copyItems(value) : this.copyEntries(value);
    this.ancestors.pop();
    return copy;
  }

  private copyItems(items: unknown[]): unknown[] {
    const copy = items.length < SHORT ? new Array<unknown>(items.length) : [];
    for (let i = 0; i < items.length; i++) copy[i] = this.copyMember(items, i, copy) ?? null;
    return copy;
  }

  private copyEntries(object: object): PlainObject {
    if (!isPlainObject(object) && hidesItsState(object)) this.refuse('TYPE', nameOfOpaque(object));
    const copy: PlainObject = {};
    for (const key of Object.keys(object)) {
      const member = this.copyMember(object, key, copy);
      if (member !== undefined) setOwn(copy, key, member);
    }
    return copy;
  }

  private copyMember(owner: object, key: Key, ownerCopy: object): unknown {
    let member: unknown;
    try {
      member = (owner as PlainObject)[key];
    } catch (cause) {
      this.blame(cause);
    }
    if (typeof member === 'string' || typeof member === 'number') {
      return (this.budget.countValue(this), member);
    }
    this.keys.push(key);
    const copy = this.copy(member, ownerCopy);
    this.keys.pop();
    return copy;
  }

  private standInFor(object: object, owner: object | undefined): unknown {
    try {
      const { toJSON } = object as { toJSON?: (key: string) => unknown };
      const isData = Array.isArray(object) || isPlainObject(object);
      const { originals } = this.options;
      if (originals && !isData && (toJSON ?? (isOpaque(object) || showsNoFields(object)))) {
        originals.set(
          owner,
          (originals.get(owner) ?? new Map<Key | undefined, object>()).set(
            this.keys.at(-1),
            object,
          ),
        );
        if (isOpaque(object)) return {};
        if (!toJSON && hasEntries(object)) return gatherEntries(object);
      }
      if (typeof toJSON !== 'function') return isData ? object : unboxed(object);
      return unboxed(toJSON.call(object, String(this.keys.at(-1) ?? this.path.at(-1) ?? '')));
    } catch (cause) {
      return this.blame(cause);
    }
  }

  private blame(cause: unknown): never {
    if (isStackOverflow(cause)) throw cause;
    const reason = `a getter or toJSON threw: ${messageOf(cause)}`;
    throw new JsonexError('CALLBACK', reason, { path: this.path, cause });
  }

  private refuse(code: 'TYPE' | 'REFERENCE', what: string): never {
    const reason = `${what} is not plain data; JSONCoder.encode can write it`;
    throw new JsonexError(code, reason, { path: this.path });
  }
}

/**
 * Whether an object's state cannot be shown as plain data. With `originals`, its data is an empty
 * object.
 */
export function isOpaque(object: object): boolean {
  return (
    ArrayBuffer.isView(object) ||
    isSecret(object) ||
    (!('toJSON' in object) && hidesItsState(object))
  );
}

/** An opaque object as a message names it. */
export function nameOfOpaque(object: object): string {
  return isError(object) ? 'an Error' : `a ${object.constructor.name}`;
}

function hidesItsState(object: object): boolean {
  return isMapObject(object) || isSetObject(object) || isRegExp(object) || isError(object);
}

function showsNoFields(object: object): boolean {
  return unboxed(object) === object && Object.keys(object).length === 0;
}
