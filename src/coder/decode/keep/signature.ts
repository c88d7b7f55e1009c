import { unlessRefused } from '../../../errors/error.js';
import { isObject } from '../../../util/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { encodeTree } from '../../encode/document.js';
import { MASKED } from '../../filter/filter.js';
import type { Scope } from '../../filter/scope.js';
import type { Decoding } from '../decoding.js';

/** Whether some data has a mask in it, even as a part of a text. */
export function holdsMask(data: unknown): boolean {
  if (typeof data === 'string') return data.includes(MASKED);
  return isObject(data) && Object.values(data).some(holdsMask);
}

/**
 * Encodes a value and returns the `signatureOf` the result. Undefined if the value cannot be
 * encoded.
 */
export function writtenSignature(
  { compiler: { option } }: Decoding,
  value: unknown,
  type: TypeDescriptor,
  scope: Scope,
): string | undefined {
  return unlessRefused(() => signatureOf(encodeTree(option, value, type, scope).toValue()));
}

/**
 * Plain data as text, whatever the order of its keys. Type names and ids depend on where the value
 * stands, and are left out.
 */
export function signatureOf(data: unknown): string {
  if (!isObject(data)) return typeof data === 'string' ? JSON.stringify(data) : String(data);
  if (Array.isArray(data)) return `[${data.map(signatureOf).join()}]`;
  if ('$value' in data) return signatureOf(data.$value);
  const entries = Object.entries(data).filter(([key]) => key !== '$type' && key !== '$id');
  return `{${entries
    .map((entry) => entry.map(signatureOf).join(':'))
    .sort()
    .join()}}`;
}
