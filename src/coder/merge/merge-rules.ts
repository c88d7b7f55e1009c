import { isObject } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import type { MergeArray } from '../../types/spec.js';
import type { Written } from '../data/written.js';
import type { ResolvedSettings } from '../option/settings.js';

// How a new value is merged into an old one. `decodeTo` and config's layers share these rules.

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

/** What `planListChange` needs to know of a list that merges by a key. */
export interface KeyedList<W> {
  /** The key of a new item, if the item has one. */
  keyIn(item: W): W | undefined;
  /** The identities that a new item's key may mean, the likeliest first. */
  identitiesOf(key: W): string[];
  oldIdentities(): (string | undefined)[];
}

/**
 * Plans how a list changes the old one. Undefined if it replaces the old list, as it does when no
 * item has the merge key.
 */
export function planListChange<W extends Written<W>>(
  list: W,
  policy: MergeArray,
  { metaKeys }: ResolvedSettings,
  keyedBy: (key: string) => KeyedList<W>,
): ListChange | undefined {
  if (!isObject(policy)) return policy ? APPENDING : undefined;
  const keyed = keyedBy(policy.key);
  const items = list.children;
  const keys = items.map((item) => keyed.keyIn(item));
  if (keys.length > 0 && !keys.some(Boolean)) return undefined;

  const positions = new Map(keyed.oldIdentities().map((identity, index) => [identity, index]));
  positions.delete(undefined);
  const removed = new Set<number | undefined>();
  const targets = keys.map((key, i) => {
    if (!key) return undefined;
    const identity = keyed.identitiesOf(key).find((each) => positions.has(each));
    if (!metaKeys || !isDeletion(items[i], 1)) return positions.get(identity);
    removed.add(positions.get(identity));
    positions.delete(identity);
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
