import { isMapObject } from '../../util/builtin-kinds.js';
import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { getOwn, isObject, prototypeOf } from '../../util/plain.js';
import { isSameType } from '../../types/assignable.js';
import { ClassLayout } from '../../types/class-layout.js';
import {
  checkUndeclared,
  decoratedSpec,
  globalDefinitions,
  type Definitions,
} from '../../types/definitions.js';
import { toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf, isSubclass, lineageOf, type Class } from '../../types/lineage.js';
import { peek } from '../../types/members.js';
import type { Naming } from '../../types/naming.js';
import { mergeSpecs, type CheckedSpec } from '../../types/spec.js';
import { failNoFields, selects, subsetOf, subsetSpec } from '../../types/subset.js';
import { builtinNamed, builtinOf } from '../builtin/index.js';
import { filterWhere, revisionOfFilters, type Filter } from '../filter/filter.js';
import { Scope } from '../filter/scope.js';
import type { ICoder } from '../option/icoder.js';
import type { Registrations } from '../option/registrations.js';
import { PRIMITIVES, structureOf, type ClassCoding } from './class-coding.js';
import { filtersOfIgnored, filtersOfSpec } from './spec-filters.js';

// A view may come from data, such as a user's id, so the cache needs a bound.
const MOST_VIEWS = 256;

/**
 * Looks up, and caches, what the registered specs, coders and filters mean for each class or type.
 */
export class Registry {
  /** The filters for every object. */
  readonly defaultFilters: readonly Filter[];
  /** The specs of `defineType`, and then those of each option. */
  readonly definitions: readonly Definitions[];
  /** The filters for the instances of single classes. */
  readonly classFilters: Registrations['classFilters'];
  /** Whether some filter is a function, and so may write any value in place of a field's. */
  readonly hasFilterFunctions: boolean;

  // The latest added comes first.
  private readonly coders: readonly { coder: ICoder; type: TypeDescriptor }[];
  private readonly codings = new WeakMap<object, ClassCoding>();

  private readonly scopes = new Map<string, Scope>();
  private cachedAliases: Map<string, Class[]> | undefined = undefined;
  private cachedNames: Map<string, Class[]> | undefined = undefined;

  constructor(
    readonly layers: readonly Registrations[],
    readonly revision: number,
    /** The `naming` setting. */
    readonly naming: Naming | undefined,
  ) {
    this.definitions = [globalDefinitions, ...layers.map((layer) => layer.types)];
    this.defaultFilters = layers.flatMap((layer) => layer.defaultFilters);
    this.classFilters = layers.flatMap((layer) => layer.classFilters);
    const filters = [...this.defaultFilters, ...this.classFilters.map(({ filter }) => filter)];
    this.hasFilterFunctions = filters.some((filter) => typeof filter === 'function');
    this.coders = layers
      .flatMap((layer) => layer.coders)
      .map((coder) => ({ coder, type: toDescriptor(coder.getType()).resolved }))
      .reverse();
  }

  /** The filters in force at the root under a view. */
  rootScope(view: string | readonly string[] = []): Scope {
    const views = [view].flat();
    const key = views.join('\n');
    let scope = this.scopes.get(key);
    if (!scope) {
      if (this.scopes.size === MOST_VIEWS) this.scopes.clear();
      this.scopes.set(key, (scope = Scope.root(this.defaultFilters, views)));
    }
    return scope;
  }

  /** The coding of the class of any value but null and undefined. */
  codingOfValue(value: unknown): ClassCoding {
    const prototype = prototypeOf(value);
    return this.codings.get(prototype) ?? this.codingOf(classOf(value));
  }

  /** The coding of a class. */
  codingOf(cls: Class): ClassCoding {
    let coding = this.codings.get(cls.prototype as object);
    if (!coding) this.codings.set(cls.prototype as object, (coding = this.createCoding(cls)));
    return coding;
  }

  /** What an instance, a Map or a plain object has under a key of the text. */
  memberOf(owner: unknown, key: Key): unknown {
    if (!isObject(owner)) return undefined;
    if (isMapObject(owner)) return owner.get(key);
    const name = String(key);
    const { structure, layout } = this.codingOfValue(owner);
    const field = structure === 'instance' ? layout.table.byName.get(name) : undefined;
    return field ? peek(owner, field.property) : getOwn(owner, name);
  }

  /** The coders for a value, in their order: those of its declared type, then of its class. */
  codersFor(declared: TypeDescriptor, coding: ClassCoding | undefined): readonly ICoder[] {
    const isOfClass = (type: TypeDescriptor): boolean =>
      type.kind === 'any' ||
      [type.class ?? Object, Array].some((cls) => type === toDescriptor(cls));
    const ofType = this.codersWhere((type) => !isOfClass(type) && isSameType(type, declared));
    return [...ofType, ...(coding?.coders ?? this.codersForAny())];
  }

  /**
   * Whether a coder may want a value of one of these classes, or null, where a type is declared.
   */
  codesAnyOf(declared: TypeDescriptor, classes: readonly Class[]): boolean {
    const isCoded = (cls: Class): boolean =>
      this.codersFor(declared, this.codingOf(cls)).length > 0;
    return declared.coders.length > 0 || classes.some(isCoded);
  }

  /** The subclasses of a class that have a spec. */
  subclassesOf(base: Class): Class[] {
    const known = new Set(this.definitions.flatMap(({ specs }) => [...specs.keys()]));
    return [...known].filter((cls) => cls !== base && isSubclass(cls, base));
  }

  /** The class that a type name stands for where `declared` is expected. The latest named wins. */
  classNamed(name: string, declared: Class = Object): Class | undefined {
    const named = this.names.get(name) ?? [];
    for (const cls of named) if (isSubclass(cls, declared)) return cls;
    const aliased = this.aliases.get(name) ?? [];
    for (const cls of aliased) if (isSubclass(cls, declared)) return cls;
    const builtin = builtinNamed(name);
    if (builtin && isSubclass(builtin, declared)) return builtin;
    const itself = (this.codingOf(declared).layout.spec.name ?? declared.name) === name;
    return itself ? declared : (named[0] ?? aliased[0] ?? builtin);
  }

  /** The names that users gave to a class and its subclasses. */
  namesUnder(declared: Class): string[] {
    const fits = (cls: Class): boolean => isSubclass(cls, declared);
    return [...this.names].filter(([, classes]) => classes.some(fits)).map(([name]) => name);
  }

  private get names(): Map<string, Class[]> {
    return (this.cachedNames ??= this.classesBy(({ name }) => (name === undefined ? [] : [name])));
  }

  private get aliases(): Map<string, Class[]> {
    return (this.cachedAliases ??= this.classesBy(({ aliases = [] }) => aliases));
  }

  // The latest defined class comes first.
  private classesBy(namesIn: (spec: CheckedSpec) => readonly string[]): Map<string, Class[]> {
    const classes = new Map<string, Class[]>();
    for (const [cls, spec] of this.definitions.flatMap(({ specs }) => [...specs])) {
      for (const name of namesIn(spec)) classes.set(name, [cls, ...(classes.get(name) ?? [])]);
    }
    return classes;
  }

  private specOf(cls: Class): CheckedSpec {
    const subset = subsetOf(cls);
    if (subset) {
      const { structure, layout } = this.codingOf(subset.base);
      layout.checkExact();
      return structure === 'instance' ? subsetSpec(subset, layout) : failNoFields(cls.name);
    }
    const told = [decoratedSpec(cls), ...this.definitions.map(({ specs }) => specs.get(cls))];
    if (!told.some(Boolean) && !builtinOf(cls)) checkUndeclared(cls);
    return mergeSpecs([builtinOf(cls)?.spec, ...told]);
  }

  // A subset keeps the filters of its base, and hides the fields that it does not have.
  private filtersOfSubset(cls: Class): Filter[] {
    const subset = subsetOf(cls);
    if (!subset) return [];
    const { filters, layout } = this.codingOf(subset.base);
    const isLeftOut = (name: string): boolean => {
      const field = layout.fieldNamed(name, false) ?? layout.fieldOf(name);
      return field !== undefined && !selects(subset, field.property);
    };
    return [...filters, filterWhere('exclude', isLeftOut)];
  }

  private codersWhere(test: (type: TypeDescriptor) => boolean): readonly ICoder[] {
    return this.coders.filter(({ type }) => test(type)).map(({ coder }) => coder);
  }

  private codersForAny(): readonly ICoder[] {
    return this.codersWhere((type) => type.kind === 'any');
  }

  private createCoding(cls: Class): ClassCoding {
    const isPrimitive = PRIMITIVES.includes(cls);
    const lineage = isPrimitive ? [cls] : lineageOf(cls);
    const builtins = lineage.flatMap((each) => builtinOf(each) ?? []);
    const structure =
      !isPrimitive && builtins.some((each) => each.isValue) ? 'value' : structureOf(cls);
    // The fields of a subset have their names from its base.
    const naming = structure === 'instance' && !subsetOf(cls) ? this.naming : undefined;
    const layout = new ClassLayout(cls, (each) => this.specOf(each), naming);
    const coders = lineage.flatMap((each) => {
      const builtin = builtinOf(each);
      const own = this.codersWhere((type) =>
        [each, builtin?.cls ?? each].some((twin) => type === toDescriptor(twin)),
      );
      return builtin?.coder ? [...own, builtin.coder] : own;
    });
    const named = lineage
      .map((each) => ({ cls: each, name: this.specOf(each).name as string }))
      .find(({ name }) => name !== undefined);
    const fields = [...layout.described.values()];
    const [builtin] = builtins.filter((each) => each.cls !== Object || cls === Object);
    const filters = [
      ...filtersOfSpec(fields),
      ...this.filtersOfSubset(cls),
      ...this.classFilters.flatMap((entry) => (lineage.includes(entry.cls) ? entry.filter : [])),
      ...(builtin?.masks && coders[0] === builtin.coder ? [builtin.masks] : []),
    ];
    const ignoring = filtersOfIgnored(fields);
    const isSkipped = this.layers.some((layer) =>
      layer.skipped.some((each) => lineage.includes(each)),
    );
    return {
      cls,
      structure,
      layout,
      coders: [...coders, ...this.codersForAny()],
      filters,
      copyFilters: ignoring.length > 0 ? [...filters, ...ignoring] : filters,
      isSkipped,
      named,
      builtin,
    };
  }
}

/** Counts the changes that reach every option: to `defineType`, and to filters that are in use. */
export function globalRevision(): number {
  return globalDefinitions.revision + revisionOfFilters();
}

const registriesOf = oncePerObject<object, Map<Naming | undefined, Registry>>(() => new Map());

/** The registry of some layers of registrations under a naming. It is cached until a layer changes. */
export function registryFor(
  layers: readonly Registrations[],
  naming: Naming | undefined,
): Registry {
  const revision = layers.reduce((sum, layer) => sum + layer.revision, globalRevision());
  const registries = registriesOf(layers.at(-1) ?? globalDefinitions);
  let registry = registries.get(naming);
  if (registry?.revision !== revision || layers.some((each, i) => each !== registry?.layers[i])) {
    registries.set(naming, (registry = new Registry(layers, revision, naming)));
  }
  return registry;
}
