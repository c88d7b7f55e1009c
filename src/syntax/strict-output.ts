import { JsonexError } from '../errors/error.js';
import { detailsOf, type TDNode } from '../tree/node.js';
import { checkSettings } from '../errors/setting-rules.js';
import { writeTree } from './stringify.js';
import { STRICT_JSON, WRITE_RULES } from './write-options.js';

const DECIMAL = /^(?:\+|(-))?(\d*)\.?(\d*)(e[+-]?\d+)?$/i;

/** A parsed number as JSON spells it, if its value alone would lose some of the digits. */
export function exactDigits(node: TDNode): string | undefined {
  const parts = typeof node.value === 'number' ? DECIMAL.exec(node.text as string) : null;
  if (!parts) return undefined;
  const [, sign = '', whole, fraction, exponent = ''] = parts;
  const significant = (digits: string): unknown => /[1-9](?:\d*[1-9])?/.exec(digits)?.[0];
  const kept = (node.value as number).toExponential().replace(/\.|e.*/g, '');
  if (significant(kept) === significant(whole + fraction)) return undefined;
  return sign + (whole || '0') + (fraction && `.${fraction}`) + exponent;
}

/** Like `exactDigits`, but throws for a number that strict JSON cannot write, such as NaN. */
export function jsonDigits(node: TDNode): string | undefined {
  const digits = exactDigits(node);
  if (digits || typeof node.value !== 'number' || Number.isFinite(node.value)) return digits;
  const reason = `strict JSON cannot hold ${node.value}; use a string or null`;
  throw new JsonexError('TYPE', reason, detailsOf(node));
}

/** Writes a tree as strict JSON. Numbers keep their digits. */
export function writeStrictJson(root: TDNode, indentFactor = 2): string {
  const options = checkSettings({ ...STRICT_JSON, indentFactor }, WRITE_RULES, 'write option');
  return writeTree(root, { ...options, maxDepth: Infinity }, jsonDigits);
}
