import fc from 'fast-check';

const PIECES = [
  ...'"\'`\\${}[],:#/*= \n\r\t\0\u2028\ufeff\ud800é😀a1',
  'true',
  'null',
  '${',
  '//',
  '1e5',
];

/** Strings full of what the syntax gives a meaning. */
export const text = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join('')),
  fc.string({ unit: 'binary', maxLength: 5 }),
);

/** Keys, among them those that objects and the coder treat specially. */
export const key = fc.oneof(
  text,
  fc.constantFrom(
    'a',
    'b',
    'c',
    '__proto__',
    'constructor',
    'toString',
    '0',
    '$ref',
    '$$id',
    '$type',
    '$value',
    'a/b',
    '~0',
    'a.b',
  ),
);

/** Plain data built from some simple values. */
export function dataOf(simple, keys = key) {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      simple,
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }));
  return value;
}

const safeNumber = fc
  .double({ noNaN: true, noDefaultInfinity: true })
  .filter((n) => Math.abs(n) < 2 ** 53 || Math.abs(n) >= 1e21);

/** Data that JSON.stringify writes in a way that means the same in JSONEX. */
export const json = dataOf(
  fc.oneof(
    text,
    fc.integer(),
    safeNumber.map((n) => n + 0),
    fc.constantFrom(true, false, null),
  ),
);

/** Any data that JSONEX can hold. */
export const data = dataOf(
  fc.oneof(
    text,
    fc.integer(),
    fc.double(),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 90n }),
    fc.constantFrom(true, false, null, -0, 2 ** 53, 1e20, -(2n ** 64n)),
  ),
);

/** Any combination of write options. */
export const writeOptions = fc.record(
  {
    indentFactor: fc.constantFrom(0, 1, 4),
    quoteChar: fc.constantFrom('"', "'", '`', 'auto'),
    alwaysQuoteName: fc.boolean(),
    trailingComma: fc.boolean(),
    omitRootBrackets: fc.boolean(),
  },
  { requiredKeys: [] },
);
