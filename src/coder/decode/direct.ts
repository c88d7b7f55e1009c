import { withinEngineLimits } from '../../tree/limits.js';
import { isObject, type PlainObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { nameOfMember } from '../../types/enum.js';
import { sharedDefaults } from '../../types/sample.js';
import { dateCoder, readIsoInUtc } from '../builtin/date.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { hasRequirements } from './required.js';

// Thrown as itself, since most of an error's cost is its stack.
const NOT_ORDINARY = new Error('the decoder must read this document');

/**
 * Makes typed objects of what `JSON.parse` gave, if every value already has its declared type and
 * every class is ordinary. Otherwise undefined: the decoder starts over, with the places and
 * spellings that conversions and errors need. The text must have no `$` keys.
 */
export function decodeDirectly(
  option: ResolvedOption,
  data: unknown,
  type: TypeDescriptor,
): unknown {
  const { ignoreCase, errorOnUnknownProperty, typeStyle, nodePath } = option.settings;
  if (ignoreCase || typeStyle || nodePath !== undefined || !option.registry.isOrdinary) {
    return undefined;
  }
  try {
    const reader = new DirectReader(option, errorOnUnknownProperty);
    return withinEngineLimits(() => reader.read(data, type, undefined));
  } catch {
    // Even what a constructor threw: it will throw again, where its place is known.
    return undefined;
  }
}

class DirectReader {
  private readonly suitable = new Map<ClassCoding, boolean>();

  constructor(
    private readonly option: ResolvedOption,
    private readonly refusesUnknown: boolean,
  ) {}

  read(data: unknown, declared: TypeDescriptor, existing: unknown): unknown {
    const type = declared.resolved;
    const { class: cls } = type;
    if (type.coders.length > 0) throw NOT_ORDINARY;
    if (data === null) return data;
    if (cls === String || cls === Number || cls === Boolean) {
      if (data?.constructor === cls && !isObject(data)) return data;
    } else if (cls === Date) {
      return this.readDate(data);
    } else if (cls) {
      return this.readInstance(data, this.option.registry.codingOf(cls), type, existing);
    } else if (type.kind === 'array' && Array.isArray(data)) {
      return data.map((item) => this.read(item, type.args[0], undefined));
    } else if (type.kind === 'any' && !isObject(existing)) {
      return data;
    } else if (type.members && nameOfMember(type.members, data) !== undefined) {
      return data;
    }
    throw NOT_ORDINARY;
  }

  private readDate(data: unknown): Date {
    const { registry, settings } = this.option;
    const isBuiltin = registry.codingOf(Date).coders[0] === dateCoder;
    const date =
      isBuiltin && typeof data === 'string' ? readIsoInUtc(data, Date, settings) : undefined;
    if (!date) throw NOT_ORDINARY;
    return date;
  }

  private readInstance(
    data: unknown,
    coding: ClassCoding,
    type: TypeDescriptor,
    existing: unknown,
  ): object {
    if (!isObject(data) || Array.isArray(data) || !this.suits(coding)) throw NOT_ORDINARY;
    const { cls, layout } = coding;
    const isOwnDefault =
      isObject(existing) &&
      Object.getPrototypeOf(existing) === cls.prototype &&
      !sharedDefaults.has(existing);
    if (isObject(existing) && !isOwnDefault) throw NOT_ORDINARY;
    const instance = (isOwnDefault ? existing : new (cls as ObjectConstructor)()) as PlainObject;
    const { byName } = layout.table;
    for (const name of Object.keys(data)) {
      const field = byName.get(name);
      if (!field) {
        if (this.refusesUnknown || name in instance) throw NOT_ORDINARY;
      } else if (!field.spec.ignore) {
        const { property } = field;
        const old = instance[property];
        if (typeof old === 'function') throw NOT_ORDINARY;
        // A read-only field throws here.
        instance[property] = this.read((data as PlainObject)[name], field.typeIn(type), old);
      }
    }
    return instance;
  }

  // Made by `new Cls()`, and of nothing but data fields with one name each.
  private suits(coding: ClassCoding): boolean {
    let suits = this.suitable.get(coding);
    if (suits === undefined) {
      const { structure, coders, layout } = coding;
      const { args, abstract, asArray, asValue, subtype, typeStyle } = layout.spec;
      const isSpecial = args ?? abstract ?? asArray ?? asValue ?? subtype ?? typeStyle;
      const { sample } =
        structure === 'instance' && coders.length === 0 && isSpecial === undefined
          ? layout
          : { sample: undefined };
      suits =
        sample?.isTree === true &&
        !hasRequirements(this.option.registry, layout) &&
        layout.table.all.every(({ property, access, prefix, spec }) => {
          const isOwnData = access === 'data' && Object.hasOwn(sample.instance, property);
          return isOwnData && prefix === undefined && !spec.parent && !spec.aliases;
        });
      this.suitable.set(coding, suits);
    }
    return suits;
  }
}
