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
import type { ClassCoding } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { Encoder } from './encoder.js';
import { writeFields, type FieldSink } from './instance.js';
import { WritePlace } from './place.js';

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

  private constructor(option: ResolvedOption) {
    const { writeOptions } = option;
    this.encoder = new Encoder(option);
    this.writer = new Writer(writeOptions);
    this.indent = ' '.repeat(writeOptions.indentFactor ?? 0);
    this.lineStart = this.indent && '\n';
  }

  /** The text of a value, or undefined if the option or the value itself needs a tree. */
  static write(option: ResolvedOption, value: unknown, type: TypeDescriptor): string | undefined {
    if (!isObject(value) || !suitsSettings(option)) return undefined;
    const direct = new DirectWriter(option);
    const scope = option.registry.rootScope(option.settings.view);
    return withinEngineLimits(() => withOwnErrors(() => direct.writeRoot(value, type, scope)));
  }

  /** Writes one member of the container of `outer`. */
  add(
    outer: WritePlace,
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
    const coding = verdict.isClear && isObject(value) && this.ordinaryProfile(outer, value, type);
    if (!coding) return this.delegate(outer, key, value, type, verdict, field);
    this.put(key, '');
    this.writeContainer(
      new WritePlace(outer, key, NO_NODE, value, type, verdict.scope, field),
      coding,
    );
  }

  private writeRoot(value: object, type: TypeDescriptor, scope: Scope): string | undefined {
    const coding = this.ordinaryProfile(undefined, value, type);
    if (!coding) return undefined;
    this.writeContainer(new WritePlace(undefined, undefined, NO_NODE, value, type, scope), coding);
    return this.finished + this.text;
  }

  private simpleText(value: unknown): string | undefined {
    if (typeof value === 'string') return spellString(value, '"', false);
    if (typeof value === 'number') return Number.isFinite(value) ? spellLiteral(value) : undefined;
    if (typeof value === 'boolean' || value === null) return String(value);
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
    const { registry, settings } = this.encoder;
    const { coders, isSkipped, named } = registry.codingOfValue(value);
    const isIso = settings.dateFormat === undefined && settings.timeZone === undefined;
    return isIso && coders[0] === dateCoder && !isSkipped && !named
      ? `"${value.toISOString()}"`
      : undefined;
  }

  // The coding of an object that is written as just its members.
  private ordinaryProfile(
    outer: WritePlace | undefined,
    value: object,
    type: TypeDescriptor,
  ): ClassCoding | undefined {
    const coding = this.encoder.registry.codingOfValue(value);
    if (!coding.isOrdinary || typeof (value as { toJSON?: unknown }).toJSON === 'function') {
      return undefined;
    }
    if (type !== ANY && (type.coders.length > 0 || !ORDINARY_KINDS.includes(type.kind))) {
      return undefined;
    }
    for (let at = outer; at; at = at.outer) if (at.value === value) return undefined;
    return coding;
  }

  private writeContainer(place: WritePlace, coding: ClassCoding): void {
    const { encoder, lineStart } = this;
    const isArray = coding.structure === 'array';
    place.scope = place.scope.enter(coding.filters);
    place.coding = coding;
    encoder.budget.countValue(place.outer ?? place);
    encoder.countObject(place);
    this.text += isArray ? '[' : '{';
    this.lineStart += this.indent;
    this.hasMembers = false;
    if (isArray) this.writeItems(place, place.value as unknown[]);
    else if (coding.structure === 'plain') this.writeEntries(place, place.value as object);
    else writeFields(encoder, place, coding.layout, this);
    this.text += (this.hasMembers ? lineStart : '') + (isArray ? ']' : '}');
    this.lineStart = lineStart;
    this.hasMembers = true;
  }

  private writeItems(place: WritePlace, items: readonly unknown[]): void {
    const type = memberType(place.type, 0);
    for (let i = 0, { length } = items; i < length; i++) {
      const item = items[i];
      this.add(place, i, isUnwritable(item) ? null : item, type, place.scope.item(i));
    }
  }

  private writeEntries(place: WritePlace, object: object): void {
    const type = memberType(place.type, '');
    for (const key of Object.keys(object)) {
      const verdict = place.scope.field(key);
      if (!verdict.drop) this.add(place, key, this.encoder.read(place, key), type, verdict);
    }
  }

  private delegate(
    outer: WritePlace,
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
function suitsSettings({ settings, registry }: ResolvedOption): boolean {
  const { dedupWithRef, flatten, showType, strictOrder, truncate, ignoreSubClassFields } = settings;
  const { quoteChar = '"', trailingComma, omitRootBrackets } = settings.json;
  const needsTree =
    dedupWithRef || flatten || showType || strictOrder || truncate || ignoreSubClassFields;
  return (
    !needsTree && quoteChar === '"' && !trailingComma && !omitRootBrackets && registry.isOrdinary
  );
}

// Gives a place and those above it empty nodes, so that a cycle has an ancestor to refer to.
function outlineOf(place: WritePlace): TDNode {
  place.node = new TDNode().setType(place.coding?.structure === 'array' ? 'array' : 'map');
  let at = place;
  for (; at.outer; at = at.outer) {
    at.outer.node = new TDNode().setType('map');
    at.outer.node.append(String(at.key), at.node);
  }
  return at.node;
}
