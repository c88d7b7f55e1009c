import { JsonexError } from '../tree/error.js';
import { withinEngineLimits } from '../tree/limits.js';
import { isObject } from '../tree/plain.js';
import { toDescriptor } from '../types/descriptor.js';
import { hasClosures, hasHiddenState, isOpaqueNative } from '../types/hidden-state.js';
import { bareInstance, copyState, DECLARE_ARGS, instantiate } from '../types/instantiate.js';
import { peek } from '../types/sample.js';
import { withOwnErrors } from './callback.js';
import { decodeTree, valueOf } from './decode/decode-tree.js';
import { empty } from './decode/journal.js';
import { Encoder } from './encode/encoder.js';
import { Scope } from './filter/scope.js';
import type { ClassCoding } from './option/class-coding.js';
import { LOSSLESS } from './option/settings.js';
import type { ResolvedOption } from './option/resolved-option.js';

/** Copies an object graph with its classes and identities. Filters and masks do not apply. */
export function cloneGraph<T>(option: ResolvedOption, value: T): T {
  return withinEngineLimits(() => withOwnErrors(() => new Cloner(option).run(value))) as T;
}

class Cloner {
  private readonly copies = new Map<object, unknown>();
  private readonly underway = new Set<object>();
  // Objects are made first and filled second, so a long chain needs no stack.
  private readonly unfilled = new Map<object, () => void>();
  private readonly lossless: ResolvedOption;

  constructor(private readonly option: ResolvedOption) {
    this.lossless = option.with({ ...LOSSLESS, dedupWithRef: true, showType: true });
  }

  run(value: unknown): unknown {
    const copy = this.copy(value);
    for (const original of this.unfilled.keys()) this.fill(original);
    return copy;
  }

  private copy(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (this.copies.has(value)) return this.copies.get(value);
    if (this.underway.has(value)) {
      throw new JsonexError('REFERENCE', 'an object cannot be cloned if its own arguments hold it');
    }
    this.underway.add(value);
    const copy = this.create(value, this.option.registry.codingOfValue(value));
    this.underway.delete(value);
    this.copies.set(value, copy);
    return copy;
  }

  // A constructor or setter may look into what it is given.
  private copyFilled(value: unknown): unknown {
    const copy = this.copy(value);
    const isInstance =
      isObject(value) && this.option.registry.codingOfValue(value).structure === 'instance';
    if (isObject(value) && (!isInstance || this.underway.size > 0)) this.fill(value);
    return copy;
  }

  private fill(original: object): void {
    const fill = this.unfilled.get(original);
    this.unfilled.delete(original);
    fill?.();
  }

  private create(value: object, coding: ClassCoding): unknown {
    const { structure, cls, coders, builtin } = coding;
    const isInstance = structure === 'instance';
    if (coding.isSkipped || structure === 'primitive' || (isInstance && isOpaqueNative(cls))) {
      return value;
    }
    // Only its coder knows what an object keeps in private.
    const isCoded =
      isInstance && !builtin && coders.some((coder) => toDescriptor(coder.getType()).class);
    if (structure === 'value' || (isCoded && hasHiddenState(value))) {
      return this.recode(value, coding);
    }
    const createPlain = (): object =>
      Object.create(Object.getPrototypeOf(value) as object | null) as object;
    const copy = isInstance
      ? this.createInstance(value, coding)
      : structure === 'plain'
        ? createPlain()
        : new (cls as ObjectConstructor)();
    this.unfilled.set(value, () => this.fillCopy(value, copy, coding));
    return copy;
  }

  // The constructor runs only if the spec asks for it, or if nothing else can make a whole
  // instance.
  private createInstance(value: object, { cls, layout }: ClassCoding): object {
    const { args, create } = layout.spec;
    if (args ?? create) {
      return instantiate(layout, args?.map((name) => this.copyFilled(peek(value, name))) ?? []);
    }
    const isHidden = hasHiddenState(value);
    const canSet = [...layout.described.values()].some(({ access }) => access === 'accessor');
    if (isHidden && layout.takesArguments && !canSet) {
      throw new JsonexError(
        'TYPE',
        `${cls.name} keeps its arguments in private, so it cannot be cloned; ${DECLARE_ARGS}`,
      );
    }
    return isHidden || (hasClosures(value) && !layout.takesArguments)
      ? instantiate(layout, [])
      : bareInstance(cls);
  }

  private fillCopy(value: object, copy: object, { structure, layout }: ClassCoding): void {
    if (value instanceof Map) {
      for (const [key, item] of value) {
        (copy as Map<unknown, unknown>).set(this.copy(key), this.copy(item));
      }
    } else if (value instanceof Set) {
      for (const item of value) (copy as Set<unknown>).add(this.copy(item));
    } else if (Array.isArray(value)) {
      (copy as unknown[]).length = value.length;
      value.forEach((item, i) => ((copy as unknown[])[i] = this.copy(item)));
    } else {
      const isHidden = structure === 'instance' && hasHiddenState(value);
      copyState(layout, value, copy, (each) =>
        isHidden ? this.copyFilled(each) : this.copy(each),
      );
      if (isHidden) this.copyKept(value, copy, layout);
    }
    if (Object.isFrozen(value)) Object.freeze(copy);
  }

  // What a getter without a setter hands out can only be filled where it is.
  private copyKept(value: object, copy: object, layout: ClassCoding['layout']): void {
    for (const property of layout.sample?.owned ?? []) {
      const [from, to] = [peek(value, property), peek(copy, property)];
      if (!isObject(from) || !isObject(to) || this.copies.has(from)) continue;
      this.copies.set(from, to);
      empty(to);
      this.fillCopy(from, to, this.option.registry.codingOfValue(from));
    }
  }

  private recode(value: object, { cls }: ClassCoding): unknown {
    const type = toDescriptor(cls);
    const root = new Encoder(this.lossless).run(value, type, Scope.open());
    return valueOf(decodeTree(this.lossless, { root, node: root, type, merges: false }));
  }
}
