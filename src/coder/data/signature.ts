import { isObject } from '../../util/plain.js';
import { MASKED } from '../filter/filter.js';

/** Whether some data has a mask in it, even as a part of a text. */
export function holdsMask(data: unknown): boolean {
  if (typeof data === 'string') return data.includes(MASKED);
  return isObject(data) && Object.values(data).some(holdsMask);
}

/** Plain data as text, whatever the order of its keys. */
export function signatureOf(data: unknown): string {
  return sign(data, true);
}

/** Like `signatureOf`, without type names and ids, which depend on where the value stands. */
export function looseSignatureOf(data: unknown): string {
  return sign(data, false);
}

function sign(data: unknown, isExact: boolean): string {
  if (!isObject(data)) return typeof data === 'string' ? JSON.stringify(data) : String(data);
  if (Array.isArray(data)) return `[${data.map((item) => sign(item, isExact)).join()}]`;
  if (!isExact && '$value' in data) return sign(data.$value, isExact);
  const entries = Object.entries(data)
    .filter(([key]) => isExact || (key !== '$type' && key !== '$id'))
    .map(([key, member]) => `${JSON.stringify(key)}:${sign(member, isExact)}`);
  return `{${entries.sort().join()}}`;
}
