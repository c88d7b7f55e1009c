import type { ResolvedOption } from '../../coder/for-config.js';
import { isOpaqueNative } from '../../types/hidden-state.js';
import { peek } from '../../types/members.js';
import { sharedDefaults } from '../../types/sample.js';
import { isEventLoopHandle } from '../../util/libraries/node.js';
import { isObject } from '../../util/plain.js';

/** Gives a newly made default the state of an earlier one, in place where it can. Returns the value to use. */
export type Restore = (fresh: unknown) => unknown;

const AS_IT_IS: Restore = (fresh) => fresh;

/** Notes the state of a default, which decoding and the program may go on to change. */
export function snapshotOf(
  registry: ResolvedOption['registry'],
  value: unknown,
  seen: Set<unknown> = new Set(),
): Restore {
  // A function belongs to the instance that made it.
  if (typeof value === 'function' || typeof value === 'symbol') return AS_IT_IS;
  if (!isObject(value)) return () => value;
  const { cls, structure, layout } = registry.codingOfValue(value);
  if (structure === 'value' || Object.isFrozen(value)) return () => value;
  const isForeign = structure === 'instance' && (isEventLoopHandle(cls) || isOpaqueNative(cls));
  if (isForeign || sharedDefaults.has(value) || seen.has(value)) return AS_IT_IS;
  seen.add(value);
  const inner = (member: unknown): Restore => snapshotOf(registry, member, seen);
  const accessors =
    structure === 'instance' ? layout.table.all.filter(({ access }) => access === 'accessor') : [];
  const restore =
    structure === 'instance' || structure === 'plain'
      ? ofProperties(
          value,
          accessors.map(({ property }) => property),
          inner,
        )
      : ofItems(value as Collection, inner);
  return (fresh) => {
    const isAlike =
      isObject(fresh) && Object.getPrototypeOf(fresh) === Object.getPrototypeOf(value);
    if (isAlike && fresh !== value) restore(fresh as never);
    return fresh ?? value;
  };
}

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

function ofProperties(
  object: object,
  accessors: readonly string[],
  inner: (member: unknown) => Restore,
): (fresh: object) => void {
  const data = Object.entries(Object.getOwnPropertyDescriptors(object)).flatMap(([key, each]) =>
    each.enumerable && 'value' in each ? key : [],
  );
  const members = [...data, ...accessors].map((key) => [key, inner(peek(object, key))] as const);
  return (fresh) => {
    for (const [key, restore] of members) {
      const made = peek(fresh, key);
      const kept = restore(made);
      if (!Object.is(kept, made)) Reflect.set(fresh, key, kept);
    }
  };
}

// The items of a Map are its pairs.
function ofItems(
  items: Collection,
  inner: (member: unknown) => Restore,
): (fresh: Collection) => void {
  const members = [...items].map(inner);
  return (fresh) => {
    const made: unknown[] = [...fresh];
    const kept = members.map((restore, index) => restore(made[index]));
    if (Array.isArray(fresh)) fresh.length = 0;
    else fresh.clear();
    for (const item of kept) {
      if (Array.isArray(fresh)) fresh.push(item);
      else if ('add' in fresh) fresh.add(item);
      else fresh.set(...(item as [unknown, unknown]));
    }
  };
}
