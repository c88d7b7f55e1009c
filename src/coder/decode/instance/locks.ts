import type { ClassLayout } from '../../../types/class-layout.js';
import { hasClosures, hasHiddenState } from '../../../types/hidden-state.js';
import { bareInstance, DECLARE_ARGS } from '../../../types/instantiate.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';
import type { Given } from './given.js';

function isLocked(instance: object, property: string): boolean {
  const own = Object.getOwnPropertyDescriptor(instance, property);
  return own?.writable === false && !own.configurable;
}

/** Makes a test of whether the input gives a value for a read-only property of an instance. */
export function lockTest(): (
  instance: object,
  given: readonly Given[],
  isFresh: boolean,
) => boolean {
  // The first instance decides whether the class has any read-only property.
  let hasLocks: boolean | undefined;
  return (instance, given, isFresh) => {
    hasLocks ??= locksAny(instance, Object.keys(instance));
    const mayBeLocked = hasLocks || (!isFresh && !Object.isExtensible(instance));
    return (
      mayBeLocked &&
      locksAny(
        instance,
        given.map(({ field }) => field.property),
      )
    );
  };
}

function locksAny(instance: object, properties: string[]): boolean {
  return properties.some((property) => isLocked(instance, property));
}

/** An instance that can be filled, the fields to fill, and how to lock it again afterwards. */
export interface Unlocked {
  instance: object;
  given: readonly Given[];
  relock?: () => void;
}

/**
 * Makes a fillable copy of a new instance whose constructor has frozen fields that the input sets.
 */
export function unlock(
  { problems }: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  instance: object,
  given: readonly Given[],
  base: object | undefined,
): Unlocked | undefined {
  const { args } = layout.spec;
  if (args) {
    // A locked field that is no constructor argument was derived from the arguments.
    const isSettable = ({ field: { property } }: Given): boolean =>
      args.includes(property) || !isLocked(instance, property);
    return { instance, given: given.filter(isSettable) };
  }
  if (hasHiddenState(layout.cls) || hasClosures(instance)) {
    const reason = `${layout.cls.name} locks its fields and cannot be copied; ${DECLARE_ARGS}`;
    return problems.report('TYPE', reason, slot.at);
  }
  const copy = bareInstance(layout.cls);
  const properties = Object.entries(Object.getOwnPropertyDescriptors(base ?? instance));
  for (const [key, property] of properties) {
    Object.defineProperty(copy, key, { ...property, configurable: true });
  }
  const relock = (): void => {
    for (const [key, { configurable }] of properties) {
      if (Object.hasOwn(copy, key)) Object.defineProperty(copy, key, { configurable });
    }
    if (!Object.isExtensible(instance)) Object.preventExtensions(copy);
  };
  return { instance: copy, given, relock };
}
