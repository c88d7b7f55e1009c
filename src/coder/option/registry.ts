import { decoratedSpec, globalDefinitions, type Definitions } from '../../types/definitions.js';
import {
  isSameType,
  toDescriptor,
  type CoderOfType,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import { classOfPrototype, isSubclass, lineageOf, type Class } from '../../types/lineage.js';
import { ClassLayout } from '../../types/class-layout.js';
import { mergeSpecs, type CheckedSpec } from '../../types/spec.js';
import { BUILTINS, builtinOf } from '../builtin/index.js';
import { NameFilter } from '../filter/filter.js';
import { Scope } from '../filter/scope.js';
import type { ICoder } from '../icoder.js';
import { filtersOfSpec, PRIMITIVES, structureOf, type ClassCoding } from './class-coding.js';
import type { Registrations } from './registrations.js';

const NO_CODERS: readonly ICoder[] = [];

/** Answers what some options' registrations mean for a class or type, and remembers the answers. */
export class Registry {
  /** Whether a user's coder may want a string, number, boolean or null. */
  readonly codesPrimitives: boolean;
  /**
   * Whether only the class of a value decides which coder and filters it meets, and no filter
   * renames.
   */
  readonly isOrdinary: boolean;
  private readonly definitions: readonly Definitions[];
  // The latest added comes first.
  private readonly coders: readonly { coder: ICoder; type: TypeDescriptor }[];
  private readonly codings = new WeakMap<object, ClassCoding>();
  private readonly typeCoders = new WeakMap<TypeDescriptor, readonly ICoder[]>();
  private readonly scopes = new Map<string, Scope>();
  private cachedNames: Map<string, Class[]> | undefined = undefined;

  constructor(
    readonly layers: readonly Registrations[],
    readonly revision: number,
  ) {
    this.definitions = [globalDefinitions, ...layers.map((layer) => layer.types)];
    this.coders = layers
      .flatMap((layer) => layer.coders)
      .map((coder) => ({ coder, type: toDescriptor(coder.getType()).resolved }))
      .reverse();
    this.codesPrimitives = this.coders.some(
      ({ coder, type }) =>
        coder.handlesNull || type.kind === 'any' || PRIMITIVES.includes(type.class as Class),
    );
    const filters = layers.flatMap((layer) => [
      ...layer.defaultFilters,
      ...layer.classFilters.map(({ filter }) => filter),
    ]);
    this.isOrdinary =
      !this.codesPrimitives &&
      this.coders.every(({ type }) => type.class && type === toDescriptor(type.class)) &&
      filters.every((filter) => filter instanceof NameFilter);
  }

  /** The filters in force at the root under a view. */
  rootScope(view: string | readonly string[] = []): Scope {
    const views = [view].flat();
    const key = views.join('\n');
    let scope = this.scopes.get(key);
    if (!scope) {
      const filters = this.layers.flatMap((layer) => layer.defaultFilters);
      this.scopes.set(key, (scope = Scope.root(filters, views)));
    }
    return scope;
  }

  /** The coding of the class of any value but null and undefined. */
  codingOfValue(value: unknown): ClassCoding {
    const prototype = (Object.getPrototypeOf(value) as object | null) ?? Object.prototype;
    return this.codings.get(prototype) ?? this.codingOf(classOfPrototype(prototype));
  }

  /** The coding of a class. */
  codingOf(cls: Class): ClassCoding {
    let coding = this.codings.get(cls.prototype as object);
    if (!coding) this.codings.set(cls.prototype as object, (coding = this.createCoding(cls)));
    return coding;
  }

  /** The first coder that has not had its turn: those of the place, the type, then the class. */
  nextCoder(
    placeCoders: readonly CoderOfType[],
    type: TypeDescriptor,
    coding: ClassCoding | undefined,
    isNull: boolean,
    used: readonly ICoder[],
  ): ICoder | undefined {
    const ofClass = coding?.coders ?? this.codersForAny();
    if (placeCoders.length + this.coders.length + ofClass.length === 0) return undefined;
    const isDue = (coder: ICoder): boolean | undefined =>
      !used.includes(coder) && (!isNull || coder.handlesNull);
    const ofPlace = placeCoders as readonly ICoder[];
    return ofPlace.find(isDue) ?? this.codersOfType(type).find(isDue) ?? ofClass.find(isDue);
  }

  /** The class that a type name stands for where `declared` is expected. The latest named wins. */
  classNamed(name: string, declared: Class = Object): Class | undefined {
    const named = this.names.get(name) ?? [];
    const builtin = BUILTINS.find((each) => each.name === name)?.cls;
    const fits = (cls: Class | undefined): boolean =>
      cls !== undefined && isSubclass(cls, declared);
    const itself = (this.codingOf(declared).layout.spec.name ?? declared.name) === name;
    return [...named, builtin].find(fits) ?? (itself ? declared : (named[0] ?? builtin));
  }

  /** The names that users gave to a class and its subclasses. */
  namesUnder(declared: Class): string[] {
    const fits = (cls: Class): boolean => isSubclass(cls, declared);
    return [...this.names].filter(([, classes]) => classes.some(fits)).map(([name]) => name);
  }

  private get names(): Map<string, Class[]> {
    if (!this.cachedNames) {
      const names = (this.cachedNames = new Map<string, Class[]>());
      for (const [cls, { name }] of this.definitions.flatMap(({ specs }) => [...specs])) {
        if (name !== undefined) names.set(name, [cls, ...(names.get(name) ?? [])]);
      }
    }
    return this.cachedNames;
  }

  private specOf(cls: Class): CheckedSpec {
    const told = this.definitions.map(({ specs }) => specs.get(cls));
    return mergeSpecs([builtinOf(cls)?.spec, decoratedSpec(cls), ...told]);
  }

  private codersWhere(test: (type: TypeDescriptor) => boolean): readonly ICoder[] {
    if (this.coders.length === 0) return NO_CODERS;
    return this.coders.filter(({ type }) => test(type)).map(({ coder }) => coder);
  }

  private codersForAny(): readonly ICoder[] {
    return this.codersWhere((type) => type.kind === 'any');
  }

  private codersOfType(declared: TypeDescriptor): readonly ICoder[] {
    let coders = this.typeCoders.get(declared);
    if (!coders) {
      const isOfClass = (type: TypeDescriptor): boolean =>
        type.kind === 'any' ||
        [type.class ?? Object, Array].some((cls) => type === toDescriptor(cls));
      coders = this.codersWhere((type) => !isOfClass(type) && isSameType(type, declared));
      this.typeCoders.set(declared, coders);
    }
    return coders;
  }

  private createCoding(cls: Class): ClassCoding {
    const isPrimitive = PRIMITIVES.includes(cls);
    const lineage = isPrimitive ? [cls] : lineageOf(cls);
    const layout = new ClassLayout(cls, (each) => this.specOf(each));
    const builtins = lineage.flatMap((each) => builtinOf(each) ?? []);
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
    const filters = this.layers
      .flatMap((layer) => layer.classFilters)
      .filter((entry) => lineage.includes(entry.cls));
    const structure =
      !isPrimitive && builtins.some((each) => each.isValue) ? 'value' : structureOf(cls);
    const isSkipped = this.layers.some((layer) =>
      layer.skipped.some((each) => lineage.includes(each)),
    );
    const { asArray, asValue, typeStyle } = layout.spec;
    const isReshaped = layout.reshapes || (asArray ?? asValue ?? typeStyle) !== undefined;
    const isStructural = structure === 'plain' || structure === 'array' || structure === 'instance';
    return {
      cls,
      structure,
      layout,
      coders: [...coders, ...this.codersForAny()],
      filters: [...filtersOfSpec(layout), ...filters.map((entry) => entry.filter)],
      isSkipped,
      isOrdinary: isStructural && coders.length === 0 && !named && !isSkipped && !isReshaped,
      named,
      builtin: builtins.find((each) => each.cls !== Object || cls === Object),
    };
  }
}

const registries = new WeakMap<object, Registry>();

/** The registry of some layers. It is kept for as long as nothing that it rests on changes. */
export function registryFor(layers: readonly Registrations[]): Registry {
  const base = globalDefinitions.revision + NameFilter.revision;
  const revision = layers.reduce((sum, layer) => sum + layer.revision, base);
  const owner = layers.at(-1) ?? globalDefinitions;
  let registry = registries.get(owner);
  if (registry?.revision !== revision || layers.some((each, i) => each !== registry?.layers[i])) {
    registries.set(owner, (registry = new Registry(layers, revision)));
  }
  return registry;
}
