import { instanceCoding, isListType } from '../coder/member/lookup.js';
import { fieldMember } from '../coder/member/member.js';
import { isUnwrapped, namedMembers, spellingsOf } from '../coder/member/named.js';
import { escapeKey } from '../coder/data/meta-keys.js';
import type { ClassCoding } from '../coder/registry/class-coding.js';
import { setOwn } from '../util/plain.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import { itemType } from '../types/kinds.js';
import type { Describer, SchemaContext } from './describer.js';
import { describeEntry, entryOf, contextOfEntry } from './entries.js';
import { DELETION_BY_KEY, FILE_KEYS } from './layer.js';
import { anyOf, positions, type JSONSchema } from './pieces.js';

/** The keys that any object may have in a place, if there are such. */
export function reservedKeys(
  { option, purpose }: Describer,
  { isTopOfFile }: SchemaContext,
): JSONSchema | undefined {
  if (isTopOfFile) return FILE_KEYS;
  return option.settings.dedupWithRef && !purpose.isLayer ? { $id: {} } : undefined;
}

/** The schema of `t.object`, or of a plain default. */
export function objectSchema(
  describer: Describer,
  type: TypeDescriptor,
  context: SchemaContext,
): JSONSchema {
  return entriesSchema(describer, type, context, type.implied);
}

/** The schema of one class, without its type name. */
export function fieldsSchema(
  describer: Describer,
  type: TypeDescriptor,
  coding: ClassCoding,
  context: SchemaContext,
): JSONSchema {
  const { layout, builtin } = coding;
  const { spec, cls } = layout;
  const { coversOutput, isDraft7 } = describer.purpose;
  if (coversOutput && spec.useToJSON !== false && 'toJSON' in (cls.prototype as object)) return {};
  const describe = (field: Field): JSONSchema => {
    const entry = entryOf(describer, type, fieldMember(coding, type, field));
    const { schema, isWritten } = entry
      ? describeEntry(describer, entry, context)
      : { schema: {}, isWritten: false };
    // A field that is left out holds null.
    return isWritten && (entry?.isRequired || entry?.initial !== undefined)
      ? schema
      : anyOf(schema, { type: 'null' });
  };
  if (spec.asValue !== undefined) return describe(layout.fieldOf(spec.asValue) as Field);
  if (spec.asArray) return positions(layout.positions.map(describe), 0, isDraft7);
  // An error, or a class that a function chooses among, has fields that nothing lists.
  return entriesSchema(describer, type, context, Boolean(builtin ?? spec.subtype));
}

function entriesSchema(
  describer: Describer,
  type: TypeDescriptor,
  context: SchemaContext,
  takesAnyKey: boolean,
): JSONSchema {
  const { settings } = describer.option;
  const { isLayer } = describer.purpose;
  const properties: JSONSchema = { ...reservedKeys(describer, context) };
  const patterns: JSONSchema = isLayer && settings.metaKeys ? { ...DELETION_BY_KEY } : {};
  const needed: string[][] = [];
  let others: unknown =
    takesAnyKey || settings.ignoreCase || !(isLayer || settings.errorOnUnknownProperty)
      ? undefined
      : false;
  for (const member of namedMembers(describer.option, type)) {
    const entry = entryOf(describer, type, member);
    if (!entry) continue;
    if (isUnwrapped(member)) {
      const { resolved } = member.type;
      const isRecord =
        !isListType(describer.option, resolved) &&
        !instanceCoding(describer.option, resolved) &&
        !resolved.fields;
      const [head] = String(member.key).split('{i}');
      if (head !== '') patterns[`^${head.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}`] = {};
      else {
        others = isRecord
          ? describer.item(itemType(resolved, 0), contextOfEntry(entry, context))
          : undefined;
      }
      continue;
    }
    const { schema, isWritten } = describeEntry(describer, entry, context);
    const keys = spellingsOf(member);
    // A declared `$id` is written as `$$id`, and read in both spellings.
    const names = settings.metaKeys
      ? [...keys.map(escapeKey), ...keys.filter((key) => key === '$id' && !settings.dedupWithRef)]
      : keys;
    for (const name of names) setOwn(properties, name, schema);
    const isOwn = member.steps.length === 1;
    if (entry.isRequired && isWritten && isOwn && !isLayer && !settings.ignoreCase) {
      needed.push(names);
    }
  }

  const required = needed.filter((names) => names.length === 1).flat();
  const aliased = needed
    .filter((names) => names.length > 1)
    .map((names) => ({ anyOf: names.map((name) => ({ required: [name] })) }));
  return {
    type: 'object',
    properties,
    required: required.length > 0 ? required : undefined,
    allOf: aliased.length > 0 ? aliased : undefined,
    patternProperties: Object.keys(patterns).length > 0 ? patterns : undefined,
    additionalProperties: others,
  };
}
