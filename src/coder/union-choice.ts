import type { TypeDescriptor } from '../types/descriptor.js';
import { isEnvelope } from '../types/kinds.js';
import { peek } from '../types/members.js';
import { alternativesOf } from '../types/union.js';
import {
  contentsOf,
  instanceCoding,
  isCodedType,
  membersAt,
  type Lookup,
} from './member/lookup.js';
import type { Registry } from './option/registry.js';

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

/** Sorts alternatives by how many of a map's keys they declare. Ties keep their order. */
export function byKnownKeys(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  keys: readonly string[],
): TypeDescriptor[] {
  const countOf = (type: TypeDescriptor): number => {
    // Only its coder knows which keys such a type takes.
    const isCoded = instanceCoding(option, type) && isCodedType(option, type);
    return isCoded
      ? keys.length
      : keys.filter((key) => membersAt(option, type, key).length > 0).length;
  };
  const counted = alternatives.map((type) => ({ type, count: countOf(type) }));
  return counted.sort((a, b) => b.count - a.count).map(({ type }) => type);
}
