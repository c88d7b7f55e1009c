import { checkValue } from '../../errors/setting-rules.js';
import { toDescriptor } from '../../types/descriptor.js';
import { canonicalClass, type Class } from '../../types/lineage.js';
import { CLASS_RULE, CODER_RULE } from '../../types/spec-rules.js';
import type { TypeSpec } from '../../types/spec.js';
import type { ClassWith, NotExact, OnlySettings, SpecFor } from '../../types/static-check.js';
import { exclude, FILTER_RULE, type Filter, type NameFilter } from '../filter/filter.js';
import type { ICoder } from './icoder.js';
import { JsonOption } from './json-option.js';
import { Registrations } from './registrations.js';
import { checkCoderSettings, type CoderSettings } from './settings.js';

/** An option, or just its settings. */
export type OptionLike = JSONCoderOption | CoderSettings;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type -- every setting is an optional property */
export interface JSONCoderOption extends CoderSettings {}

/**
 * Settings, filters, coders and types. It inherits from the global option and may change at any
 * time.
 */
export class JSONCoderOption {
  /** The option that every other inherits from. */
  static readonly global: JSONCoderOption = new JSONCoderOption();

  readonly #own = new Registrations();
  #layers: readonly Registrations[] = [this.#own];
  #defaultFilter: NameFilter | undefined;

  constructor(settings: OptionLike = {}) {
    this.set(settings);
    if (settings instanceof JSONCoderOption) this.#layers = [...settings.#layers, this.#own];
  }

  /** An option that writes indented JSON. */
  static ofIndentFactor(indentFactor: number): JSONCoderOption {
    return new JSONCoderOption({ json: { indentFactor } });
  }

  /** @internal An option that stands for several together. */
  static over(settings: CoderSettings, layers: readonly Registrations[]): JSONCoderOption {
    const option = new JSONCoderOption(settings);
    option.#layers = [...layers, option.#own];
    return option;
  }

  /** @internal */
  get registrations(): readonly Registrations[] {
    return this.#layers;
  }

  /** Changes settings, as assigning to them does, but checks them at once. */
  set(settings: CoderSettings): this {
    const { json } = checkCoderSettings(settings);
    for (const [name, value] of Object.entries(settings)) {
      if (name !== 'json') Reflect.set(this, name, value);
    }
    if (json) this.getJsonOption().set(json);
    return this;
  }

  /** The parse and write options, to read or change. */
  getJsonOption(): JsonOption {
    if (this.json instanceof JsonOption) return this.json;
    return (this.json = new JsonOption().set(this.json ?? {}));
  }

  /** Filters the instances of a class and its subclasses. Paths start at the instance. */
  addFilterFor(cls: Class, filter: Filter): this {
    checkValue(cls, CLASS_RULE, 'the first argument of addFilterFor');
    checkValue(filter, FILTER_RULE, 'a filter');
    this.#own.classFilters.push({ cls: canonicalClass(cls), filter });
    return this;
  }

  /** Filters every object. Names match at any depth; paths start at the root. */
  addDefaultFilter(filter: Filter): this {
    checkValue(filter, FILTER_RULE, 'a filter');
    this.#own.defaultFilters.push(filter);
    return this;
  }

  /** A default filter that excludes whatever is added to it. */
  getDefaultFilter(): NameFilter {
    if (!this.#defaultFilter) this.addDefaultFilter((this.#defaultFilter = exclude()));
    return this.#defaultFilter;
  }

  /** Leaves out the instances of these classes and their subclasses. */
  addSkippedClasses(...classes: Class[]): this {
    for (const cls of classes) checkValue(cls, CLASS_RULE, 'what addSkippedClasses is given');
    this.#own.skipped.push(...classes.map(canonicalClass));
    return this;
  }

  /** Adds a coder. The most specific class wins, then the latest added. */
  addCoder<T>(coder: ICoder<T>): this {
    checkValue(coder, CODER_RULE, 'the argument of addCoder');
    toDescriptor(coder.getType());
    this.#own.coders.push(coder);
    return this;
  }

  /**
   * Like `defineType`, but for this option alone. Its settings add to those of `defineType`, and
   * win over them.
   */
  addType<T, F = unknown, E extends boolean = boolean, Names extends readonly string[] = string[]>(
    cls: Class<T>,
    spec: SpecFor<T, F, E, Names>,
  ): this;
  addType<T, F = unknown, E extends boolean = boolean>(
    cls: Class<T> & ClassWith<F>,
    spec: TypeSpec<T> & { exact?: E; fields?: F & OnlySettings<F> },
    ...none: NotExact<E>
  ): this;
  addType(cls: Class, spec: TypeSpec): this {
    this.#own.types.add(cls, spec);
    return this;
  }
}
