import type { Class } from '../../types/lineage.js';
import type { DecodeContext, EncodeContext, ICoder } from '../option/icoder.js';

/** A coder for a class that is written as one simple value. `read` gives undefined for bad text. */
export function textCoder<T, C extends Class<T>>(
  cls: C & Class<T>,
  expected: string,
  write: (value: T, context: EncodeContext) => string | number,
  read: (text: string, asked: C, context: DecodeContext, isNumber: boolean) => T | undefined,
): ICoder<T> {
  return {
    getType: () => cls,
    encode: (value, context, target) => target.setValue(write(value, context)),
    decode({ text, value }, type, context) {
      const isNumber = typeof value === 'number';
      const result = text === undefined ? undefined : read(text, type as C, context, isNumber);
      return result ?? context.fail(expected);
    },
  };
}
