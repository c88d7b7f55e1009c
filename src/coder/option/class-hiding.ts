import { oncePerKey, oncePerObject } from '../../util/memo.js';
import { backedName } from '../../types/backing.js';
import { hidingOf } from '../../types/field-names.js';
import { isSubclass } from '../../types/lineage.js';
import { NameFilter, type Filter } from '../filter/filter.js';
import { isSameVerdict, Scope } from '../filter/scope.js';
import type { ClassCoding } from './class-coding.js';
import type { Registry } from './registry.js';
import { filtersOfIgnored, filtersOfSpec } from './spec-filters.js';

/**
 * The filters of an option's classes, as they apply to lookalikes: objects that have a class's
 * fields, but are no instances of it.
 */
export class ClassHiding {
  constructor(private readonly registry: Registry) {}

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

  /**
   * Whether some other class hides a key that the object's own class and `scope` leave visible. It
   * runs no constructor.
   */
  mayHide(own: ClassCoding, key: string, scope: Scope): boolean {
    const { isTouched, otherNames } = this.testFor(own)(key);
    return (
      isTouched || otherNames.some((name) => !isSameVerdict(scope.field(name), scope.field(key)))
    );
  }

  private readonly testFor = oncePerObject(({ cls, layout }: ClassCoding) => {
    const { definitions, classFilters, layers } = this.registry;
    const foreign = classFilters.filter((each) => !isSubclass(cls, each.cls));
    const probe = Scope.root([], []).enter(foreign.map(({ filter }) => filter));
    // Any object may be the copy of a skipped class's instance.
    const hasSkipped = layers.some(({ skipped }) => skipped.length > 0);
    const isHidden = (name: string): boolean => {
      const own = layout.described.get(name)?.spec;
      const { isClear, scope } = probe.field(name);
      const ways = definitions.flatMap(({ names }) => [...(names.hidden.get(name) ?? [])]);
      return !isClear || scope.hasSteps || ways.some((way) => !own || way !== hidingOf(own));
    };
    return oncePerKey((key) => {
      const properties = [key, backedName(key) ?? key];
      const synonyms = properties.flatMap((name) =>
        definitions.flatMap(({ names }) => [...(names.synonyms.get(name) ?? [])]),
      );
      const names = [...new Set([...properties, ...synonyms])];
      return { isTouched: hasSkipped || names.some(isHidden), otherNames: names.slice(1) };
    });
  });
}

/** The `ClassHiding` of a registry. */
export const classHidingOf = oncePerObject((registry: Registry) => new ClassHiding(registry));
