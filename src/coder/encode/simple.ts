import type { SimpleValue } from '../../tree/node.js';

/** A primitive in its written form. NaN, the infinities and bigints become strings. */
export function toSimple(value: unknown): SimpleValue {
  if (isJsonSimple(value)) return value;
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;
}

/** Whether JSON writes a value as the simple value that it is. */
export function isJsonSimple(value: unknown): value is string | number | boolean | null {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}
