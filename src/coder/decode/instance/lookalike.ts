import { isSubclass } from '../../../types/lineage.js';
import { isObject, isPlainObject, getOwn, type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { narrowedType, type TypeDescriptor } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { construct, sharedDefaults } from '../../../types/sample.js';
import { isSubsetType } from '../../../types/subset.js';
import { styleOf } from '../../choice/type-style.js';
import type { Decoding } from '../decoding.js';
import { DecodeSlot } from '../slot.js';
import { locateGiven, type Given } from './given.js';

// A merge may find a lookalike where a class is declared: a plain row, or an instance of another
// class, such as a Mongoose subdocument. It is patched by the rules of the declared class, and loses nothing.

/** Marks a slot whose existing value is a lookalike of the class that is to be read. */
export function noteLookalike(
  { compiler: { option }, merges }: Decoding,
  slot: DecodeSlot,
  declared: TypeDescriptor,
): void {
  const { existing } = slot;
  const { registry, settings } = option;
  if (!declared.class || !isObject(existing)) return;
  if (isSubsetType(declared)) {
    slot.holdsLookalike =
      merges && /^(plain|instance)$/.test(registry.codingOfValue(existing).structure);
  } else if (isPlainObject(existing)) {
    // A row that was stored with a type name is of that class.
    const coding = registry.codingOf(declared.class);
    const style = styleOf(coding, settings);
    const name = isObject(style) && 'property' in style && getOwn(existing, style.property);
    const cls =
      (typeof name === 'string' && registry.classNamed(name, declared.class)) || declared.class;
    if (!slot.isNamed && cls !== declared.class && isSubclass(cls, declared.class)) {
      slot.type = narrowedType(declared, cls);
    }
    slot.holdsLookalike = slot.type.class === cls || coding.layout.spec.subtype !== undefined;
  } else if (slot.keepsOldValues && !slot.isNamed && !slot.isPinned && !declared.implied) {
    const { cls, structure } = registry.codingOfValue(existing);
    slot.holdsLookalike = structure === 'instance' && !isSubclass(cls, declared.class);
  }
}

/** A field's key in a row: its property, its written name, or in a spread copy, its backing property. */
export function keyInRow(row: object, { property, name }: Field): string {
  return [property, name, `_${property}`].find((key) => Object.hasOwn(row, key)) ?? property;
}

/** The fields that a document gives, each as the lookalike has it. Its own class's guards hold too. */
export function asFieldsOf(
  { compiler }: Decoding,
  lookalike: object,
  given: readonly Given[],
): Given[] {
  const { structure, layout } = compiler.option.registry.codingOfValue(lookalike);
  return given.flatMap((each) => {
    const { property, name, spec, access, type } = each.field;
    if (layout.isGuarded(property)) return [];
    const key = structure === 'plain' ? keyInRow(lookalike, each.field) : property;
    const own = layout.described.get(property)?.access ?? (access === 'getter' ? access : 'data');
    return { ...each, field: new Field(key, { ...spec, name }, own, () => type) };
  });
}

/**
 * Whether a lookalike is patched in place. In a field of a real instance, a plain object becomes an
 * instance instead, unless its values would have to pass through setters a second time.
 */
export function staysLookalike(slot: DecodeSlot, layout: ClassLayout): boolean {
  if (!slot.holdsLookalike || !slot.isLive) return false;
  let owner = slot.outer;
  while (owner && owner.coding?.structure !== 'instance') owner = owner.outer;
  const isInInstance = owner !== undefined && !isPlainObject(owner.value);
  const hasSetter = (key: string): boolean =>
    layout.fieldSpelled(key, false)?.access === 'accessor';
  return (
    !isInInstance ||
    slot.isPinned ||
    Boolean(layout.spec.isSubset) ||
    !isPlainObject(slot.existing) ||
    Object.keys(slot.existing).some(hasSetter)
  );
}

/** Gives a new instance the values of the lookalike that it stands in for. */
export function copyLookalike(layout: ClassLayout, from: object, to: object): void {
  const keys = layout.spec.isSubset
    ? layout.table.all.map(({ property }) => property)
    : Object.keys(from);
  for (const key of keys) {
    const field = layout.fieldOf(key) ?? layout.fieldNamed(key, false);
    const value = peek(from, key);
    // The copy is shallow, so the objects in a shared default stay shared.
    if (isObject(value) && sharedDefaults.has(from)) sharedDefaults.add(value);
    const isSettable = field ? !layout.spec.args?.includes(field.property) : !(key in to);
    if (isSettable && value !== undefined) Reflect.set(to, field?.property ?? key, value);
  }
}

/**
 * Passes the new values of a row through the class's setters, which may check or hash them, or set
 * other fields. `before` is a copy of the row from before the patch.
 */
export function runSetters(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  given: readonly Given[],
  before: PlainObject,
): void {
  const row = slot.value as PlainObject;
  const data = layout.table.all
    .filter(({ access }) => access === 'data')
    .map(({ property }) => property);
  for (const each of given) {
    const { property: key, name } = each.field;
    const field = layout.fieldNamed(name, false);
    const scratch =
      field?.access === 'accessor' &&
      row[key] !== before[key] &&
      (construct(layout.cls) as PlainObject | undefined);
    if (!scratch) continue;
    for (const property of data) {
      if (property !== key && Object.hasOwn(row, property)) scratch[property] = row[property];
    }
    const unset = { ...scratch };
    try {
      scratch[field.property] = row[key];
    } catch (thrown) {
      run.problems.threw(
        DecodeSlot.of(locateGiven(slot, each), slot, field.type, undefined, field),
        'the setter',
        thrown,
      );
    }
    run.journal.saveWhole(row);
    const changed = data.filter(
      (property) => scratch[property] !== unset[property] && layout.roleOf(property) !== 'backing',
    );
    for (const property of changed) row[property] = scratch[property];
    // A setter without a getter, or one that only sets other fields, has no column.
    const value = peek(scratch, key);
    if (value !== undefined && (changed.length === 0 || Object.hasOwn(before, key))) {
      row[key] = value;
    } else if (Object.hasOwn(before, key)) row[key] = before[key];
    else delete row[key];
  }
}
