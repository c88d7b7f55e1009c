import { ANY } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { isSubclass, lineageOf } from '../../types/lineage.js';
import type { ClassPlan } from '../../types/plan.js';
import type { Profile } from '../option/profile.js';
import { findOwner } from '../owner.js';
import type { Encoder } from './encoder.js';
import { checkUniqueKeys, toPositions, unwrap } from './reshape.js';
import type { Site } from './site.js';

/**
 * The profile that an instance is written by: under `ignoreSubClassFields`, that of an ancestor.
 */
export function narrowedProfile(
  { settings, registry }: Encoder,
  site: Site,
  actual: Profile,
): Profile {
  const { ignoreSubClassFields: bases } = settings;
  if (!bases || actual.structure !== 'instance') return actual;
  const base =
    bases === true
      ? site.expectedType().class
      : lineageOf(actual.cls).find((cls) => bases.includes(cls));
  return base && isSubclass(actual.cls, base) ? registry.profileOf(base) : actual;
}

/** Writes the fields of a class instance, in the shape that its spec gives. */
export function writeInstance(encoder: Encoder, site: Site, { plan }: Profile): void {
  const { node } = site;
  const { asArray, asValue } = plan.spec;
  node.setType('map');
  writeFields(encoder, site, plan, encoder);
  if (plan.reshapes || site.hasRenames) checkUniqueKeys(site);
  if (asValue !== undefined) {
    const [only] = node.children;
    if (only) node.takeContent(only);
    else node.setType('simple').value = null;
  } else if (asArray && !site.host) {
    toPositions(encoder, site, plan);
  }
}

/**
 * What takes the fields of an instance: the encoder, or something that writes text in its stead.
 */
export type FieldSink = Pick<Encoder, 'add'>;

/** Gives a sink each field of an instance that is to be written. */
export function writeFields(encoder: Encoder, site: Site, plan: ClassPlan, sink: FieldSink): void {
  for (const property of propertiesOf(encoder, site, plan)) {
    writeField(encoder, site, plan, property, sink);
  }
}

function propertiesOf(
  { settings, registry }: Encoder,
  site: Site,
  plan: ClassPlan,
): readonly string[] {
  const { described, spec } = plan;
  if (spec.asValue !== undefined) return [spec.asValue];
  if (typeof spec.asArray === 'object') return spec.asArray;
  let properties = Object.keys(site.value as object);
  for (const property of described.keys()) {
    if (!properties.includes(property)) properties.push(property);
  }
  if (settings.ignoreSubClassFields && registry.profileOfValue(site.value).plan !== plan) {
    properties = properties.filter((property) => plan.fieldOf(property));
  }
  if (settings.strictOrder) {
    const nameOf = (property: string): string => described.get(property)?.name ?? property;
    properties.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  }
  if (plan.reshapes) {
    const rank = { first: 0, middle: 1, last: 2 };
    const rankOf = (property: string): number =>
      rank[described.get(property)?.spec.order ?? 'middle'];
    properties.sort((a, b) => rankOf(a) - rankOf(b));
  }
  return properties;
}

function writeField(
  encoder: Encoder,
  site: Site,
  plan: ClassPlan,
  property: string,
  sink: FieldSink,
): void {
  const { settings } = encoder;
  const field = plan.described.get(property);
  const isBacking = !field && plan.isBacking(property);
  if (field?.spec.ignore || (isBacking && !settings.showPrivateField)) return;
  if (settings.ignoreReadOnly && isReadOnly(site.value as object, plan, property)) return;
  const name = field?.name ?? property;
  const otherName = isBacking ? property.slice(1) : name === property ? undefined : property;
  const verdict = site.judge(name, otherName);
  if (verdict.drop) return;
  const value = encoder.read(site, property, field);
  if (!field) return void sink.add(site, name, value, ANY, verdict);
  if (field.spec.parent && isRestored(encoder, site, field, value)) return;
  const type = field.spec.type ? field.typeIn(site.type) : field.declared;
  const node = sink.add(site, name, value, type, verdict, field);
  if (node && field.prefix !== undefined) unwrap(encoder, site, plan, field, node);
}

function isReadOnly(instance: object, plan: ClassPlan, property: string): boolean {
  if (plan.spec.args?.includes(property)) return false;
  const own = Object.getOwnPropertyDescriptor(instance, property);
  if (!own) {
    const field = plan.described.get(property);
    return field?.access === 'getter' || (field?.access === 'data' && field.spec.get !== undefined);
  }
  // A frozen object would otherwise be written empty.
  return 'value' in own ? !own.writable && !Object.isFrozen(instance) : own.set === undefined;
}

// A parent field is left out only if decoding will put the same object back, or has none to put.
// In a table, what holds an object depends on the order of reading, so the field is written.
function isRestored({ settings }: Encoder, site: Site, field: Field, value: unknown): boolean {
  const owner = findOwner(site.outer, field);
  return !owner || (owner.value === value && !settings.flatten);
}
