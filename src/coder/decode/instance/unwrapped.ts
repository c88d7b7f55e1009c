import type { Key } from '../../../util/key.js';
import { Regrouped, type Located } from '../../../tree/located.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { itemType } from '../../../types/kinds.js';
import { instanceCoding, isListType, splitPrefix, unwrappedFieldAt } from '../../member/lookup.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';
import type { Given } from './given.js';

type Entries = Map<Key, Located>;

/** Assigns each unwrapped field its entries, and returns the keys that belong to no field. */
export function gatherUnwrapped(
  run: Decoding,
  { at, type }: DecodeSlot,
  layout: ClassLayout,
  strays: string[],
  given: Given[],
): string[] {
  const { compiler, marks } = run;
  const { option } = compiler;
  const groups = new Map<Field, Entries>();
  const unclaimed = new Set(strays);
  for (const key of at.writtenKeys()) {
    const field = unclaimed.has(key) && unwrappedFieldAt(option, type, layout, marks.nameOf(key));
    if (!field) continue;
    const entries = groups.get(field) ?? new Map<Key, Located>();
    groups.set(field, entries.set(field.prefix ? marks.nameOf(key) : key, at.child(key)));
    unclaimed.delete(key);
  }
  for (const [field, entries] of groups) {
    const inner = [...entries].map(
      ([key, each]) => [String(key).slice(field.prefix?.length), each] as const,
    );
    const gathered = isListType(option, field.typeIn(type))
      ? gatherItems(run, at, field, field.typeIn(type), entries)
      : new Regrouped(at, 'map', new Map(inner));
    if (!gathered || !field.isRead) continue;
    // Once its prefix is removed, a key may be a `$` key such as `$type`.
    if (field.prefix && inner.some(([key]) => key.includes('$'))) marks.expectAny();
    given.push({ field, key: field.name, gathered, reader: compiler.readerOf(field.typeIn(type)) });
  }
  return [...unclaimed];
}

function gatherItems(
  { compiler, problems }: Decoding,
  owner: Located,
  field: Field,
  type: TypeDescriptor,
  entries: Entries,
): Located | undefined {
  const prefix = field.prefix as string;
  const item = itemType(type.resolved, 0);
  if (!prefix.includes('{i}') && instanceCoding(compiler.option, item.resolved)) {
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
