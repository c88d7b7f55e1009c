import type { TDNode } from '../../tree/node.js';
import { getOwn, isObject } from '../../tree/plain.js';
import { memberType } from '../../types/descriptor.js';
import { peek } from '../../types/sample.js';
import type { MergeArray } from '../../types/spec.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { Decoder } from './decoder.js';
import { isShared, save } from './existing.js';
import { empty } from './journal.js';
import type { ReadPlace } from './place.js';

type List = unknown[] | Set<unknown>;

/** Whether a list is merged by key. One in which no item has the key replaces. */
export function mergesByKey(policy: MergeArray, list: TDNode): policy is { key: string } {
  const { children } = list;
  if (!isObject(policy)) return false;
  return (
    children.length === 0 ||
    children.some((item) => item.type === 'map' && item.getChild(policy.key))
  );
}

/**
 * The key by which an item is matched: its text if that is known, else its value, so 0x10 is 16.
 */
export function itemKey(
  id: TDNode | undefined,
  known: ReadonlyMap<unknown, unknown>,
): string | undefined {
  return known.has(id?.text) || id?.value == null ? id?.text : String(id.value);
}

/** Reads an array, a tuple or a Set, and merges it with the one that is there as the rules say. */
export function readList(decoder: Decoder, place: ReadPlace, { cls }: ClassCoding): unknown {
  const { node, type, existing } = place;
  if (node.type !== 'array') return decoder.problems.mismatch(place, 'an array');
  if (type.kind === 'tuple' && !checkLength(decoder, place)) return undefined;
  const policy = policyOf(decoder, place);
  const isList = Array.isArray(existing) || existing instanceof Set;
  const keepsOld =
    isList && place.directive !== '$replace' && (policy === true || mergesByKey(policy, node));
  const old: unknown[] = keepsOld ? [...(existing as List)] : [];
  if (keepsOld) isShared(place, existing);
  const list =
    place.isPinned && isList
      ? (existing as List)
      : cls === Array
        ? []
        : new (cls as ArrayConstructor)();
  return decoder.references.fill(place, list, () => {
    const items = mergesByKey(policy, node)
      ? mergeByKey(decoder, place, old, policy.key)
      : append(decoder, place, old);
    if (list === existing) save(decoder, place, list);
    empty(list);
    if (Array.isArray(list)) for (const item of items) list.push(item);
    else for (const item of items) list.add(item);
  });
}

function policyOf({ mode, settings }: Decoder, { directive, type, field }: ReadPlace): MergeArray {
  if (directive === '$append') return true;
  if (!mode.merges || directive || type.kind === 'tuple') return false;
  return field?.spec.mergeArray ?? settings.mergeArray;
}

function checkLength({ problems }: Decoder, place: ReadPlace): boolean {
  const { args } = place.type;
  const { length } = place.node.children;
  const least = args.findLastIndex((type) => !type.optional) + 1;
  if (length >= least && length <= args.length) return true;
  const expected = least === args.length ? least : `${least} to ${args.length}`;
  problems.report('TYPE', `expected ${expected} items, got ${length}`, place.node);
  return false;
}

function append(decoder: Decoder, place: ReadPlace, items: unknown[]): unknown[] {
  const { children } = place.node;
  for (let i = 0; i < children.length; i++) {
    items.push(decoder.member(place, children[i], memberType(place.type, i)));
  }
  return items;
}

function mergeByKey(decoder: Decoder, place: ReadPlace, items: unknown[], key: string): unknown[] {
  const positions = new Map(items.map((item, index) => [keyOf(decoder, item, key), index]));
  positions.delete(undefined);
  const deleted = new Set<number | undefined>();
  const type = memberType(place.type, 0);
  for (const node of place.node.children) {
    const id = node.type === 'map' ? node.getChild(key) : undefined;
    const name = itemKey(id, positions);
    const index = positions.get(name);
    if (id && decoder.markers.isDeletion(node, 1)) {
      deleted.add(index);
      positions.delete(name);
    } else if (index === undefined) {
      items.push(decoder.member(place, node, type));
    } else {
      items[index] = decoder.member(place, node, type, items[index]);
    }
  }
  return items.filter((_, index) => !deleted.has(index));
}

function keyOf({ registry }: Decoder, item: unknown, name: string): string | undefined {
  if (!isObject(item)) return undefined;
  const { structure, layout } = registry.codingOfValue(item);
  const field = structure === 'instance' ? layout.table.byName.get(name) : undefined;
  const key: unknown =
    item instanceof Map ? item.get(name) : field ? peek(item, field.property) : getOwn(item, name);
  return key == null || isObject(key) ? undefined : (key as string).toString();
}
