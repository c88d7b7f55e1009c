import { MASKED } from '../coder/filter/filter.js';
import type { Scope, Verdict } from '../coder/filter/scope.js';
import { BY_NAME } from '../coder/filter/secret-names.js';
import type { ClassLayout } from '../types/class-layout.js';
import { orNull, takesNull, type TypeDescriptor } from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import { peek } from '../types/members.js';
import { construct } from '../types/sample.js';
import { isSteady, shownDefault } from './defaults.js';
import type { Describer, SchemaPlace } from './describer.js';
import { anyOf, type JSONSchema } from './pieces.js';

/** A key of an object, from a class's field or from `t.object`. */
export interface SchemaEntry {
  name: string;
  type: TypeDescriptor;
  isRequired: boolean;
  field?: Field;
  /** The field's default, if it is the same each time. */
  initial?: unknown;
  isReadOnly?: boolean;
}

/** The keys of `t.object`, or of a plain default. */
export function entriesOfObject({
  fields = new Map<string, TypeDescriptor>(),
  implied,
}: TypeDescriptor): SchemaEntry[] {
  return [...fields].map(([name, type]) => ({
    name,
    type,
    isRequired: !implied && !type.optional,
  }));
}

/** The keys of a class that a document may have. */
export function entriesOfClass(
  { option, purpose }: Describer,
  owner: TypeDescriptor,
  layout: ClassLayout,
): SchemaEntry[] {
  const { strict, showPrivateField } = option.settings;
  const { sample, definite, spec } = layout;
  const twin = sample && construct(layout.cls);
  return layout.table.all.flatMap((field): SchemaEntry[] => {
    const { property, access, name } = field;
    const isComputed =
      access === 'getter' && !spec.args?.includes(property) && !sample?.owned.has(property);
    const isReadOnly =
      !field.isRead || isComputed || (field.spec.get && !(property in (twin ?? {})));
    const isHidden =
      field.spec.ignore || field.spec.parent || (layout.isBacking(property) && !showPrivateField);
    if (isHidden || (isReadOnly && purpose.isLayer)) return [];
    const [value, again] = [sample?.instance, twin].map((each) => each && peek(each, property));
    const isDefinite = strict && value === undefined && definite.includes(field);
    const type = field.typeIn(owner);
    return [
      {
        name,
        field,
        type: value === null && !strict ? orNull(type) : type,
        isRequired: !isReadOnly && (field.spec.required === true || isDefinite),
        initial: isReadOnly || field.spec.required || !isSteady(value, again) ? undefined : value,
        isReadOnly,
      },
    ];
  });
}

function judge(scope: Scope, { name, field }: SchemaEntry): Verdict {
  return scope.renamedField(name, field?.property ?? name);
}

/** The place of an entry's value, given that of its owner. */
export function placeOfEntry(entry: SchemaEntry, { scope, secrecy }: SchemaPlace): SchemaPlace {
  const verdict = secrecy && judge(secrecy, entry);
  const { mask, isExcluded } = verdict ?? {};
  // A name that only looks secret lets a flag or an amount through.
  const isMasked = mask && (!BY_NAME.includes(mask) || mask(entry.initial) === MASKED);
  return {
    scope: judge(scope, entry).scope,
    secrecy: isMasked || isExcluded ? undefined : verdict?.scope,
  };
}

/** The schema of an entry's value, and whether `encode` is sure to write it. */
export function describeEntry(
  describer: Describer,
  entry: SchemaEntry,
  owner: SchemaPlace,
): { schema: JSONSchema; isWritten: boolean } {
  const { type, field, initial, isReadOnly } = entry;
  const { option, purpose } = describer;
  const { mask, drop, isPassage, callbacks } = judge(owner.scope, entry);
  const place = placeOfEntry(entry, owner);
  const shown = place.secrecy && shownDefault(describer, initial, type, place.secrecy);
  let schema = describer.member(type, place, mask);
  // JSON has no such number, so it is written as text.
  if (typeof initial === 'number' && !Number.isFinite(initial)) {
    schema = anyOf(schema, { const: String(initial) });
  }
  const mayBeOmitted = purpose.coversOutput && option.settings.omitNull && takesNull(type.resolved);
  const { description, encode } = field?.spec ?? {};
  return {
    schema: {
      ...schema,
      ...(description && { description }),
      default: shown,
      readOnly: isReadOnly || undefined,
      writeOnly: encode === false || undefined,
    },
    isWritten: !drop && !isPassage && callbacks.length === 0 && !mayBeOmitted,
  };
}
