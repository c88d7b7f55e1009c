import { isMap } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { UNKNOWN, type TypeDescriptor } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { peek, typeOfDefault } from '../../../types/sample.js';
import { findOwner } from '../../owner.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { baseOf, isShared } from '../existing.js';
import type { ReadPlace } from '../place.js';
import { failErasedFields } from '../strict.js';
import { construct, lockTest, unlock } from './construct.js';
import { keyMatcher, type Given, type Match } from './given.js';
import { assign, checkGetters, readField } from './property.js';
import { checkRequired, hasRequirements } from './required.js';
import { gatherUnwrapped } from './reshape.js';

type Filling = Match & { relock?: () => void };

/** Reads a class instance from a map: makes it, or takes the one that is there, and fills it. */
export function instanceReader(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  layout: ClassLayout,
): Read {
  const { cls, parents } = layout;
  const { abstract, args } = layout.spec;
  const { registry } = compiler.option;
  const expected = `${layout.spec.asArray ? 'an array' : 'an object'} for ${cls.name}`;
  if (abstract) {
    const names = registry.namesUnder(cls).join(', ') || 'none has a name yet';
    const reason = `${cls.name} is abstract, so name one of its subclasses: ${names}`;
    return (place, { problems }) =>
      isMap(place.data)
        ? problems.report('TYPE', reason, place.at)
        : problems.mismatch(place, expected);
  }
  const match = keyMatcher(compiler, type, layout);
  const mayAlias = !layout.sample?.isTree;
  const isLockedAgainst = lockTest();
  const hasRequired = hasRequirements(compiler.option, layout);
  const hasGetters =
    layout.takesArguments && layout.table.all.some(({ access }) => access === 'getter');

  // Constructor arguments go through the constructor, unless the caller's object can keep its
  // identity.
  const canUpdate = (place: ReadPlace, base: object, given: readonly Given[]): boolean => {
    if (place.isPinned) return true;
    if (isShared(place, base) || isLockedAgainst(base, given, false)) return false;
    return !args || !givesFixedArgument(given, args, place.isLive);
  };

  const fill = (
    place: ReadPlace,
    run: Decoding,
    { given: matched, rest, relock }: Filling,
  ): void => {
    const given = rest.length > 0 ? [...matched, ...matchRest(run, place, layout, rest)] : matched;
    const isNew = place.value !== place.existing;
    for (const each of given) {
      if (!isNew || !args?.includes(each.field.property)) readField(run, place, layout, each);
    }
    if (hasGetters && isNew) checkGetters(run, place, layout, given);
    for (const field of parents) restoreParent(run, place, field, given);
    if (hasRequired) checkRequired(run, place, layout, given);
    relock?.();
  };

  return (place, run) => {
    if (!isMap(place.data)) return run.problems.mismatch(place, expected);
    if (mayAlias) run.claimed ??= new Set();
    const filling = match(run.marks.dataKeys(place));
    const base = place.existing === undefined ? undefined : baseOf(run, place, cls);
    if (base && canUpdate(place, base, filling.given)) {
      if (place.directive === '$replace') reset(run, place, layout, base);
      return run.references.fill(place, base, fill, run, filling);
    }
    const made = construct(run, place, layout, base, filling.given);
    if (!made) return undefined;
    if (!isLockedAgainst(made, filling.given, !args && !base)) {
      const relock = base && isFrozenWithFields(base) && Object.freeze.bind(Object, made);
      return run.references.fill(place, made, fill, run, relock ? { ...filling, relock } : filling);
    }
    const opened = unlock(run, place, layout, made, filling.given, base);
    return (
      opened && run.references.fill(place, opened.instance, fill, run, { ...filling, ...opened })
    );
  };
}

function givesFixedArgument(
  given: readonly Given[],
  args: readonly string[],
  isLive: boolean,
): boolean {
  return given.some(
    ({ field }) => args.includes(field.property) && (!isLive || field.access === 'getter'),
  );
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
      layout.sample ? UNKNOWN : typeOfDefault(own?.value),
    );
    given.push({ field, key, reader: compiler.readerOf(field.type) });
    return false;
  });
  const { strict, errorOnUnknownProperty } = compiler.option.settings;
  if (
    !place.outer &&
    given.length === 0 &&
    (strict || !errorOnUnknownProperty) &&
    showsNoField(layout, instance)
  ) {
    failErasedFields(place, layout.cls);
  }
  if (
    strays.length === marks.dataKeys(place).length &&
    layout.unwrapped.length === 0 &&
    isCollection(instance)
  ) {
    problems.report(
      'TYPE',
      `${layout.cls.name} keeps its entries where decoding cannot set them; give it a coder`,
      place.at,
    );
  }
  const unknown =
    layout.unwrapped.length > 0 ? gatherUnwrapped(run, place, layout, strays, given) : strays;
  for (const key of unknown) {
    problems.unknown(place.at, key, marks.nameOf(key), layout.table.byName.keys());
  }
  return given;
}

function showsNoField({ table, spec }: ClassLayout, instance: object): boolean {
  const hasSpec = Object.keys(spec).length > 1;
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
