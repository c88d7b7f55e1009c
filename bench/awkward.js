// Input that is within the limits but made to be slow. Each case runs at a tenth of its size and
// then whole, and the growth of its time is printed. With --check, only the outcomes are checked.
import assert from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  exclude,
  format,
  JSONCoder,
  JSONCoderOption,
  parse,
  removeValue,
  setValue,
  stringify,
  t,
} from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { decodeStream } from 'jsonex/stream';
import { DateTime } from 'luxon';

const { decode, decodeTo, encode, clone, toPlain, fromPlain } = JSONCoder;
const LONG = 10_000_000;
const MANY = 100_000;

const folder = mkdtempSync(join(tmpdir(), 'jsonex-awkward-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function config(texts, options) {
  const files = texts.map(
    (text, i) => (writeFileSync(join(folder, `${i}`), text), join(folder, `${i}`)),
  );
  return loadConfig({ files, env: { source: {} }, ...options });
}

function variables(count, nameOf, text = '') {
  const source = Object.fromEntries(Array.from({ length: count }, (_, i) => [nameOf(i), 'x']));
  return config([text], { env: { prefix: 'APP_', source }, onWarning() {} });
}

async function streamed(text, size) {
  function* chunks() {
    for (let i = 0; i < text.length; i += size) yield text.slice(i, i + size);
  }
  for await (const item of decodeStream(chunks())) assert(item !== undefined);
}

const lines = (count, line, separator = '\n') =>
  Array.from({ length: count }, (_, i) => line(i)).join(separator);
const run = (piece, length) => piece.repeat(length / piece.length);
const unfolding = (width) => [1, 2, 3, 4, 5].reduce((inner) => Array(width).fill(inner), 1);
const lenient = { lenient: true };
class Row {
  n = 0;
}

// The name, the size, the work, and the error code if it is to fail.
const CASES = [
  ['a run of quotes', LONG, (n) => parse(run('"', n)), 'SYNTAX'],
  ['a run of quotes, lenient', LONG / 10, (n) => parse(run('"', n), lenient)],
  ['a run of escapes', LONG / 2, (n) => parse(`a: "${run('\\"', n)}"`)],
  ['long strings on one line', LONG, (n) => parse(run("'a string of some length',", n))],
  ['a run of slashes in a value', LONG, (n) => parse(`a: x${run('/', n)}`)],
  ['a run of slashes in a key', LONG, (n) => parse(`%${run('/', n)}: 1`)],
  ['comment openers', LONG / 10, (n) => parse(`{${run('a/*,', n)}*/}`, lenient), 'SYNTAX'],
  ['comments', LONG, (n) => parse(run('/**/', n))],
  ['a run of spaces', LONG, (n) => parse(`a${run(' ', n / 2)}b: c${run(' ', n / 2)}d`)],
  ['a run of digits', LONG, (n) => parse(`a: ${run('1', n)}x`)],
  ['a run of colons', LONG, (n) => parse(`a: x ${run('x:', n)}x`)],
  ['a run of brackets', LONG, (n) => parse(run('[', n)), 'LIMIT'],
  ['open brackets in a value', LONG, (n) => parse(`a: x${run('[', n)}`)],
  ['open brackets and commas', LONG, (n) => parse(run('x[,', n)), 'SYNTAX'],
  ['a run of ${', LONG, (n) => parse(`a: ${run('${', n)}`), 'SYNTAX'],
  ['a run of ${ in a config', LONG, (n) => config([`a: "${run('${', n)}"`]), 'PLACEHOLDER'],
  ['a run of $${ in a config', LONG / 10, (n) => config([`a: "${run('$${', n)}"`])],
  [
    'a long line, converted',
    LONG,
    (n) =>
      decode(
        `[${lines(4, () => `"${run('1', n / 4)} "`, ',')}]`,
        t.tuple(Number, BigInt, Date, Boolean),
      ),
    'TYPE',
  ],
  ['a long line, streamed', LONG, (n) => streamed(`["${run('x,', n)}"]`, 1000)],
  [
    'many items, streamed',
    MANY,
    (n) =>
      streamed(
        lines(n, () => '{a: 1}', ','),
        1000,
      ),
  ],
  ['a long line, formatted', MANY, (n) => format(`{${lines(n, (i) => `k${i}: [x /**/]`, ',')}}`)],
  [
    'many keys, edited',
    MANY,
    (n) =>
      removeValue(
        setValue(
          lines(n, (i) => `k${i}: 1`),
          'a.b',
          1,
        ),
        'k5',
      ),
  ],
  ['many duplicates', MANY, (n) => parse(run('a: 1\n', n * 5), { duplicateKeys: 'array' })],
  ['many duplicates, removed', MANY, (n) => removeValue(`b: 1\n${run('a: 1\n', n * 5)}`, 'a')],
  [
    'many keys, merged',
    MANY,
    (n) =>
      decodeTo(
        lines(n, (i) => `k${i} {$delete: true}`),
        parse(lines(n, (i) => `k${i}: 1`)),
      ),
  ],
  [
    'many items, merged by key',
    MANY,
    (n) =>
      decodeTo(
        lines(n, (i) => `{id: ${i}}`),
        parse(lines(n, (i) => `{id: ${i}}`)),
        { mergeArray: { key: 'id' } },
      ),
  ],
  [
    'many keys, layered and shown',
    MANY,
    (n) => String(config(Array(2).fill(lines(n, (i) => `k${i}: v${i}`)))),
  ],
  [
    'many secrets, shown',
    MANY / 10,
    (n) => String(config([lines(n, (i) => `k${i} { token: secret${i}, a: x }`)])),
  ],
  ['many variables', 10_000, (n) => variables(n, (i) => `APP_K${i}`)],
  ['many nested variables', 10_000, (n) => variables(n, (i) => `APP_A__K${i}__B`, 'a {}')],
  ['many variables of a list', 10_000, (n) => variables(n, (i) => `APP_A__${i}`, 'a: []')],
  ['many placeholders', MANY, (n) => config([`a: 1\n${lines(n, (i) => `k${i}: \${a}`)}`])],
  [
    'a chain of placeholders',
    MANY,
    (n) => config([`${lines(n, (i) => `k${i}: \${k${i + 1}}`)}\nk${n}: 1`]),
    'LIMIT',
  ],
  [
    'many unresolved placeholders',
    MANY,
    (n) => config([lines(n, (i) => `k${i}: \${x}`)]),
    'PLACEHOLDER',
  ],
  [
    'many cycles of placeholders',
    MANY,
    (n) => config([lines(n, (i) => `k${i}: \${k${i}}`)]),
    'PLACEHOLDER',
  ],
  [
    'many references to one object',
    MANY,
    (n) =>
      decode(
        `[${lines(n, () => '1', ',')}],${lines(n, () => '{$ref: /0}')}`,
        t.array(t.array(Number)),
      ),
  ],
  ['a chain of references', MANY, (n) => decode(`${lines(n, (i) => `{$ref: /${i + 1}}`)}\n{}`)],
  [
    'a chain of forward references',
    MANY,
    (n) => decode(`${lines(n, (i) => `{next {$ref: /${i + 1}}}`)}\n{}`),
  ],
  [
    'many shared objects, encoded',
    MANY,
    (n) =>
      encode(
        Array(2)
          .fill(Array.from({ length: n }, () => []))
          .flat(),
        { dedupWithRef: true },
      ),
  ],
  ['many objects, cloned', MANY, (n) => clone(Array.from({ length: n }, () => new Row()))],
  [
    'many problems on one line',
    MANY,
    (n) =>
      decode(
        lines(n, () => '{n: x}', ','),
        t.array(Row),
      ),
    'TYPE',
  ],
  [
    'many unknown keys',
    MANY,
    (n) =>
      decode(
        lines(n, (i) => `k${i}: 1`),
        Row,
        { errorOnUnknownProperty: true },
      ),
    'UNKNOWN_PROPERTY',
  ],
  ['half a million problems', 5e5, (n) => decode(`[${run('x,', n * 2)}]`, t.array(Number)), 'TYPE'],
  [
    'bad references under a long key',
    MANY / 5,
    (n) =>
      decode(`${run('k', n * 10)}: [${lines(n, () => '{$ref: x}')}]`, t.any, {
        maxIssues: Infinity,
      }),
    'REFERENCE',
  ],
  [
    'many zone names, each in a long text',
    600,
    (n) => {
      const padding = `, "${run('x', 1e6)}"]`;
      for (let i = 0; i < n; i++) {
        assert.throws(() =>
          decode(
            `['2020-01-31T10:00[Nowhere/Place_number_${i}]'${padding}`,
            t.tuple(DateTime, String),
          ),
        );
        assert.throws(() =>
          decode(`['2020 Nowhere/Other_place_${i}'${padding}`, t.tuple(Date, String), {
            dateFormat: 'yyyy z',
          }),
        );
      }
    },
  ],
  ['a large Buffer', LONG * 4, (n) => decode(encode(Buffer.alloc(n)), Buffer)],
  ['a long typed array', 4.9e6, (n) => decode(encode(new Uint8Array(n)), Uint8Array)],
  [
    'a long typed array, named, shared, cut and cloned',
    4.9e6,
    (n) => {
      for (const option of [{ showType: true, dedupWithRef: true }, { truncate: { items: 9 } }]) {
        toPlain(clone([new Uint8Array(n)]), option);
      }
    },
  ],
  ...Object.entries({
    stringify,
    encode,
    toPlain,
    fromPlain,
    setValue: (value) => setValue('', 'a', value),
  }).map(([name, work]) => [
    `lists that unfold, in ${name}`,
    100,
    (n) => work(unfolding(n + 20)),
    'LIMIT',
  ]),
  [
    'an awkward glob',
    LONG,
    (n) =>
      encode(
        { [run('a', n)]: 1 },
        new JSONCoderOption().addDefaultFilter(exclude(`${run('*a', 60)}*b`)),
      ),
  ],
  [
    'an awkward path',
    MANY / 10,
    (n) =>
      encode(
        parse(run(`${run('{a:', 60)}1${run('}', 20)},`, n * 82)),
        new JSONCoderOption().addDefaultFilter(exclude(`${run('**.a.', 60)}b`)),
      ),
  ],
];

async function time(name, work, size, expected) {
  const start = performance.now();
  const error = await Promise.resolve(size)
    .then(work)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  assert.strictEqual(
    error && (error.code ?? error),
    expected,
    `${name}: ${error?.message.slice(0, 300)}`,
  );
  return performance.now() - start;
}

const isCheck = process.argv.includes('--check');
if (!isCheck) console.log('| Input | Time | Growth from a tenth |\n| --- | --- | --- |');
for (const [name, size, work, code] of CASES) {
  const tenth = isCheck
    ? 0
    : Math.min(await time(name, work, size / 10, code), await time(name, work, size / 10, code));
  const whole = await time(name, work, size, code);
  console.log(
    isCheck ? name : `| ${name} | ${whole.toFixed(0)} ms | ${(whole / tenth).toFixed(1)}x |`,
  );
}
