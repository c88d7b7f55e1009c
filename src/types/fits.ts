import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import { isObject, isPlainObject } from '../util/plain.js';
import { isSecret } from '../util/secret.js';
import { ANY, type TypeDescriptor } from './descriptor.js';
import { nameOfMember } from './enum.js';
import { classOfType, itemType } from './kinds.js';
import { classOf, isSubclass } from './lineage.js';
import { isSecretType } from './secret-type.js';
import { classOfValues, subsetOf, wholeClassOf } from './subset.js';
import { alternativesOf, takesNull, valueTypes } from './union.js';

/** Tells whether values are of a declared type. Each object is looked at once per type. */
export class FitCheck {
  private readonly results = new Map<object, Map<TypeDescriptor, boolean>>();

  /**
   * Unless `isStrict`, null is of every type. With `takesStandIns`, so is a value that the type can be
   * written from and merged into: an instance for a subset of its class, and a bare value for a Secret.
   */
  constructor(
    private readonly isStrict: boolean,
    private readonly takesStandIns = false,
  ) {}

  /** Whether a value, and all that it holds outside class instances, is of a type. */
  fits(value: unknown, declared: TypeDescriptor): boolean {
    const type = declared.resolved;
    if (value === undefined) return true;
    if (value === null) return !this.isStrict || takesNull(type);
    if (type.coders.length > 0 && !type.class) return true;
    switch (type.kind) {
      case 'any':
      case 'json':
      case 'argument':
      case 'lazy':
        return true;
      case 'union':
        return alternativesOf(type).some((each) => this.fits(value, each));
      case 'wrapped':
        return valueTypes(type).some((each) => this.fits(value, each));
      case 'enum':
      case 'literal':
        return nameOfMember(type.members as ReadonlyMap<string, unknown>, value) !== undefined;
      case 'class':
      case 'array':
      case 'tuple':
      case 'record':
      case 'object':
        return this.isInstance(value, type) && type.constraint?.check(value as never) === undefined;
    }
  }

  private isInstance(value: unknown, type: TypeDescriptor): boolean {
    if (
      this.takesStandIns &&
      subsetOf(type.class) &&
      isSubclass(classOf(value), wholeClassOf(type))
    ) {
      return true;
    }
    if (isSecretType(type)) {
      return isSecret(value) ? this.fits(value.reveal(), type.args[0] ?? ANY) : this.takesStandIns;
    }
    const cls = classOfValues(classOfType(type) ?? Object);
    if (cls === Object ? !isPlainObject(value) : !isSubclass(classOf(value), cls)) return false;
    if (!isObject(value) || type.coders.length > 0 || (type.args.length === 0 && !type.fields)) {
      return true;
    }
    const known = this.results.get(value) ?? new Map<TypeDescriptor, boolean>();
    this.results.set(value, known);
    // The object counts as fitting while it is being checked, so that a cycle ends.
    if (!known.has(type)) known.set(type, true).set(type, this.membersFit(value, type));
    return known.get(type) as boolean;
  }

  private membersFit(value: object, type: TypeDescriptor): boolean {
    if (isMapObject(value)) {
      return [...value].every((entry) => entry.every((part, i) => this.fits(part, type.args[i])));
    }
    if (type.class && !isSetObject(value)) return true;
    const entries = Object.entries(isSetObject(value) ? [...value] : value);
    if (type.kind === 'tuple' && entries.length > type.args.length) return false;
    const needed =
      type.kind === 'tuple' ? type.args.entries() : type.implied ? [] : (type.fields ?? []);
    const isWhole = [...needed].every(([key, each]) => each.optional || Object.hasOwn(value, key));
    return isWhole && entries.every(([key, member]) => this.fits(member, itemType(type, key)));
  }
}
