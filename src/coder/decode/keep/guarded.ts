import { hasOwnGetter } from '../../../types/backing.js';
import type { Class } from '../../../types/lineage.js';
import { isMapObject } from '../../../util/builtin-kinds.js';
import { addNew } from '../../../util/collections.js';
import { isObject, isPlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { peek } from '../../../types/members.js';
import { sharedDefaults } from '../../../types/sample.js';
import type { Registry } from '../../registry/registry.js';

/**
 * Gives a new object the guarded fields of the object that it replaces: those with `decode: false`
 * or `ignore`, which no text may reset. It does the same for the defaults that the new object
 * holds. `declared` is the class whose guards hold for a plain object. Returns the properties that
 * could not be set, as those of a frozen object cannot.
 */
export function keepGuarded(
  registry: Registry,
  former: unknown,
  fresh: unknown,
  declared?: Class,
  seen: Set<object> = new Set(),
): string[] {
  if (!isObject(former) || !isObject(fresh) || former === fresh) return [];
  if (sharedDefaults.has(fresh) || !addNew(seen, fresh)) return [];
  const { structure, layout } = registry.codingOfValue(fresh);
  if (isMapObject(fresh) && isMapObject(former)) {
    return [...fresh].flatMap(([key, value]) =>
      keepGuarded(registry, former.get(key), value, undefined, seen),
    );
  }
  const guarding =
    structure === 'instance' ? layout : declared && registry.codingOf(declared).layout;
  const lost: string[] = [];
  if (guarding) {
    const isLookalike = isPlainObject(former) || guarding.spec.isSubset;
    const old = isLookalike ? guarding : registry.codingOfValue(former).layout;
    lost.push(...copyGuarded(old, former, guarding, fresh));
  }
  // Without a sample, nothing says whether other instances share a default.
  if (structure !== 'plain' && (structure !== 'instance' || !layout.sample)) return lost;
  for (const key of Object.keys(fresh)) {
    if (layout.spec.args?.includes(key)) continue;
    const [from, to] = [former, fresh].map(
      (each): unknown => Object.getOwnPropertyDescriptor(each, key)?.value,
    );
    lost.push(...keepGuarded(registry, from, to, undefined, seen));
  }
  return lost;
}

function copyGuarded(
  old: ClassLayout,
  former: object,
  layout: ClassLayout,
  fresh: object,
): string[] {
  const lost: string[] = [];
  if (layout.guarded.length === 0) return lost;
  const accessors = layout.guarded.flatMap(({ access, property }) =>
    access === 'accessor' ? property : [],
  );
  for (const property of [...Object.getOwnPropertyNames(former), ...accessors]) {
    if (
      !old.isGuarded(property) ||
      !layout.isGuarded(property) ||
      layout.roleOf(property) === 'ormState'
    ) {
      continue;
    }
    const value = peek(former, property);
    // A default such as `kind = 'circle'` describes the class, and does not pass to another class.
    const isOfClass =
      old !== layout && Object.is(value, peek(old.sample?.instance ?? {}, property));
    const isUnreadable = value === undefined && !Object.hasOwn(former, property);
    if (isOfClass || isUnreadable || Object.is(value, peek(fresh, property))) continue;
    // A getter of the object itself computes its value, so nothing is lost.
    if (!Reflect.set(fresh, property, value) && !hasOwnGetter(fresh, property)) lost.push(property);
  }
  return lost;
}
