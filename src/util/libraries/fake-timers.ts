// The fake timers of Sinon, Jest and Vitest replace the global Date.

/** The engine's own Date, even if fake timers had replaced the global Date before this was loaded. */
export const REAL_DATE = realDate();

function realDate(): DateConstructor {
  let prototype = Object.getPrototypeOf(new Date(0)) as object;
  while (!Object.hasOwn(prototype, 'getTime')) {
    prototype = Object.getPrototypeOf(prototype) as object;
  }
  return prototype.constructor as DateConstructor;
}

/** Whether a class is the engine's Date, or a fake that stands in for Date. */
export function isDateClass(cls: { prototype: unknown }): boolean {
  const isFake = cls.prototype === Date.prototype || (Object.hasOwn(cls, 'isFake') && 'UTC' in cls);
  return isFake || cls.prototype === REAL_DATE.prototype;
}
