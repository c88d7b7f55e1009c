import { writeTree } from '../../syntax/stringify.js';
import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { isUnwritable } from '../../tree/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { itemType } from '../../types/kinds.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { writeMember } from './member.js';
import type { WritePlace } from './place.js';
import { readProperty } from './property.js';
import { checkUniqueKeys } from './reshape.js';
import { toSimple } from './simple.js';

/** How many of some items `truncate` lets through. */
export function itemLimit({ settings }: Encoding, count: number): number {
  return Math.min(count, settings.truncate?.items ?? count);
}

function memberWriters(compiler: WriterCompiler, type: TypeDescriptor): (key: Key) => Writer {
  if (type.fields || type.kind === 'tuple') {
    return (key) => compiler.writerOf(itemType(type, key));
  }
  const writer = compiler.writerOf(itemType(type, 0));
  return () => writer;
}

/** Writes a plain object, or a Map with string keys, as an object. */
export function entriesWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const writerAt = memberWriters(compiler, type);
  return (place, run) => {
    const map =
      place.coding?.structure === 'map' ? (place.value as Map<string, unknown>) : undefined;
    const keys = map ? [...map.keys()] : Object.keys(place.value as object);
    const count = itemLimit(run, keys.length);
    if (run.settings.strictOrder) keys.sort();
    run.open(place, 'map');
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const verdict = place.judge(key);
      if (verdict.drop) continue;
      writeMember(
        run,
        place,
        key,
        map ? map.get(key) : readProperty(run, place, key, verdict),
        writerAt(key),
        verdict,
      );
    }
    run.close(place, keys.length - count);
    if (place.hasRenames) checkUniqueKeys(place);
  };
}

/** Writes an array or a Set. */
export function listWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const writerAt = memberWriters(compiler, type);
  return (place, run) => {
    const { value } = place;
    const items: unknown[] = Array.isArray(value) ? value : [...(value as Set<unknown>)];
    const { length } = items;
    const count = itemLimit(run, length);
    const sorted = run.settings.strictOrder && items !== value && place.hold();
    // Config finds the items of a default by their index.
    const keepsPositions = type.kind === 'tuple' || place.scope.isOpen;
    run.open(place, 'array');
    for (let i = 0; i < count; i++) {
      const item = isUnwritable(items[i]) ? null : items[i];
      const isWritten = writeMember(run, place, i, item, writerAt(i), place.judge(i));
      if (!isWritten && keepsPositions) run.put(place, i, null);
    }
    if (sorted) sortByText(sorted);
    run.close(place, length - count);
  };
}

/** Writes a typed array as a list of numbers, which no coder sees and no name marks. */
export function writeTypedArray(place: WritePlace, run: Encoding): void {
  const items = place.value as Uint8Array;
  const count = itemLimit(run, items.length);
  run.open(place, 'array');
  for (let i = 0; i < count; i++) {
    const verdict = place.judge(i);
    run.budget.countValue(place);
    if (verdict.isClear) run.put(place, i, toSimple(items[i]));
    else writeMember(run, place, i, items[i], run.compiler.writerOf(ANY), verdict);
  }
  run.close(place, items.length - count);
}

/** Sorts the items of a written list: by number, then by text. */
export function sortByText(list: TDNode): void {
  const keyed = list.children.map((node) => {
    const first = node.type === 'array' && node.children[0] ? node.children[0] : node;
    const text = writeTree(node, { indentFactor: 0, maxDepth: Infinity });
    return { node, number: typeof first.value === 'number' ? first.value : Infinity, text };
  });
  keyed.sort((a, b) => a.number - b.number || Number(a.text > b.text) - Number(a.text < b.text));
  list.setChildren(keyed.map(({ node }) => node));
}
