import { escapeKey } from '../coder/meta-keys.js';
import { isList, type ClassCoding } from '../coder/option/class-coding.js';
import { setOwn } from '../tree/plain.js';
import { classOfType, memberType, type TypeDescriptor } from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import type { Describer, SchemaPlace } from './describer.js';
import {
  describeEntry,
  entriesOfClass,
  entriesOfObject,
  placeOfEntry,
  type SchemaEntry,
} from './entries.js';
import { DELETION_BY_KEY, FILE_KEYS } from './layer.js';
import { anyOf, positions, type JSONSchema } from './pieces.js';

const DEEPEST_UNWRAPPING = 8;

/** The keys that any object may have in a place, if there are such. */
export function reservedKeys(
  { option, purpose }: Describer,
  { isTopOfFile }: SchemaPlace,
): JSONSchema | undefined {
  if (isTopOfFile) return FILE_KEYS;
  return option.settings.dedupWithRef && !purpose.isLayer ? { $id: {} } : undefined;
}

/** The schema of `t.object`, or of a plain default. */
export function objectSchema(
  describer: Describer,
  type: TypeDescriptor,
  place: SchemaPlace,
): JSONSchema {
  return entriesSchema(describer, entriesOfObject(type), place, type.implied);
}

/** The schema of one class, without its type name. */
export function fieldsSchema(
  describer: Describer,
  type: TypeDescriptor,
  { layout, filters, builtin }: ClassCoding,
  outer: SchemaPlace,
): JSONSchema {
  const { spec, cls } = layout;
  const { coversOutput, isDraft7 } = describer.purpose;
  if (coversOutput && spec.useToJSON !== false && 'toJSON' in (cls.prototype as object)) return {};
  const place = {
    ...outer,
    scope: outer.scope.enter(filters),
    secrecy: outer.secrecy?.enter(filters),
  };
  const entries = entriesOfClass(describer, type, layout);
  const describe = (field: Field): JSONSchema => {
    const entry = entries.find((each) => each.field === field);
    const { schema, isWritten } = entry
      ? describeEntry(describer, entry, place)
      : { schema: {}, isWritten: false };
    // A field that is left out holds null.
    return isWritten && (entry?.isRequired || entry?.initial !== undefined)
      ? schema
      : anyOf(schema, { type: 'null' });
  };
  if (spec.asValue !== undefined) return describe(layout.fieldOf(spec.asValue) as Field);
  if (spec.asArray) return positions(layout.positions.map(describe), 0, isDraft7);
  // An error, or a class that a function chooses among, has fields that nothing lists.
  return entriesSchema(describer, entries, place, Boolean(builtin ?? spec.subtype));
}

function entriesSchema(
  describer: Describer,
  entries: SchemaEntry[],
  place: SchemaPlace,
  isOpen: boolean,
): JSONSchema {
  const { settings } = describer.option;
  const { isLayer } = describer.purpose;
  const properties: JSONSchema = { ...reservedKeys(describer, place) };
  const patterns: JSONSchema = isLayer && settings.metaKeys ? { ...DELETION_BY_KEY } : {};
  const needed: string[][] = [];
  let others: unknown =
    isOpen || settings.ignoreCase || !(isLayer || settings.errorOnUnknownProperty)
      ? undefined
      : false;
  const add = (entry: SchemaEntry, within: SchemaPlace, prefix: string, depth: number): void => {
    const { field, type } = entry;
    if (field?.prefix === undefined) {
      const { schema, isWritten } = describeEntry(describer, entry, within);
      const keys = [entry.name, ...(field?.spec.aliases ?? [])].map((each) => prefix + each);
      const names = settings.metaKeys ? keys.map(escapeKey) : keys;
      for (const name of names) setOwn(properties, name, schema);
      if (entry.isRequired && isWritten && depth === 0 && !isLayer && !settings.ignoreCase) {
        needed.push(names);
      }
      return;
    }
    const { resolved } = type;
    const coding = describer.option.registry.codingOf(classOfType(resolved) ?? Object);
    const inner = placeOfEntry(entry, within);
    const start = prefix + field.prefix;
    if (
      depth < DEEPEST_UNWRAPPING &&
      (coding.structure === 'instance' || (resolved.fields && !resolved.implied))
    ) {
      const parts = resolved.fields
        ? entriesOfObject(resolved)
        : entriesOfClass(describer, resolved, coding.layout);
      const entered = {
        scope: inner.scope.enter(coding.filters),
        secrecy: inner.secrecy?.enter(coding.filters),
      };
      return parts.forEach((part) => add(part, entered, start, depth + 1));
    }
    const isRecord =
      !isList(coding.structure) && coding.structure !== 'instance' && !resolved.fields;
    const [head] = start.split('{i}');
    if (head === '') others = isRecord ? describer.item(memberType(resolved, 0), inner) : undefined;
    else patterns[`^${head.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}`] = {};
  };
  for (const entry of entries) add(entry, place, '', 0);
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
