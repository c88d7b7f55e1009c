import { isObject } from '../util/plain.js';
import type { ClassLayout } from './class-layout.js';
import { isNative, isSubclass, type Class } from './lineage.js';

/** The advice for a class that can only be made through its constructor. */
export const DECLARE_ARGS = 'declare its args in defineType';

/** An instance whose constructor has not run. An error is still a real Error. */
export function bareInstance(cls: Class): object {
  if (!isSubclass(cls, Error)) return Object.create(cls.prototype as object) as object;
  return Reflect.construct(Error, [], cls as ErrorConstructor);
}

/** Makes an instance in the way that its spec says. Throws what a constructor or factory throws. */
export function instantiate({ cls, spec }: ClassLayout, args: readonly unknown[]): object {
  const { create } = spec;
  if (create === 'bare' && !spec.args) return bareInstance(cls);
  if (typeof create !== 'function') {
    // Node aborts the process if one of its internal handles is constructed with other arguments.
    if (!spec.args && isNative(cls) && Reflect.get(globalThis, cls.name) !== cls) {
      throw new TypeError('a native class is never constructed');
    }
    if (args.length === 0) return new (cls as ObjectConstructor)();
    return Reflect.construct(cls as ObjectConstructor, args) as object;
  }
  const instance = create(...(args as never[]));
  if (!isObject(instance)) throw new TypeError('create returned no object');
  return instance;
}
