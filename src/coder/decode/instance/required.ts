import type { Key } from '../../../util/key.js';
import { oncePerObject } from '../../../util/memo.js';
import { isBlank, isObject, type PlainObject } from '../../../util/plain.js';
import { revealed } from '../../../util/secret.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { isNullable, takesNull } from '../../../types/union.js';
import type { Registry } from '../../registry/registry.js';
import type { ResolvedOption } from '../../registry/resolved-option.js';
import type { ObjectChecks } from '../checks/object-checks.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';
import { locateGiven, type Given } from './given.js';
import { isDeleted } from './property.js';

// What the instances of a class must have.
interface Requirements {
  /** The fields that `strict` does not leave undefined. */
  definite: readonly Field[];
  /**
   * The fields whose default is an instance with required fields. Those are checked even if the
   * input omits the whole instance.
   */
  nested: readonly Field[];
}

const DEEPEST_DEFAULT = 16;
const known = oncePerObject(() => new WeakMap<ClassLayout, Requirements>());

function requirementsOf(option: ResolvedOption, layout: ClassLayout): Requirements {
  let requirements = known(option).get(layout);
  if (!requirements) {
    requirements = { definite: option.settings.strict ? layout.definite : [], nested: [] };
    known(option).set(layout, requirements);
    const instance = layout.sample?.instance ?? {};
    requirements.nested = layout.table.all.filter(({ property, isRead, access }) => {
      const inner = layoutOf(option.registry, peek(instance, property));
      return inner && isRead && access !== 'getter' && hasRequirements(option, inner);
    });
  }
  return requirements;
}

function layoutOf(registry: Registry, value: unknown): ClassLayout | undefined {
  const coding = isObject(value) ? registry.codingOfValue(value) : undefined;
  const isMadeOfFields = coding?.structure === 'instance' && !coding.builtin && !coding.isSkipped;
  return isMadeOfFields ? coding.layout : undefined;
}

/** Whether a class, or the class of one of its defaults, has a field that must have a value. */
export function hasRequirements(option: ResolvedOption, layout: ClassLayout): boolean {
  const { definite, nested } = requirementsOf(option, layout);
  const refusesEmpty = [...layout.spec.fields.values()].some((spec) => spec.refusesEmpty);
  return refusesEmpty || layout.required.length + definite.length + nested.length > 0;
}

/** Whether some given fields leave `checkAbsent` nothing to look at. */
export function givesAll(
  option: ResolvedOption,
  layout: ClassLayout,
  given: readonly Given[],
): boolean {
  const { definite, nested } = requirementsOf(option, layout);
  return [...layout.required, ...definite, ...nested].every((field) =>
    given.some((each) => each.field === field),
  );
}

/** Reports the required fields that the document gives as null, as empty text or as deleted. */
export function checkGiven(
  run: Decoding,
  slot: DecodeSlot,
  given: readonly Given[],
  checks?: ObjectChecks,
): void {
  const { strict } = run.compiler.option.settings;
  for (const each of given) {
    const { required, refusesEmpty } = each.field.spec;
    if (!required && !refusesEmpty) continue;
    const data = (slot.data as PlainObject)[each.key];
    const type = each.reader.type.resolved;
    // Under `strict`, the reader has refused any other null, and empty text for any other type.
    const isNull = data === null && !isNullable(type) && (!strict || takesNull(type));
    const isEmpty =
      strict && isBlank(data) && revealed(peek(slot.value as object, each.field.property)) === '';
    if (isNull || isEmpty || (required && run.merges && isDeleted(run, slot, each))) {
      run.problems.missing(locateGiven(slot, each));
      checks?.note(each.field.name);
    }
  }
}

/** Reports the required fields of a new instance that nothing has given a value. */
export function checkAbsent(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  instance: object,
  given: readonly Pick<Given, 'field'>[],
  checks?: ObjectChecks,
  below: Key[] = [],
): void {
  const { option } = run.compiler;
  const { definite, nested } = requirementsOf(option, layout);
  const isAbsent = (field: Field): boolean => !given.some((each) => each.field === field);
  const report = ({ name }: Field): void => {
    run.problems.missing(slot.at, [...below, name]);
    checks?.note(name);
  };
  for (const field of layout.required) {
    if (isAbsent(field) && isUnset(layout, instance, field)) report(field);
  }
  for (const field of definite) {
    if (isAbsent(field) && peek(instance, field.property) === undefined) report(field);
  }
  for (const field of nested) {
    if (field.spec.required || !isAbsent(field) || below.length >= DEEPEST_DEFAULT) continue;
    const value = peek(instance, field.property);
    const inner = layoutOf(option.registry, value);
    if (inner) {
      checkAbsent(run, slot, inner, value as object, [], undefined, [...below, field.name]);
    }
    checks?.note(field.name);
  }
}

// A class's own default only shows the field's type. A value that the parent's default passed in
// counts as given.
function isUnset(layout: ClassLayout, instance: object, { property }: Field): boolean {
  const value = peek(instance, property);
  const sample = layout.sample?.instance;
  if (value == null) return true;
  return sample !== undefined && (isObject(value) || Object.is(value, peek(sample, property)));
}
