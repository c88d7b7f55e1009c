import type { Key } from '../../../tree/key.js';
import { Regrouped, type Located } from '../../../tree/located.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { classOfType, memberType, type TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { isList, type Structure } from '../../option/class-coding.js';
import type { Registry } from '../../option/registry.js';
import type { Decoding } from '../decoding.js';
import type { ReadPlace } from '../place.js';
import type { Given } from './given.js';

type Entries = Map<Key, Located>;

/** Gives each unwrapped field the entries that are its own, and returns the keys that are nobody's. */
export function gatherUnwrapped(
  run: Decoding,
  { at, type }: ReadPlace,
  layout: ClassLayout,
  strays: string[],
  given: Given[],
): string[] {
  const { compiler, marks } = run;
  const { registry } = compiler.option;
  const groups = new Map<Field, Entries>();
  const unclaimed = new Set(strays);
  for (const key of at.writtenKeys()) {
    const field = unclaimed.has(key) && claimantOf(registry, layout, marks.nameOf(key));
    if (!field) continue;
    const entries = groups.get(field) ?? new Map<Key, Located>();
    groups.set(field, entries.set(field.prefix ? marks.nameOf(key) : key, at.child(key)));
    unclaimed.delete(key);
  }
  for (const [field, entries] of groups) {
    const inner = [...entries].map(
      ([key, each]) => [String(key).slice(field.prefix?.length), each] as const,
    );
    const gathered = isList(structureOf(registry, field.type))
      ? gatherItems(run, at, field, entries)
      : new Regrouped(at, 'map', new Map(inner));
    if (!gathered || !field.isRead) continue;
    // Behind its prefix, a key may turn out to be a mark.
    if (field.prefix && inner.some(([key]) => key.includes('$'))) marks.expectAny();
    given.push({ field, key: field.name, gathered, reader: compiler.readerOf(field.typeIn(type)) });
  }
  return [...unclaimed];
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

function gatherItems(
  { compiler, problems }: Decoding,
  owner: Located,
  field: Field,
  entries: Entries,
): Located | undefined {
  const prefix = field.prefix as string;
  const itemType = memberType(field.type.resolved, 0);
  if (!prefix.includes('{i}') && structureOf(compiler.option.registry, itemType) === 'instance') {
    const reason = `${field.name} cannot be told apart into items; put {i} in its unwrap prefix`;
    return problems.report('TYPE', reason, [...entries.values()][0]);
  }
  // Without an index, each entry is an item of its own.
  const items = new Map<number, Entries>();
  [...entries].forEach(([name, at], position) => {
    const { index, key } = splitPrefix(prefix, name as string) as { index: string; key: string };
    const order = index === '' ? position : Number(index);
    items.set(order, (items.get(order) ?? new Map<Key, Located>()).set(key, at));
  });
  const sorted = [...items].sort(([a], [b]) => a - b);
  return new Regrouped(
    owner,
    'array',
    new Map(sorted.map(([, item], i) => [i, new Regrouped(owner, 'map', item)])),
  );
}
