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

const space = fc.constantFrom('', '', ' ', '  ', ' /* c1 */ ', '/*c2*/');
const lineEnd = fc.constantFrom(
  '\n',
  '\n  ',
  '\n\n\n',
  ' // c3\n',
  ' # c4, "x"\n',
  '\r\n',
  '\n/* c5\n*/\n',
  '\n\n# c6\n\n',
);
const blank = fc.oneof(space, lineEnd);
const separator = fc.oneof(
  fc.tuple(blank, blank).map(([before, after]) => `${before},${after}`),
  lineEnd,
);
const spelledKey = fc.constantFrom('a', 'b', 'c', '"d"', "'e f'", 'g-h', '0');
const spelledSimple = fc.constantFrom(
  '1',
  '1.10',
  '0x1F',
  'true',
  'null',
  '"s"',
  "'t\\''",
  '`u\n v`',
  'bare text ',
  'http://x/#y ',
  '${a:-1,2} ',
  'x[1,2] ',
);

function spelledEntries(entry) {
  return fc
    .tuple(blank, fc.array(fc.tuple(entry, separator), { maxLength: 3 }), fc.boolean(), blank)
    .map(([first, entries, isTrailing, last]) => {
      const pieces = entries.flat();
      return first + (isTrailing ? pieces : pieces.slice(0, -1)).join('') + last;
    });
}

const spelled = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, spelledSimple, tie('map'), tie('array')),
  member: fc
    .oneof(
      fc.tuple(spelledKey, space, fc.constant(':'), space, tie('value')),
      fc.tuple(spelledKey, fc.constant(' '), tie('map')),
      fc.tuple(spelledKey, blank, fc.constant(':'), lineEnd, tie('array')),
    )
    .map((pieces) => pieces.join('')),
  map: spelledEntries(tie('member')).map((body) => `{${body}}`),
  array: spelledEntries(tie('value')).map((body) => `[${body}]`),
}));

/** One value as people write it. */
export const spelledValue = spelled.value;

/** Valid documents as people write them, with comments, duplicates and commas in every odd place. */
export const document = fc.oneof(
  fc.tuple(blank, spelled.map, blank).map((pieces) => pieces.join('')),
  fc.tuple(blank, spelled.array, blank).map((pieces) => pieces.join('')),
  spelledEntries(spelled.member),
  spelledEntries(fc.oneof(spelled.map, fc.constantFrom('1', '"s"'))),
);

/** The comments of such a document. */
export function commentsOf(source) {
  return source.match(/c\d/g) ?? [];
}
