import { MASKED } from '../coder/filter/filter.js';
import { BY_NAME } from '../coder/filter/secret-names.js';
import type { Member, MemberStep } from '../coder/member/member.js';
import { judgeMember } from '../coder/member/secrecy.js';
import { oncePerObject } from '../util/memo.js';
import { isSecret, revealed } from '../util/secret.js';
import type { ClassLayout } from '../types/class-layout.js';
import { orNull, type TypeDescriptor } from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import { nonFiniteIn, peek } from '../types/members.js';
import { partsOf } from '../types/parts.js';
import { construct } from '../types/sample.js';
import { withoutSecret } from '../types/secret-type.js';
import { isEnum, takesNull, valueTypes } from '../types/union.js';
import { deprecationKeywords } from './deprecation.js';
import { isSteady, shownDefault } from './defaults.js';
import type { Describer, SchemaContext } from './describer.js';
import type { JSONSchema } from './pieces.js';

/** A member of an object, with what its class's defaults add. */
export interface SchemaEntry {
  member: Member;
  type: TypeDescriptor;
  isRequired: boolean;
  /** The field's default, if it is the same each time. */
  initial?: unknown;
  isReadOnly?: boolean;
}

const twinOf = oncePerObject(({ sample, cls }: ClassLayout) => ({
  twin: sample && construct(cls),
}));

/** The entry for a member of a type, unless no document may have that member. */
export function entryOf(
  { option, purpose }: Describer,
  owner: TypeDescriptor,
  member: Member,
): SchemaEntry | undefined {
  const { strict, showPrivateField } = option.settings;
  const { steps } = member;
  const type = typeOfMember(owner, member);
  const isHidden = ({ field, owner: { layout } }: MemberStep): boolean => {
    if (!field) return false;
    const { spec, property } = field;
    const isBacking = layout.roleOf(property) === 'backing' && !showPrivateField;
    return (
      Boolean(spec.ignore || spec.parent) ||
      isBacking ||
      layout.roleOf(property) === 'ormState' ||
      (purpose.isLayer && isReadOnly(layout, field))
    );
  };
  if (steps.some(isHidden)) return undefined;
  const {
    field,
    owner: { layout },
  } = steps[steps.length - 1];
  if (!field) return { member, type, isRequired: !owner.implied && !type.optional };

  const [value, again] = [layout.sample?.instance, twinOf(layout).twin].map(
    (each) => each && peek(each, field.property),
  );
  const isDefinite = strict && value === undefined && layout.definite.includes(field);
  const readOnly = isReadOnly(layout, field);
  return {
    member,
    type:
      value === null && !strict && (purpose.coversOutput || !field.spec.required)
        ? orNull(type)
        : type,
    isRequired:
      !readOnly &&
      (field.spec.required === true || isDefinite || (purpose.isDecoded && value !== undefined)),
    initial: readOnly || field.spec.required || !isSteady(value, again) ? undefined : value,
    isReadOnly: readOnly,
  };
}

// Binding copies a field's type even if it has no `t.arg`, and the copy does not show that a
// `t.object` is shared or holds itself.
function typeOfMember({ args }: TypeDescriptor, { type, field, steps }: Member): TypeDescriptor {
  if (!field || args.length > 0 || steps.length > 1) return type;
  return partsOf(field.type).some(({ kind }) => kind === 'argument') ? type : field.type;
}

function isReadOnly(layout: ClassLayout, field: Field): boolean {
  return !field.isRead || layout.isComputed(field);
}

/** The context of an entry's value, given the context of its owner. */
export function contextOfEntry(
  { member, initial }: SchemaEntry,
  { scope, secrecy, nonFinite }: SchemaContext,
): SchemaContext {
  const verdict = secrecy && judgeMember(secrecy, member);
  const { mask, isExcluded } = verdict ?? {};
  // A name that only looks secret lets a flag or an amount through.
  const isMasked = mask && (!BY_NAME.includes(mask) || mask(initial) === MASKED);
  return {
    scope: judgeMember(scope, member).scope,
    secrecy: isMasked || isExcluded ? undefined : verdict?.scope,
    nonFinite: member.field ? nonFiniteIn(initial).join() || undefined : nonFinite,
  };
}

/** The schema of an entry's value, and whether `encode` is sure to write it. */
export function describeEntry(
  describer: Describer,
  entry: SchemaEntry,
  owner: SchemaContext,
): { schema: JSONSchema; isWritten: boolean } {
  const { type, member, initial, isReadOnly } = entry;
  const { option, purpose } = describer;
  const { mask, drop, isPassage, callbacks } = judgeMember(owner.scope, member);
  const context = contextOfEntry(entry, owner);
  // No filter knows a name that is secret only for text, such as `auth`.
  const isCredential =
    member.field?.spec.secret !== false &&
    describer.secretNames.hides(String(member.key), initial, isEnum(type));
  const secrecy = isCredential ? undefined : context.secrecy;
  const shown = secrecy && shownDefault(describer, initial, type, secrecy);
  const schema = withoutEmptyText(describer, entry, describer.member(type, context, mask));
  const mayBeOmitted = purpose.coversOutput && option.settings.omitNull && takesNull(type.resolved);
  const { description, deprecated, encode, secret } = member.field?.spec ?? {};
  const described = {
    ...schema,
    ...(description && { description }),
    ...deprecationKeywords(deprecated),
    default: shown,
    readOnly: isReadOnly || undefined,
    writeOnly: encode === false || (purpose.isLayer && Boolean(secret)) || schema.writeOnly,
  };
  describer.defaults.note(
    described,
    type,
    secrecy && !isSecret(initial) ? undefined : revealed(initial),
  );
  return {
    schema: described,
    isWritten: !drop && !isPassage && callbacks.length === 0 && !mayBeOmitted,
  };
}

// Under `strict`, a required field refuses empty text.
function withoutEmptyText(
  { option }: Describer,
  { member }: SchemaEntry,
  schema: JSONSchema,
): JSONSchema {
  const { required, refusesEmpty } = member.field?.spec ?? {};
  if (!option.settings.strict || !(required || refusesEmpty)) return schema;
  const isText = (type: TypeDescriptor): boolean =>
    (type.class === String || type.kind === 'any') && type.coders.length === 0;
  if (!valueTypes(withoutSecret(member.type)).some(isText)) return schema;
  return schema.type === 'string'
    ? { ...schema, minLength: Math.max(1, Number(schema.minLength ?? 0)) }
    : { ...schema, not: { const: '' } };
}
