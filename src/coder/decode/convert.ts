import { toBigInt } from '../../syntax/literal.js';
import { writeTree } from '../../syntax/stringify.js';
import { STRICT_JSON } from '../../syntax/write-options.js';
import type { TDNode } from '../../tree/node.js';
import type { Class } from '../../types/lineage.js';
import { INTEGER_TEXT } from '../builtin/bigint.js';

const DECIMAL_TEXT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NON_FINITE_TEXT = /^[+-]?(?:Infinity|NaN)$/;
// No double has more digits before its point.
const MOST_DIGITS = 310;

const BOOLEANS = new Map<string, boolean>([
  ...['true', 'yes', 'on', '1'].map((text) => [text, true] as const),
  ...['false', 'no', 'off', '0'].map((text) => [text, false] as const),
]);

/**
 * A node as a string, number or boolean; undefined if it is not exactly one, or for other classes.
 */
export function convert(
  node: TDNode,
  cls: Class | undefined,
): string | number | boolean | undefined {
  const { value } = node;
  if (cls === Number) return typeof value === 'number' ? value : toNumber(node.text ?? '');
  if (cls === Boolean) {
    return typeof value === 'boolean' ? value : BOOLEANS.get(node.text?.toLowerCase() ?? '');
  }
  if (cls !== String) return undefined;
  return node.type === 'simple'
    ? node.text
    : writeTree(node, { ...STRICT_JSON, maxDepth: Infinity });
}

/** Why a node that looks like a number is not one exactly. */
export function numberHint({ text = '' }: TDNode): string | undefined {
  return INTEGER_TEXT.test(text) ? 'it would lose digits, so use a bigint or a string' : undefined;
}

function toNumber(text: string): number | undefined {
  if (INTEGER_TEXT.test(text)) return text.length > MOST_DIGITS ? undefined : exactNumber(text);
  if (NON_FINITE_TEXT.test(text)) return Number(text);
  const number = DECIMAL_TEXT.test(text) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

// An integer survives if the double is that integer, or is printed as it.
function exactNumber(text: string): number | undefined {
  const integer = toBigInt(text);
  const number = integer === 0n && text.startsWith('-') ? -0 : Number(integer);
  const survives =
    Number.isFinite(number) && (BigInt(number) === integer || String(number) === String(integer));
  return survives ? number : undefined;
}
