import { countDigits, toBigInt } from '../../syntax/literal.js';
import { DEFAULT_LIMITS, limitError } from '../../errors/limits.js';
import { isSpelled, type TDNode } from '../../tree/node.js';
import type { ICoder } from '../option/icoder.js';
import type { CoderSettings } from '../option/settings.js';

/** Text that is an integer. Unlike a literal, it may have leading zeros. */
export const INTEGER_TEXT = /^[+-]?(?:\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

/** The message for a number that `hasLostDigits`, where a bigint or a string is wanted. */
export const LOST_DIGITS = 'a number beyond 2^53 may have lost digits, so give it as a string';

/** Whether a number is too large to be exact, and no text says how it was written. */
export function hasLostDigits(value: number, node: TDNode | undefined): boolean {
  return Number.isInteger(value) && !Number.isSafeInteger(value) && !(node && isSpelled(node));
}

/** Reads a safe integer, or decimal digits that are within `maxIntegerDigits`. */
export function readUsualBigInt(
  value: unknown,
  _: unknown,
  settings: CoderSettings,
): bigint | undefined {
  const { maxIntegerDigits = DEFAULT_LIMITS.maxIntegerDigits } = settings;
  const isDecimal =
    typeof value === 'string' && value.length <= maxIntegerDigits && /^-?\d+$/.test(value);
  return isDecimal || Number.isSafeInteger(value) ? BigInt(value as string) : undefined;
}

/** Writes a bigint as a string, so that readers of plain JSON keep its digits. */
export const bigIntCoder: ICoder<bigint> = {
  getType: () => BigInt,
  encode: (value, _, target) => target.setValue(String(value)),
  decode(node, _, context) {
    const { value } = node;
    if (typeof value === 'bigint') return value;
    if (Number.isSafeInteger(value)) return BigInt(value as number);
    if (typeof value === 'number' && hasLostDigits(value, node)) {
      return context.fail('an integer', LOST_DIGITS);
    }
    const { text = '' } = node;
    if (!INTEGER_TEXT.test(text)) return context.fail('an integer');
    const { maxIntegerDigits } = context.settings;
    if (countDigits(text) <= maxIntegerDigits) return toBigInt(text);
    throw limitError('maxIntegerDigits', maxIntegerDigits, 'this integer is too long');
  },
};
