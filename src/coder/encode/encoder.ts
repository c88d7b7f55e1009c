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
import type { ClassCoding } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { writeEntries, writeList, writeMap } from './collections.js';
import { runCoder } from './context.js';
import { writeFiltered } from './filtering.js';
import { narrowedCoding, writeInstance } from './instance.js';
import { References } from './references.js';
import { writeSimple } from './simple.js';
import { isWritten, WritePlace } from './place.js';
import { cutStrings, TRUNCATED } from './truncate.js';
import { writeTypeName } from './type-name.js';

const NO_CODERS: readonly ICoder[] = [];

/**
 * Turns one value into a tree. The other files of this folder each write one kind of thing for it.
 */
export class Encoder {
  readonly settings: ResolvedSettings;
  readonly registry: Registry;
  readonly references: References;
  readonly budget: Budget;
  // Whether an ordinary primitive can skip the search for coders and type names.
  private readonly writesPrimitivesDirectly: boolean;

  constructor(readonly option: ResolvedOption) {
    this.settings = option.settings;
    this.registry = option.registry;
    this.budget = new Budget(this.settings);
    this.references = new References(this.settings);
    this.writesPrimitivesDirectly = !this.registry.codesPrimitives && !this.settings.showType;
  }

  /** Encodes a value. A scope other than the option's own replaces its filters. */
  run(value: unknown, type: TypeDescriptor, scope?: Scope): TDNode {
    const start = scope ?? this.registry.rootScope(this.settings.view);
    const encode = (): TDNode => {
      const top = new TDNode();
      this.write(new WritePlace(undefined, undefined, top, value, type, start));
      const root = this.references.writeTable(top, (entry) => this.writeValue(entry));
      cutStrings(root, this.settings.truncate?.stringLength);
      this.references.link(root);
      return root;
    };
    return withinEngineLimits(() => withOwnErrors(encode));
  }

  /** Adds a member to the node of `outer`, unless it is left out. */
  add(
    outer: WritePlace,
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
      writeFiltered(
        this,
        new WritePlace(outer, key, node, value, type, verdict.scope, field),
        verdict,
      );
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

  /** Writes a place's value, or a reference to it. A node that stays empty is left out. */
  write(place: WritePlace): void {
    const { value } = place;
    if (isUnwritable(value)) return;
    const coding = value === null ? undefined : this.registry.codingOfValue(value);
    if (coding?.isSkipped) {
      if (place.node.parent?.type === 'array') place.node.value = null;
      return;
    }
    this.budget.countValue(place.outer ?? place);
    for (place.type = place.type.resolved; place.type.kind === 'wrapped';) {
      place.node = place.node.setType('map').append(this.writtenKey(place.type.key as string));
      place.type = place.type.args[0].resolved;
    }
    const hasIdentity = isObject(value) && coding?.structure !== 'value';
    if (!hasIdentity || !this.references.refer(place)) this.writeValue(place, coding);
  }

  /** Writes with the next coder that has not had its turn, or else by the value's structure. */
  writeDefault(place: WritePlace, used: readonly ICoder[], coding = this.enter(place)): void {
    const { type, value } = place;
    const coder = this.registry.nextCoder(type.coders, type, coding, value === null, used);
    if (coder) return runCoder(this, coder, place, [...used, coder]);
    if (!isObject(value) || coding?.structure === 'primitive') {
      const name = this.settings.showEnumName && type.members && nameOfMember(type.members, value);
      return writeSimple(place.node, name || unboxed(value));
    }
    const { toJSON } = value as { toJSON?: unknown };
    const usesToJSON = typeof toJSON === 'function' && coding?.layout.spec.useToJSON !== false;
    const result = usesToJSON ? this.callToJSON(place, toJSON as (key: string) => unknown) : value;
    if (result === value) this.writeStructure(place, coding as ClassCoding);
    else if (!isUnwritable(result)) this.writeDefault(place.standIn(place.node, result, ANY), used);
  }

  /**
   * Reads a property. A getter that throws is an error, or with `skipThrowingGetters` undefined.
   */
  read(place: WritePlace, property: string, field?: Field): unknown {
    try {
      const owner = place.value as Record<string, unknown>;
      return field?.spec.get ? field.spec.get(owner as never) : owner[property];
    } catch (thrown) {
      const error = callbackError('the getter', thrown, { path: [...place.path, property] });
      if (this.settings.skipThrowingGetters) return undefined;
      throw error;
    }
  }

  private writeMember(
    outer: WritePlace,
    key: Key,
    node: TDNode,
    value: unknown,
    type: TypeDescriptor,
    scope: Scope,
    field?: Field,
  ): void {
    const isPrimitive = value === null || (typeof value !== 'object' && typeof value !== 'bigint');
    if (!isPrimitive || !type.isDirect || !this.writesPrimitivesDirectly) {
      return this.write(new WritePlace(outer, key, node, value, type, scope, field));
    }
    this.budget.countValue(outer);
    writeSimple(node, value);
  }

  private writeValue(place: WritePlace, known?: ClassCoding): void {
    const actual = this.enter(place, known);
    const coding = actual && narrowedCoding(this, place, actual);
    this.writeDefault(place, NO_CODERS, coding);
    if (coding && isWritten(place.node)) writeTypeName(this, place, coding);
  }

  // The filters of the value's class join those that are in force.
  private enter(place: WritePlace, known?: ClassCoding): ClassCoding | undefined {
    if (place.value == null) return undefined;
    const coding = known ?? this.registry.codingOfValue(place.value);
    place.scope = place.scope.enter(coding.filters);
    return coding;
  }

  private callToJSON(place: WritePlace, toJSON: (key: string) => unknown): unknown {
    try {
      return toJSON.call(place.value, String(place.key ?? ''));
    } catch (thrown) {
      throw callbackError('toJSON', thrown, { path: place.path });
    }
  }

  private writeStructure(place: WritePlace, coding: ClassCoding): void {
    if (place.depth > (this.settings.truncate?.depth ?? Infinity)) {
      return writeSimple(place.node, TRUNCATED);
    }
    this.countObject(place);
    place.coding = coding;
    switch (coding.structure) {
      case 'plain':
        return writeEntries(this, place, Object.keys(place.value as object));
      case 'array':
      case 'set':
        return writeList(this, place);
      case 'map':
        return writeMap(this, place);
      case 'instance':
        return writeInstance(this, place, coding);
      default:
        throw new JsonexError('TYPE', `no coder is left to write this ${coding.cls.name}`, {
          path: place.path,
        });
    }
  }

  /** Counts an object or list against the limits. */
  countObject(place: WritePlace): void {
    const { maxDepth } = this.settings;
    if (place.depth - this.references.floor > maxDepth) {
      const what = 'nested too deeply; flatten: true writes an object graph of any depth';
      throw limitError('maxDepth', maxDepth, what, { path: place.path });
    }
    this.budget.countObject(place);
  }
}
