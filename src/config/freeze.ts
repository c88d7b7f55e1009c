import type { ResolvedOption } from '../coder/for-config.js';
import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import { isEventLoopHandle } from '../util/libraries/node.js';
import { isObject } from '../util/plain.js';
import { isSecret, Secret } from '../util/secret.js';
import { isOpaqueNative } from '../types/hidden-state.js';
import type { Class } from '../types/lineage.js';
import { sharedDefaults } from '../types/sample.js';

/**
 * Freezes a config's value and all that it holds. What the config does not own alone is left as it
 * is: an instance that is a shared default, such as a logger, and a live handle. So is a built-in
 * value, since a Date ignores freezing and Luxon's classes break under it.
 */
export function freezeDeeply(registry: ResolvedOption['registry'], root: unknown): unknown {
  const frozen = new Map<object, object>();
  const freeze = (value: unknown, isInShared: boolean): unknown => {
    if (!isObject(value)) return value;
    if (frozen.has(value)) return frozen.get(value);
    const { cls, structure } = registry.codingOfValue(value);
    const isShared = isInShared || sharedDefaults.has(value);
    // Nothing tells whether the program shares what a Secret holds.
    if (isSecret(value) && isObject(value.reveal())) {
      return frozen.set(value, new Secret(freeze(value.reveal(), true))).get(value);
    }
    const isForeign = structure === 'instance' && (isEventLoopHandle(cls) || isOpaqueNative(cls));
    // Shared plain data is copied, so that the program's own constant stays as it was.
    const own = isShared ? copyOf(value, cls) : value;
    if (!own || structure === 'value' || isForeign) return value;
    frozen.set(value, own);
    const inner = (member: unknown): unknown => freeze(member, isShared);
    if (isMapObject(own)) for (const [key, member] of own) own.set(key, inner(member));
    else if (isSetObject(own)) for (const member of isShared ? [] : own) inner(member);
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(own))) {
      if (isObject(property.value)) {
        Reflect.defineProperty(own, key, { value: inner(property.value) });
      }
    }
    // Freezing does not reach the entries of a Map or a Set.
    const mutators =
      structure === 'map' || structure === 'set' ? ['set', 'add', 'delete', 'clear'] : [];
    for (const name of mutators.filter((each) => each in own)) {
      Reflect.defineProperty(own, name, { value: refuse });
    }
    return Object.freeze(own);
  };
  return freeze(root, false);
}

function copyOf(value: object, cls: Class): object | undefined {
  if (cls === Object) return { ...value };
  if (cls === Array) return [...(value as unknown[])];
  return cls === Map || cls === Set
    ? new (cls as SetConstructor)(value as Set<unknown>)
    : undefined;
}

function refuse(): never {
  throw new TypeError('Cannot change a collection of a frozen config');
}
