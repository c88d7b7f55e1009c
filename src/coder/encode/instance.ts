import { ANY } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { isSubclass, lineageOf } from '../../types/lineage.js';
import type { ClassLayout } from '../../types/class-layout.js';
import type { ClassCoding } from '../option/class-coding.js';
import { findOwner } from '../owner.js';
import type { Encoder } from './encoder.js';
import { checkUniqueKeys, toPositions, unwrap } from './reshape.js';
import type { WritePlace } from './place.js';

/**
 * The coding that an instance is written by: under `ignoreSubClassFields`, that of an ancestor.
 */
export function narrowedCoding(
  { settings, registry }: Encoder,
  place: WritePlace,
  actual: ClassCoding,
): ClassCoding {
  const { ignoreSubClassFields: bases } = settings;
  if (!bases || actual.structure !== 'instance') return actual;
  const base =
    bases === true
      ? place.expectedType().class
      : lineageOf(actual.cls).find((cls) => bases.includes(cls));
  return base && isSubclass(actual.cls, base) ? registry.codingOf(base) : actual;
}

/** Writes the fields of a class instance, in the shape that its spec gives. */
export function writeInstance(encoder: Encoder, place: WritePlace, { layout }: ClassCoding): void {
  const { node } = place;
  const { asArray, asValue } = layout.spec;
  node.setType('map');
  writeFields(encoder, place, layout, encoder);
  if (layout.reshapes || place.hasRenames) checkUniqueKeys(place);
  if (asValue !== undefined) {
    const [only] = node.children;
    if (only) node.takeContent(only);
    else node.setType('simple').value = null;
  } else if (asArray && !place.host) {
    toPositions(encoder, place, layout);
  }
}

/**
 * What takes the fields of an instance: the encoder, or something that writes text in its stead.
 */
export type FieldSink = Pick<Encoder, 'add'>;

/** Gives a sink each field of an instance that is to be written. */
export function writeFields(
  encoder: Encoder,
  place: WritePlace,
  layout: ClassLayout,
  sink: FieldSink,
): void {
  for (const property of propertiesOf(encoder, place, layout)) {
    writeField(encoder, place, layout, property, sink);
  }
}

function propertiesOf(
  { settings, registry }: Encoder,
  place: WritePlace,
  layout: ClassLayout,
): readonly string[] {
  const { described, spec } = layout;
  if (spec.asValue !== undefined) return [spec.asValue];
  if (typeof spec.asArray === 'object') return spec.asArray;
  let properties = Object.keys(place.value as object);
  for (const property of described.keys()) {
    if (!properties.includes(property)) properties.push(property);
  }
  if (settings.ignoreSubClassFields && registry.codingOfValue(place.value).layout !== layout) {
    properties = properties.filter((property) => layout.fieldOf(property));
  }
  if (settings.strictOrder) {
    const nameOf = (property: string): string => described.get(property)?.name ?? property;
    properties.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  }
  if (layout.reshapes) {
    const rank = { first: 0, middle: 1, last: 2 };
    const rankOf = (property: string): number =>
      rank[described.get(property)?.spec.order ?? 'middle'];
    properties.sort((a, b) => rankOf(a) - rankOf(b));
  }
  return properties;
}

function writeField(
  encoder: Encoder,
  place: WritePlace,
  layout: ClassLayout,
  property: string,
  sink: FieldSink,
): void {
  const { settings } = encoder;
  const field = layout.described.get(property);
  const isBacking = !field && layout.isBacking(property);
  if (field?.spec.ignore || (isBacking && !settings.showPrivateField)) return;
  if (settings.ignoreReadOnly && isReadOnly(place.value as object, layout, property)) return;
  const name = field?.name ?? property;
  const otherName = isBacking ? property.slice(1) : name === property ? undefined : property;
  const verdict = place.judge(name, otherName);
  if (verdict.drop) return;
  const value = encoder.read(place, property, field);
  if (!field) return void sink.add(place, name, value, ANY, verdict);
  if (field.spec.parent && isRestored(encoder, place, field, value)) return;
  const type = field.spec.type ? field.typeIn(place.type) : field.declared;
  const node = sink.add(place, name, value, type, verdict, field);
  if (node && field.prefix !== undefined) unwrap(encoder, place, layout, field, node);
}

function isReadOnly(instance: object, layout: ClassLayout, property: string): boolean {
  if (layout.spec.args?.includes(property)) return false;
  const own = Object.getOwnPropertyDescriptor(instance, property);
  if (!own) {
    const field = layout.described.get(property);
    return field?.access === 'getter' || (field?.access === 'data' && field.spec.get !== undefined);
  }
  // A frozen object would otherwise be written empty.
  return 'value' in own ? !own.writable && !Object.isFrozen(instance) : own.set === undefined;
}

// A parent field is left out only if decoding will put the same object back, or has none to put.
// In a table, what holds an object depends on the order of reading, so the field is written.
function isRestored(
  { settings }: Encoder,
  place: WritePlace,
  field: Field,
  value: unknown,
): boolean {
  const owner = findOwner(place.outer, field);
  return !owner || (owner.value === value && !settings.flatten);
}
