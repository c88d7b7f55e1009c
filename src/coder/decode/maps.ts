import { TDNode } from '../../tree/node.js';
import { getOwn, setOwn, type PlainObject } from '../../tree/plain.js';
import { ANY, fieldKey, memberType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Profile } from '../option/profile.js';
import type { Decoder } from './decoder.js';
import { baseOf, isShared, save } from './existing.js';
import { empty } from './journal.js';
import type { Slot } from './slot.js';

// A Map or record is a collection: `decode` gives it the text's entries, not the default's as well.
function baseOfCollection(decoder: Decoder, slot: Slot, { cls }: Profile): object | undefined {
  if (!decoder.mode.merges) slot.directive = '$replace';
  return baseOf(decoder, slot, cls);
}

/** Reads a plain object: a record, a `t.object`, or one of no declared type. */
export function readPlainObject(decoder: Decoder, slot: Slot): unknown {
  const { node, type } = slot;
  if (node.type !== 'map') return decoder.problems.mismatch(slot, 'an object');
  const base =
    type.kind === 'record'
      ? baseOfCollection(decoder, slot, slot.profile as Profile)
      : baseOf(decoder, slot, Object);
  const isFrozen = base !== undefined && Object.isFrozen(base);
  if (isFrozen && slot.isPinned) {
    return decoder.problems.report('TYPE', 'the target is frozen', node);
  }
  const object = (base && !isShared(slot, base) && !isFrozen ? base : { ...base }) as PlainObject;
  return decoder.references.fill(slot, object, () => {
    const fields = type.implied ? undefined : type.fields;
    for (const child of node.children) {
      const name = decoder.markers.dataKey(child);
      if (name === undefined) continue;
      const key = fieldKey(type, name, decoder.settings.ignoreCase);
      if (fields && !fields.has(key)) decoder.problems.unknown(child, name, fields.keys());
      else readProperty(decoder, slot, object, key, child, base !== undefined);
    }
    if (fields) checkPresent(decoder, slot, object, fields);
    if (isFrozen) Object.freeze(object);
  });
}

function readProperty(
  decoder: Decoder,
  slot: Slot,
  object: PlainObject,
  key: string,
  node: TDNode,
  hasBase: boolean,
): void {
  const existing = hasBase ? getOwn(object, key) : undefined;
  if (typeof existing === 'function') return decoder.problems.unknown(node, key, []);
  if (decoder.markers.isDeletion(node)) {
    save(decoder, slot, object);
    return void delete object[key];
  }
  const value = decoder.member(slot, node, memberType(slot.type, key), existing);
  if (value === undefined) return;
  if (slot.isLive) decoder.journal.saveProperty(object, key);
  setOwn(object, key, value);
}

function checkPresent(
  decoder: Decoder,
  { node, type: owner }: Slot,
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
export function readMap(decoder: Decoder, slot: Slot, profile: Profile): unknown {
  const { node, type } = slot;
  const isPair = (item: TDNode): boolean => item.type === 'array' && item.children.length === 2;
  if (node.type === 'simple' || (node.type === 'array' && !node.children.every(isPair))) {
    return decoder.problems.mismatch(slot, 'an object, or a list of [key, value] pairs');
  }
  const base = baseOfCollection(decoder, slot, profile) as Map<unknown, unknown> | undefined;
  const map =
    base && !isShared(slot, base) ? base : new (profile.cls as MapConstructor)<unknown, unknown>();
  if (map === base) {
    save(decoder, slot, map);
  } else {
    empty(map);
    base?.forEach((value, key) => map.set(key, value));
  }
  return decoder.references.fill(slot, map, () => {
    for (const child of node.type === 'map' ? decoder.markers.dataOf(node) : node.children) {
      const [keyNode, valueNode] =
        node.type === 'map' ? [keyNodeOf(decoder, child), child] : child.children;
      const key = decoder.member(slot, keyNode, type.args[0] ?? ANY);
      if (decoder.markers.isDeletion(valueNode)) map.delete(key);
      else map.set(key, decoder.member(slot, valueNode, memberType(type, ''), base?.get(key)));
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
