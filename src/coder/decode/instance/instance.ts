import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { typeOfDefault } from '../../../types/sample.js';
import { findOwner } from '../../owner.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { baseOf, isShared } from '../existing.js';
import type { ReadPlace } from '../place.js';
import { construct, lockTest, unlock } from './construct.js';
import { keyMatcher, type Given } from './given.js';
import { assign, checkGetters, readField } from './property.js';
import { checkRequired, hasRequirements } from './required.js';
import { gatherUnwrapped } from './reshape.js';

/** Reads a class instance from a map: makes it, or takes the one that is there, and fills it. */
export function instanceReader(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  layout: ClassLayout,
): Read {
  const { cls, parents } = layout;
  const { abstract, args } = layout.spec;
  const { registry } = compiler.option;
  if (abstract) {
    const names = registry.namesUnder(cls).join(', ') || 'none has a name yet';
    const reason = `${cls.name} is abstract, so name one of its subclasses: ${names}`;
    return ({ at }, { problems }) => problems.report('TYPE', reason, at);
  }
  const match = keyMatcher(compiler, type, layout);
  const isLockedAgainst = lockTest();
  const hasRequired = hasRequirements(registry, layout);
  const hasGetters =
    layout.takesArguments && layout.table.all.some(({ access }) => access === 'getter');

  // Constructor arguments go through the constructor, unless the caller's object can keep its
  // identity.
  const canUpdate = (place: ReadPlace, base: object, given: readonly Given[]): boolean => {
    if (place.isPinned) return true;
    if (isShared(place, base) || isLockedAgainst(base, given)) return false;
    const isFixed = ({ field }: Given): boolean | undefined =>
      args?.includes(field.property) && (!place.isLive || field.access === 'getter');
    return !args || !given.some(isFixed);
  };

  return (place, run) => {
    const { given: matched, rest } = match(run.marks.dataKeys(place.at));
    const base = baseOf(run, place, cls);
    const isNew = !base || !canUpdate(place, base, matched);
    if (!isNew && place.directive === '$replace') reset(run, place, layout, base);
    const made = isNew ? construct(run, place, layout, base, matched) : base;
    if (!made) return undefined;
    const isLocked = isNew && isLockedAgainst(made, matched);
    const opened = isLocked ? unlock(run, place, layout, made, matched, base) : undefined;
    if (isLocked && !opened) return undefined;
    const instance = opened?.instance ?? made;
    return run.references.fill(place, instance, () => {
      let given = opened?.given ?? matched;
      if (rest.length > 0) given = [...given, ...matchRest(run, place, layout, rest)];
      for (const each of given) {
        if (!isNew || !args?.includes(each.field.property)) readField(run, place, layout, each);
      }
      if (hasGetters && !base) checkGetters(run, place, layout, given);
      for (const field of parents) restoreParent(run, place, field, given);
      if (hasRequired) checkRequired(run, place, layout, given);
      if (opened) opened.relock?.();
      else if (isNew && base && isFrozenWithFields(base)) Object.freeze(instance);
    });
  };
}

function isFrozenWithFields(instance: object): boolean {
  return Object.isFrozen(instance) && Object.keys(instance).length > 0;
}

// What the class does not show may be a property of this one instance, or belong to an unwrapped
// field.
function matchRest(
  run: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  rest: readonly string[],
): Given[] {
  const { compiler, marks, problems } = run;
  const instance = place.value as object;
  const isOpen = layout.spec.create === 'bare' && layout.unwrapped.length === 0;
  const given: Given[] = [];
  const strays = rest.filter((key) => {
    const name = marks.nameOf(key);
    const own = Object.getOwnPropertyDescriptor(instance, name);
    const isData = own
      ? own.enumerable && typeof own.value !== 'function'
      : isOpen && !(name in instance);
    if (!isData || layout.described.has(name)) return true;
    const field = new Field(name, {}, 'data', () =>
      layout.sample ? ANY : typeOfDefault(own?.value),
    );
    given.push({ field, key, reader: compiler.readerOf(field.type) });
    return false;
  });
  const unknown =
    layout.unwrapped.length > 0 ? gatherUnwrapped(run, place, layout, strays, given) : strays;
  for (const key of unknown)
    problems.unknown(place.at, key, marks.nameOf(key), layout.table.byName.keys());
  return given;
}

// `$replace` on an object that must stay: it takes the values of a new one.
function reset(run: Decoding, place: ReadPlace, layout: ClassLayout, instance: object): void {
  for (const [key, value] of Object.entries(construct(run, place, layout, undefined, []) ?? {})) {
    if (typeof value !== 'function') Reflect.set(instance, key, value);
  }
}

function restoreParent(
  run: Decoding,
  place: ReadPlace,
  field: Field,
  given: readonly Given[],
): void {
  if (given.some((each) => each.field === field)) return;
  // An owner that takes this object as a constructor argument does not exist yet.
  findOwner(place.outer, field)?.watch((owner) => assign(run, place, field, owner));
}
