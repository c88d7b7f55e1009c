import { writeTree } from '../../syntax/stringify.js';
import type { TDNode } from '../../tree/node.js';
import { isObject, isUnwritable } from '../../tree/plain.js';
import { ANY, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Encoder } from './encoder.js';
import { writeFiltered } from './filtering.js';
import { checkUniqueKeys } from './reshape.js';
import { isWritten, WritePlace } from './place.js';
import { markCut } from './truncate.js';

function itemLimit({ settings }: Encoder, count: number): number {
  return Math.min(count, settings.truncate?.items ?? count);
}

/** Writes a plain object, or a Map with string keys, as an object. */
export function writeEntries(encoder: Encoder, place: WritePlace, keys: string[]): void {
  const { node, type, value } = place;
  const map = place.coding?.structure === 'map' ? (value as Map<string, unknown>) : undefined;
  const count = itemLimit(encoder, keys.length);
  if (encoder.settings.strictOrder) keys.sort();
  node.setType('map');
  for (let i = 0; i < count; i++) {
    const key = keys[i];
    const verdict = place.judge(key);
    if (verdict.drop) continue;
    const member = map ? map.get(key) : encoder.read(place, key);
    encoder.add(place, key, member, memberType(type, key), verdict);
  }
  markCut(node, keys.length - count);
  if (place.hasRenames) checkUniqueKeys(place);
}

/** Writes an array or a Set. */
export function writeList(encoder: Encoder, place: WritePlace): void {
  const { node, type, value } = place;
  const items: unknown[] = Array.isArray(value) ? value : [...(value as Set<unknown>)];
  const count = itemLimit(encoder, items.length);
  node.setType('array');
  for (let i = 0; i < count; i++) {
    const item = isUnwritable(items[i]) ? null : items[i];
    const added = encoder.add(place, i, item, memberType(type, i), place.judge(i));
    if (!added && type.kind === 'tuple') node.append().value = null;
  }
  if (encoder.settings.strictOrder && items !== value) sortByText(node);
  markCut(node, items.length - count);
}

/** Writes a Map as an object if its keys come back from text as they were, and else as pairs. */
export function writeMap(encoder: Encoder, place: WritePlace): void {
  const keys = [...(place.value as Map<unknown, unknown>).keys()];
  const keyType = (place.type.args[0] ?? ANY).resolved;
  if (keyType.isDirect && keys.every((key) => typeof key === 'string')) {
    return writeEntries(encoder, place, keys);
  }
  const { node } = place;
  const count = itemLimit(encoder, keys.length);
  node.setType('array');
  keys.slice(0, count).forEach((key, index) => writePair(encoder, place, key, keyType, index));
  if (encoder.settings.strictOrder) sortByText(node);
  const names = node.children.map((pair) => nameOfKey(pair.children[0], keyType));
  if (keyType !== ANY && new Set([...names, undefined]).size === names.length + 1) {
    const values = node.children.map((pair) => pair.children[1]);
    node.setType('map');
    values.forEach((value, i) => node.append(encoder.writtenKey(names[i] as string), value));
  }
  markCut(node, keys.length - count);
}

function writePair(
  encoder: Encoder,
  place: WritePlace,
  key: unknown,
  keyType: TypeDescriptor,
  index: number,
): void {
  const value = (place.value as Map<unknown, unknown>).get(key);
  if (value === null && encoder.settings.omitNull) return;
  const pair = place.node.append().setType('array');
  const [keyNode, valueNode] = [pair.append(), pair.append()];
  const keyScope = place.judge(index).scope;
  encoder.write(new WritePlace(place, undefined, keyNode, key ?? null, keyType, keyScope));
  // A filter sees a key under the name that it is written as, and under its own.
  const written = keyNode.type === 'simple' ? keyNode.text : undefined;
  const own = isObject(key) ? written : String(key);
  const name = written ?? own ?? index;
  const verdict = place.judge(name, own === name ? undefined : own);
  const type = memberType(place.type, name);
  writeFiltered(
    encoder,
    new WritePlace(place, name, valueNode, value, type, verdict.scope),
    verdict,
  );
  if (!isWritten(keyNode) || !isWritten(valueNode)) place.node.dropLast();
}

// A coder may tell 1 from "1", so only the declared types that convert text may have number keys.
function nameOfKey({ value, text }: TDNode, keyType: TypeDescriptor): string | undefined {
  if (keyType.kind === 'any' && keyType.coders.length === 0) return undefined;
  const converts = keyType.kind === 'enum' || keyType.class === Number || keyType.class === Boolean;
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
