import type { ClassLayout } from '../../../types/class-layout.js';
import { hasClosures, hasHiddenState } from '../../../types/hidden-state.js';
import { bareInstance, DECLARE_ARGS } from '../../../types/instantiate.js';
import type { Decoding } from '../decoding.js';
import type { ReadPlace } from '../place.js';
import type { Given } from './given.js';

function isLocked(instance: object, property: string): boolean {
  const own = Object.getOwnPropertyDescriptor(instance, property);
  return own?.writable === false && !own.configurable;
}

/** Makes a test, for one class, of whether the text gives a field that can never change. */
export function lockTest(): (
  instance: object,
  given: readonly Given[],
  isFresh: boolean,
) => boolean {
  // Whether the instances have any such property is judged by the first that is seen.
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

/** Opens a new instance whose constructor has locked fields that the text gives. */
export function unlock(
  { problems }: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  instance: object,
  given: readonly Given[],
  base: object | undefined,
): Unlocked | undefined {
  const { args } = layout.spec;
  if (args) {
    // What the constructor locked besides its arguments, it worked out from them.
    const isOpen = ({ field: { property } }: Given): boolean =>
      args.includes(property) || !isLocked(instance, property);
    return { instance, given: given.filter(isOpen) };
  }
  if (hasHiddenState(layout.cls) || hasClosures(instance)) {
    const reason = `${layout.cls.name} locks its fields and cannot be copied; ${DECLARE_ARGS}`;
    return problems.report('TYPE', reason, place.at);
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
