import type { TDNode } from '../../tree/node.js';
import { getOwn, isObject } from '../../tree/plain.js';
import { memberType } from '../../types/descriptor.js';
import { peek } from '../../types/sample.js';
import type { MergeArray } from '../../types/spec.js';
import type { Profile } from '../option/profile.js';
import type { Decoder } from './decoder.js';
import { isShared, save } from './existing.js';
import { empty } from './journal.js';
import type { Slot } from './slot.js';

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
export function readList(decoder: Decoder, slot: Slot, { cls }: Profile): unknown {
  const { node, type, existing } = slot;
  if (node.type !== 'array') return decoder.problems.mismatch(slot, 'an array');
  if (type.kind === 'tuple' && !checkLength(decoder, slot)) return undefined;
  const policy = policyOf(decoder, slot);
  const isList = Array.isArray(existing) || existing instanceof Set;
  const keepsOld =
    isList && slot.directive !== '$replace' && (policy === true || mergesByKey(policy, node));
  const old: unknown[] = keepsOld ? [...(existing as List)] : [];
  if (keepsOld) isShared(slot, existing);
  const list =
    slot.isPinned && isList
      ? (existing as List)
      : cls === Array
        ? []
        : new (cls as ArrayConstructor)();
  return decoder.references.fill(slot, list, () => {
    const items = mergesByKey(policy, node)
      ? mergeByKey(decoder, slot, old, policy.key)
      : append(decoder, slot, old);
    if (list === existing) save(decoder, slot, list);
    empty(list);
    if (Array.isArray(list)) for (const item of items) list.push(item);
    else for (const item of items) list.add(item);
  });
}

function policyOf({ mode, settings }: Decoder, { directive, type, field }: Slot): MergeArray {
  if (directive === '$append') return true;
  if (!mode.merges || directive || type.kind === 'tuple') return false;
  return field?.spec.mergeArray ?? settings.mergeArray;
}

function checkLength({ problems }: Decoder, slot: Slot): boolean {
  const { args } = slot.type;
  const { length } = slot.node.children;
  const least = args.findLastIndex((type) => !type.optional) + 1;
  if (length >= least && length <= args.length) return true;
  const expected = least === args.length ? least : `${least} to ${args.length}`;
  problems.report('TYPE', `expected ${expected} items, got ${length}`, slot.node);
  return false;
}

function append(decoder: Decoder, slot: Slot, items: unknown[]): unknown[] {
  const { children } = slot.node;
  for (let i = 0; i < children.length; i++) {
    items.push(decoder.member(slot, children[i], memberType(slot.type, i)));
  }
  return items;
}

function mergeByKey(decoder: Decoder, slot: Slot, items: unknown[], key: string): unknown[] {
  const positions = new Map(items.map((item, index) => [keyOf(decoder, item, key), index]));
  positions.delete(undefined);
  const deleted = new Set<number | undefined>();
  const type = memberType(slot.type, 0);
  for (const node of slot.node.children) {
    const id = node.type === 'map' ? node.getChild(key) : undefined;
    const name = itemKey(id, positions);
    const index = positions.get(name);
    if (id && decoder.markers.isDeletion(node, 1)) {
      deleted.add(index);
      positions.delete(name);
    } else if (index === undefined) {
      items.push(decoder.member(slot, node, type));
    } else {
      items[index] = decoder.member(slot, node, type, items[index]);
    }
  }
  return items.filter((_, index) => !deleted.has(index));
}

function keyOf({ registry }: Decoder, item: unknown, name: string): string | undefined {
  if (!isObject(item)) return undefined;
  const { structure, plan } = registry.profileOfValue(item);
  const field = structure === 'instance' ? plan.table.byName.get(name) : undefined;
  const key: unknown =
    item instanceof Map ? item.get(name) : field ? peek(item, field.property) : getOwn(item, name);
  return key == null || isObject(key) ? undefined : (key as string).toString();
}
