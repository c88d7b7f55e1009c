import { isObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { copyState } from '../../../types/copy-state.js';
import { ANY } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { instantiate } from '../../../types/instantiate.js';
import { peek } from '../../../types/members.js';
import { isNullable } from '../../../types/union.js';
import type { Decoding } from '../decoding.js';
import { formerOf } from '../keep/former.js';
import { factsOf, isUnresolved } from '../layered.js';
import { DecodeSlot } from '../slot.js';
import { locateGiven, readGiven, type Given } from './given.js';
import { isDeleted } from './property.js';
import { checkGiven } from './required.js';

const NO_ARGUMENTS: readonly unknown[] = [];

/**
 * Makes an instance from its arguments. It starts out as a copy of `base`, if there is one. A `lookalike`
 * gives the arguments that the document does not. */
export function construct(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  base: object | undefined,
  given: readonly Given[],
  lookalike?: object,
): object | undefined {
  const { args: names, create } = layout.spec;
  if (run.merges && names && lacksArgument(slot, names, given)) {
    return checkFields(run, slot, layout, base, given);
  }
  const args = names ? readArguments(run, slot, layout, base ?? lookalike, given) : NO_ARGUMENTS;
  if (!args) return undefined;
  try {
    const instance = instantiate(layout, args);
    if (base) copyState(layout, base, instance);
    else if (run.merges) factsOf(slot.at)?.onNew(instance, args);
    return instance;
  } catch (thrown) {
    const hint =
      (names ?? create) ? '' : ' (called without arguments; see args and create in defineType)';
    const hasSecrets = given.some((each) =>
      run.problems.isDeclaredSecret(
        DecodeSlot.of(locateGiven(slot, each), slot, ANY, undefined, each.field),
      ),
    );
    return run.problems.threw(slot, `making a ${layout.cls.name}${hint}`, thrown, hasSecrets);
  }
}

function lacksArgument(
  slot: DecodeSlot,
  names: readonly string[],
  given: readonly Given[],
): boolean {
  return given.some(
    (each) => names.includes(each.field.property) && isUnresolved(locateGiven(slot, each)),
  );
}

// Reports what is wrong with the fields of an instance that cannot be made.
function checkFields(
  run: Decoding,
  slot: DecodeSlot,
  { required }: ClassLayout,
  base: object | undefined,
  given: readonly Given[],
): undefined {
  for (const each of given) {
    const existing = base && peek(base, each.field.property);
    if (!isDeleted(run, slot, each)) readGiven(run, slot, each, each.reader, existing);
  }
  checkGiven(run, slot, given);
  for (const field of required) {
    const isSet =
      given.some((each) => each.field === field) || peek(base ?? {}, field.property) != null;
    if (!isSet) run.problems.missing(slot.at, [field.name]);
  }
}

function readArguments(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  base: object | undefined,
  given: readonly Given[],
): unknown[] | undefined {
  const { problems, references } = run;
  const before = problems.count;
  const fields = layout.spec.args?.map((name) => layout.described.get(name) as Field) ?? [];
  references.waitingCallers++;
  const args = fields.map((field) => {
    const argument = given.find((each) => each.field === field);
    const owner = base ?? (run.merges && !field.isRead ? formerOf(run, slot) : undefined);
    const existing = isObject(owner) ? peek(owner, field.property) : undefined;
    return argument ? readGiven(run, slot, argument, argument.reader, existing) : existing;
  });
  references.waitingCallers--;
  const absent = fields.find(
    (field, i) =>
      field.spec.required &&
      (args[i] === null ? !isNullable(field.type.resolved) : args[i] === undefined),
  );
  if (absent && problems.count === before) problems.missing(slot.at, [absent.name]);
  return problems.count === before ? args : undefined;
}
