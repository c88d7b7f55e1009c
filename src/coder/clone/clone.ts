import { JsonexError } from '../../errors/error.js';
import { withinEngineLimits } from '../../errors/limits.js';
import { isObject } from '../../util/plain.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { copyState } from '../../types/copy-state.js';
import { classOf, isSubclass } from '../../types/lineage.js';
import { empty, peek } from '../../types/members.js';
import { withOwnErrors } from '../../errors/callback.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { cloneMethods, type CloneMethod } from './method.js';

/** Copies an object graph with its classes and identities. Filters and masks do not apply. */
export function cloneGraph<T>(option: ResolvedOption, value: T): T {
  return withinEngineLimits(() => withOwnErrors(() => new Cloner(option).run(value))) as T;
}

// A new copy, and the original that it has yet to be filled from.
interface Entry {
  copy: unknown;
  source: object | undefined;
  method: CloneMethod;
}

class Cloner {
  // Objects are made first and filled second, so a long chain needs no stack.
  private readonly entries = new Map<unknown, Entry>();
  private readonly methodOf: (value: object) => CloneMethod;
  private constructing = 0;

  constructor(option: ResolvedOption) {
    this.methodOf = cloneMethods(option);
  }

  run(value: unknown): unknown {
    const copy = this.copy(value);
    for (const entry of this.entries.values()) this.fill(entry);
    return copy;
  }

  private readonly copy = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    let entry = this.entries.get(value);
    if (!entry) {
      const method = this.methodOf(value);
      this.entries.set(value, (entry = { copy: undefined, source: undefined, method }));
      entry.copy = method.create(value, this.copyArgument);
      if (entry.copy !== value) entry.source = value;
    }
    if (entry.copy !== undefined) return entry.copy;
    throw new JsonexError('REFERENCE', 'an object cannot be cloned if its own arguments hold it');
  };

  // A constructor or setter may inspect its argument, so the copy must be filled first.
  private readonly copyFilled = (value: unknown): unknown => {
    const copy = this.copy(value);
    const entry = this.entries.get(value);
    const isNeeded = entry?.method.coding.structure !== 'instance' || this.constructing > 0;
    if (entry && isNeeded) this.fill(entry);
    return copy;
  };

  private readonly copyArgument = (value: unknown): unknown => {
    this.constructing++;
    const copy = this.copyFilled(value);
    this.constructing--;
    return copy;
  };

  private fill(entry: Entry): void {
    const { source, method } = entry;
    if (!source) return;
    entry.source = undefined;
    const copy = entry.copy as object;
    const { structure, layout } = method.coding;
    if (structure === 'array') this.copyItems(source as unknown[], copy as unknown[]);
    else if (structure === 'map' || structure === 'set') {
      this.copyEntries(source as Map<unknown, unknown>, copy, structure);
    }
    const hasFields =
      method.fields === 'all' || (method.fields === 'added' && hasAddedFields(source));
    const mayBeFrozen = hasFields
      ? copyState(layout, source, copy, method.isHidden ? this.copyFilled : this.copy)
      : structure !== 'value';
    if (method.isHidden) this.copyKept(source, copy, layout);
    if (mayBeFrozen && Object.isFrozen(source)) Object.freeze(copy);
  }

  private copyItems(items: unknown[], copy: unknown[]): void {
    if (copy.length !== items.length) copy.length = items.length;
    items.forEach((item, i) => (copy[i] = this.copy(item)));
  }

  private copyEntries(
    entries: Map<unknown, unknown>,
    copy: object,
    structure: 'map' | 'set',
  ): void {
    // Use the built-in class's methods: a subclass's overrides may need fields that are not copied
    // yet, or may change the values.
    const base = structure === 'map' ? Map.prototype : Set.prototype;
    const methods = (isSubclass(classOf(copy), base.constructor) ? base : copy) as Map<
      unknown,
      unknown
    > &
      Set<unknown>;
    methods.clear.call(copy);
    methods.forEach.call(entries, (item, key) => {
      if (structure === 'map') methods.set.call(copy, this.copy(key), this.copy(item));
      else methods.add.call(copy, this.copy(item));
    });
  }

  // A getter without a setter cannot be assigned, so the object that it returns is filled in place.
  private copyKept(value: object, copy: object, layout: ClassLayout): void {
    for (const property of layout.sample?.owned ?? []) {
      const [from, to] = [peek(value, property), peek(copy, property)];
      if (!isObject(from) || !isObject(to) || this.entries.has(from)) continue;
      const entry = { copy: to, source: from, method: this.methodOf(from) };
      this.entries.set(from, entry);
      empty(to);
      this.fill(entry);
    }
  }
}

function hasAddedFields(value: object): boolean {
  const { length } = Object.keys(value);
  return length !== (Array.isArray(value) ? value.length : 0);
}
