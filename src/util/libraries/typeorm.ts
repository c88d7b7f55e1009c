// TypeORM keeps the state of a lazy relation `x` in `__x__`, `__has_x__` and `__promise_x__`.

/** The lazy relation whose state a property holds, if the property is named like such state. */
export function lazyRelationOf(property: string): string | undefined {
  return /^__(?:has_|promise_)?(.+)__$/.exec(property)?.[1];
}

/** Whether a getter that has just returned a promise is a lazy relation. */
export function isLazyRelation(entity: object, property: string): boolean {
  return ['promise', 'has'].some((state) => Object.hasOwn(entity, `__${state}_${property}__`));
}

/** Whether a getter is a lazy relation, told by its code, since a call runs a query. It misses a minified TypeORM. */
export function hasLazyGetter(entity: object, property: string): boolean {
  for (let at: object | null = entity; at; at = Reflect.getPrototypeOf(at)) {
    const own = Reflect.getOwnPropertyDescriptor(at, property);
    if (own) return String(own.get).includes('relationLoader');
  }
  return false;
}
