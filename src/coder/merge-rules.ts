import type { Key } from '../util/key.js';
import type { NodeType } from '../tree/node.js';
import { isObject } from '../util/plain.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import type { MergeArray } from '../types/spec.js';
import type { ResolvedSettings } from './option/settings.js';

// How a new value is merged into an old one. `decodeTo` and config's layers share these rules.

/** As much of a node as the rules need. Trees and located data both have it. */
export interface Written<W> {
  readonly type: NodeType;
  readonly key?: Key;
  readonly value: unknown;
  readonly text: string | undefined;
  readonly children: readonly W[];
  getChild(key: Key): W | undefined;
}

/** A directive that wraps a value, or what is wrong with one. */
export type Directive<W> = { name: '$replace' | '$append'; body: W } | { misuse: string };

const MISPLACED_DELETE =
  'misplaced $delete; write key: {$delete: true}, alone; in a list that merges by key, beside that key';

/** Whether a value is `{$delete: true}`, with at most some other keys. */
export function isDeletion<W extends Written<W>>(written: W, otherKeys = 0): boolean {
  return written.getChild('$delete')?.value === true && written.children.length <= 1 + otherKeys;
}

/**
 * Finds a `$replace` or `$append` in a map. `$append` needs the old value to be a list, or absent.
 */
export function directiveOf<W extends Written<W>>(
  map: W,
  canAppend: () => boolean,
): Directive<W> | undefined {
  const name = map.getChild('$replace') ? '$replace' : '$append';
  const body = map.getChild(name);
  if (!body) return map.getChild('$delete') && { misuse: MISPLACED_DELETE };
  if (map.children.length > 1) return { misuse: `${name} must be the only key of its object` };
  const fits = name === '$replace' || (body.type === 'array' && canAppend());
  return fits ? { name, body } : { misuse: '$append takes a list, and adds it to a list' };
}

/** How a list without a directive is merged into the old list. */
export function policyOf(
  type: TypeDescriptor,
  field: Field | undefined,
  settings: ResolvedSettings,
): MergeArray {
  return type.kind !== 'tuple' && (field?.spec.mergeArray ?? settings.mergeArray);
}

/** How a new list changes the old items, which keep their order unless they are removed. */
export interface ListChange {
  /**
   * For each new item, the index of the old item that it merges into. An item without an index is
   * appended.
   */
  targets: readonly (number | 'deletion' | undefined)[];
  removed: ReadonlySet<number | undefined>;
}

const APPENDING: ListChange = { targets: [], removed: new Set() };

/**
 * Plans how a list changes the old one. Undefined if it replaces the old list, as it does when no
 * item has the merge key. `oldKeys` gives the text of that key for each old item.
 */
export function planListChange<W extends Written<W>>(
  list: W,
  policy: MergeArray,
  { metaKeys }: ResolvedSettings,
  oldKeys: (key: string) => (string | undefined)[],
): ListChange | undefined {
  if (!isObject(policy)) return policy ? APPENDING : undefined;
  const items = list.children;
  const ids = items.map((item) => (item.type === 'map' ? item.getChild(policy.key) : undefined));
  if (ids.length > 0 && !ids.some(Boolean)) return undefined;
  const keys = oldKeys(policy.key);
  const positions = new Map(keys.map((key, index) => [key, index]));
  positions.delete(undefined);
  // An item is matched by its key's spelling if that is known, as 1.0 may be, else by its value.
  const hasSpellings = keys.some((key = '') => /^[-+.\d]/.test(key) && String(Number(key)) !== key);
  const removed = new Set<number | undefined>();
  const targets = ids.map((id, i) => {
    if (id?.type !== 'simple' || id.value === undefined) return undefined;
    const name = hasSpellings && positions.has(id.text) ? id.text : `${id.value as string}`;
    if (!metaKeys || !isDeletion(items[i], 1)) return positions.get(name);
    removed.add(positions.get(name));
    positions.delete(name);
    return 'deletion' as const;
  });
  return { targets, removed };
}

/**
 * Applies a change to the old items. `merge` combines the new item at an index with its old item,
 * if it has one.
 */
export function applyListChange<T>(
  items: T[],
  count: number,
  { targets, removed }: ListChange = APPENDING,
  merge: (index: number, old: T | undefined, position: number) => T,
): T[] {
  for (let i = 0; i < count; i++) {
    const target = targets[i];
    if (target === undefined) items.push(merge(i, undefined, items.length));
    else if (target !== 'deletion') items[target] = merge(i, items[target], target);
  }
  return removed.size === 0 ? items : items.filter((_, index) => !removed.has(index));
}
