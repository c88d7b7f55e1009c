import type { Builtin } from '../coder/builtin/builtin.js';
import type { CoderSettings } from '../coder/option/settings.js';
import { anyOf, type JSONSchema } from './pieces.js';

const TEXT = { type: 'string' };
const DATE_TIME = { ...TEXT, format: 'date-time' };
// The format has no place for a zone's name, as in `…+01:00[Europe/Paris]`.
const WITH_ZONE_NAME = { ...TEXT, pattern: '^\\d{4}-\\d\\d-\\d\\dT.+\\[.+\\]$' };
const NUMBER = { type: 'number' };
const BIG_INTEGER = { anyOf: [{ type: 'string', pattern: '^-?\\d+$' }, { type: 'integer' }] };

/**
 * The schema of a built-in class. With `isByHand`, it also takes the forms that are only read, such
 * as a number for a date.
 */
export function builtinSchema(
  { name, isList, isForLogs }: Builtin,
  { dateFormat }: CoderSettings,
  isByHand: boolean,
): JSONSchema {
  if (isList) return { type: 'array', items: name.startsWith('Big') ? BIG_INTEGER : NUMBER };
  if (isForLogs || /^(Headers|FormData)$/.test(name)) return { type: 'object' };
  if (/^(ArrayBuffer|Buffer|DataView)$/.test(name)) return { ...TEXT, contentEncoding: 'base64' };
  if (name === 'BigInt') return BIG_INTEGER;
  if (isByHand && /^(Date|DateTime|Duration)$/.test(name)) return anyOf(TEXT, NUMBER);
  if (!/^(Date|DateTime)$/.test(name) || dateFormat) return TEXT;
  if (dateFormat === null) return NUMBER;
  return name === 'DateTime' ? anyOf(DATE_TIME, WITH_ZONE_NAME) : DATE_TIME;
}
