import type { TypeDescriptor } from '../../types/descriptor.js';
import { isEnvelope } from '../../types/kinds.js';
import { peek } from '../../types/members.js';
import { alternativesOf } from '../../types/union.js';
import {
  contentsOf,
  instanceCoding,
  isCodedType,
  isListType,
  membersAt,
  type Lookup,
} from '../member/lookup.js';
import type { Registry } from '../registry/registry.js';

/** The field by which the objects and classes of a union are told apart. */
export interface UnionTag {
  /** Its key in the text. */
  key: string;
  /** The alternative for each of its values. */
  alternatives: ReadonlyMap<unknown, TypeDescriptor>;
}

// A default such as `kind = 'card'` counts as a literal only under a name that is meant as a tag.
const TAG_NAME = /^_*(kind|type|tag|typename)$/;

/** The tag of a union: a field that has different literal values in two or more alternatives. */
export function tagOf(registry: Registry, union: TypeDescriptor): UnionTag | undefined {
  const literals = alternativesOf(union).map((type) => ({
    type,
    fields: literalFields(registry, type),
  }));
  const tags = [...new Set(literals.flatMap(({ fields }) => [...fields.keys()]))].flatMap((key) => {
    const entries = literals.flatMap(
      ({ type, fields }) => fields.get(key)?.map((value) => [value, type] as const) ?? [],
    );
    const alternatives = new Map(entries);
    const count = new Set(alternatives.values()).size;
    return count > 1 && alternatives.size === entries.length ? { key, alternatives, count } : [];
  });
  return tags.sort((a, b) => b.count - a.count)[0];
}

function literalFields(registry: Registry, type: TypeDescriptor): Map<string, unknown[]> {
  const valuesOf = (field: TypeDescriptor): unknown[] => {
    const alternatives = alternativesOf(field.resolved);
    const isLiteral =
      !field.optional &&
      alternatives.every(({ members, coders }) => members && coders.length === 0);
    return isLiteral ? alternatives.flatMap(({ members }) => [...(members?.values() ?? [])]) : [];
  };
  const coding = type.class && registry.codingOf(type.class);
  const layout =
    coding?.structure === 'instance' && !registry.codesAnyOf(type, [coding.cls])
      ? coding.layout
      : undefined;
  const ofClass = layout?.table.all.map((field): [string, unknown[]] => {
    const given =
      TAG_NAME.test(field.name) &&
      !field.spec.type &&
      peek(layout.sample?.instance ?? {}, field.property);
    return [
      field.name,
      typeof given === 'string' && given !== '' ? [given] : valuesOf(field.typeIn(type)),
    ];
  });
  const fields =
    ofClass ?? [...(type.fields ?? [])].map(([key, field]) => [key, valuesOf(field)] as const);
  return new Map(fields.filter(([, values]) => values.length > 0));
}

/** The alternative that a map's tag chooses, even if a number or a flag is written as text. */
export function chosenBy({ alternatives }: UnionTag, value: unknown): TypeDescriptor | undefined {
  return alternatives.get(value) ?? [...alternatives].find(([each]) => String(each) === value)?.[1];
}

/**
 * What the choice of an alternative looks at: a map's keys, and the value of its tag. For
 * `{ kind: 'card', number: 1 }` these are `kind`, `number` and `'card'`.
 */
export interface MapOutline {
  keys: readonly string[];
  valueAt: (key: string) => unknown;
}

/** The value that a map is merged into: its alternative, and its keys. */
export interface OldAlternative {
  type: TypeDescriptor;
  keys: readonly string[];
}

/** Which alternative of a union a map is of. */
export interface Choice {
  /** The alternatives that it may be of, the likeliest first. Empty if its tag names none. */
  types: readonly TypeDescriptor[];
  /** The key under which the map gives the union's tag, if it does. */
  tagKey?: string;
  /** Whether the map is merged into the old value, as a value of the first of `types`. */
  merges: boolean;
}

/**
 * Chooses among the alternatives of a union, for decoding, config and encoding alike. A tag decides.
 * Without one, a patch stays with the old value's alternative unless another knows more of its keys.
 */
export function chooseAlternative(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  tag: UnionTag | undefined,
  { keys, valueAt }: MapOutline,
  old?: OldAlternative,
): Choice {
  const tagKey = tag && findTagKey(option, tag, keys);
  if (tag && tagKey !== undefined) {
    const type = chosenBy(tag, valueAt(tagKey));
    return { types: type ? [type] : [], tagKey, merges: type !== undefined && type === old?.type };
  }
  if (!old) return { types: byKnownKeys(option, alternatives, keys), merges: false };
  const isTagged = [...(tag?.alternatives.values() ?? [])].includes(old.type);
  const types = byKnownKeys(option, [...new Set([old.type, ...alternatives])], keys);
  if (isTagged || types[0] === old.type) return { types: [old.type], merges: true };
  const oldFields = old.keys.filter((key) => old.type.fields?.has(key));
  // A plain object may grow into an alternative that has more fields.
  const wider =
    old.type.fields &&
    types.find((type) => type.fields && knowsKeys(option, type, [...oldFields, ...keys]));
  return wider ? { types: [wider], merges: true } : { types, merges: false };
}

function findTagKey(option: Lookup, tag: UnionTag, keys: readonly string[]): string | undefined {
  if (keys.includes(tag.key)) return tag.key;
  const types = [...new Set(tag.alternatives.values())];
  return keys.find((key) =>
    types.some((type) => membersAt(option, type, key).some((member) => member.key === tag.key)),
  );
}

/**
 * Whether a type declares every key of a map, so that the map can be merged into a value of that
 * type.
 */
export function knowsKeys(option: Lookup, type: TypeDescriptor, keys: readonly string[]): boolean {
  return contentsOf(option, type).some(({ type: content }) => {
    if (content.fields || isEnvelope(content) || instanceCoding(option, content)) {
      return keys.every((key) =>
        membersAt(option, content, key).some(({ isNamed, steps }) => isNamed || steps.length > 1),
      );
    }
    return (
      content.kind === 'record' ||
      (content.class && option.registry.codingOf(content.class).structure === 'map')
    );
  });
}

// Sorts alternatives by how many of a map's keys they declare. Ties keep their order.
function byKnownKeys(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  keys: readonly string[],
): TypeDescriptor[] {
  const counted = alternatives.map((type) => ({ type, count: countKnownKeys(option, type, keys) }));
  return counted.sort((a, b) => b.count - a.count).map(({ type }) => type);
}

/** How many of a map's keys a type declares. */
export function countKnownKeys(
  option: Lookup,
  type: TypeDescriptor,
  keys: readonly string[],
): number {
  if (isListType(option, type) && !isCodedType(option, type)) return 0;
  // Only its coder knows which keys such a type takes.
  const isCoded = instanceCoding(option, type) && isCodedType(option, type);
  return isCoded
    ? keys.length
    : keys.filter((key) => membersAt(option, type, key).length > 0).length;
}
