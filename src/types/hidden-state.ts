import { isNative, lineageOf, type Class } from './lineage.js';

const usesPrivates = new WeakMap<Class, boolean>();

/** Whether a class has `#private` members, which only its constructor can give an instance. */
export function hasHiddenState(cls: Class): boolean {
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
  return Object.getOwnPropertyNames(instance).some((key) => {
    const property = Object.getOwnPropertyDescriptor(instance, key) as PropertyDescriptor;
    return !('value' in property) || typeof property.value === 'function';
  });
}

/**
 * Whether a class is, or extends, one of the engine's that keeps all its state inside, as Promise
 * does.
 */
export function isOpaqueNative(cls: Class): boolean {
  const root = lineageOf(cls).at(-2);
  return root !== undefined && root !== Error && isNative(root);
}
