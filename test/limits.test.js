import { join } from 'node:path';
import { expect } from 'chai';
import {
  defineType,
  format,
  JSONCoder,
  JSONCoderOption,
  parse,
  parseTree,
  removeValue,
  setValue,
  stringify,
  t,
  TDNode,
} from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toStandardSchema } from 'jsonex/schema';
import { decodeStream } from 'jsonex/stream';
import { load } from './config/support.js';
import { failure, folderWith } from './support/index.js';

const { encode, decode, decodeTo, toPlain, fromPlain } = JSONCoder;
const brackets = (depth) => '['.repeat(depth) + ']'.repeat(depth);

function nested(depth) {
  let value = [];
  while (--depth > 0) value = [value];
  return value;
}

describe('limits', () => {
  it('maxDepth is 128 for reading and writing alike', () => {
    expect(decode(encode(parse(brackets(128))))).to.eql(parse(stringify(nested(128))));
    for (const work of [
      () => parse(brackets(129)),
      () => parseTree(`a: ${brackets(128)}`),
      () => format(brackets(129)),
      () => decode(brackets(129)),
      () => stringify(nested(129)),
      () => encode(nested(129)),
    ]) {
      failure(work, 'LIMIT', 'maxDepth is 128');
    }
    expect(failure(() => parse(brackets(129))).column).to.equal(129);
    expect(
      encode(decode(brackets(200), t.any, { maxDepth: 200 }), { json: { maxDepth: 200 } }),
    ).to.equal(brackets(200));
  });

  it('a raised maxDepth never overflows the stack', () => {
    const limit = { maxDepth: Infinity };
    const [text, value, root] = [brackets(1e5), nested(1e5), new TDNode()];
    for (let at = root, i = 0; i < 1e5; i++) at = at.createChild('a');
    for (const work of [
      () => parse(text, limit),
      () => parseTree(text, limit),
      () => format(text, limit),
      () => setValue(text, '0', 1, limit),
      () => removeValue(text, '0', limit),
      () => setValue('{}', Array(1e5).fill('a'), 1, limit),
      () => stringify(value, limit),
      () => stringify(root, limit),
      () => root.toValue(),
      () => decode(root),
      () => decodeTo(root, {}),
      () => fromPlain(value),
      () => encode(value, limit),
      () => toPlain(value, limit),
      () => load([`a: ${text}`], { option: limit }),
      () => load([], { overrides: { value }, option: limit }),
    ]) {
      failure(work, 'LIMIT', 'maxDepth');
    }
    expect(parse('[[1]] ')).to.eql([[1]]);
  });

  it('maxInputLength and maxIntegerDigits bound what is read', () => {
    failure(() => parse('[1, 2]', { maxInputLength: 5 }), 'LIMIT', 'maxInputLength is 5');
    failure(
      () => load(['a: 123'], { option: { maxInputLength: 5 } }),
      'LIMIT',
      /0: .*maxInputLength/,
    );
    failure(() => parse('9'.repeat(4097)), 'LIMIT', /^1:1: .*maxIntegerDigits is 4096/);
    failure(() => decode(`"${'9'.repeat(4097)}"`, BigInt), 'LIMIT', 'maxIntegerDigits');
    expect(parse('9'.repeat(5000), { maxIntegerDigits: 5000 })).to.equal(10n ** 5000n - 1n);
  });

  it('maxObjects and maxValues stop a graph that unfolds', () => {
    let graph = [1, 2, 3];
    for (let i = 0; i < 60; i++) graph = [graph, graph];
    failure(() => encode(graph), 'LIMIT', /dedupWithRef.*maxObjects is 1000000/);
    failure(() => toPlain(graph, { maxValues: 1000 }), 'LIMIT', 'maxValues is 1000');
    failure(() => stringify(graph), 'LIMIT', 'maxObjects is 1000000');
    failure(() => stringify(graph, { maxValues: 9 }), 'LIMIT', 'maxValues is 9');
    failure(() => fromPlain(graph, t.any, { maxObjects: 9 }), 'LIMIT', 'maxObjects is 9');
    failure(
      () => load([], { overrides: { graph }, option: { maxObjects: 99 } }),
      'LIMIT',
      'maxObjects is 99',
    );
    expect(encode(graph, { dedupWithRef: true })).to.have.length.below(10_000);
  });

  it('maxExpansion stops placeholders that multiply, as text or as objects', () => {
    const lines = (spell) =>
      ['a0: lol', ...Array.from({ length: 40 }, (_, i) => `a${i + 1}: ${spell(`\${a${i}}`)}`)].join(
        '\n',
      );
    failure(() => load([lines((name) => name + name)]), 'LIMIT', 'maxExpansion is 4194304');
    failure(
      () => load([lines((name) => `[${name}, ${name}]`)], { maxExpansion: 10_000 }),
      'LIMIT',
      'maxExpansion is 10000',
    );
    failure(() => load([`a: ${'${x:-'.repeat(200)}${'}'.repeat(200)}`]), 'LIMIT', 'maxDepth');
    failure(
      () => load([], { variables: { [`APP_${'A__'.repeat(200)}A`]: '1' } }),
      'LIMIT',
      'maxDepth',
    );
  });

  it('maxExtends bounds a chain of files', () => {
    const folder = folderWith(
      Object.fromEntries(
        Array.from({ length: 260 }, (_, i) => [`f${i}`, i < 259 ? `$extends: f${i + 1}` : 'a: 1']),
      ),
    );
    failure(() => loadConfig({ files: [join(folder, 'f0')] }), 'LIMIT', 'maxExtends is 256');
    expect(loadConfig({ files: [join(folder, 'f0')], maxExtends: 259 }).value).to.eql({ a: 1 });
  });

  it('a message lists 100 problems, and issues has them all', () => {
    const error = failure(
      () => decode('x,'.repeat(150), t.array(Number), new JSONCoderOption()),
      'TYPE',
      /\n… and 50 more/,
    );
    expect(error.issues).to.have.length(150);
  });

  it('maxIssues ends the search for problems, and the message says so', async () => {
    const text = 'x,'.repeat(1500);
    const { issues } = failure(() => decode(text, t.array(Number)), 'TYPE', 'maxIssues is 1000');
    expect(issues).to.have.length(1000);
    expect(issues[999].frame).to.include('^');
    const all = failure(() => decode(text, t.array(Number), { maxIssues: 1500 }), 'TYPE');
    expect(all.issues).to.have.length(1500);
    expect(all.message).not.to.include('maxIssues');
    const target = { n: 1, bytes: Uint8Array.of(1) };
    failure(
      () => decodeTo(`n: 2, bytes: [${text}]`, target, { maxIssues: 2 }),
      'TYPE',
      'maxIssues is 2',
    );
    expect(target.n).to.equal(1);
    failure(
      () => load(['a: ${x}, b: ${y}'], { option: { maxIssues: 1 } }),
      'PLACEHOLDER',
      'maxIssues is 1',
    );
    const items = decodeStream(`[[${text}]]`, t.array(Number), { maxIssues: 3 });
    expect((await items.next().catch((error) => error)).message).to.include('maxIssues is 3');
  });
});

describe('maxDepth of data that is already parsed', () => {
  class Tree {
    next = null;
  }
  defineType(Tree, { fields: { next: t.nullable(Tree) } });
  const chain = (depth) => ({ next: depth > 1 ? chain(depth - 1) : null });
  const treeOf = (value) => new TDNode().setValue(value);
  const target = () => fromPlain(chain(200), Tree, { maxDepth: 200 });
  const ROUTES = {
    fromPlain,
    'fromPlain of a tree': (value, ...rest) => fromPlain(treeOf(value), ...rest),
    fromPlainTo: (value, type, option) => JSONCoder.fromPlainTo(value, target(), option),
    'decode of a tree': (value, ...rest) => decode(treeOf(value), ...rest),
    'decodeTo of a tree': (value, type, option) => decodeTo(treeOf(value), target(), option),
  };

  for (const [name, read] of Object.entries(ROUTES)) {
    it(`bounds ${name} as it bounds text`, () => {
      for (const type of [t.any, t.json, t.record(t.json), Tree]) {
        read(chain(128), type);
        failure(() => read(chain(129), type), 'LIMIT', 'maxDepth is 128');
        read(chain(200), type, { maxDepth: 200 });
        const { path } = failure(() => read(chain(3), type, { maxDepth: 2 }), 'LIMIT');
        expect(path).to.eql(['next', 'next']);
      }
    });
  }

  it('counts the levels above and inside a Set', () => {
    const read = (maxDepth) =>
      fromPlain([new Set([nested(2)])], t.array(t.set(t.json)), { maxDepth });
    expect(read(4)).to.eql([new Set([nested(2)])]);
    failure(() => read(3), 'LIMIT', 'maxDepth is 3');
  });

  it('is an issue of a Standard Schema', () => {
    const { issues } = toStandardSchema(t.json)['~standard'].validate(nested(129));
    expect(issues.map(({ message }) => message)).to.eql(['nested too deeply (maxDepth is 128)']);
  });
});
