import { spellLiteral, spellString } from '../../syntax/spelling.js';
import { Writer } from '../../syntax/stringify.js';
import type { Key } from '../../tree/key.js';
import { withinEngineLimits } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { isObject, isUnwritable } from '../../tree/plain.js';
import { ANY, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { dateCoder } from '../builtin/date.js';
import { withOwnErrors } from '../callback.js';
import { maskWhole, MASKED } from '../filter/filter.js';
import type { Scope, Verdict } from '../filter/scope.js';
import type { Profile } from '../option/profile.js';
import type { Setup } from '../option/setup.js';
import { Encoder } from './encoder.js';
import { writeFields, type FieldSink } from './instance.js';
import { Site } from './site.js';

const CHUNK_LENGTH = 16_384;
const MOST_KEYS_REMEMBERED = 128;
const ORDINARY_KINDS = ['class', 'array', 'record'];
const NO_NODE = new TDNode();

/**
 * Writes ordinary data and instances straight to JSON text, with no tree. Any member that is not
 * ordinary goes to the encoder, once, so nothing is read twice and the result is the same.
 */
export class DirectWriter implements FieldSink {
  private readonly encoder: Encoder;
  private readonly writer: Writer;
  private readonly indent: string;
  private readonly keyTexts = new Map<string, string>();
  private finished = '';
  private text = '';
  /** The line end and indentation before each member of the container that is being written. */
  private lineStart: string;
  private hasMembers = false;

  private constructor(setup: Setup) {
    const { writeOptions } = setup;
    this.encoder = new Encoder(setup);
    this.writer = new Writer(writeOptions);
    this.indent = ' '.repeat(writeOptions.indentFactor ?? 0);
    this.lineStart = this.indent && '\n';
  }

  /** The text of a value, or undefined if the option or the value itself needs a tree. */
  static write(setup: Setup, value: unknown, type: TypeDescriptor): string | undefined {
    if (!isObject(value) || !suitsSettings(setup)) return undefined;
    const direct = new DirectWriter(setup);
    const scope = setup.registry.rootScope(setup.settings.view);
    return withinEngineLimits(() => withOwnErrors(() => direct.writeRoot(value, type, scope)));
  }

  /** Writes one member of the container of `outer`. */
  add(
    outer: Site,
    key: Key,
    value: unknown,
    type: TypeDescriptor,
    verdict: Verdict,
    field?: Field,
  ): undefined {
    if (verdict.drop) return;
    if (verdict.isClear && type.isDirect) {
      const text = this.simpleText(value);
      if (text !== undefined) {
        this.encoder.budget.countValue(outer);
        if (value !== null || !this.encoder.settings.omitNull || typeof key === 'number') {
          this.put(key, text);
        }
        return;
      }
    } else if (verdict.mask === maskWhole && !isUnwritable(value)) {
      return this.put(key, `"${MASKED}"`);
    }
    const profile = verdict.isClear && isObject(value) && this.ordinaryProfile(outer, value, type);
    if (!profile) return this.delegate(outer, key, value, type, verdict, field);
    this.put(key, '');
    this.writeContainer(new Site(outer, key, NO_NODE, value, type, verdict.scope, field), profile);
  }

  private writeRoot(value: object, type: TypeDescriptor, scope: Scope): string | undefined {
    const profile = this.ordinaryProfile(undefined, value, type);
    if (!profile) return undefined;
    this.writeContainer(new Site(undefined, undefined, NO_NODE, value, type, scope), profile);
    return this.finished + this.text;
  }

  private simpleText(value: unknown): string | undefined {
    if (typeof value === 'string') return spellString(value, '"', false);
    if (typeof value === 'number') return Number.isFinite(value) ? spellLiteral(value) : undefined;
    if (typeof value === 'boolean' || value === null) return String(value);
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
    const { registry, settings } = this.encoder;
    const { coders, isSkipped, named } = registry.profileOfValue(value);
    const isIso = settings.dateFormat === undefined && settings.timeZone === undefined;
    return isIso && coders[0] === dateCoder && !isSkipped && !named
      ? `"${value.toISOString()}"`
      : undefined;
  }

  // The profile of an object that is written as just its members.
  private ordinaryProfile(
    outer: Site | undefined,
    value: object,
    type: TypeDescriptor,
  ): Profile | undefined {
    const profile = this.encoder.registry.profileOfValue(value);
    if (!profile.isOrdinary || typeof (value as { toJSON?: unknown }).toJSON === 'function') {
      return undefined;
    }
    if (type !== ANY && (type.coders.length > 0 || !ORDINARY_KINDS.includes(type.kind))) {
      return undefined;
    }
    for (let at = outer; at; at = at.outer) if (at.value === value) return undefined;
    return profile;
  }

  private writeContainer(site: Site, profile: Profile): void {
    const { encoder, lineStart } = this;
    const isArray = profile.structure === 'array';
    site.scope = site.scope.enter(profile.filters);
    site.profile = profile;
    encoder.budget.countValue(site.outer ?? site);
    encoder.countObject(site);
    this.text += isArray ? '[' : '{';
    this.lineStart += this.indent;
    this.hasMembers = false;
    if (isArray) this.writeItems(site, site.value as unknown[]);
    else if (profile.structure === 'plain') this.writeEntries(site, site.value as object);
    else writeFields(encoder, site, profile.plan, this);
    this.text += (this.hasMembers ? lineStart : '') + (isArray ? ']' : '}');
    this.lineStart = lineStart;
    this.hasMembers = true;
  }

  private writeItems(site: Site, items: readonly unknown[]): void {
    const type = memberType(site.type, 0);
    for (let i = 0, { length } = items; i < length; i++) {
      const item = items[i];
      this.add(site, i, isUnwritable(item) ? null : item, type, site.scope.item(i));
    }
  }

  private writeEntries(site: Site, object: object): void {
    const type = memberType(site.type, '');
    for (const key of Object.keys(object)) {
      const verdict = site.scope.field(key);
      if (!verdict.drop) this.add(site, key, this.encoder.read(site, key), type, verdict);
    }
  }

  private delegate(
    outer: Site,
    key: Key,
    value: unknown,
    type: TypeDescriptor,
    verdict: Verdict,
    field?: Field,
  ): undefined {
    const root = outlineOf(outer);
    const node = this.encoder.add(outer, key, value, type, verdict, field);
    this.encoder.references.link(root);
    if (node) this.put(key, this.writer.writeValue(node, this.lineStart, outer.depth + 1));
  }

  private put(key: Key, text: string): undefined {
    const name = typeof key === 'string' ? (this.keyTexts.get(key) ?? this.spellKey(key)) : '';
    if (this.hasMembers) this.text += ',';
    this.text += this.lineStart + name + text;
    this.hasMembers = true;
    if (this.text.length < CHUNK_LENGTH) return;
    // A match makes the engine join the pieces now. Kept to the end, they would be most of the
    // garbage collector's work.
    /^/.test(this.text);
    this.finished += this.text;
    this.text = '';
  }

  private spellKey(key: string): string {
    const text = this.writer.writeKey(this.encoder.writtenKey(key));
    if (this.keyTexts.size < MOST_KEYS_REMEMBERED) this.keyTexts.set(key, text);
    return text;
  }
}

// These settings and registrations look across members, or change how every value is written.
function suitsSettings({ settings, registry }: Setup): boolean {
  const { dedupWithRef, flatten, showType, strictOrder, truncate, ignoreSubClassFields } = settings;
  const { quoteChar = '"', trailingComma, omitRootBrackets } = settings.json;
  const needsTree =
    dedupWithRef || flatten || showType || strictOrder || truncate || ignoreSubClassFields;
  return (
    !needsTree && quoteChar === '"' && !trailingComma && !omitRootBrackets && registry.isOrdinary
  );
}

// Gives a site and those above it empty nodes, so that a cycle has an ancestor to refer to.
function outlineOf(site: Site): TDNode {
  site.node = new TDNode().setType(site.profile?.structure === 'array' ? 'array' : 'map');
  let at = site;
  for (; at.outer; at = at.outer) {
    at.outer.node = new TDNode().setType('map');
    at.outer.node.append(String(at.key), at.node);
  }
  return at.node;
}
