import type { TDNode } from '../../tree/node.js';
import type { Field } from '../../types/field.js';
import { hasClosures, hasHiddenState } from '../../types/hidden-state.js';
import { bareInstance, copyState, DECLARE_ARGS, instantiate } from '../../types/instantiate.js';
import type { ClassLayout } from '../../types/class-layout.js';
import type { Decoder } from './decoder.js';
import type { ReadPlace } from './place.js';

type Given = ReadonlyMap<Field, TDNode>;

/** An instance that can be filled, and how to lock it again afterwards if it was locked. */
export interface Thawed {
  instance: object;
  relock?: () => void;
}

/** Makes an instance from its arguments. It starts out as a copy of `base`, if there is one. */
export function construct(
  decoder: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  base: object | undefined,
  readArgument: (field: Field) => unknown,
): object | undefined {
  const { problems, references } = decoder;
  const { args: names, create } = layout.spec;
  const before = problems.issues.length;
  const fields = names?.map((name) => layout.described.get(name) as Field);
  const args = fields ? references.eagerly(() => fields.map(readArgument)) : [];
  fields?.forEach((field, i) => {
    const hasFailed = problems.issues.length > before;
    if (field.spec.required && args[i] == null && !hasFailed) {
      problems.missing(place.node, [field.name]);
    }
  });
  if (problems.issues.length > before) return undefined;
  try {
    const instance = instantiate(layout, args);
    if (base) copyState(layout, base, instance, (value) => value);
    return instance;
  } catch (thrown) {
    const hint =
      (names ?? create) ? '' : ' (called without arguments; see args and create in defineType)';
    place.isSecret ||= fields?.some((field) => field.spec.secret) ?? false;
    return problems.threw(place, `making a ${layout.cls.name}${hint}`, thrown);
  }
}

// Whether the instances of a class have any property that can never change, judged by the first
// seen.
const hasLocks = new WeakMap<ClassLayout, boolean>();

function isLocked(instance: object, property: string): boolean {
  const own = Object.getOwnPropertyDescriptor(instance, property);
  return own?.writable === false && !own.configurable;
}

/** Whether the text gives a field that can never change on this instance. */
export function lockedAgainst(instance: object, layout: ClassLayout, given: Given): boolean {
  if (Object.isExtensible(instance)) {
    if (!hasLocks.has(layout)) {
      hasLocks.set(
        layout,
        Object.keys(instance).some((key) => isLocked(instance, key)),
      );
    }
    if (!hasLocks.get(layout)) return false;
  }
  return [...given.keys()].some((field) => isLocked(instance, field.property));
}

/**
 * A new instance as it is, or, if its constructor locked fields that the text gives, an open copy.
 */
export function thaw(
  { problems }: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  instance: object,
  given: Map<Field, TDNode>,
  base: object | undefined,
): Thawed | undefined {
  if (!lockedAgainst(instance, layout, given)) {
    const wasFrozen = base && Object.keys(base).length > 0 && Object.isFrozen(base);
    return { instance, relock: wasFrozen ? () => Object.freeze(instance) : undefined };
  }
  if (layout.spec.args) {
    // What the constructor locked besides its arguments, it worked out from them.
    for (const field of given.keys()) {
      if (isLocked(instance, field.property) && !layout.spec.args.includes(field.property)) {
        given.delete(field);
      }
    }
    return { instance };
  }
  if (hasHiddenState(instance) || hasClosures(instance)) {
    const reason = `${layout.cls.name} locks its fields and cannot be copied; ${DECLARE_ARGS}`;
    return problems.report('TYPE', reason, place.node);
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
  return { instance: copy, relock };
}
