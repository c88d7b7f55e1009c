import type { PlainObject } from '../../../util/plain.js';
import { failSameName, type ClassLayout } from '../../../types/class-layout.js';
import { UNKNOWN } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { typeOfDefault } from '../../../types/implied.js';
import { peek } from '../../../types/members.js';
import { MASKED } from '../../filter/filter.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';
import { failErasedFields } from '../strict.js';
import { admissionOf } from './admission.js';
import type { Given } from './given.js';
import { gatherUnwrapped } from './unwrapped.js';

/**
 * Matches the keys that the class does not show: to a property of this one instance, or to an
 * unwrapped field. The rest are unknown.
 */
export function matchRest(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  rest: readonly string[],
): Given[] {
  const { compiler, marks, problems } = run;
  const { settings } = compiler.option;
  const instance = slot.value as object;
  const takesAnyKey = layout.spec.create === 'bare' && layout.unwrapped.length === 0;
  const given: Given[] = [];
  const properties = layout.naming && propertiesByName(layout, instance);
  const strays = rest.filter((key) => {
    const name = marks.nameOf(key);
    const property = properties?.get(name) ?? (takesAnyKey ? layout.likelyProperty(name) : name);
    // A lookalike's other properties, such as more columns, are out of the input's reach.
    const own = slot.holdsLookalike
      ? undefined
      : Object.getOwnPropertyDescriptor(instance, property);
    const isData = own
      ? own.enumerable && typeof own.value !== 'function'
      : takesAnyKey && !slot.holdsLookalike && !(property in instance);
    const admission = admissionOf(layout, property, settings);
    // A masked unwrapped field is written under its own name, although it has no key otherwise.
    const masked =
      run.keepsMasked &&
      (slot.data as PlainObject)[key] === MASKED &&
      layout.unwrapped.find((each) => each.name === name);
    if (masked && masked.isRead) {
      given.push({ field: masked, key, reader: compiler.readerOf(masked.typeIn(slot.type)) });
    }
    if (masked) return false;
    const isUnnamed = layout.described.has(property) || layout.nameOf(property) !== name;
    if (!isData || isUnnamed || admission === 'unknown') return true;
    if (admission === 'skip') return false;
    const field = new Field(property, { name }, 'data', () =>
      layout.sample ? UNKNOWN : typeOfDefault(own?.value),
    );
    given.push({ field, key, reader: compiler.readerOf(field.type) });
    return false;
  });
  const { strict, errorOnUnknownProperty } = settings;
  if (
    !slot.outer &&
    given.length === 0 &&
    (strict || !errorOnUnknownProperty) &&
    showsNoField(layout, instance)
  ) {
    failErasedFields(slot, layout.cls);
  }
  if (
    strays.length === marks.dataKeys(slot).length &&
    layout.unwrapped.length === 0 &&
    isCollection(instance)
  ) {
    problems.report(
      'TYPE',
      `${layout.cls.name} keeps its entries where decoding cannot set them; give it a coder`,
      slot.at,
    );
  }
  const unknown =
    layout.unwrapped.length > 0 ? gatherUnwrapped(run, slot, layout, strays, given) : strays;
  const known =
    unknown.length > 0
      ? [...layout.table.byName.keys()].filter((name) => layout.roleOf(name) === 'field')
      : [];
  for (const key of unknown) problems.unknown(slot.at, key, marks.nameOf(key), known);
  return given;
}

// An error is decoded without its constructor, so only its sample has the properties.
function propertiesByName(layout: ClassLayout, instance: object): Map<string, string> {
  const properties = new Map<string, string>();
  for (const property of Object.keys(instance).concat(
    Object.keys(layout.errorSample?.instance ?? {}),
  )) {
    if (layout.described.has(property)) continue;
    const name = layout.nameOf(property);
    const owner = properties.get(name) ?? property;
    if (owner !== property) failSameName(layout.cls, owner, property, name);
    properties.set(name, property);
  }
  return properties;
}

function showsNoField({ table, spec }: ClassLayout, instance: object): boolean {
  const hasSpec = Object.keys(spec).some((key) => !/^(fields|checks|naming)$/.test(key));
  return (
    table.all.every(({ access }) => access === 'getter') &&
    !hasSpec &&
    spec.fields.size === 0 &&
    !isCollection(instance) &&
    Object.values(instance).every((value) => typeof value === 'function')
  );
}

function isCollection(instance: object): boolean {
  return ['get', 'set', 'has'].every((name) => typeof peek(instance, name) === 'function');
}
