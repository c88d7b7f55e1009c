import { unlessRefused } from '../../errors/error.js';
import type { Definitions } from '../../types/definitions.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { mayHoldSubset, mayReshape, partsOf } from '../../types/parts.js';
import { nameUnder, propertiesNamed, type Naming } from '../../types/naming.js';
import { subsetOf, wholeClassOf } from '../../types/subset.js';
import { addTo } from '../../util/collections.js';
import { oncePerKey, oncePerObject, oncePerShape } from '../../util/memo.js';
import { foldName } from '../../util/suggest.js';
import { backedName } from '../../types/backing.js';
import { hidingOf } from '../../types/field-names.js';
import { isSubclass, type Class } from '../../types/lineage.js';
import { NameFilter, type Filter } from '../filter/filter.js';
import { isSameVerdict, Scope } from '../filter/scope.js';
import { isList, keysOf, type ClassCoding } from './class-coding.js';
import type { Registry } from './registry.js';
import { filtersOfIgnored, filtersOfSpec } from './spec-filters.js';

/**
 * The filters of an option's classes, as they apply to lookalikes: objects that have a class's
 * fields, but are no instances of it.
 */
export class ClassHiding {
  // Whether the type of an object can matter to what is hidden of the object.
  private readonly isActive: boolean;
  // Any object may be the copy of a skipped class's instance.
  private readonly hasSkipped: boolean;
  // For each property whose type holds a subset, those types. The keys are folded by `foldName`.
  private readonly subsetTypes = new Map<string, TypeDescriptor[]>();
  // The names that those subsets leave out, folded too.
  private readonly leftOut = new Set<string>();
  // The properties that some class renames or reshapes, folded too.
  private readonly reshaped: Set<string>;
  // The namings of the setting and of all specs. Only constructors could tell which fields they rename.
  private readonly namings: readonly Naming[];

  constructor(private readonly registry: Registry) {
    const { definitions, classFilters, defaultFilters, layers } = registry;
    this.reshaped = new Set(definitions.flatMap(({ names }) => [...names.reshaped]));
    for (const [property, types] of definitions.flatMap(({ names }) => [...names.types])) {
      if ([...types].some(mayReshape)) this.reshaped.add(property);
      for (const type of [...types].filter(mayHoldSubset)) {
        addTo(this.subsetTypes, property, type);
        const names = partsOf(type).flatMap(
          (part) => unlessRefused(() => this.leftOutBy(part)) ?? [],
        );
        for (const name of names) this.leftOut.add(foldName(name));
      }
    }
    const specs = definitions.flatMap(({ specs }) => [...specs.values()]);
    this.namings = [...new Set([registry, ...specs].flatMap(({ naming }) => naming ?? []))];
    this.hasSkipped = layers.some(({ skipped }) => skipped.length > 0);
    const hasOtherNames = ({ names }: Definitions): boolean =>
      names.synonyms.size + names.prefixes.size > 0;
    this.isActive =
      this.hasSkipped ||
      classFilters.length + this.subsetTypes.size + this.reshaped.size + this.namings.length > 0 ||
      definitions.some(({ names }) => names.hidden.size > 0) ||
      (defaultFilters.length > 0 && definitions.some(hasOtherNames));
  }

  /**
   * The filters for an object that stands where a class is declared, but is no instance of it. The
   * object may be a copy of an instance of any subclass.
   */
  readonly filtersOfLookalike = oncePerObject((coding: ClassCoding): readonly Filter[] => {
    const { registry } = this;
    const added = registry
      .subclassesOf(coding.cls)
      .flatMap((cls) => [...registry.codingOf(cls).layout.described.values()])
      .filter(({ property }) => !coding.layout.fieldOf(property));
    const hiders = registry.classFilters.filter(
      ({ cls, filter }) =>
        cls !== coding.cls &&
        isSubclass(cls, coding.cls) &&
        filter instanceof NameFilter &&
        filter.action !== 'include',
    );
    return [
      ...coding.copyFilters,
      ...filtersOfSpec(added),
      ...filtersOfIgnored(added),
      ...hiders.map(({ filter }) => filter),
    ];
  });

  /** What `filtersOfLookalike` hide of the class's fields, in an object that may have other keys too. */
  readonly fieldHidersOf = oncePerObject((coding: ClassCoding): readonly Filter[] =>
    this.filtersOfLookalike(coding).flatMap((filter): Filter | [] => {
      if (filter instanceof NameFilter) return filter.reveals ? [] : filter;
      return (field) => ({ ...filter(field), name: undefined });
    }),
  );

  /** Like `fieldHidersOf`, for a key that is no field of the class. An `include` does not drop such a key. */
  readonly hidersOf = oncePerObject((coding: ClassCoding): readonly Filter[] =>
    this.fieldHidersOf(coding).filter(
      (filter) => !(filter instanceof NameFilter) || filter.action !== 'include',
    ),
  );

  /**
   * Makes the test of whether some other type could hide a key that an object's own class and a scope
   * leave visible, or could reshape a key of a row. It runs no constructor. It must never miss, or output would depend on unrelated classes.
   */
  readonly testFor = oncePerObject((own: ClassCoding) => {
    const findings = this.findingsOf(own);
    return oncePerObject((scope: Scope): ((value: object) => boolean) | undefined => {
      if (!this.isActive || scope.hidesNothing || isList(own.structure)) return undefined;
      if (this.hasSkipped) return () => true;
      const mayHide = (key: string): boolean => {
        const { isTouched, otherNames } = findings(key);
        return (
          isTouched ||
          otherNames.some((name) => !isSameVerdict(scope.field(name), scope.field(key)))
        );
      };
      if (own.structure !== 'instance') return (value) => keysOf(value, own).some(mayHide);
      const byShape = oncePerShape((keys) =>
        [...keys, ...own.layout.described.keys()].some(mayHide),
      );
      return (value) => byShape(Object.keys(value));
    });
  });

  /** Whether some class hides a name, or some field's subset leaves the name out. */
  mayHide(key: string): boolean {
    // A Map has no fields of its own, and is never reshaped.
    return this.findingsOf(this.registry.codingOf(Map))(key).isTouched;
  }

  private readonly findingsOf = oncePerObject((own: ClassCoding) => this.findingsFor(own));

  private findingsFor({
    cls,
    layout,
    structure,
  }: ClassCoding): (key: string) => { isTouched: boolean; otherNames: string[] } {
    const { definitions, classFilters, defaultFilters } = this.registry;
    const hasFilters = classFilters.length + defaultFilters.length > 0;
    const foreign = classFilters.filter((each) => !isSubclass(cls, each.cls));
    const probe = Scope.root([], []).enter(foreign.map(({ filter }) => filter));
    const prefixes = definitions.flatMap(({ names }) => [...names.prefixes]);
    const listed = (map: 'hidden' | 'synonyms', name: string): string[] =>
      definitions.flatMap(({ names }) => [...(names[map].get(foldName(name)) ?? [])]);
    const isTouched = (name: string): boolean => {
      const own = layout.described.get(name)?.spec;
      const { isClear, scope } = probe.field(name);
      return (
        !isClear ||
        scope.hasSteps ||
        listed('hidden', name).some((way) => !own || way !== hidingOf(own)) ||
        this.leftOut.has(foldName(name)) ||
        this.subsetTypes.get(foldName(name))?.some((type) => type !== own?.type) === true ||
        prefixes.some((prefix) => name.startsWith(prefix))
      );
    };
    return oncePerKey((key) => {
      const properties = [key, backedName(key) ?? key];
      const derived = properties.flatMap((each) =>
        this.namings.map((naming) => nameUnder(naming, each)),
      );
      // The key may be the name that a naming gives to a property, and a filter may know only that property.
      const sources = hasFilters && derived.includes(key) ? propertiesNamed(key) : [];
      const synonyms = properties.flatMap((each) => listed('synonyms', each));
      const names = [
        ...new Set([
          ...properties,
          ...synonyms,
          ...(hasFilters ? derived : []),
          ...(sources ?? []),
        ]),
      ];
      const isReshaped =
        structure === 'plain' &&
        (this.reshaped.has(foldName(key)) || derived.some((name) => name !== key));
      return {
        isTouched: isReshaped || !sources || names.some(isTouched),
        otherNames: names.slice(1),
      };
    });
  }

  private leftOutBy({ omitted, class: cls }: TypeDescriptor): readonly string[] {
    if (!subsetOf(cls)) return omitted ?? [];
    const [kept, whole] = [cls as Class, wholeClassOf({ class: cls })].map(
      (each) => this.registry.codingOf(each).layout,
    );
    return whole.table.all.map(({ property }) => property).filter((each) => !kept.fieldOf(each));
  }
}

/** The `ClassHiding` of a registry. */
export const classHidingOf = oncePerObject((registry: Registry) => new ClassHiding(registry));
