import { JsonexError } from '../errors/error.js';
import { createIssue } from '../errors/issue.js';
import { isEventLoopHandle } from '../util/libraries/node.js';
import { hasLazyGetter, lazyRelationOf } from '../util/libraries/typeorm.js';
import { oncePerShape } from '../util/memo.js';
import { quoted } from '../util/printable.js';
import { foldName } from '../util/suggest.js';
import { findAccessors, reflectedType } from './accessors.js';
import { backedName, isOrmState } from './backing.js';
import type { TypeDescriptor } from './descriptor.js';
import { findDrift } from './drift.js';
import { Field, type Access } from './field.js';
import { typeOfField } from './implied.js';
import { classOf, isSubclass, lineageOf, type Class } from './lineage.js';
import { peek } from './members.js';
import { camelCaseOf, nameUnder, type Naming } from './naming.js';
import { partsOf } from './parts.js';
import { sampleOf, type Sample } from './sample.js';
import { isHiding, mergeSpecs, type CheckedSpec } from './spec.js';
import { failTypo, findMeant } from './typos.js';

/** The fields of a class as decoding looks them up. */
export interface FieldTable {
  /** In the order of the class. */
  all: readonly Field[];
  /** By name and alias. */
  byName: ReadonlyMap<string, Field>;
  byLowerCaseName: ReadonlyMap<string, Field>;
}

/**
 * - `field`: the property holds a value of its own.
 * - `backing`: it only backs an accessor, as `_x` does beside `get x()`.
 * - `ormState`: an ORM keeps the values of all fields there, or its bookkeeping.
 */
export type PropertyRole = 'field' | 'backing' | 'ormState';

const ERROR_MEMBERS = ['name', 'message', 'stack', 'cause', 'errors'];

/** What is known of a class, worked out once. */
export class ClassLayout {
  /** The class's spec over those of its ancestors. */
  readonly spec: CheckedSpec;
  /** What gives a name to the fields whose specs have none: the spec's `naming`, or else the setting. */
  readonly naming: Naming | undefined;
  /** The fields that the spec or the prototypes show. Finding these fields runs no constructor. */
  readonly described = new Map<string, Field>();
  /** The described fields with a setting that applies even if the input omits the field. */
  readonly required: readonly Field[];
  readonly unwrapped: readonly Field[];
  readonly parents: readonly Field[];
  /** The described fields that no text may set. */
  readonly guarded: readonly Field[];
  /** The fields of the spec that instances should have. An error may lack `cause`. */
  readonly listed: readonly Field[];
  // The described fields by their names and aliases.
  private readonly spellings = new Map<string, Field>();
  private readonly ownSpec: CheckedSpec | undefined;
  private readonly accessors: ReadonlyMap<string, Access>;
  // The listed fields that no instance has shown yet.
  private unseen: readonly Field[];
  private readonly sampled = new Map<string, Field>();
  private isExactUnchecked: boolean;
  private cachedTable: FieldTable | undefined = undefined;

  constructor(
    readonly cls: Class,
    specOf: (cls: Class) => CheckedSpec | undefined,
    naming: Naming | undefined,
  ) {
    const [own, ...inherited] = lineageOf(cls).map(specOf);
    this.spec = mergeSpecs([...inherited.reverse().map(inheritable), own]);
    this.ownSpec = own;
    this.naming = this.spec.naming ?? naming;
    this.isExactUnchecked = this.spec.exact === true;
    this.accessors = findAccessors(cls);
    const { fields, args = [], asValue, asArray } = this.spec;
    const named = [...args, ...(typeof asArray === 'object' ? asArray : []), asValue ?? []].flat();
    for (const property of new Set([...this.accessors.keys(), ...fields.keys(), ...named])) {
      const field = this.createField(property);
      this.described.set(property, field);
      for (const name of [field.name, ...(field.spec.aliases ?? [])]) {
        this.spellings.set(name, field);
      }
    }
    const isStandard = (property: string): boolean =>
      isSubclass(cls, Error) && /^(cause|errors)$/.test(property);
    this.unseen = this.listed = [...this.described.values()].filter(
      ({ property, spec }) =>
        fields.has(property) &&
        !this.spec.isSubset &&
        !spec.get &&
        !spec.emitted &&
        !isStandard(property),
    );
    const active = [...this.described.values()].filter((field) => !field.spec.ignore);
    this.required = active.filter((field) => field.spec.required && field.isRead);
    this.unwrapped = active.filter((field) => field.prefix !== undefined);
    this.parents = active.filter((field) => field.spec.parent);
    this.guarded = [...this.described.values()].filter((field) => !field.isRead);
  }

  /**
   * An instance from `new Cls()`, unless the class is not made that way, or belongs to the
   * platform.
   */
  get sample(): Sample | undefined {
    if (this.spec.create !== undefined) return this.spec.exact ? this.errorSample : undefined;
    if (this.spec.fields.size === 0 && isEventLoopHandle(this.cls)) return undefined;
    return sampleOf(this.cls, this.accessors);
  }

  /**
   * For a user's subclass of Error, an instance from `new Cls()`. An error is decoded without its
   * constructor, so that runs only where `exact` or `onlyDeclared` must know the fields.
   */
  get errorSample(): Sample | undefined {
    const isError = this.spec.create === 'bare' && isSubclass(this.cls, Error);
    return isError ? sampleOf(this.cls, this.accessors) : undefined;
  }

  /** The fields whose declared type excludes undefined. Under `strict`, they must get a value. */
  get definite(): readonly Field[] {
    return [...this.described.values()].filter(({ isRead, access, spec, type }) => {
      const isDeclared =
        Boolean(spec.type ?? spec.coder ?? spec.emitted) && spec.required === undefined;
      const isSet = isRead && !spec.get && !spec.parent && (access !== 'getter' || this.spec.args);
      return isDeclared && isSet && !type.optional && type.resolved.kind !== 'any';
    });
  }

  /** Whether the constructor has parameters that the spec does not account for. */
  get takesArguments(): boolean {
    const { args, create } = this.spec;
    return (
      !args &&
      !create &&
      lineageOf(this.cls)
        .slice(0, -1)
        .some((cls) => (cls as ObjectConstructor).length > 0)
    );
  }

  /** Whether the spec or the sample shows a field, other than a getter or one that is hidden. */
  get showsFields(): boolean {
    const { args, fields, isSubset } = this.spec;
    // Without a sample, the spec of a base class says nothing of the fields that this class adds.
    const listed = this.sample ? fields : this.ownSpec?.fields;
    const isListed = [...(listed?.values() ?? [])].some((field) => !isHiding(field));
    return Boolean(isListed || args || isSubset) || (this.table && this.sampled.size > 0);
  }

  /** Every known field. May run the class's constructor. */
  get table(): FieldTable {
    return (this.cachedTable ??= this.createTable());
  }

  /** The field of a property that the spec, a prototype or the sample shows. */
  fieldOf(property: string): Field | undefined {
    return this.described.get(property) ?? (this.table && this.sampled.get(property));
  }

  /** The name in the text of any property that an instance may have. It runs no constructor. */
  nameOf(property: string): string {
    const name = this.spec.fields.get(property)?.name;
    if (name !== undefined || !this.naming) return name ?? property;
    const isField = this.roleOf(property) === 'field' || this.spec.fields.has(property);
    const isStandard = isSubclass(this.cls, Error) && ERROR_MEMBERS.includes(property);
    return isField && !isStandard ? nameUnder(this.naming, property) : property;
  }

  /** The field of an instance's property, if it is described or `naming` renames it. It runs no constructor. */
  writtenField(property: string): Field | undefined {
    const field = this.described.get(property);
    return field ?? (this.nameOf(property) === property ? undefined : this.createField(property));
  }

  /**
   * Like `writtenField`, for a key of a row, which may be no field at all. Under a naming, it may run the
   * class's constructor.
   */
  rowField(key: string): Field | undefined {
    return this.described.get(key) ?? (this.nameOf(key) === key ? undefined : this.fieldOf(key));
  }

  /** The property that a name stands for where nothing shows the property: under a naming, its camel case. */
  likelyProperty(name: string): string {
    const property = this.naming ? camelCaseOf(name) : name;
    return !this.described.has(property) && this.nameOf(property) === name ? property : name;
  }

  /** The field that a key of the text names. */
  fieldNamed(name: string, ignoreCase: boolean): Field | undefined {
    const { byName, byLowerCaseName } = this.table;
    return byName.get(name) ?? (ignoreCase ? byLowerCaseName.get(name.toLowerCase()) : undefined);
  }

  /** The described field that has an alias. */
  aliasedField(key: string): Field | undefined {
    return [...this.described.values()].find(({ spec }) => spec.aliases?.includes(key));
  }

  /**
   * The described field that a key of a copy stands for: as its property, its name in the text, an
   * alias or its backing property. It runs no constructor.
   */
  fieldSpelled(key: string, ignoreCase: boolean): Field | undefined {
    const spelled = this.described.get(key) ?? this.spellings.get(key) ?? this.backedField(key);
    if (spelled || !ignoreCase) return spelled;
    return [...this.spellings].find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
  }

  /** Like `fieldSpelled`, with the fields that only `naming` renames. For those, it may run the constructor. */
  fieldOfCopy(key: string, ignoreCase: boolean): Field | undefined {
    if (!this.naming) return this.fieldSpelled(key, ignoreCase);
    const own = this.backedField(key) ?? this.fieldOf(key);
    return own ?? this.fieldSpelled(key, ignoreCase) ?? this.fieldNamed(key, ignoreCase);
  }

  /**
   * The hidden field that a key of a row spells in another case style, as a column `password_hash` does for
   * `passwordHash`. May run the class's constructor.
   */
  hiddenFieldLike(key: string): Field | undefined {
    const isAlike = ({ property, spec }: Field): boolean =>
      isHiding(spec) && foldName(property) === foldName(key);
    const field = [...this.described.values()].find(isAlike);
    return field && !this.fieldOf(key) ? field : undefined;
  }

  /** Whether the type of some field has a `t.arg` in it. */
  get usesTypeArguments(): boolean {
    return [...this.described.values()].some(({ declared }) =>
      partsOf(declared).some(({ kind }) => kind === 'argument'),
    );
  }

  /** What a property of an instance is for. */
  roleOf(property: string): PropertyRole {
    if (isOrmState(this.cls, property) && !this.spec.fields.has(property)) return 'ormState';
    const name = backedName(property);
    const access = name === undefined ? undefined : this.accessors.get(name);
    const isBacking = access === 'accessor' || (access === 'getter' && property === `_${name}`);
    return isBacking ? 'backing' : 'field';
  }

  /**
   * The accessor's field that a property is named after, unless the spec lists the property itself.
   */
  backedField(property: string): Field | undefined {
    const name = backedName(property);
    const isBacking = name !== undefined && this.accessors.has(name) && !this.isListed(property);
    return isBacking ? this.described.get(name) : undefined;
  }

  /** Whether a field's value is worked out by a getter or by its `get`, and stored nowhere. */
  isComputed({ property, access, spec }: Field): boolean {
    const { sample } = this;
    if (this.spec.args?.includes(property) || sample?.owned.has(property)) return false;
    return (
      access === 'getter' || (spec.get !== undefined && !(property in (sample?.instance ?? {})))
    );
  }

  /**
   * Whether no text may set or reset a property: it is an ORM's state, or its field, or a field that
   * it backs, is not read.
   */
  isGuarded(property: string): boolean {
    const isRelationState = lazyRelationOf(property) !== undefined && this.backedField(property);
    if (isRelationState || this.roleOf(property) === 'ormState') return true;
    return [this.described.get(property), this.backedField(property)].some(
      (field) => field?.isRead === false,
    );
  }

  /** The other name that filters know a key by: a field's name in the text, or its accessor. */
  otherNameOf(key: string): string | undefined {
    const backed = backedName(key);
    const isBacking = backed !== undefined && this.accessors.has(backed);
    const field = this.described.get(key);
    const name = field?.name ?? (isBacking ? backed : this.nameOf(key));
    if (name === key) return undefined;
    // A row's extra key `MaxPool` must not pass for the field `maxPool`.
    const isTaken = !field && !isBacking && !this.fieldOf(key) && this.table.byName.has(name);
    return isTaken ? undefined : name;
  }

  /**
   * Throws if the spec names a field that an object lacks, and that looks like a typo for a field
   * that the object has.
   */
  checkSpecAgainst(object: object): void {
    if (this.isExactUnchecked) this.checkExact(object);
    this.checkNoTypos(object);
  }

  /**
   * Like `checkSpecAgainst`, for a row or another lookalike. A field that the class has is no typo,
   * whichever keys the row has.
   */
  checkSpecAgainstRow(row: object): void {
    this.checkExact();
    if (this.listed.length > 0) this.checkRowKeys(Object.keys(row));
  }

  private readonly checkRowKeys = oncePerShape((keys) => {
    const others = this.unlisted(keys).filter(
      (key) => !this.spellings.has(key) || this.accessors.has(key),
    );
    for (const field of this.listed) {
      const meant = keys.includes(field.property) ? undefined : findMeant(field, others);
      // The constructor runs only once there is a doubt.
      if (
        meant !== undefined &&
        !(field.property in (this.sample?.instance ?? (this.cls.prototype as object)))
      ) {
        failTypo(this.cls, field, meant);
      }
    }
  });

  private checkNoTypos(object: object): void {
    if (this.unseen.length === 0) return;
    this.unseen = this.unseen.filter(({ property }) => !(property in object));
    this.checkSpelling(Object.keys(object));
  }

  /** Throws if the spec is `exact`, and has drifted from the class. A lookalike shows no drift. */
  checkExact(object?: object): void {
    if (!this.isExactUnchecked) return;
    const isInstance = object !== undefined && classOf(object) === this.cls;
    const instance = this.sample?.instance ?? (isInstance ? object : undefined);
    const drift = findDrift(this, instance);
    this.isExactUnchecked = drift.length > 0 || !instance;
    if (drift.length > 0) {
      throw new JsonexError(drift.map((reason) => createIssue('USAGE', reason)));
    }
  }

  private readonly checkSpelling = oncePerShape((keys) => {
    for (const field of this.unseen) {
      const meant = findMeant(field, this.unlisted(keys));
      if (meant !== undefined) failTypo(this.cls, field, meant);
    }
  });

  private unlisted(keys: readonly string[]): string[] {
    return [...keys, ...this.accessors.keys()].filter((key) => !this.spec.fields.has(key));
  }

  /** The fields of a positional array, in order. */
  get positions(): readonly Field[] {
    const { asArray } = this.spec;
    if (typeof asArray === 'object') return asArray.map((each) => this.fieldOf(each) as Field);
    return this.table.all.filter(
      (field) => !field.spec.ignore && this.roleOf(field.property) !== 'backing',
    );
  }

  private isListed(property: string): boolean {
    return (
      this.spec.fields.has(property) ||
      (this.described.has(property) && !this.accessors.has(property))
    );
  }

  private createField(property: string): Field {
    const given = this.spec.fields.get(property) ?? {};
    const name = this.nameOf(property);
    const spec = name === property ? given : { ...given, name };
    const access = this.accessors.get(property) ?? 'data';
    const impliedType = (): TypeDescriptor => {
      const instance = this.sample?.instance;
      const isLazy = instance && hasLazyGetter(instance, property);
      return typeOfField(
        isLazy ? Promise.resolve() : instance && peek(instance, property),
        spec.emitted,
      );
    };
    const declared = [spec.type, spec.emitted, reflectedType(this.cls, property)];
    return new Field(property, spec, access, impliedType, declared.includes(Promise) && !spec.get);
  }

  private createTable(): FieldTable {
    const instance = this.sample?.instance ?? {};
    if (this.sample) this.checkNoTypos(instance);
    const own = Object.keys(instance).filter((key) => typeof peek(instance, key) !== 'function');
    for (const property of own) {
      this.sampled.set(property, this.described.get(property) ?? this.createField(property));
    }
    const all = [...new Set([...this.sampled.values(), ...this.described.values()])];
    const byName = new Map<string, Field>();
    // An ignored field goes first, so that another may take its name.
    for (const field of all.toSorted((a, b) => Number(!a.spec.ignore) - Number(!b.spec.ignore))) {
      if (field.prefix !== undefined) continue;
      for (const name of [field.name, ...(field.spec.aliases ?? [])]) {
        const taken = byName.get(name);
        if (taken && taken !== field && !taken.spec.ignore) {
          failSameName(this.cls, taken.property, field.property, name);
        }
        byName.set(name, field);
      }
    }
    const byLowerCaseName = new Map([...byName].map(([name, each]) => [name.toLowerCase(), each]));
    return { all, byName, byLowerCaseName };
  }
}

/** Throws for two properties that have one name in the text. */
export function failSameName(cls: Class, first: string, second: string, name: string): never {
  const both = `${cls.name}.${first} and ${second}`;
  throw new JsonexError('USAGE', `${both} both have the name ${quoted(name)}`);
}

// A subclass has its own name and its own constructor.
function inheritable(spec: CheckedSpec | undefined): CheckedSpec | undefined {
  const create = spec?.create === 'bare' ? { create: spec.create } : {};
  const isOwn = (key: string): boolean =>
    /^(name|aliases|description|abstract|args|create)$/.test(key);
  const kept = Object.entries(spec ?? {}).filter(([key]) => !isOwn(key));
  return spec && ({ ...Object.fromEntries(kept), ...create } as CheckedSpec);
}
