import { writeTree } from '../../syntax/stringify.js';
import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { isUnwritable } from '../../util/plain.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { itemType } from '../../types/kinds.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { writeMember } from './member.js';
import type { EncodeFrame } from './frame.js';
import { readProperty } from './property.js';
import { checkUniqueKeys } from './reshape.js';
import { rowFieldsOf, writeRowField } from './row.js';
import { toSimple } from './simple.js';

/** How many of `count` items `truncate` lets through. */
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
  return (frame, run) => {
    const map =
      frame.coding?.structure === 'map' ? (frame.value as Map<string, unknown>) : undefined;
    const keys = map ? [...map.keys()] : Object.keys(frame.value as object);
    const count = itemLimit(run, keys.length);
    if (run.settings.strictOrder) keys.sort();
    const verdicts = frame.judgeEach(keys);
    const row =
      !map && frame.cursor.lookalikes.length > 0 ? rowFieldsOf(run, frame, keys) : undefined;
    if (row) frame.hold();
    run.open(frame, 'map');
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const verdict = verdicts ? verdicts[i] : frame.judge(key);
      if (verdict.drop) continue;
      const rowField = row?.get(key);
      if (rowField) {
        writeRowField(run, frame, rowField, verdict);
        continue;
      }
      writeMember(
        run,
        frame,
        key,
        map ? map.get(key) : readProperty(run, frame, key, verdict),
        writerAt(key),
        verdict,
      );
    }
    run.close(frame, keys.length - count);
    if (row ?? frame.hasRenames) checkUniqueKeys(frame);
  };
}

/** Writes an array or a Set. */
export function listWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const writerAt = memberWriters(compiler, type);
  return (frame, run) => {
    const { value } = frame;
    const items: unknown[] = Array.isArray(value) ? value : [...(value as Set<unknown>)];
    const { length } = items;
    const count = itemLimit(run, length);
    const sorted = run.settings.strictOrder && items !== value && frame.hold();
    // A dropped item leaves null in a tuple, and in config's own trees, which look up a default's
    // items by index.
    const keepsPositions = type.kind === 'tuple' || frame.cursor.scope.hidesNothing;
    run.open(frame, 'array');
    for (let i = 0; i < count; i++) {
      const item = isUnwritable(items[i]) ? null : items[i];
      const isWritten = writeMember(run, frame, i, item, writerAt(i), frame.judge(i));
      if (!isWritten && keepsPositions) run.put(frame, i, null);
    }
    if (sorted) sortByText(sorted);
    run.close(frame, length - count);
  };
}

/** Writes a typed array as a list of numbers. Its items bypass coders and get no type names. */
export function writeTypedArray(frame: EncodeFrame, run: Encoding): void {
  const items = frame.value as Uint8Array;
  const count = itemLimit(run, items.length);
  run.open(frame, 'array');
  for (let i = 0; i < count; i++) {
    const verdict = frame.judge(i);
    run.budget.countValue(frame);
    if (verdict.isClear) run.put(frame, i, toSimple(items[i]));
    else writeMember(run, frame, i, items[i], run.compiler.writerOf(ANY), verdict);
  }
  run.close(frame, items.length - count);
}

/**
 * Sorts the items of a written Set or the pairs of a Map: by number, so that 9 precedes 10, then by
 * text.
 */
export function sortByText(list: TDNode): void {
  const keyed = list.children.map((node) => {
    const first = node.type === 'array' && node.children[0] ? node.children[0] : node;
    const text = writeTree(node, { indentFactor: 0, maxDepth: Infinity });
    return { node, number: typeof first.value === 'number' ? first.value : Infinity, text };
  });
  keyed.sort((a, b) => a.number - b.number || Number(a.text > b.text) - Number(a.text < b.text));
  list.setChildren(keyed.map(({ node }) => node));
}
