import { TDNode } from '../../tree/node.js';
import { getOwn, setOwn, type PlainObject } from '../../tree/plain.js';
import { ANY, fieldKey, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { Decoder } from './decoder.js';
import { baseOf, isShared, save } from './existing.js';
import { empty } from './journal.js';
import type { ReadPlace } from './place.js';

// A Map or record is a collection: `decode` gives it the text's entries, not the default's as well.
function baseOfCollection(
  decoder: Decoder,
  place: ReadPlace,
  { cls }: ClassCoding,
): object | undefined {
  if (!decoder.mode.merges) place.directive = '$replace';
  return baseOf(decoder, place, cls);
}

/** Reads a plain object: a record, a `t.object`, or one of no declared type. */
export function readPlainObject(decoder: Decoder, place: ReadPlace): unknown {
  const { node, type } = place;
  if (node.type !== 'map') return decoder.problems.mismatch(place, 'an object');
  const base =
    type.kind === 'record'
      ? baseOfCollection(decoder, place, place.coding as ClassCoding)
      : baseOf(decoder, place, Object);
  const isFrozen = base !== undefined && Object.isFrozen(base);
  if (isFrozen && place.isPinned) {
    return decoder.problems.report('TYPE', 'the target is frozen', node);
  }
  const object = (base && !isShared(place, base) && !isFrozen ? base : { ...base }) as PlainObject;
  return decoder.references.fill(place, object, () => {
    const fields = type.implied ? undefined : type.fields;
    for (const child of node.children) {
      const name = decoder.markers.dataKey(child);
      if (name === undefined) continue;
      const key = fieldKey(type, name, decoder.settings.ignoreCase);
      if (fields && !fields.has(key)) decoder.problems.unknown(child, name, fields.keys());
      else readProperty(decoder, place, object, key, child, base !== undefined);
    }
    if (fields) checkPresent(decoder, place, object, fields);
    if (isFrozen) Object.freeze(object);
  });
}

function readProperty(
  decoder: Decoder,
  place: ReadPlace,
  object: PlainObject,
  key: string,
  node: TDNode,
  hasBase: boolean,
): void {
  const existing = hasBase ? getOwn(object, key) : undefined;
  if (typeof existing === 'function') return decoder.problems.unknown(node, key, []);
  if (decoder.markers.isDeletion(node)) {
    save(decoder, place, object);
    return void delete object[key];
  }
  const value = decoder.member(place, node, memberType(place.type, key), existing);
  if (value === undefined) return;
  if (place.isLive) decoder.journal.saveProperty(object, key);
  setOwn(object, key, value);
}

function checkPresent(
  decoder: Decoder,
  { node, type: owner }: ReadPlace,
  object: PlainObject,
  fields: ReadonlyMap<string, TypeDescriptor>,
): void {
  for (const [key, type] of fields) {
    if (type.optional || getOwn(object, key) != null) continue;
    const given = node.children.find(
      (child) => fieldKey(owner, child.key as string, decoder.settings.ignoreCase) === key,
    );
    const hasFailed = given && given.value !== null && !decoder.markers.isDeletion(given);
    if (!hasFailed) decoder.problems.missing(given ?? node, given ? [] : [key]);
  }
}

/** Reads a Map from an object, or from a list of `[key, value]` pairs. */
export function readMap(decoder: Decoder, place: ReadPlace, coding: ClassCoding): unknown {
  const { node, type } = place;
  const isPair = (item: TDNode): boolean => item.type === 'array' && item.children.length === 2;
  if (node.type === 'simple' || (node.type === 'array' && !node.children.every(isPair))) {
    return decoder.problems.mismatch(place, 'an object, or a list of [key, value] pairs');
  }
  const base = baseOfCollection(decoder, place, coding) as Map<unknown, unknown> | undefined;
  const map =
    base && !isShared(place, base) ? base : new (coding.cls as MapConstructor)<unknown, unknown>();
  if (map === base) {
    save(decoder, place, map);
  } else {
    empty(map);
    base?.forEach((value, key) => map.set(key, value));
  }
  return decoder.references.fill(place, map, () => {
    for (const child of node.type === 'map' ? decoder.markers.dataOf(node) : node.children) {
      const [keyNode, valueNode] =
        node.type === 'map' ? [keyNodeOf(decoder, child), child] : child.children;
      const key = decoder.member(place, keyNode, type.args[0] ?? ANY);
      if (decoder.markers.isDeletion(valueNode)) map.delete(key);
      else map.set(key, decoder.member(place, valueNode, memberType(type, ''), base?.get(key)));
    }
  });
}

// A key is converted like any value, so it gets a node of its own.
function keyNodeOf(decoder: Decoder, entry: TDNode): TDNode {
  const { parent, key, keyStart } = entry;
  const value = decoder.markers.dataKey(entry);
  const start = keyStart < 0 ? entry.start : keyStart;
  return Object.assign(new TDNode().takePlace(entry), { parent, key, value, start });
}
