import { JsonexError } from '../../errors/error.js';
import { wholeClassOf } from '../../types/subset.js';
import { oncePerShape } from '../../util/memo.js';
import type { TDNode } from '../../tree/node.js';
import { failSameName, type ClassLayout } from '../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { isSubclass, lineageOf, type Class } from '../../types/lineage.js';
import type { Cursor, MemberVerdict } from '../cursor/cursor.js';
import { withHiding } from '../filter/scope.js';
import { findOwner } from '../member/owner.js';
import type { ResolvedSettings } from '../option/settings.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { findNameClash } from './declared-checks.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import type { EncodeFrame } from './frame.js';
import { writeMember } from './member.js';
import { readProperty } from './property.js';
import { checkUniqueKeys, toPositions, unwrap } from './reshape.js';

/** The base class that an instance is written as under `ignoreSubClassFields`, if there is one. */
export function baseClassOf(
  { ignoreSubClassFields: bases }: ResolvedSettings,
  frame: EncodeFrame,
  { cls, structure }: ClassCoding,
): Class | undefined {
  if (!bases || structure !== 'instance') return undefined;
  const base =
    bases === true
      ? frame.expectedType().class
      : lineageOf(cls).find((each) => bases.includes(each));
  return base && isSubclass(cls, base) ? base : undefined;
}

// A property of an instance that may be written.
interface Property {
  property: string;
  name: string;
  /**
   * A second name by which filters know the property: `userName`, if it is written as `user_name`.
   */
  otherName: string | undefined;
  /**
   * For a backing property such as `_id`, or an alias: the field that it stands for, whose filters
   * apply too.
   */
  backed: Field | undefined;
  field: Field | undefined;
  writer: Writer;
  /** Cache of the latest cursor and its verdict on this property. */
  judged: { cursor: Cursor; verdict: MemberVerdict } | undefined;
}

/** Writes the fields of a class instance, in the shape that its spec gives. */
export function instanceWriter(
  compiler: WriterCompiler,
  type: TypeDescriptor,
  layout: ClassLayout,
): Write {
  const { registry, settings } = compiler.option;
  const { asArray, asValue, isSubset } = layout.spec;
  const movesFields = Boolean(asArray) || asValue !== undefined || layout.unwrapped.length > 0;
  const mayBeOtherClass = settings.ignoreSubClassFields || isSubset;
  const whole = isSubset ? registry.codingOf(wholeClassOf({ class: layout.cls })).layout : layout;
  const clash = isSubset ? findNameClash(layout, whole) : undefined;
  const shapeOf = oncePerShape((keys) => {
    const kept = whole === layout ? keys : keysToWrite(keys, layout, whole, false);
    const properties = orderedKeys(kept, layout, settings).flatMap(
      (key) => describe(compiler, type, layout, key) ?? [],
    );
    const mayCollide = new Set(properties.map(({ name }) => name)).size < properties.length;
    if (mayCollide && layout.naming) checkNames(layout, properties);
    return { properties, needsNode: movesFields || mayCollide };
  });
  return (frame, run) => {
    if (clash && !frame.cursor.scope.hidesNothing) {
      throw new JsonexError('USAGE', clash, { path: frame.path });
    }
    const instance = frame.value as object;
    const keys = Object.keys(instance);
    const own = mayBeOtherClass ? registry.codingOfValue(instance).layout : layout;
    const { properties, needsNode } = shapeOf(
      own === layout
        ? keys
        : keysToWrite(keys, layout, own, Boolean(settings.ignoreSubClassFields)),
    );
    if (needsNode) frame.hold();
    run.open(frame, 'map');
    for (const each of properties) {
      const { property, name, field, writer } = each;
      if (settings.ignoreReadOnly && isReadOnly(instance, layout, property)) continue;
      const verdict = judge(frame, each);
      if (verdict.drop) continue;
      const value = readProperty(run, frame, property, verdict, field);
      if (field?.spec.parent && isRestored(run, frame, field, value)) continue;
      const isWritten = writeMember(run, frame, name, value, writer, verdict, field);
      if (isWritten && field?.prefix !== undefined) unwrap(run, frame, layout, field);
    }
    run.close(frame);
    if (needsNode || frame.hasRenames) checkUniqueKeys(frame);
    if (asValue !== undefined) toOnlyValue(frame.hold());
    else if (asArray && !frame.host) toPositions(run, frame, layout);
  };
}

// Throws if a naming gives two properties one name, as `snake_case` does to `userId` and `user_id`.
function checkNames({ cls }: ClassLayout, properties: readonly Property[]): void {
  const owners = new Map<string, string>();
  for (const { property, name, field } of properties) {
    if (field?.prefix !== undefined) continue;
    const owner = owners.get(name);
    if (owner !== undefined) failSameName(cls, owner, property, name);
    owners.set(name, property);
  }
}

// The keys to write of an object that has the fields of `other`, but is written by `layout`, which
// is a subset or a base class. A key that neither has as a property, such as `user_name` in a row,
// stays for the cursor to judge, unless `onlyFields` is set.
function keysToWrite(
  keys: readonly string[],
  layout: ClassLayout,
  other: ClassLayout,
  onlyFields: boolean,
): string[] {
  return keys.filter((key) => layout.fieldOf(key) ?? (!onlyFields && !other.rowField(key)));
}

function judge(frame: EncodeFrame, property: Property): MemberVerdict {
  const { cursor } = frame;
  const isShared = !frame.host && !frame.sources;
  if (property.judged?.cursor === cursor && isShared) return property.judged.verdict;
  const { name, otherName, backed } = property;
  const own = frame.judge(name, otherName);
  const verdict = backed ? withHiding(own, frame.judge(backed.name, backed.property)) : own;
  if (isShared) property.judged = { cursor, verdict };
  return verdict;
}

function orderedKeys(
  own: readonly string[],
  layout: ClassLayout,
  { strictOrder }: ResolvedSettings,
): readonly string[] {
  const { described, spec } = layout;
  if (spec.asValue !== undefined) return [spec.asValue];
  if (typeof spec.asArray === 'object') return spec.asArray;
  const keys = [...new Set([...own, ...described.keys()])];
  if (strictOrder) keys.sort((a, b) => (layout.nameOf(a) < layout.nameOf(b) ? -1 : 1));
  const rank = { first: 0, middle: 1, last: 2 };
  const rankOf = (key: string): number => rank[described.get(key)?.spec.order ?? 'middle'];
  return keys.sort((a, b) => rankOf(a) - rankOf(b));
}

function describe(
  compiler: WriterCompiler,
  owner: TypeDescriptor,
  layout: ClassLayout,
  property: string,
): Property | undefined {
  const field = layout.writtenField(property);
  const backed = layout.described.has(property)
    ? undefined
    : (layout.backedField(property) ?? layout.aliasedField(property));
  const isOmitted =
    backed && layout.roleOf(property) !== 'field' && !compiler.option.settings.showPrivateField;
  if ((backed ?? field)?.spec.ignore || isOmitted) return;
  const name = field?.name ?? property;

  const otherName = name === property ? backed?.property : property;
  const type = field?.spec.type ? field.typeIn(owner) : (field?.declared ?? ANY);
  return {
    property,
    name,
    otherName,
    backed,
    field,
    writer: compiler.writerOf(type),
    judged: undefined,
  };
}

function toOnlyValue(node: TDNode): void {
  const [only] = node.children;
  if (only) node.takeContent(only);
  else node.setType('simple').value = null;
}

function isReadOnly(instance: object, layout: ClassLayout, property: string): boolean {
  if (layout.spec.args?.includes(property)) return false;
  const own = Object.getOwnPropertyDescriptor(instance, property);
  if (!own) {
    const field = layout.described.get(property);
    return field?.access === 'getter' || (field?.access === 'data' && field.spec.get !== undefined);
  }
  // No property of a frozen object is writable, but such an object must not be written as `{}`.
  return 'value' in own ? !own.writable && !Object.isFrozen(instance) : own.set === undefined;
}

// A parent field is left out only if decoding would restore the same object, or there is no parent.
// Under `flatten` the parent depends on the order of reading, so the field is written.
function isRestored(
  { settings }: Encoding,
  frame: EncodeFrame,
  field: Field,
  value: unknown,
): boolean {
  const owner = findOwner(frame.outer, field);
  return !owner || (owner.value === value && !settings.flatten);
}
