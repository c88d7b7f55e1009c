import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { format, parse, parseTree, stringify } from 'jsonex';
import { assertMatchesSnapshot } from 'jsonex/snapshot';
import { commentsOf, document, json } from '../support/arbitraries.js';
import { check, failure, ROOT, shapeOf, tally } from '../support/index.js';

describe('format', () => {
  for (const [source, expected, options] of [
    ['', ''],
    ['# only', '# only\n'],
    ['{a:1.10,b:[ 0x1F,x ],c:{ }}', '{ a: 1.10, b: [0x1F, x], c: {} }\n'],
    [
      '\n\n{\n\n\ta:1,   // one\n\n\n\t/* two */ b :2\n\n}',
      '{\n  a: 1, // one\n\n  /* two */ b: 2\n}\n',
    ],
    ['a: 1, b: 2\ndb   {\nx: 1\ny: 2\n}', 'a: 1\nb: 2\ndb {\n  x: 1\n  y: 2\n}\n'],
    ['[\n1,\n[2,\n3],\n]', '[\n  1,\n  [\n    2,\n    3,\n  ],\n]\n'],
    ['a /*1*/ : /*2*/ 5\nb: // 3\n [1]', 'a: /*1*/ /*2*/ 5\n// 3\nb: [1]\n'],
    ['\ufeffa: `x\r\ny`\r\nb: 1', '\ufeffa: `x\r\ny`\r\nb: 1\r\n'],
    ['[\nx[0\n1,\n2]', '[\n  "x[0"\n  1\n  2\n]\n'],
    ['1,', '1,\n'],
    ['[1, // a\u2028 /* b */\n]', '[\n  1, // a\n  /* b */\n]\n'],
    [
      '{\na: "x"\n"b": y}',
      "{\n    'a': 'x',\n    'b': y,\n}\n",
      { indentFactor: 4, quoteChar: "'", alwaysQuoteName: true, trailingComma: true },
    ],
  ]) {
    it(`lays out ${JSON.stringify(source)}`, () =>
      expect(format(source, options)).to.equal(expected));
  }

  it('breaks a line that is too long', () => {
    expect(format(JSON.stringify({ a: Array(3).fill('x'.repeat(40)), b: [1] }))).to.match(
      /^\{\n {2}"a": \[\n( {4}"x+",?\n){3} {2}\],\n {2}"b": \[1\]\n\}\n$/,
    );
  });

  it('lays out the sample service', () => {
    assertMatchesSnapshot(
      format(readFileSync(join(ROOT, 'fixtures/service.jsonex')), { indentFactor: 4 }).replaceAll(
        '\r',
        '',
      ),
    );
  });

  it('refuses what it cannot keep', () => {
    failure(() => format('{a: 1'), 'SYNTAX');
    failure(() => format('1', { lenient: true }), 'USAGE');
  });

  it('changes no value, drops no comment, and is idempotent', () => {
    const options = fc.record(
      {
        quoteChar: fc.constantFrom("'", 'auto'),
        trailingComma: fc.boolean(),
        alwaysQuoteName: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const entries = (text) => stringify(parseTree(text, { duplicateKeys: 'array' }));
    const reached = tally();
    check(
      fc.property(document, options, (source, settings) => {
        reached.note(commentsOf(source).length > 0 ? 'comments' : 'none');
        const formatted = format(source, settings);
        expect(entries(formatted)).to.equal(entries(source));
        expect(commentsOf(formatted)).to.eql(commentsOf(source));
        expect(format(formatted, settings)).to.equal(formatted);
      }),
      1500,
    );
    reached.expectEach(['comments', 'none'], 100);
  });

  it('keeps strict JSON strict', () => {
    const reached = tally();
    check(
      fc.property(json, fc.constantFrom(0, 3), (value, indent) => {
        reached.note(shapeOf(value));
        const source = JSON.stringify(value, null, indent);
        assert.deepStrictEqual(JSON.parse(format(source)), parse(source));
      }),
    );
    reached.expectEach(['list', 'object', 'simple'], 20);
  });
});

describe('a block comment beside a comma', () => {
  it('stays on its side of the comma', () => {
    const text = '{\n  "a": 1 /* one */,\n  "b": 2, /* two */\n  "c": 3 /* three */\n}\n';
    expect(format(text)).to.equal(text);
    expect(format('[x /* c */, y]')).to.equal('[x /* c */, y]\n');
    expect(format('[x /* c */, y]', { width: 10 })).to.equal('[\n  x /* c */,\n  y\n]\n');
  });
});

describe('a block comment in a map or list on one line', () => {
  for (const [source, expected = source] of [
    ['[1, /* x */ 2]'],
    ['[/* none */]'],
    ['{ /* none */ }'],
    ['[ /*a*//*b*/ ]', '[/*a*/ /*b*/]'],
    ['[/*a*/1/*b*/,/*c*/2,/*d*/]', '[/*a*/ 1 /*b*/, /*c*/ 2 /*d*/]'],
    ['{/*a*/k/*b*/:/*c*/[/*d*/]/*e*/}', '{ /*a*/ k: /*b*/ /*c*/ [/*d*/] /*e*/ }'],
  ]) {
    it(`stays there in ${source}`, () => expect(format(source)).to.equal(`${expected}\n`));
  }

  it('counts towards the width', () => {
    expect(format('[/* none */]', { width: 12 })).to.equal('[/* none */]\n');
    expect(format('[/* none */]', { width: 11 })).to.equal('[ /* none */\n]\n');
  });

  it('does not join what spans lines', () => {
    for (const text of ['[\n  /* none */\n]\n', '[\n  1,\n  /* x */ 2\n]\n']) {
      expect(format(text)).to.equal(text);
    }
    expect(format('[1 /* a\nb */]')).to.match(/^\[\n/);
  });

  it('leaves a record of JSON Lines as it is', () => {
    expect(format('[1,/* x */2]\n', { file: 'a.jsonl' })).to.equal('[1,/* x */2]\n');
  });
});
