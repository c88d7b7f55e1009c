import { isMap } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { classOfValues } from '../../../types/subset.js';
import { findOwner } from '../../owner.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { baseOf, needsCopy } from '../existing.js';
import { formerOf } from '../keep/former.js';
import { keepGuarded } from '../keep/guarded.js';
import type { ReadPlace } from '../place.js';
import { construct } from './construct.js';
import { keyMatcher, type Given, type Match } from './given.js';
import { lockTest, unlock } from './locks.js';
import { matchRest } from './other-keys.js';
import { assign, checkGetters, readField } from './property.js';
import { checkRequired, hasRequirements } from './required.js';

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
    if (needsCopy(place, base) || isLockedAgainst(base, given, false)) return false;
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
    const base = place.existing === undefined ? undefined : baseOf(run, place, classOfValues(cls));
    if (base && canUpdate(place, base, filling.given)) {
      if (place.directive === '$replace') reset(run, place, layout, base);
      return run.references.fill(place, base, fill, run, filling);
    }
    const made = construct(run, place, layout, base, filling.given);
    if (!made) return undefined;
    const former = run.merges && !base ? formerOf(run, place) : undefined;
    if (former) keepGuarded(registry, former, made);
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

// `$replace` on an object that must stay: it takes the values of a new one, but for its guarded fields.
function reset(run: Decoding, place: ReadPlace, layout: ClassLayout, instance: object): void {
  const fresh = construct(run, place, layout, undefined, []) ?? {};
  keepGuarded(run.compiler.option.registry, run.emptied?.get(instance), fresh);
  for (const [key, value] of Object.entries(fresh)) {
    const stays = typeof value === 'function' || layout.isGuarded(key) || layout.isOrmState(key);
    if (!stays) Reflect.set(instance, key, value);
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
