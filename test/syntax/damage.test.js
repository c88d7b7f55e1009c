import { expect } from 'chai';
import fc from 'fast-check';
import { format, JsonexError, parse, parseTree, removeValue, setValue } from 'jsonex';
import { check, failure, tally } from '../support/index.js';

const word = fc.constantFrom('a', 'b', 'name', 'x y', 'socket.io');
const { value: data } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.nat(99),
    fc.boolean(),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(word, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const record = fc.dictionary(word, data, { minKeys: 2, maxKeys: 4, noNullPrototype: true });
const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    return error;
  }
}

function rewrite(text, action, pick, value, options) {
  if (action === 'format') return format(text, { ...options, width: pick % 100 });
  const nodes = nodesOf(parseTree(text));
  const { path, type } = nodes[pick % nodes.length];
  if (action === 'remove') return removeValue(text, path, options);
  const end = action === 'add' && type !== 'simple' ? [type === 'map' ? 'new' : '-'] : [];
  return setValue(text, [...path, ...end], value, options);
}

describe('a file with one typo', () => {
  const action = fc.constantFrom('format', 'format', 'set', 'add', 'remove');

  it('is never taken further from its dialect', () => {
    const reached = tally();
    const dialects = fc.constantFrom('json', 'jsonc', 'json5', 'jsonl');
    const typo = fc.constantFrom('', '', ',', ',', '"', "'", '\n', '#', 'x', ':', '+');
    check(
      fc.property(
        dialects,
        record,
        fc.nat(),
        typo,
        action,
        fc.nat(),
        data,
        (dialect, original, place, char, doing, pick, value) => {
          const valid =
            dialect === 'jsonl'
              ? `${JSON.stringify(original)}\n`.repeat(2)
              : JSON.stringify(original, null, 2);
          // Most typos elsewhere fall inside a string or into indentation.
          const places = [...valid.matchAll(char ? /[\n,:\]}\d]/g : /[,"\n:e]/g)];
          const { index } = places[place % places.length];
          const text = valid.slice(0, index) + char + valid.slice(index + Number(char === ''));
          const errorsIn = (each) =>
            attempt(() => void parse(each, { dialect }))?.issues.length ?? 0;
          const result = attempt(() => rewrite(text, doing, pick, value, { file: `a.${dialect}` }));
          if (result instanceof JsonexError) return reached.note('refused');
          expect(errorsIn(result), `${text}\n${result}`).to.be.at.most(errorsIn(text));
          if (doing === 'format') expect(parse(result)).to.eql(parse(text));
          if (errorsIn(text) > 0) reached.note(dialect, doing);
        },
      ),
      2500,
    );
    reached.expectEach(
      ['refused', 'json', 'jsonc', 'json5', 'jsonl', 'format', 'set', 'add', 'remove'],
      15,
    );
  });

  it('gets its missing comma, and loses a trailing one', () => {
    const valid = '{\n  "a": 1,\n  "b": [\n    1\n  ],\n  "c": {\n    "d": 1\n  }\n}\n';
    for (const text of [valid.replace(',', ''), valid.replace('}\n}', '},\n}')]) {
      expect(format(text, { file: 'package.json' })).to.equal(valid);
    }
  });

  it('keeps its records one to a line', () => {
    const long = 'x'.repeat(200);
    const text = `{"a":NaN,"b":"${long}"}\n// c\n{"a":/* c */1}\n`;
    expect(format(text, { file: 'a.jsonl' })).to.equal(
      `{ "a": NaN, "b": "${long}" }\n// c\n{"a":/* c */1}\n`,
    );
  });

  it('is refused with the place of the typo if a rewrite would add errors', () => {
    failure(
      () => setValue('"a": 1\n"b": 2', 'c', 3, { file: 'a.json' }),
      'SYNTAX',
      'a.json:1:1: JSON needs { }',
    );
  });
});

describe('an edit of a formatted text', () => {
  it('leaves it formatted', () => {
    const reached = tally();
    check(
      fc.property(
        record,
        fc.constantFrom(0, 2, 4, '\t'),
        fc.constantFrom('set', 'add', 'remove'),
        fc.nat(),
        data,
        (original, indent, doing, pick, value) => {
          const style = { keepIndent: true };
          const result = attempt(() =>
            rewrite(format(JSON.stringify(original, null, indent), style), doing, pick, value, {}),
          );
          if (result instanceof JsonexError) return;
          expect(format(result, style)).to.equal(result);
          reached.note(doing);
        },
      ),
      500,
    );
    reached.expectEach(['set', 'add', 'remove'], 50);
    expect(removeValue('{\n  "a": 1\n}\n', 'a')).to.equal('{}\n');
  });
});

describe("a path in another tool's syntax", () => {
  const text =
    '{"files": ["a", {"x.y": 1}], "deps": {"socket.io": 1}, "odd[]": {"a\\\\": {"b": 1}}}';
  const after = (path, options) => parse(setValue(text, path, 2, options));

  it('is understood', () => {
    for (const key of ['socket.io', 'lodash.get']) {
      for (const path of [
        `deps[${key}]`,
        `deps."${key}"`,
        `deps.'${key}'`,
        `"deps".${key.replace('.', '\\.')}`,
      ]) {
        expect(after(path).deps, path).to.eql({ 'socket.io': 1, [key]: 2 });
      }
    }
    expect(after('files[]').files).to.eql(['a', { 'x.y': 1 }, 2]);
    expect(after('more[].a').more).to.eql([{ a: 2 }]);
    for (const path of ['files[-1].x.y', 'files.-1[x.y]', '/files/-1/x.y']) {
      expect(after(path).files[1]).to.eql({ 'x.y': 2 });
    }
    expect(after('files.-2', { insert: true }).files[0]).to.equal(2);
    expect(parse(removeValue(text, 'files[-1]')).files).to.eql(['a']);
  });

  it('still finds a key that is spelled so', () => {
    expect(after('odd[].a\\.b')['odd[]']).to.eql({ 'a\\': { b: 2 } });
  });

  it('is otherwise refused, with the right spelling', () => {
    const refusals = {
      '.files': 'write "files"',
      'deps[a': '/deps[a',
      '$.deps.a': 'a["b.c"]',
      'deps[]': 'no list',
      'deps[-1]': 'no list',
      'files[-3]': 'a list of 2',
      'deps."a': 'pointer',
    };
    for (const [path, advice] of Object.entries(refusals)) {
      expect(failure(() => after(path), 'PATH').message, path).to.include(advice);
    }
  });
});
