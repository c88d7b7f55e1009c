import { isSubclass } from '../../../types/lineage.js';
import { isObject, isPlainObject, getOwn, type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { narrowedType, type TypeDescriptor } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { construct, sharedDefaults } from '../../../types/sample.js';
import { isSubsetType } from '../../../types/subset.js';
import type { ResolvedOption } from '../../option/resolved-option.js';
import { styleOf } from '../../type-style.js';
import type { Decoding } from '../decoding.js';
import { DecodeSlot } from '../slot.js';
import { locateGiven, type Given } from './given.js';

// A merge may find a lookalike where a class is declared: a plain row, or under a subset, any
// instance. It is patched by the rules of the declared class, and stays what it is.

/** Marks a slot whose existing value is a lookalike of the class that is to be read. */
export function noteLookalike(
  option: ResolvedOption,
  slot: DecodeSlot,
  declared: TypeDescriptor,
): void {
  const { existing } = slot;
  const { registry, settings } = option;
  if (!declared.class || !isObject(existing)) return;
  if (isSubsetType(declared)) {
    slot.holdsLookalike = /^(plain|instance)$/.test(registry.codingOfValue(existing).structure);
  } else if (isPlainObject(existing)) {
    // A row that was stored with a type name is of that class.
    const coding = registry.codingOf(declared.class);
    const style = styleOf(coding, settings);
    const name = isObject(style) && 'property' in style && getOwn(existing, style.property);
    const cls =
      (typeof name === 'string' && registry.classNamed(name, declared.class)) || declared.class;
    if (!slot.isNamed && cls !== declared.class && isSubclass(cls, declared.class))
      slot.type = narrowedType(declared, cls);
    slot.holdsLookalike =
      slot.type.class === cls || coding.layout.spec.subtype !== undefined || slot.isPinned;
  }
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
    // A row may have the field under its written name, and a spread copy under its backing property.
    const key =
      structure === 'plain'
        ? [property, name, `_${property}`].find((one) => Object.hasOwn(lookalike, one))
        : undefined;
    const own = layout.described.get(property)?.access ?? (access === 'getter' ? access : 'data');
    return { ...each, field: new Field(key ?? property, { ...spec, name }, own, () => type) };
  });
}

/**
 * Passes the new values of a row through the class's setters, which may check or hash them. `before`
 * is a copy of the row from before the patch.
 */
export function runSetters(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  given: readonly Given[],
  before: PlainObject,
): void {
  const row = slot.value as PlainObject;
  for (const each of given) {
    const { property: key, name } = each.field;
    const field = layout.fieldNamed(name, false);
    const scratch =
      field?.access === 'accessor' && row[key] !== before[key] && construct(layout.cls);
    if (!scratch) continue;
    try {
      Reflect.set(scratch, field.property, row[key]);
      row[key] = peek(scratch, key) ?? peek(scratch, field.property) ?? row[key];
    } catch (thrown) {
      run.problems.threw(
        DecodeSlot.of(locateGiven(slot, each), slot, field.type, undefined, field),
        'the setter',
        thrown,
      );
    }
  }
}

/** Gives a new object the fields of the lookalike that is its default in a config. */
export function copyFields(layout: ClassLayout, from: object, to: object): void {
  for (const { property, access } of layout.table.all) {
    const value = access === 'getter' ? undefined : peek(from, property);
    if (isObject(value) && sharedDefaults.has(from)) sharedDefaults.add(value);
    if (value !== undefined) Reflect.set(to, property, value);
  }
}
