import { JsonexError } from '../../tree/error.js';
import type { Key } from '../../tree/key.js';
import { Budget, limitError, withinEngineLimits } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { isObject, isUnwritable, unboxed } from '../../tree/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { nameOfMember } from '../../types/enum.js';
import type { Field } from '../../types/field.js';
import { callbackError, withOwnErrors } from '../callback.js';
import type { Scope, Verdict } from '../filter/scope.js';
import type { ICoder } from '../icoder.js';
import { escapeKey } from '../meta-keys.js';
import type { Profile } from '../option/profile.js';
import type { Registry } from '../option/registry.js';
import type { Settings } from '../option/settings.js';
import type { Setup } from '../option/setup.js';
import { writeEntries, writeList, writeMap } from './collections.js';
import { runCoder } from './context.js';
import { writeFiltered } from './filtering.js';
import { narrowedProfile, writeInstance } from './instance.js';
import { References } from './references.js';
import { writeSimple } from './simple.js';
import { isWritten, Site } from './site.js';
import { cutStrings, TRUNCATED } from './truncate.js';
import { writeTypeName } from './type-name.js';

const NO_CODERS: readonly ICoder[] = [];

/**
 * Turns one value into a tree. The other files of this folder each write one kind of thing for it.
 */
export class Encoder {
  readonly settings: Settings;
  readonly registry: Registry;
  readonly references: References;
  readonly budget: Budget;
  // Whether an ordinary primitive can skip the search for coders and type names.
  private readonly writesPrimitivesDirectly: boolean;

  constructor(readonly setup: Setup) {
    this.settings = setup.settings;
    this.registry = setup.registry;
    this.budget = new Budget(this.settings);
    this.references = new References(this.settings);
    this.writesPrimitivesDirectly = !this.registry.codesPrimitives && !this.settings.showType;
  }

  /** Encodes a value. A scope other than the option's own replaces its filters. */
  run(value: unknown, type: TypeDescriptor, scope?: Scope): TDNode {
    const start = scope ?? this.registry.rootScope(this.settings.view);
    const encode = (): TDNode => {
      const top = new TDNode();
      this.write(new Site(undefined, undefined, top, value, type, start));
      const root = this.references.writeTable(top, (entry) => this.writeValue(entry));
      cutStrings(root, this.settings.truncate?.stringLength);
      this.references.link(root);
      return root;
    };
    return withinEngineLimits(() => withOwnErrors(encode));
  }

  /** Adds a member to the node of `outer`, unless it is left out. */
  add(
    outer: Site,
    key: Key,
    value: unknown,
    type: TypeDescriptor,
    verdict: Verdict,
    field?: Field,
  ): TDNode | undefined {
    if (verdict.drop) return undefined;
    const node = outer.node.append(typeof key === 'string' ? this.writtenKey(key) : undefined);
    if (verdict.isClear) this.writeMember(outer, key, node, value, type, verdict.scope, field);
    else {
      writeFiltered(this, new Site(outer, key, node, value, type, verdict.scope, field), verdict);
    }
    const isOmittedNull = node.value === null && this.settings.omitNull && typeof key === 'string';
    if (isWritten(node) && !isOmittedNull) return node;
    outer.node.dropLast();
    return undefined;
  }

  /** A data key as it is written. */
  writtenKey(key: string): string {
    return this.settings.metaKeys ? escapeKey(key) : key;
  }

  /** Writes a site's value, or a reference to it. A node that stays empty is left out. */
  write(site: Site): void {
    const { value } = site;
    if (isUnwritable(value)) return;
    const profile = value === null ? undefined : this.registry.profileOfValue(value);
    if (profile?.isSkipped) {
      if (site.node.parent?.type === 'array') site.node.value = null;
      return;
    }
    this.budget.countValue(site.outer ?? site);
    for (site.type = site.type.resolved; site.type.kind === 'wrapped';) {
      site.node = site.node.setType('map').append(this.writtenKey(site.type.key as string));
      site.type = site.type.args[0].resolved;
    }
    const hasIdentity = isObject(value) && profile?.structure !== 'value';
    if (!hasIdentity || !this.references.refer(site)) this.writeValue(site, profile);
  }

  /** Writes with the next coder that has not had its turn, or else by the value's structure. */
  writeDefault(site: Site, used: readonly ICoder[], profile = this.enter(site)): void {
    const { type, value } = site;
    const coder = this.registry.nextCoder(type.coders, type, profile, value === null, used);
    if (coder) return runCoder(this, coder, site, [...used, coder]);
    if (!isObject(value) || profile?.structure === 'primitive') {
      const name = this.settings.showEnumName && type.members && nameOfMember(type.members, value);
      return writeSimple(site.node, name || unboxed(value));
    }
    const { toJSON } = value as { toJSON?: unknown };
    const usesToJSON = typeof toJSON === 'function' && profile?.plan.spec.useToJSON !== false;
    const result = usesToJSON ? this.callToJSON(site, toJSON as (key: string) => unknown) : value;
    if (result === value) this.writeStructure(site, profile as Profile);
    else if (!isUnwritable(result)) this.writeDefault(site.standIn(site.node, result, ANY), used);
  }

  /**
   * Reads a property. A getter that throws is an error, or with `skipThrowingGetters` undefined.
   */
  read(site: Site, property: string, field?: Field): unknown {
    try {
      const owner = site.value as Record<string, unknown>;
      return field?.spec.get ? field.spec.get(owner as never) : owner[property];
    } catch (thrown) {
      const error = callbackError('the getter', thrown, { path: [...site.path, property] });
      if (this.settings.skipThrowingGetters) return undefined;
      throw error;
    }
  }

  private writeMember(
    outer: Site,
    key: Key,
    node: TDNode,
    value: unknown,
    type: TypeDescriptor,
    scope: Scope,
    field?: Field,
  ): void {
    const isPrimitive = value === null || (typeof value !== 'object' && typeof value !== 'bigint');
    if (!isPrimitive || !type.isDirect || !this.writesPrimitivesDirectly) {
      return this.write(new Site(outer, key, node, value, type, scope, field));
    }
    this.budget.countValue(outer);
    writeSimple(node, value);
  }

  private writeValue(site: Site, known?: Profile): void {
    const actual = this.enter(site, known);
    const profile = actual && narrowedProfile(this, site, actual);
    this.writeDefault(site, NO_CODERS, profile);
    if (profile && isWritten(site.node)) writeTypeName(this, site, profile);
  }

  // The filters of the value's class join those that are in force.
  private enter(site: Site, known?: Profile): Profile | undefined {
    if (site.value == null) return undefined;
    const profile = known ?? this.registry.profileOfValue(site.value);
    site.scope = site.scope.enter(profile.filters);
    return profile;
  }

  private callToJSON(site: Site, toJSON: (key: string) => unknown): unknown {
    try {
      return toJSON.call(site.value, String(site.key ?? ''));
    } catch (thrown) {
      throw callbackError('toJSON', thrown, { path: site.path });
    }
  }

  private writeStructure(site: Site, profile: Profile): void {
    if (site.depth > (this.settings.truncate?.depth ?? Infinity)) {
      return writeSimple(site.node, TRUNCATED);
    }
    this.countObject(site);
    site.profile = profile;
    switch (profile.structure) {
      case 'plain':
        return writeEntries(this, site, Object.keys(site.value as object));
      case 'array':
      case 'set':
        return writeList(this, site);
      case 'map':
        return writeMap(this, site);
      case 'instance':
        return writeInstance(this, site, profile);
      default:
        throw new JsonexError('TYPE', `no coder is left to write this ${profile.cls.name}`, {
          path: site.path,
        });
    }
  }

  /** Counts an object or list against the limits. */
  countObject(site: Site): void {
    const { maxDepth } = this.settings;
    if (site.depth - this.references.floor > maxDepth) {
      const what = 'nested too deeply; flatten: true writes an object graph of any depth';
      throw limitError('maxDepth', maxDepth, what, { path: site.path });
    }
    this.budget.countObject(site);
  }
}
