// Mutates the fixtures and checks every result: npm run fuzz -- [--seconds 600 | --runs 2000]
// [--seed 1]
import assert from 'node:assert';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import JSON5 from 'json5';
import {
  format,
  JSONCoder,
  JsonexError,
  parse,
  parseTree,
  removeValue,
  setValue,
  stringify,
} from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { decodeStream } from 'jsonex/stream';

const text = { type: 'string' };
const { values } = parseArgs({ options: { seconds: text, runs: text, seed: text } });
const { runs = Infinity, seconds = values.runs ? Infinity : 60, seed = Date.now() % 1e9 } = values;

let state = Number(seed) + 1;
const random = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (items) => items[random(items.length)];

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');
const files = readdirSync(new URL('../fixtures', import.meta.url))
  .filter((name) => name.endsWith('.jsonex'))
  .map(fixture);
const cases = JSON.parse(fixture('syntax-cases.json'));
const data = [
  ...cases.map(({ value }) => value ?? null),
  ...files.map((each) => parse(each, { bigIntegers: 'number' })),
];
const SEEDS = [
  ...cases.map((each) => each.text),
  ...files.flatMap((each) => Array(8).fill(each)),
  ...data.flatMap((value) => [JSON.stringify(value), JSON5.stringify(value, null, 1)]),
];
const PIECES = [
  ...'{}[]:,"\'`\\/*#$=+-. \n\r\t\v\0\u00a0\u2028\ufeff\ud800“é09exu',
  ...[
    '//',
    '/*',
    '*/',
    '${',
    '$${',
    ':-',
    '\r\n',
    '\\u',
    '\\\n',
    'true',
    'null',
    'NaN',
    '0x',
    '1e9',
    '9007199254740993',
    '__proto__',
  ],
  ...[
    '$ref',
    '$id',
    '$type',
    '$value',
    '$delete: true',
    '$replace',
    '$append',
    '"#1"',
    '"../"',
    '${db}',
    '${port}',
  ],
];

function mutate(source) {
  for (let count = 1 + random(3); count > 0; count--) {
    const start = random(source.length + 1);
    const other = pick(SEEDS);
    const from = random(other.length + 1);
    const inserted = pick(['', pick(PIECES), pick(PIECES), other.slice(from, from + random(30))]);
    source =
      source.slice(0, start) + inserted + source.slice(start + pick([0, 0, 1, 1, random(20)]));
  }
  return source;
}

// A result, or a JsonexError of ours: one with a cause stands for a crash.
function attempt(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof JsonexError) || error.code === 'CALLBACK') throw error;
    return { error };
  }
}

function checkParse(source, options) {
  const result = attempt(() => parse(source, options));
  const viaTree = attempt(() => parseTree(source, options).toValue());
  assert.deepStrictEqual(
    [result.value, result.error?.message],
    [viaTree.value, viaTree.error?.message],
  );
  if (result.error) {
    const { line, column } = result.error;
    assert(
      column >= 1 && column <= source.split(/\r\n?|\n/)[line - 1]?.length + 1,
      'the position is outside the text',
    );
  }
  return result;
}

function checkPeers(source) {
  for (const peer of [JSON, JSON5]) {
    let expected;
    try {
      expected = peer.parse(source);
    } catch {
      continue;
    }
    assert.deepStrictEqual(parse(source, { bigIntegers: 'number' }), expected);
  }
}

function checkRewrites(source, value) {
  const formatted = format(source);
  assert.deepStrictEqual(parse(formatted), value);
  assert.strictEqual(format(formatted), formatted);
  assert.deepStrictEqual(parse(stringify(value)), value);
  const tree = parseTree(source);
  let node = tree;
  while (node.children.length > 0 && random(4) > 0) node = pick(node.children);
  const removes = node.parent && random(2) === 0;
  const path =
    removes || node.type === 'simple'
      ? node.path
      : [...node.path, node.type === 'map' ? 'new' : '-'];
  const edited = attempt(() => (removes ? removeValue(source, path) : setValue(source, path, 1)));
  if (edited.error) return assert.match(edited.error.message, /quote that value first/);
  if (removes) node.parent.removeChild(node.key);
  else {
    (node.type === 'simple'
      ? node
      : node.createChild(node.type === 'map' ? 'new' : undefined)
    ).setValue(1);
  }
  assert.deepStrictEqual(parse(edited.value), tree.toValue());
}

async function streamed(chunks) {
  const items = [];
  try {
    for await (const item of decodeStream(chunks, undefined, { metaKeys: false })) items.push(item);
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    items.push(error.message);
  }
  return items;
}

class Db {
  url = '';
  hosts = ['h'];
  password = '';
}
class Service {
  name = '';
  version = '';
  port = 0;
  debug = false;
  budget = 0n;
  at = new Date(0);
  db = new Db();
  routes = [];
  limits = new Map();
}

const folder = mkdtempSync(join(tmpdir(), 'jsonex-fuzz-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function checkCoder(source) {
  attempt(() => JSONCoder.encode(JSONCoder.decode(source)));
  const target = new Service();
  if (attempt(() => JSONCoder.decodeTo(source, target)).error) {
    assert.deepStrictEqual(target, new Service());
  }
  if (random(10) > 0) return;
  const layers = [pick(files), source].map(
    (each, i) => (writeFileSync(join(folder, `${i}`), each), join(folder, `${i}`)),
  );
  const { value: config } = attempt(() =>
    loadConfig({ files: layers, env: { source: {} }, type: pick([Service, undefined]) }),
  );
  attempt(() => [String(config), config?.explain('')]);
}

// json5 warns of line separators in strings, and we of much that the fuzzer makes.
process.removeAllListeners('warning');
console.warn = () => {};

let count = 0;
let accepted = 0;
for (const end = Date.now() + seconds * 1000; count < runs && Date.now() < end; count++) {
  const source = mutate(pick(SEEDS));
  try {
    const { value, error } = checkParse(source);
    checkParse(source, { lenient: true });
    checkPeers(source);
    const bytes = Buffer.from(source, pick(['utf8', 'utf16le', 'latin1']));
    attempt(() => parse(bytes));
    assert.deepStrictEqual(await streamed(source.match(/[^]{1,7}/g) ?? []), await streamed(source));
    if (error) continue;
    accepted++;
    checkRewrites(source, value);
    checkCoder(source);
  } catch (error) {
    console.error(`Seed ${seed}, input ${count}: ${JSON.stringify(source)}`);
    throw error;
  }
}
console.log(`Seed ${seed}: ${count} inputs, ${accepted} of them valid, no fault.`);
