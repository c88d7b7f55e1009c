import { JsonexError, messageOf } from './error.js';
import type { Key } from './key.js';
import { isStackOverflow, withinEngineLimits, type Budget } from './limits.js';
import {
  isObject,
  isPlainObject,
  isUnwritable,
  setOwn,
  unboxed,
  type PlainObject,
} from './plain.js';

// An array that grows holds room for this many more.
const SHORT = 16;

/**
 * A copy of a caller's value as plain data. It has what JSON.stringify would write, but refuses
 * what that would write as {}. `locate` gives the path at which the value is going to stand.
 */
export function toData(value: unknown, budget: Budget, locate: () => Key[] = () => []): unknown {
  return withinEngineLimits(() => new DataCopier(budget, locate).copy(value));
}

class DataCopier {
  private readonly keys: Key[] = [];
  private readonly ancestors: unknown[] = [];

  constructor(
    private readonly budget: Budget,
    private readonly locate: () => Key[],
  ) {}

  get path(): Key[] {
    return [...this.locate(), ...this.keys];
  }

  copy(given: unknown): unknown {
    const value = isObject(given) ? this.standInFor(given) : given;
    this.budget.countValue(this);
    if (!isObject(value)) return isUnwritable(value) ? undefined : value;
    if (this.ancestors.includes(given)) this.refuse('REFERENCE', 'an object that holds itself');
    this.budget.countObject(this);
    this.ancestors.push(given);
    const copy = Array.isArray(value) ? this.copyItems(value) : this.copyEntries(value);
    this.ancestors.pop();
    return copy;
  }

  private copyItems(items: unknown[]): unknown[] {
    const copy = items.length < SHORT ? new Array<unknown>(items.length) : [];
    for (let i = 0; i < items.length; i++) copy[i] = this.copyMember(items, i) ?? null;
    return copy;
  }

  private copyEntries(object: object): PlainObject {
    if (!isPlainObject(object)) this.checkShowsItsState(object);
    const copy: PlainObject = {};
    for (const key of Object.keys(object)) {
      const member = this.copyMember(object, key);
      if (member !== undefined) setOwn(copy, key, member);
    }
    return copy;
  }

  private checkShowsItsState(object: object): void {
    if (object instanceof Map || object instanceof Set || object instanceof RegExp) {
      this.refuse('TYPE', `a ${object.constructor.name}`);
    }
    if (object instanceof Error) this.refuse('TYPE', 'an Error');
  }

  private copyMember(owner: object, key: Key): unknown {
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
    const copy = this.copy(member);
    this.keys.pop();
    return copy;
  }

  private standInFor(object: object): unknown {
    try {
      const { toJSON } = object as { toJSON?: (key: string) => unknown };
      if (typeof toJSON !== 'function') return unboxed(object);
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
