import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY, isNullable } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { hasClosures, hasHiddenState } from '../../../types/hidden-state.js';
import { bareInstance, copyState, DECLARE_ARGS, instantiate } from '../../../types/instantiate.js';
import { peek } from '../../../types/sample.js';
import type { Decoding } from '../decoding.js';
import { ReadPlace } from '../place.js';
import { locateGiven, readGiven, type Given } from './given.js';

const NO_ARGUMENTS: readonly unknown[] = [];

/** Makes an instance from its arguments. It starts out as a copy of `base`, if there is one. */
export function construct(
  run: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  base: object | undefined,
  given: readonly Given[],
): object | undefined {
  const { args: names, create } = layout.spec;
  const args = names ? readArguments(run, place, layout, base, given) : NO_ARGUMENTS;
  if (!args) return undefined;
  try {
    const instance = instantiate(layout, args);
    if (base) copyState(layout, base, instance);
    return instance;
  } catch (thrown) {
    const hint =
      (names ?? create) ? '' : ' (called without arguments; see args and create in defineType)';
    const hasSecrets = given.some((each) =>
      run.problems.isSecret(
        ReadPlace.of(locateGiven(place, each), place, ANY, undefined, each.field),
      ),
    );
    return run.problems.threw(place, `making a ${layout.cls.name}${hint}`, thrown, hasSecrets);
  }
}

function readArguments(
  run: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  base: object | undefined,
  given: readonly Given[],
): unknown[] | undefined {
  const { problems, references } = run;
  const before = problems.count;
  const fields = layout.spec.args?.map((name) => layout.described.get(name) as Field) ?? [];
  references.eagerness++;
  const args = fields.map((field) => {
    const argument = given.find((each) => each.field === field);
    const existing = base && peek(base, field.property);
    return argument ? readGiven(run, place, argument, argument.reader, existing) : existing;
  });
  references.eagerness--;
  const absent = fields.find(
    (field, i) =>
      field.spec.required &&
      (args[i] === null ? !isNullable(field.type.resolved) : args[i] === undefined),
  );
  if (absent && problems.count === before) problems.missing(place.at, [absent.name]);
  return problems.count === before ? args : undefined;
}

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
