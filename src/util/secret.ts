/** What stands for a value that must not be shown. */
export const MASKED = '[Masked]';

// The ES module and the CommonJS build each have a class of their own, and both may be loaded.
const BRAND: unique symbol = /* @__PURE__ */ Symbol.for('jsonex.Secret');

/**
 * A value that cannot be shown by accident. As text, as JSON, in a log and in `encode`, it is
 * `[Masked]`, and a spread or `structuredClone` copies nothing. Only `reveal` gives the value.
 */
export class Secret<T = string> {
  /** @internal */
  static readonly [BRAND] = true;

  readonly #value: T;

  constructor(value: T) {
    this.#value = value;
  }

  /** @internal */
  static [Symbol.hasInstance](value: unknown): boolean {
    return isSecretClass(this)
      ? isSecret(value)
      : Function.prototype[Symbol.hasInstance].call(this, value);
  }

  /** The value. */
  reveal(): T {
    return this.#value;
  }

  /** `[Masked]`. */
  toString(): string {
    return MASKED;
  }

  /** `[Masked]`. */
  toJSON(): string {
    return MASKED;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return MASKED;
  }
}

/** Whether a class is the `Secret` of some copy of this package. */
export function isSecretClass(cls: object): boolean {
  return Object.hasOwn(cls, BRAND);
}

/** Whether a value is a `Secret` of some copy of this package. */
export function isSecret(value: unknown): value is Secret<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { constructor } = (Object.getPrototypeOf(value) ?? {}) as { constructor?: unknown };
  return typeof constructor === 'function' && BRAND in constructor;
}

/** The value inside a `Secret`, or any other value as it is. */
export function revealed(value: unknown): unknown {
  return isSecret(value) ? value.reveal() : value;
}

/** Why a mask is refused as the value of a new Secret. */
export const MASK_IS_NO_SECRET = 'this is a mask, and no secret; give the real value';
