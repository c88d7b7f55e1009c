import { oncePerObject } from '../../../util/memo.js';
import { assertKnownFields, type Check } from '../../../types/checks.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { isInEveryValue, wholeClassOf } from '../../../types/subset.js';
import type { Registry } from '../../registry/registry.js';

/** A field that a check reads. */
export interface PlannedField {
  field: Field;
  /** Whether a whole object may lack the field. */
  isOptional: boolean;
  /** Whether the type that is decoded has the field in full. A subset may leave it out, or make it optional. */
  isCovered: boolean;
}

/** A check, with what decoding must know of its fields. */
export interface Plan {
  check: Check;
  fields: readonly PlannedField[];
}

/** The checks of a class. A subset has those of its whole class, since its target may have the other values. */
export function plansOfClass(registry: Registry, { cls }: ClassLayout): readonly Plan[] {
  const { layout } = registry.codingOf(wholeClassOf({ class: cls }));
  if (layout.cls === cls) return plansOfWhole(layout);
  return plansOfWhole(layout).map(({ check, fields }) => ({
    check,
    fields: fields.map((each) => ({
      ...each,
      isCovered: isInEveryValue(cls, each.field.property),
    })),
  }));
}

const plansOfWhole = oncePerObject((layout: ClassLayout): readonly Plan[] => {
  const { checks = [] } = layout.spec;
  if (checks.length === 0) return [];
  const known = layout.table.all.map(({ property }) => property);
  if (layout.showsFields) assertKnownFields(checks, known, layout.cls.name);
  return plan(checks, (property) => {
    const field = layout.fieldOf(property) ?? new Field(property, {}, 'data', () => ANY);
    const { spec, type } = field;
    const hasDefault = peek(layout.sample?.instance ?? {}, property) != null;
    const isOptional = type.optional || !(spec.required ?? (hasDefault || spec.type));
    return { field, isOptional, isCovered: true };
  });
});

/** The checks of a `t.object`, or of the object that it is a subset of. */
export const plansOfObject = oncePerObject((type: TypeDescriptor): readonly Plan[] =>
  plan(type.checks, (property) => {
    const whole = (type.whole ?? type).fields?.get(property) ?? ANY;
    return {
      field: new Field(property, { type: whole }, 'data', () => whole),
      isOptional: whole.optional,
      isCovered: type.fields?.get(property) === whole,
    };
  }),
);

function plan(checks: readonly Check[], fieldOf: (property: string) => PlannedField): Plan[] {
  return checks.map((check) => ({ check, fields: check.fields.map(fieldOf) }));
}
