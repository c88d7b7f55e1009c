import { classOf, isNative, lineageOf, type Class } from './lineage.js';

const usesPrivates = new WeakMap<Class, boolean>();

/** Whether an instance has `#private` members, which only its constructor can give it. */
export function hasHiddenState(instance: object): boolean {
  const cls = classOf(instance);
  if (!usesPrivates.has(cls)) {
    // Nothing but a class's source shows `#x`, or what compilers turn it into.
    const sources = lineageOf(cls).map((each) => Function.prototype.toString.call(each));
    usesPrivates.set(
      cls,
      sources.some((source) => /\.#[\w$]|[pP]rivate(Field)?(Get|Set)/.test(source)),
    );
  }
  return usesPrivates.get(cls) as boolean;
}

/** Whether an instance has functions of its own, which are probably bound to it. */
export function hasClosures(instance: object): boolean {
  const properties = Object.values(Object.getOwnPropertyDescriptors(instance));
  return properties.some((each) => !('value' in each) || typeof each.value === 'function');
}

/**
 * Whether a class is, or extends, one of the engine's that keeps all its state inside, as Promise
 * does.
 */
export function isOpaqueNative(cls: Class): boolean {
  const root = lineageOf(cls).at(-2);
  return root !== undefined && root !== Error && isNative(root);
}
