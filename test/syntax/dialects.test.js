import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import JSON5 from 'json5';
import jsonc from 'jsonc-parser';
import { format, JSONCoder, parse, parseTree, removeValue, setValue } from 'jsonex';
import { dataOf, text as awkwardText } from '../support/arbitraries.js';
import { check, failure, suite, tally } from '../support/index.js';

// Each dialect's own parser.
const PARSERS = {
  json: JSON.parse,
  // It logs a warning for a line separator in a string.
  json5: (text) =>
    JSON5.parse(text.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')),
  jsonl: (text) =>
    text
      .split(/\r?\n/)
      .filter((line) => line.trim())
      .map((line) => JSON.parse(line)),
  jsonc(text) {
    const errors = [];
    const value = jsonc.parse(text, errors, { allowTrailingComma: true });
    assert.deepEqual(errors, []);
    return value;
  },
};

const keys = fc.constantFrom('a', 'b', 'a.b', 'c d', '0', '', 'é', 'l·l', 'a[0]');
const values = dataOf(
  fc.oneof(awkwardText, fc.integer(), fc.constantFrom(1.5, 1e21, true, null)),
  keys,
);

// Writes a value with the freedoms of a dialect, as a list of choices says.
function write(dialect, value, choices) {
  let at = 0;
  const pick = (...options) => options[choices[at++ % choices.length] % options.length];
  const isLoose = dialect === 'jsonc' || dialect === 'json5';
  const gap = () =>
    pick(
      '',
      '',
      ' ',
      ...(dialect === 'jsonl' ? [] : ['\n', '\n\t', '\r\n  ']),
      ...(isLoose ? [' // c\n', '/* c\n */', '/* c */'] : []),
    );
  const simple = (each) => (dialect === 'json5' ? pick(JSON, JSON5) : JSON).stringify(each);
  const name = (key) =>
    dialect === 'json5' && /^[a-z]$/.test(key) ? pick(key, simple(key)) : simple(key);
  const spell = (each) => {
    if (typeof each !== 'object' || each === null) return simple(each);
    const isList = Array.isArray(each);
    const entries = Object.entries(each).map(
      ([key, member]) =>
        gap() + (isList ? '' : `${name(key)}${gap()}:${gap()}`) + spell(member) + gap(),
    );
    const last = isLoose && entries.length > 0 ? pick('', ',') : '';
    return `${isList ? '[' : '{'}${entries.join(',')}${last}${gap()}${isList ? ']' : '}'}`;
  };
  return dialect === 'jsonl'
    ? value.map((each) => spell(each) + pick('\n', '\n\n')).join('')
    : gap() + spell(value) + gap();
}

function pathsOf(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  const isList = Array.isArray(value);
  const inner = Object.entries(value).flatMap(([key, each]) =>
    pathsOf(each, [...path, isList ? Number(key) : key]),
  );
  return [path, [...path, isList ? value.length : 'new·key'], ...inner];
}

describe('any edit or format of a text in a dialect', () => {
  for (const [dialect, read] of Object.entries(PARSERS)) {
    it(`stays ${dialect}, with only the asked value changed`, () => {
      const documents = dialect === 'jsonl' ? fc.array(values, { maxLength: 4 }) : values;
      const choices = fc.array(fc.nat(50), { minLength: 7, maxLength: 30 });
      const action = fc.constantFrom('set', 'insert', 'remove', 'format');
      const reached = tally();
      check(
        fc.property(
          documents,
          choices,
          action,
          fc.nat(),
          values,
          (data, chosen, doing, index, value) => {
            reached.note(doing);
            const text = write(dialect, data, chosen);
            // By its name alone, a file's only record is addressed without its index.
            const options =
              index % 2 && dialect !== 'jsonl' ? { file: `a.${dialect}` } : { dialect };
            assert.deepEqual(parse(text, { dialect }), read(text));
            const holder = [structuredClone(data)];
            const paths = pathsOf(data).filter(
              ({ length }) => length > 0 || (doing === 'set' && dialect !== 'jsonl'),
            );
            const path = paths[index % paths.length];
            let result;
            if (doing === 'format' || !path) {
              result = format(text, { ...options, width: index % 60, useTabs: 'keep' });
              expect(format(result, { ...options, width: index % 60, useTabs: 'keep' })).to.equal(
                result,
              );
            } else {
              const owner = [0, ...path].slice(0, -1).reduce((at, key) => at[key], holder);
              const key = path.at(-1) ?? 0;
              const insert = doing === 'insert' && Array.isArray(owner);
              result =
                doing === 'remove'
                  ? removeValue(text, path, options)
                  : setValue(text, path, value, { ...options, insert });
              if (insert) owner.splice(key, 0, value);
              else if (doing !== 'remove') owner[key] = value;
              else if (Array.isArray(owner)) owner.splice(key, 1);
              else delete owner[key];
            }
            assert.deepEqual(read(result), holder[0], result);
          },
        ),
        600,
      );
      reached.expectEach(['set', 'insert', 'remove', 'format'], 50);
    });
  }
});

describe('the dialect option', () => {
  const beyond = [
    ['json', '{"a": flase}', '1:7: JSON has no bare strings'],
    ['json', '{a: 1}', '1:2: JSON needs quotes around this key'],
    ['json', '[1,]', '1:3: JSON has no trailing commas'],
    ['json', '[1 // c\n]', 'JSON has no comments'],
    ['json', '[1\n2]', '1:3: JSON needs a comma here'],
    ['json', '"a": 1', 'needs { } around the top entries'],
    ['json', '{"a" {}}', 'needs a colon here'],
    ['json', '1\n2', '2:1: JSON has one top value'],
    ['json', '1,', 'no comma after a top value'],
    ['json', '', 'needs a value'],
    ['json', '["\\x41"]', 'no such escape'],
    ['json', '["\t"]', 'needs this character escaped'],
    ['json', '[\u00a01]', 'no such space character'],
    ['jsonc', "['a']", 'no strings in these quotes'],
    ['jsonc', '[NaN]', 'no number of this form'],
    ['jsonc', '# c\n1', 'no # comments'],
    ['json5', '[0b1]', 'no number of this form'],
    ['json5', '[`a`]', 'no strings in these quotes'],
    ['json5', '{a-b: 1}', 'needs quotes around this key'],
    ['json5', '"\\u{41}"', 'no such escape'],
    ['jsonl', '{"a":\n1}', 'each record on one line'],
    ['jsonl', '1,\n2', 'no comma after a top value'],
  ];
  for (const [dialect, text, message] of beyond) {
    it(`refuses ${JSON.stringify(text)} as ${dialect}`, () => {
      failure(() => parse(text, { dialect }), 'SYNTAX', message);
      failure(() => JSONCoder.decode(text, undefined, { json: { dialect } }), 'SYNTAX', message);
      if (text) failure(() => format(text, { dialect }), 'SYNTAX', message);
      parse(text, { dialect: 'jsonex' });
    });
  }

  it('gives a list for JSON Lines of any length', () => {
    expect(['', '[1]', '1\n2'].map((text) => parse(text, { dialect: 'jsonl' }))).to.eql([
      [],
      [[1]],
      [1, 2],
    ]);
  });

  it("agrees with each dialect's parser on the outside suites", function () {
    if (!suite('json')) this.skip();
    const accepts = (work) => {
      try {
        return Boolean([work()]);
      } catch {
        return false;
      }
    };
    for (const folder of [suite('json'), suite('json5')]) {
      for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
        if (!entry.isFile()) continue;
        const text = readFileSync(join(entry.parentPath, entry.name), 'utf8').replace(
          /^\ufeff/,
          '',
        );
        for (const dialect of /nested|\u2028|\u2029/.test(entry.name + text)
          ? []
          : ['json', 'json5']) {
          expect(
            accepts(() => parseTree(text, { dialect })),
            `${entry.name} as ${dialect}`,
          ).to.equal(accepts(() => PARSERS[dialect](text)));
        }
      }
    }
  });

  it('refuses a style that would leave it, and outweighs one if it comes from the name', () => {
    const style = { quoteChar: "'", trailingComma: true };
    failure(() => format('[\n"a"]', { ...style, dialect: 'json' }), 'USAGE', 'would not give JSON');
    expect(format('[\n"a"]', { ...style, file: 'a.json' })).to.equal('[\n  "a"\n]\n');
    expect(format('[\n"a"]', { ...style, file: 'a.json5' })).to.equal("[\n  'a',\n]\n");
  });
});

describe('an edit', () => {
  const SETTINGS = '{\n// mine\n"editor.tabSize": 4\n}';

  it('keeps JSONC valid, with or without a file name', () => {
    for (const options of [{}, { file: 's.json' }]) {
      expect(PARSERS.jsonc(setValue(SETTINGS, '/x', { a: 1 }, options)).x).to.eql({ a: 1 });
      expect(setValue(SETTINGS, '/x', parseTree('[0x1F, +.5, 1.10]'), options)).to.match(
        /31,\s+0.5,\s+1.10/,
      );
      failure(() => setValue(SETTINGS, '/x', NaN, options), 'TYPE', 'cannot hold NaN');
    }
    expect(setValue('', 'a', 1, { file: 'a.json' })).to.equal('{\n  "a": 1\n}\n');
    expect(setValue('// c', 'a', 1, { file: 'a.json' })).to.equal('// c\n{\n  "a": 1\n}\n');
    expect(setValue('', 'a', NaN, { file: 'a.json5' })).to.equal('{\n  a: NaN\n}\n');
    expect(setValue('{a: 1}', 'b', 2, { file: 'a.json' })).to.equal('{a: 1, "b": 2}');
    expect(setValue('{a: 1}', 'b', NaN, { file: 'a.json', dialect: 'jsonex' })).to.equal(
      '{a: 1, b: NaN}',
    );
  });

  it('finds a dotted key, and refuses a path with two readings', () => {
    expect(setValue(SETTINGS, 'editor.tabSize', 2)).to.equal(SETTINGS.replace('4', '2'));
    expect(parse(removeValue(SETTINGS, 'editor.tabSize'))).to.eql({});
    expect(setValue('"a.b": [{}], a {}', 'a.b[0]', 1)).to.equal('"a.b": [1], a {}');
    expect(setValue('a: [1]', 'a[0]', 2)).to.equal('a: [2]');
    expect(setValue('".a": 1', '.a', 2)).to.equal('".a": 2');
    expect(parse(setValue('', 'a[0].b', 2))).to.eql({ a: [{ b: 2 }] });
    const refusal = (text, path) => failure(() => setValue(text, path, 1), 'PATH').message;
    expect(refusal('"a.b": 1, a { b: 2 }', 'a.b')).to.include('use the pointer /a.b or /a/b');
    expect(refusal(SETTINGS, 'editor.font')).to.include('/editor.font or /editor/font');
    expect(refusal('b: 1', '.a')).to.include('/.a or //a');
    expect(refusal('b {}', 'b.')).to.include('has an empty key; use the pointer /b/');
  });

  it('keeps JSON Lines a record to a line', () => {
    const file = { file: 'log.ndjson' };
    expect(removeValue('{"a":1}\n{"b":2}\n', '1', file)).to.equal('{"a":1}\n');
    expect(removeValue('{"a":1}\n', '0', file)).to.equal('');
    expect(setValue('{"a":1}\n', 'b', { c: [1] }, file)).to.equal('{"a":1,"b":{"c":[1]}}\n');
    expect(setValue('{"a":1}\n', '-', { a: 2 }, file)).to.equal('{"a":1}\n{"a":2}\n');
    expect(setValue('1\n2\n', '', [[3], 4], file)).to.equal('[3]\n4\n');
    failure(() => setValue('1\n2\n', '', {}, file), 'PATH', 'a list of records');
    expect(format(`{"a":"${'x'.repeat(200)}"}\n`, file).split('\n')).to.have.length(2);
  });

  it('inserts into a list, above the comments of the next item', () => {
    const insert = (text, path) => setValue(text, path, 0, { insert: true });
    expect(insert('[1, 2]', '1')).to.equal('[1, 0, 2]');
    expect(insert('[\n  1, // one\n  // two\n  2\n]', '1')).to.equal(
      '[\n  1, // one\n  0,\n  // two\n  2\n]',
    );
    expect(insert('a: [\n  x\n  y\n]', 'a.0')).to.equal('a: [\n  0\n  x\n  y\n]');
    expect(insert('[1]', '1')).to.equal('[1, 0]');
    failure(() => insert('a: 1', 'a'), 'PATH', 'only a list');
    failure(() => insert('a: 1', 'b'), 'PATH', 'only a list');
  });

  it("removes the comments on an entry's line, unless other entries share it", () => {
    expect(removeValue('{\n  /* x */ a: 1, // y\n  b: 2\n}', 'a')).to.equal('{\n  b: 2\n}');
    expect(removeValue('a: 1, b: 2 // both', 'b')).to.equal('a: 1 // both');
  });
});

describe('format', () => {
  it('moves all the lines of a block comment', () => {
    expect(format('{\n      /*\n       * a\n       */\n      a: 1\n}')).to.equal(
      '{\n  /*\n   * a\n   */\n  a: 1\n}\n',
    );
  });

  it('adds no comma to a bare string', () => {
    expect(format('{\na: 1,\nb: x y\nc: 2\nd: z\n}')).to.equal(
      '{\n  a: 1,\n  b: x y\n  c: 2,\n  d: z\n}\n',
    );
  });

  it('leaves packed numbers packed, within the width', () => {
    expect(format('[\n1,0, // a\n0,1\n]')).to.equal('[\n  1, 0, // a\n  0, 1\n]\n');
    expect(format('[10,20,30,40]', { width: 10 })).to.equal('[\n  10, 20,\n  30, 40\n]\n');
  });
});
