import { oncePerObject } from '../../../util/memo.js';
import { isMap, isPlainObject, type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { assertSecretsDeclared } from '../../../types/drift.js';
import { classOfValues } from '../../../types/subset.js';
import { findOwner } from '../../member/owner.js';
import { fieldsHoldingChecks, heldIn } from '../checks/held.js';
import { ObjectChecks } from '../checks/object-checks.js';
import { plansOfClass } from '../checks/plan.js';
import type { Decoding, Read, ReaderCompiler } from '../decoding.js';
import { baseOf, needsCopy } from '../existing.js';
import { formerOf } from '../keep/former.js';
import { keepGuarded } from '../keep/guarded.js';
import type { DecodeSlot } from '../slot.js';
import { construct } from './construct.js';
import { keyMatcher, locateGiven, type Given, type Match } from './given.js';
import { lockTest, unlock } from './locks.js';
import { asFieldsOf, copyLookalike, keyInRow, runSetters, staysLookalike } from './lookalike.js';
import { matchRest } from './other-keys.js';
import { assign, checkGetters, readField } from './property.js';
import { checkAbsent, checkGiven, givesAll, hasRequirements } from './required.js';
import { assignKept, withoutUnchanged } from './resent.js';

interface Filling extends Match {
  relock?: () => void;
  /** The new instance whose values an object has taken, if `$replace` had to keep the object. */
  fresh?: object;
  /** The values that a new object takes from the old item that it stands for. */
  kept?: ReadonlyMap<string, unknown>;
}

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
    return (slot, { problems }) =>
      isMap(slot.data)
        ? problems.report('TYPE', reason, slot.at)
        : problems.mismatch(slot, expected);
  }
  assertSecretsDeclared(layout);
  const match = keyMatcher(compiler, type, layout);
  const mayAlias = !layout.sample?.isTree;
  const isLockedAgainst = lockTest();
  const hasRequired = hasRequirements(compiler.option, layout);
  const isWhole = oncePerObject((given: readonly Given[]) =>
    givesAll(compiler.option, layout, given),
  );
  const plans = plansOfClass(registry, layout);
  const checkedDefaults = fieldsHoldingChecks(registry, layout);
  const hasChecks = plans.length + checkedDefaults.length > 0;
  const hasGetters =
    layout.takesArguments && layout.table.all.some(({ access }) => access === 'getter');

  // Whether the existing instance can be updated. A new value for a constructor argument needs a
  // new instance, unless the object must keep its identity.
  const canUpdate = (slot: DecodeSlot, base: object, given: readonly Given[]): boolean => {
    if (slot.isPinned) return true;
    if (needsCopy(slot, base) || isLockedAgainst(base, given, false)) return false;
    return !args || !givesFixedArgument(given, args, slot.isLive);
  };

  const fill = (
    slot: DecodeSlot,
    run: Decoding,
    { given: matched, rest, relock, fresh, kept }: Filling,
  ): void => {
    const all = rest.length > 0 ? [...matched, ...matchRest(run, slot, layout, rest)] : matched;
    const isLookalike = slot.holdsLookalike;
    const given = isLookalike ? asFieldsOf(run, slot.value as object, all) : all;
    const before = isLookalike && isPlainObject(slot.value) && { ...slot.value };
    const isNew = slot.value !== slot.existing && !isLookalike;
    const data = slot.data as PlainObject;
    const present = kept ? [...all, ...assignKept(run, slot, layout, kept, all)] : all;
    const checks = hasChecks || isLookalike ? new ObjectChecks(run, slot) : undefined;
    for (const each of given) {
      const isConstructed =
        args?.includes(each.field.property) && (isNew || (fresh && each.field.access === 'data'));
      if (!isConstructed) {
        const leaf = run.keepsMasked ? undefined : each.readLeaf?.(data[each.key], run);
        if (leaf === undefined) readField(run, slot, layout, each);
        else assign(run, slot, each.field, leaf, each);
      }
      checks?.note(each.field.name, locateGiven(slot, each));
    }
    if (before) runSetters(run, slot, layout, given, before);
    if (hasGetters && isNew) checkGetters(run, slot, layout, given);
    for (const field of isLookalike ? [] : parents) restoreParent(run, slot, field, given);
    if (hasRequired) checkGiven(run, slot, given, checks);
    // `decodeTo` need not repeat a required value that its target already has.
    if (hasRequired && !slot.keepsOldValues && !isWhole(matched)) {
      checkAbsent(run, slot, layout, fresh ?? (slot.value as object), present, checks);
    }
    checks?.finish(plans, heldIn(slot.value as object, checkedDefaults));
    relock?.();
  };

  return (slot, run) => {
    if (!isMap(slot.data)) return run.problems.mismatch(slot, expected);
    if (mayAlias) run.claimed ??= new Set();
    const matched = match(run.marks.dataKeys(slot));
    const filling: Filling = run.hasTarget ? withoutUnchanged(run, slot, layout, matched) : matched;
    // From here on, `holdsLookalike` says that the lookalike itself is filled.
    const copied =
      slot.holdsLookalike && !staysLookalike(slot, layout) && (slot.existing as object);
    if (copied) slot.holdsLookalike = false;
    const wasLive = slot.isLive;
    const base = slot.existing === undefined ? undefined : baseOf(run, slot, classOfValues(cls));
    if (base && canUpdate(slot, base, filling.given)) {
      if (slot.directive !== '$replace') return run.references.fill(slot, base, fill, run, filling);
      const fresh = reset(run, slot, layout, base, filling.given);
      return fresh && run.references.fill(slot, base, fill, run, { ...filling, fresh });
    }
    const carried = copied && !base && slot.directive !== '$replace' ? copied : undefined;
    const isRow = slot.holdsLookalike && isPlainObject(base);
    const oldValues = carried ?? (filling.kept && Object.fromEntries(filling.kept));
    const made = isRow ? { ...base } : construct(run, slot, layout, base, filling.given, oldValues);
    if (!made) return undefined;
    if (carried) copyLookalike(layout, carried, made);
    // The copy shares nested objects with the target, so their changes must be undoable.
    if (carried) slot.isLive = wasLive;
    slot.holdsLookalike = isRow;
    const former = run.merges && !base ? formerOf(run, slot) : undefined;
    const [lost] = former ? keepGuarded(registry, former, made, slot.type.class) : [];
    if (lost !== undefined) {
      const reason = `a new object cannot keep the read-only field ${lost}; merge into the old object instead`;
      return run.problems.report('TYPE', reason, slot.at);
    }
    if (!isLockedAgainst(made, filling.given, !args && !base)) {
      const relock = base && isFrozenWithFields(base) && Object.freeze.bind(Object, made);
      return run.references.fill(slot, made, fill, run, relock ? { ...filling, relock } : filling);
    }
    const opened = unlock(run, slot, layout, made, filling.given, base);
    return (
      opened && run.references.fill(slot, opened.instance, fill, run, { ...filling, ...opened })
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

// Applies `$replace` to an object that must keep its identity: it takes the values of a new
// instance, except for its guarded fields. Returns that new instance, or undefined after a problem.
function reset(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  instance: object,
  given: readonly Given[],
): object | undefined {
  const fresh = construct(run, slot, layout, undefined, given);
  keepGuarded(run.compiler.option.registry, run.emptied?.get(instance), fresh, layout.cls);
  for (const [key, value] of Object.entries(fresh ?? {})) {
    if (typeof value === 'function' || layout.isGuarded(key)) continue;
    const field = slot.holdsLookalike && layout.fieldOf(key);
    Reflect.set(instance, field ? keyInRow(instance, field) : key, value);
  }
  return fresh;
}

function restoreParent(
  run: Decoding,
  slot: DecodeSlot,
  field: Field,
  given: readonly Given[],
): void {
  if (given.some((each) => each.field === field)) return;
  // If the owner takes this object as a constructor argument, the owner does not exist yet, so the
  // field is set later.
  findOwner(slot.outer, field)?.watch((owner) => assign(run, slot, field, owner));
}
