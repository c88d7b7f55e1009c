import { JsonexError } from '../tree/error.js';
import { withinEngineLimits } from '../tree/limits.js';
import { locateNode } from '../tree/located.js';
import { isObject } from '../tree/plain.js';
import { toDescriptor } from '../types/descriptor.js';
import { hasClosures, hasHiddenState, isOpaqueNative } from '../types/hidden-state.js';
import { bareInstance, copyState, DECLARE_ARGS, instantiate } from '../types/instantiate.js';
import type { Class } from '../types/lineage.js';
import { peek } from '../types/sample.js';
import { withOwnErrors } from './callback.js';
import { empty } from './decode/journal.js';
import { decodeData, valueOf } from './decode/passes.js';
import { encodeTree } from './encode/document.js';
import { Scope } from './filter/scope.js';
import type { ClassCoding } from './option/class-coding.js';
import { oncePerOption, type ResolvedOption } from './option/resolved-option.js';
import { LOSSLESS } from './option/settings.js';

/** Copies an object graph with its classes and identities. Filters and masks do not apply. */
export function cloneGraph<T>(option: ResolvedOption, value: T): T {
  return withinEngineLimits(() => withOwnErrors(() => new Cloner(option).run(value))) as T;
}

const losslessOption = oncePerOption((option) =>
  option.with({ ...LOSSLESS, dedupWithRef: true, showType: true }),
);

// A copy, and what it is still to be filled from.
interface Entry {
  copy: unknown;
  source: object | undefined;
  coding: ClassCoding;
}

class Cloner {
  // Objects are made first and filled second, so a long chain needs no stack.
  private readonly entries = new Map<unknown, Entry>();
  private constructing = 0;

  constructor(private readonly option: ResolvedOption) {}

  run(value: unknown): unknown {
    const copy = this.copy(value);
    for (const entry of this.entries.values()) this.fill(entry);
    return copy;
  }

  private readonly copy = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    let entry = this.entries.get(value);
    if (!entry) {
      entry = {
        copy: undefined,
        source: undefined,
        coding: this.option.registry.codingOfValue(value),
      };
      this.entries.set(value, entry);
      entry.copy = this.create(value, entry);
    }
    if (entry.copy !== undefined) return entry.copy;
    throw new JsonexError('REFERENCE', 'an object cannot be cloned if its own arguments hold it');
  };

  // A constructor or setter may look into what it is given.
  private readonly copyFilled = (value: unknown): unknown => {
    const copy = this.copy(value);
    const entry = this.entries.get(value);
    if (entry && (entry.coding.structure !== 'instance' || this.constructing > 0)) this.fill(entry);
    return copy;
  };

  private fill(entry: Entry): void {
    const { source, copy, coding } = entry;
    entry.source = undefined;
    if (source) this.fillCopy(source, copy as object, coding);
  }

  private create(value: object, entry: Entry): unknown {
    const { structure, cls, coders, builtin, isSkipped } = entry.coding;
    const isInstance = structure === 'instance';
    if (isSkipped || structure === 'primitive' || (isInstance && isOpaqueNative(cls))) return value;
    if (builtin?.copy) return builtin.copy(value, cls);
    // Only its coder knows what an object keeps in private.
    const isCoded =
      isInstance && !builtin && coders.some((coder) => toDescriptor(coder.getType()).class);
    if (structure === 'value' || (isCoded && hasHiddenState(cls))) return this.recode(value, cls);
    const copy = isInstance
      ? this.createInstance(value, entry.coding)
      : structure === 'plain'
        ? (Object.create(Object.getPrototypeOf(value) as object | null) as object)
        : cls === Array
          ? new Array<unknown>((value as unknown[]).length)
          : new (cls as ObjectConstructor)();
    entry.source = value;
    return copy;
  }

  // The constructor runs only if the spec asks for it, or if nothing else can make a whole
  // instance.
  private createInstance(value: object, { cls, layout }: ClassCoding): object {
    const { args, create } = layout.spec;
    if (args ?? create) {
      this.constructing++;
      const given = args?.map((name) => this.copyFilled(peek(value, name))) ?? [];
      this.constructing--;
      return instantiate(layout, given);
    }
    const isHidden = hasHiddenState(cls);
    const canSet = (): boolean =>
      [...layout.described.values()].some(({ access }) => access === 'accessor');
    if (isHidden && layout.takesArguments && !canSet()) {
      throw new JsonexError(
        'TYPE',
        `${cls.name} keeps its arguments in private, so it cannot be cloned; ${DECLARE_ARGS}`,
      );
    }
    return isHidden || (hasClosures(value) && !layout.takesArguments)
      ? instantiate(layout, [])
      : bareInstance(cls);
  }

  private fillCopy(value: object, copy: object, { structure, layout, cls }: ClassCoding): void {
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
      const isHidden = structure === 'instance' && hasHiddenState(cls);
      copyState(layout, value, copy, isHidden ? this.copyFilled : this.copy);
      if (isHidden) this.copyKept(value, copy, layout);
    }
    if (!Object.isExtensible(value) && Object.isFrozen(value)) Object.freeze(copy);
  }

  // What a getter without a setter hands out can only be filled where it is.
  private copyKept(value: object, copy: object, layout: ClassCoding['layout']): void {
    for (const property of layout.sample?.owned ?? []) {
      const [from, to] = [peek(value, property), peek(copy, property)];
      if (!isObject(from) || !isObject(to) || this.entries.has(from)) continue;
      const entry = { copy: to, source: from, coding: this.option.registry.codingOfValue(from) };
      this.entries.set(from, entry);
      empty(to);
      this.fill(entry);
    }
  }

  private recode(value: object, cls: Class): unknown {
    const [option, type] = [losslessOption(this.option), toDescriptor(cls)];
    const at = locateNode(encodeTree(option, value, type, Scope.open()));
    return valueOf(decodeData(option, { at, type }));
  }
}
