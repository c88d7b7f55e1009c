import type { TDNode } from '../../tree/node.js';
import { classOfType, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { isList, type Structure } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { Decoder } from './decoder.js';
import type { ReadPlace } from './place.js';

type Entry = [key: string, node: TDNode];

/** A place's node as a map of fields, whatever shape its class is written in. */
export function asFields(
  decoder: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
): TDNode | undefined {
  const { node } = place;
  const { asValue, asArray } = layout.spec;
  if (asValue !== undefined) {
    return decoder.regroup(node, 'map', [[(layout.fieldOf(asValue) as Field).name, node]]);
  }
  if (node.type === 'map') return node;
  if (!asArray || node.type !== 'array') {
    return decoder.problems.mismatch(
      place,
      `${asArray ? 'an array' : 'an object'} for ${layout.cls.name}`,
    );
  }
  const { positions } = layout;
  if (node.children.length > positions.length) {
    const reason = `expected at most ${positions.length} items, got ${node.children.length}`;
    return decoder.problems.report('TYPE', reason, node);
  }
  return decoder.regroup(
    node,
    'map',
    node.children.map((item, i) => [positions[i].name, item]),
  );
}

/** Gives each unwrapped field the entries that are its own, and returns those that are nobody's. */
export function regroupUnwrapped(
  decoder: Decoder,
  owner: TDNode,
  layout: ClassLayout,
  strays: TDNode[],
  given: Map<Field, TDNode>,
): TDNode[] {
  const groups = new Map<Field, Entry[]>();
  const unknown = strays.filter((child) => {
    const name = decoder.markers.dataKey(child) as string;
    const field = claimantOf(decoder.registry, layout, name);
    if (!field) return true;
    if (!groups.has(field)) groups.set(field, []);
    groups.get(field)?.push([field.prefix ? name : (child.key as string), child]);
    return false;
  });
  for (const [field, entries] of groups) {
    const group = isList(structureOf(decoder.registry, field.type))
      ? regroupList(decoder, owner, field, entries)
      : decoder.regroup(
          owner,
          'map',
          entries.map(([key, node]) => [key.slice(field.prefix?.length), node]),
        );
    if (group) given.set(field, group);
  }
  return unknown;
}

function structureOf(registry: Registry, type: TypeDescriptor): Structure {
  return registry.codingOf(classOfType(type.resolved) ?? Object).structure;
}

// The longest prefix wins, then a field that knows the name, then one that takes any.
function claimantOf(
  registry: Registry,
  layout: ClassLayout,
  name: string,
  levels = 8,
): Field | undefined {
  const prefixed = layout.unwrapped.filter(({ prefix }) => prefix && splitPrefix(prefix, name));
  const bare = layout.unwrapped.filter(({ prefix }) => prefix === '');
  const knows = (field: Field): boolean | undefined => {
    const own = field.type.resolved;
    const type = isList(structureOf(registry, own)) ? memberType(own, 0).resolved : own;
    if (type.fields && !type.implied) return type.fields.has(name);
    if (!type.class || structureOf(registry, type) !== 'instance') return undefined;
    const inner = registry.codingOf(type.class).layout;
    return (
      inner.table.byName.has(name) ||
      (levels > 0 && Boolean(claimantOf(registry, inner, name, levels - 1)))
    );
  };
  const [longest] = prefixed.sort(
    (a, b) => (b.prefix as string).length - (a.prefix as string).length,
  );
  return longest ?? bare.find(knows) ?? bare.find((field) => knows(field) === undefined);
}

// The index in a name's prefix, if the prefix has `{i}`, and the rest of the name.
function splitPrefix(prefix: string, name: string): { index: string; key: string } | undefined {
  const [head, tail] = prefix.split('{i}') as [string, string?];
  if (!name.startsWith(head)) return undefined;
  const rest = name.slice(head.length);
  if (tail === undefined) return { index: '', key: rest };
  const index = /^\d+/.exec(rest)?.[0];
  if (index === undefined || !rest.startsWith(tail, index.length)) return undefined;
  return { index, key: rest.slice(index.length + tail.length) };
}

function regroupList(
  decoder: Decoder,
  owner: TDNode,
  field: Field,
  entries: Entry[],
): TDNode | undefined {
  const prefix = field.prefix as string;
  const itemType = memberType(field.type.resolved, 0);
  if (!prefix.includes('{i}') && structureOf(decoder.registry, itemType) === 'instance') {
    const reason = `${field.name} cannot be told apart into items; put {i} in its unwrap prefix`;
    return decoder.problems.report('TYPE', reason, entries[0][1]);
  }
  // Without an index, each entry is an item of its own.
  const items = new Map<number, Entry[]>();
  entries.forEach(([name, node], position) => {
    const { index, key } = splitPrefix(prefix, name) as { index: string; key: string };
    const at = index === '' ? position : Number(index);
    if (!items.has(at)) items.set(at, []);
    items.get(at)?.push([key, node]);
  });
  const sorted = [...items].sort(([a], [b]) => a - b);
  return decoder.regroup(
    owner,
    'array',
    sorted.map(([, item]) => ['', decoder.regroup(owner, 'map', item)]),
  );
}
