import { withinEngineLimits } from '../../tree/limits.js';
import { isObject, type PlainObject } from '../../tree/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { nameOfMember } from '../../types/enum.js';
import { sharedDefaults } from '../../types/sample.js';
import { dateCoder, readIsoInUtc } from '../builtin/date.js';
import type { Profile } from '../option/profile.js';
import type { Setup } from '../option/setup.js';
import { hasRequirements } from './required.js';

// Thrown as itself, since most of an error's cost is its stack.
const NOT_ORDINARY = new Error('the decoder must read this document');

/**
 * Makes typed objects of what `JSON.parse` gave, if every value already has its declared type and
 * every class is ordinary. Otherwise undefined: the decoder starts over, with the places and
 * spellings that conversions and errors need. The text must have no `$` keys.
 */
export function decodeDirectly(setup: Setup, data: unknown, type: TypeDescriptor): unknown {
  const { ignoreCase, errorOnUnknownProperty, typeStyle, nodePath } = setup.settings;
  if (ignoreCase || typeStyle || nodePath !== undefined || !setup.registry.isOrdinary) {
    return undefined;
  }
  try {
    const reader = new DirectReader(setup, errorOnUnknownProperty);
    return withinEngineLimits(() => reader.read(data, type, undefined));
  } catch {
    // Even what a constructor threw: it will throw again, where its place is known.
    return undefined;
  }
}

class DirectReader {
  private readonly suitable = new Map<Profile, boolean>();

  constructor(
    private readonly setup: Setup,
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
      return this.readInstance(data, this.setup.registry.profileOf(cls), type, existing);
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
    const { registry, settings } = this.setup;
    const isBuiltin = registry.profileOf(Date).coders[0] === dateCoder;
    const date =
      isBuiltin && typeof data === 'string' ? readIsoInUtc(data, Date, settings) : undefined;
    if (!date) throw NOT_ORDINARY;
    return date;
  }

  private readInstance(
    data: unknown,
    profile: Profile,
    type: TypeDescriptor,
    existing: unknown,
  ): object {
    if (!isObject(data) || Array.isArray(data) || !this.suits(profile)) throw NOT_ORDINARY;
    const { cls, plan } = profile;
    const isOwnDefault =
      isObject(existing) &&
      Object.getPrototypeOf(existing) === cls.prototype &&
      !sharedDefaults.has(existing);
    if (isObject(existing) && !isOwnDefault) throw NOT_ORDINARY;
    const instance = (isOwnDefault ? existing : new (cls as ObjectConstructor)()) as PlainObject;
    const { byName } = plan.table;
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
  private suits(profile: Profile): boolean {
    let suits = this.suitable.get(profile);
    if (suits === undefined) {
      const { structure, coders, plan } = profile;
      const { args, abstract, asArray, asValue, subtype, typeStyle } = plan.spec;
      const isSpecial = args ?? abstract ?? asArray ?? asValue ?? subtype ?? typeStyle;
      const { sample } =
        structure === 'instance' && coders.length === 0 && isSpecial === undefined
          ? plan
          : { sample: undefined };
      suits =
        sample?.isTree === true &&
        !hasRequirements(this.setup.registry, plan) &&
        plan.table.all.every(({ property, access, prefix, spec }) => {
          const isOwnData = access === 'data' && Object.hasOwn(sample.instance, property);
          return isOwnData && prefix === undefined && !spec.parent && !spec.aliases;
        });
      this.suitable.set(profile, suits);
    }
    return suits;
  }
}
