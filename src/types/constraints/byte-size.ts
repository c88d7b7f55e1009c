import type { Constraint } from './constraint.js';

const PREFIXES = 'kmgtp';

// No flags, so that a JSON Schema can hold the pattern. A bare `M` could mean either base.
const SIZE = /^(\d{1,20})(?:\.(\d{1,20}))? ?(?:([kKmMgGtTpP])([iI])?)?[bB]$/;

/** The constraint of `t.bytes`. */
export const BYTE_SIZE: Constraint<number> = {
  description: 'a size such as 512B, 10MB or 10MiB',
  read(text) {
    const [, whole, fraction = '', prefix, binary] = SIZE.exec(text) ?? [];
    if (whole === undefined) return undefined;
    const power = prefix ? PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
    const scaled = BigInt(whole + fraction) * (binary ? 1024n : 1000n) ** BigInt(power);
    const scale = 10n ** BigInt(fraction.length);
    // A fractional number of bytes is refused later, by `check`.
    return scaled % scale === 0n ? Number(scaled / scale) : NaN;
  },
  check: (bytes) =>
    Number.isSafeInteger(bytes) && bytes >= 0
      ? undefined
      : { rule: 'bytes', expected: 'a whole number of bytes, from 0 to 2^53' },
  schema: () => ({
    anyOf: [
      { type: 'integer', minimum: 0 },
      { type: 'string', pattern: `^\\d+$|${SIZE.source}` },
    ],
  }),
};
