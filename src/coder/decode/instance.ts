import type { TDNode } from '../../tree/node.js';
import { ANY } from '../../types/descriptor.js';
import { Field } from '../../types/field.js';
import type { ClassPlan } from '../../types/plan.js';
import { peek, typeOfDefault } from '../../types/sample.js';
import type { Profile } from '../option/profile.js';
import { findOwner } from '../owner.js';
import { construct, lockedAgainst, thaw } from './construct.js';
import type { Decoder } from './decoder.js';
import { baseOf, isShared } from './existing.js';
import { assign, checkGetters, readField } from './property.js';
import { checkRequired, hasRequirements } from './required.js';
import { asFields, regroupUnwrapped } from './reshape.js';
import type { Slot } from './slot.js';

/** Reads a class instance: makes it, or takes the one that is there, and then fills it. */
export function readInstance(decoder: Decoder, slot: Slot, profile: Profile): unknown {
  const { cls, plan } = profile;
  const { problems, registry } = decoder;
  const node = asFields(decoder, slot, plan);
  if (!node) return undefined;
  if (plan.spec.abstract) {
    const names = registry.namesUnder(cls).join(', ') || 'none has a name yet';
    return problems.report(
      'TYPE',
      `${cls.name} is abstract, so name one of its subclasses: ${names}`,
      node,
    );
  }
  const given = new Map<Field, TDNode>();
  const base = baseOf(decoder, slot, cls);
  const rest = matchFields(decoder, node, plan, given);
  let instance = base && canUpdate(slot, plan, base, given) ? base : undefined;
  const isNew = !instance;
  if (instance && slot.directive === '$replace') reset(decoder, slot, plan, instance);
  instance ??= construct(decoder, slot, plan, base, (field) => {
    const child = given.get(field);
    const existing = base && peek(base, field.property);
    return child ? decoder.member(slot, child, field.typeIn(slot.type), existing, field) : existing;
  });
  if (!instance) return undefined;
  const thawed = isNew ? thaw(decoder, slot, plan, instance, given, base) : { instance };
  if (!thawed) return undefined;
  const target = thawed.instance;
  return decoder.references.fill(slot, target, () => {
    matchRest(decoder, node, plan, target, rest, given);
    for (const [field, child] of given) {
      if (!isNew || !plan.spec.args?.includes(field.property)) {
        readField(decoder, slot, plan, field, child);
      }
    }
    if (isNew && !base) checkGetters(decoder, slot, plan, given);
    for (const field of plan.parents) if (!given.has(field)) restoreParent(decoder, slot, field);
    if (hasRequirements(registry, plan)) checkRequired(decoder, slot, plan, target, given);
    thawed.relock?.();
  });
}

// Sorts a node's children into the fields of the class, and returns those that match none.
function matchFields(
  decoder: Decoder,
  node: TDNode,
  plan: ClassPlan,
  given: Map<Field, TDNode>,
): TDNode[] {
  const rest: TDNode[] = [];
  for (const child of node.children) {
    const name = decoder.markers.dataKey(child);
    if (name === undefined) continue;
    const field = plan.fieldNamed(name, decoder.settings.ignoreCase);
    if (!field) rest.push(child);
    else if (!field.spec.ignore) given.set(field, child);
  }
  return rest;
}

// What the class does not show may be a property of this one instance, or belong to an unwrapped
// field.
function matchRest(
  decoder: Decoder,
  node: TDNode,
  plan: ClassPlan,
  instance: object,
  rest: TDNode[],
  given: Map<Field, TDNode>,
): void {
  if (rest.length === 0) return;
  const isOpen = plan.spec.create === 'bare' && plan.unwrapped.length === 0;
  const strays = rest.filter((child) => {
    const name = decoder.markers.dataKey(child) as string;
    const own = Object.getOwnPropertyDescriptor(instance, name);
    const isData = own
      ? own.enumerable && typeof own.value !== 'function'
      : isOpen && !(name in instance);
    if (!isData || plan.described.has(name)) return true;
    given.set(
      new Field(name, {}, 'data', () => (plan.sample ? ANY : typeOfDefault(own?.value))),
      child,
    );
    return false;
  });
  for (const child of regroupUnwrapped(decoder, node, plan, strays, given)) {
    decoder.problems.unknown(
      child,
      decoder.markers.dataKey(child) as string,
      plan.table.byName.keys(),
    );
  }
}

// Constructor arguments go through the constructor, unless the caller's object can keep its
// identity.
function canUpdate(slot: Slot, plan: ClassPlan, base: object, given: Map<Field, TDNode>): boolean {
  if (slot.isPinned) return true;
  if (isShared(slot, base) || lockedAgainst(base, plan, given)) return false;
  const { args } = plan.spec;
  const isFixed = (field: Field): boolean => !slot.isLive || field.access === 'getter';
  return (
    !args || ![...given.keys()].some((field) => args.includes(field.property) && isFixed(field))
  );
}

// `$replace` on an object that must stay: it takes the values of a new one.
function reset(decoder: Decoder, slot: Slot, plan: ClassPlan, instance: object): void {
  const fresh = construct(decoder, slot, plan, undefined, () => undefined);
  for (const [key, value] of Object.entries(fresh ?? {})) {
    if (typeof value !== 'function') Reflect.set(instance, key, value);
  }
}

function restoreParent(decoder: Decoder, slot: Slot, field: Field): void {
  // An owner that takes this object as a constructor argument does not exist yet.
  findOwner(slot.outer, field)?.watch((owner) => assign(decoder, slot, field, slot.node, owner));
}
