/** The `constructor` that decimal.js and big.js put on each instance, instead of on the prototype. */
export function constructorOnInstance(value: unknown, prototype: object): unknown {
  return Object.hasOwn(prototype, 'constructor')
    ? undefined
    : Object.getOwnPropertyDescriptor(value, 'constructor')?.value;
}
