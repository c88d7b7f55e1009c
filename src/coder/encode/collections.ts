import { writeTree } from '../../syntax/stringify.js';
import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { isObject, isUnwritable } from '../../tree/plain.js';
import { ANY, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Encoding, Write, Writer, WriterCompiler } from './encoding.js';
import { writeFiltered } from './filtering.js';
import { writeMember } from './member.js';
import { isWritten, WritePlace } from './place.js';
import { checkUniqueKeys } from './reshape.js';
import { toSimple } from './simple.js';

function itemLimit({ settings }: Encoding, count: number): number {
  return Math.min(count, settings.truncate?.items ?? count);
}

function memberWriters(compiler: WriterCompiler, type: TypeDescriptor): (key: Key) => Writer {
  if (type.fields || type.kind === 'tuple') {
    return (key) => compiler.writerOf(memberType(type, key));
  }
  const writer = compiler.writerOf(memberType(type, 0));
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
        map ? map.get(key) : run.read(place, key, verdict),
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

/** Writes a Map as an object if its keys come back from text as they were, and else as pairs. */
export function mapWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const keyType = (type.args[0] ?? ANY).resolved;
  const keepsText =
    keyType.coders.length === 0 && (keyType.kind === 'any' || keyType.kind === 'class');
  const writeEntries = entriesWriter(compiler, type);
  return (place, run) => {
    const keys = [...(place.value as Map<unknown, unknown>).keys()];
    if (keepsText && keys.every((key) => typeof key === 'string')) return writeEntries(place, run);
    const node = place.hold();
    const count = itemLimit(run, keys.length);
    run.open(place, 'array');
    keys.slice(0, count).forEach((key, index) => writePair(run, place, key, keyType, index));
    if (run.settings.strictOrder) sortByText(node);
    const names = node.children.map((pair) => nameOfKey(pair.children[0], keyType));
    if (keyType !== ANY && new Set([...names, undefined]).size === names.length + 1) {
      const values = node.children.map((pair) => pair.children[1]);
      node.setType('map');
      values.forEach((value, i) => node.append(run.writtenKey(names[i] as string), value));
    }
    run.close(place, keys.length - count);
  };
}

function writePair(
  run: Encoding,
  place: WritePlace,
  key: unknown,
  keyType: TypeDescriptor,
  index: number,
): void {
  const value = (place.value as Map<unknown, unknown>).get(key);
  if (value === null && run.settings.omitNull) return;
  const pair = place.hold().append().setType('array');
  const [keyNode, valueNode] = [pair.append(), pair.append()];
  const keyPlace = new WritePlace(
    place,
    undefined,
    keyNode,
    key ?? null,
    keyType,
    place.judge(index).scope,
  );
  run.compiler.writerOf(keyType).write(keyPlace, run);
  // A filter sees a key under the name that it is written as, and under its own.
  const written = keyNode.type === 'simple' ? keyNode.text : undefined;
  const own = isObject(key) ? written : String(key);
  const name = written ?? own ?? index;
  const verdict = place.judge(name, own === name ? undefined : own);
  const type = memberType(place.type, name);
  writeFiltered(run, new WritePlace(place, name, valueNode, value, type, verdict.scope), verdict);
  if (!isWritten(keyNode) || !isWritten(valueNode)) place.hold().dropLast();
}

// A coder may tell 1 from "1", so only the declared types that convert text may have number keys.
function nameOfKey({ value, text }: TDNode, keyType: TypeDescriptor): string | undefined {
  if (keyType.kind === 'any' && keyType.coders.length === 0) return undefined;
  const converts =
    keyType.members !== undefined || keyType.class === Number || keyType.class === Boolean;
  return typeof value === 'string' || (converts && value !== null) ? text : undefined;
}

function sortByText(list: TDNode): void {
  const keyed = list.children.map((node) => {
    const first = node.type === 'array' && node.children[0] ? node.children[0] : node;
    const text = writeTree(node, { indentFactor: 0, maxDepth: Infinity });
    return { node, number: typeof first.value === 'number' ? first.value : Infinity, text };
  });
  keyed.sort((a, b) => a.number - b.number || Number(a.text > b.text) - Number(a.text < b.text));
  list.setChildren(keyed.map(({ node }) => node));
}
