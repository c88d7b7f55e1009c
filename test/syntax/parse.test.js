import assert from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import JSON5 from 'json5';
import { parse, parseTree, stringify } from 'jsonex';
import { data, json, text, writeOptions } from '../support/arbitraries.js';
import { check, encodings, failure, shapeOf, tally } from '../support/index.js';

function reads(table, options) {
  for (const [source, value] of table) {
    it(`reads ${JSON.stringify(source)}`, () => {
      assert.deepStrictEqual(parse(source, options), value);
      assert.deepStrictEqual(parseTree(source, options).toValue(), value);
    });
  }
}

describe('parse', () => {
  reads([
    ['', undefined],
    [' # nothing\n', undefined],
    ['{a-z/*c*/:1,b//c\n:2}', { 'a-z': 1, b: 2 }],
    ['{a#b: 1, /x/*: 2, c #d\n: 3}', { 'a#b': 1, '/x/*': 2, c: 3 }],
    ['[1 //c\u2028,2\u00a0]', [1, 2]],
    ['a: 1 /*\n*/ b: 2', { a: 1, b: 2 }],
    ['{\\u0061b: 1, c\\d: 2}', { ab: 1, 'c\\d': 2 }],
    ['g: src/*.{ts,js}, h: x[1,[2]]', { g: 'src/*.{ts,js}', h: 'x[1,[2]]' }],
    ['a: x[0\nb: 1#c', { a: 'x[0', b: '1#c' }],
    ['a: ${b:-${c}: d]} e', { a: '${b:-${c}: d]} e' }],
    ['${X:-1}', '${X:-1}'],
    ['src/*.ts', 'src/*.ts'],
    [
      '[-, +, ., -.5, 1e, 0x, 00, 0.0, -0, 1.e2, -Infinity, +NaN, infinity, nul, f]',
      ['-', '+', '.', -0.5, '1e', '0x', '00', 0, -0, 100, -Infinity, NaN, 'infinity', 'nul', 'f'],
    ],
    [
      '[9007199254740991, 9007199254740992, -0x20000000000001, 9007199254740993.0]',
      [2 ** 53 - 1, 2n ** 53n, -(2n ** 53n) - 1n, 2 ** 53],
    ],
    ['"a\\\r\nb\\\rc\\q\\v"', 'abcq\v'],
    ['`a\rb`', 'a\nb'],
    ['[1],', [[1]]],
    ['"a" { b {} }', { a: { b: {} } }],
  ]);

  for (const [source, place, message] of [
    ['a: x[1, b: 2', '1:5', /\[ is not closed on its line/],
    ['{a: x[1}', '1:6', /\[ is not closed/],
    ['a: ${HOME\nb: 1', '1:4', /\$\{ is not closed/],
    ['{a "x"}', '1:4', /missing colon before "/],
    ['{a [1]}', '1:4', /missing colon before \[/],
    ['{: 1}', '1:2', /missing key/],
    ['{"a" 1}', '1:2', /no colon/],
    ['{a\n{}}', '1:2', /no colon/],
    ['{a: 1,, b: 2}', '1:7', /empty element/],
    ['a:\n"b": 2', '2:4', /has no value/],
    ['["a": 1]', '1:5', /a list has no keys/],
    ['[a: 1]', '1:3', /put \{ \} around/],
    ["{a: 'it's'}", '1:9', /backslash before a quote/],
    ['{a: [1] b: 2}', '1:9', /missing comma/],
    ['{“a”: 1}', '1:2', /typographic/],
    ['u: //cdn/x', '1:2', /\/\/ starts a comment/],
    ['a:', '1:2', /missing value/],
    ['"\\1"', '1:2', /digit cannot be escaped/],
    ['"\\01"', '1:2', /digit cannot be escaped/],
    ['"\\xZ"', '1:2', /bad \\x escape/],
    ['"\\u{110000}"', '1:2', /bad \\u escape/],
    ['`a\nb', '1:1', /never closed/],
    ['[1, 2', '1:1', /\[ on line 1 is never closed/],
    ['\ufeff]', '1:1', /stray \]/],
    ['a: 1\rb: 2\r\nc', '3:1', /no colon/],
  ]) {
    it(`explains ${JSON.stringify(source)}`, () => {
      const error = failure(() => parse(source, { file: 'f' }), 'SYNTAX', message);
      expect(error.message).to.match(new RegExp(`^f:${place}: `));
    });
  }

  it('follows rootType', () => {
    expect(parse('', { rootType: 'array' })).to.eql([]);
    expect(parse('{a: 1}', { rootType: 'array' })).to.eql([{ a: 1 }]);
    expect(parse('{a: 1}', { rootType: 'map' })).to.eql({ a: 1 });
    failure(
      () => parse('{a: 1}\n{b: 2}', { rootType: 'map' }),
      'SYNTAX',
      /one object was expected/,
    );
    failure(() => parse('a = 1', { rootType: 'map' }), 'SYNTAX', /: instead of =/);
  });

  it('follows bigIntegers and duplicateKeys', () => {
    expect(parse('12345678901234567890', { bigIntegers: 'number' })).to.equal(12345678901234567000);
    expect(parse('a: [1], b: 0, a: [2], a: {c: 3}', { duplicateKeys: 'array' })).to.eql({
      a: [[1], [2], { c: 3 }],
      b: 0,
    });
    expect(
      parseTree('a: {x: 1}, b: 0, a: 1.50').children.map((node) => [node.key, node.text]),
    ).to.eql([
      ['a', '1.50'],
      ['b', '0'],
    ]);
  });

  it('refuses wrong options and inputs', () => {
    failure(() => parse('1', { rootTyp: 'map' }), 'USAGE', 'did you mean "rootType"?');
    failure(() => parse('1', { rootType: 'set' }), 'USAGE', 'must be "map" or "array"');
    failure(() => parse('1', () => {}), 'USAGE');
    failure(() => parse(null), 'USAGE', 'got null');
    failure(() => parse(5), 'USAGE', 'got number');
  });

  it('keeps source text out of everything but the frame', () => {
    const error = failure(() => parse('user: a\n\tpassword: hunter,two\x1b'), 'SYNTAX');
    expect(error.frame).to.equal('2 |  password: hunter,two\\u001b\n  |                   ^');
    expect(inspect(error) + JSON.stringify(error) + JSON.stringify(error.issues)).not.to.match(
      /hunter|two/,
    );
    expect(error.name).to.equal('JsonexError');
  });

  it('shows only a window of a long line', () => {
    const { frame } = failure(() => parse(`[${'1,'.repeat(999)},${'1,'.repeat(999)}]`));
    expect(frame).to.match(/^1 \| …[1,]{120}…\n {2}\| {62}\^$/);
  });

  it('agrees with JSON.parse and json5', () => {
    const reached = tally();
    check(
      fc.property(json, fc.constantFrom(0, 2, '\t'), (value, indent) => {
        reached.note(shapeOf(value));
        for (const library of [JSON, JSON5]) {
          const source = library.stringify(value, null, indent);
          assert.deepStrictEqual(parse(source), library.parse(source));
          assert.deepStrictEqual(parseTree(source).toValue(), library.parse(source));
        }
      }),
    );
    reached.expectEach(['list', 'object', 'simple'], 20);
  });

  it('reads decimals as Number does', () => {
    const reached = tally();
    check(
      fc.property(fc.stringMatching(/^-?(0|[1-9]\d{0,9})\.\d{1,12}$/), (spelling) => {
        reached.note(spelling.length > 17 ? 'rounded' : 'exact');
        assert.strictEqual(parseTree(spelling).value, Number(spelling));
      }),
      2000,
    );
    reached.expectEach(['rounded', 'exact'], 50);
  });

  it('agrees with parseTree, on errors too', () => {
    const outcome = (read) => {
      try {
        return read();
      } catch (error) {
        expect(error.name).to.equal('JsonexError');
        return error.message;
      }
    };
    const sources = fc.oneof(
      fc.array(text).map((parts) => parts.join('')),
      fc.tuple(data, writeOptions).map((args) => stringify(...args)),
    );
    const reached = tally();
    check(
      fc.property(sources, fc.boolean(), (source, lenient) => {
        reached.note(
          /^\d+:\d+: /.test(outcome(() => void parse(source, { lenient }))) ? 'SYNTAX' : 'valid',
        );
        assert.deepStrictEqual(
          outcome(() => parse(source, { lenient })),
          outcome(() => parseTree(source, { lenient }).toValue()),
        );
      }),
      1000,
    );
    reached.expectEach(['valid', 'SYNTAX'], 100);
  });
});

describe('lenient parsing', () => {
  reads(
    [
      ['{a:1, x}', { a: 1, 1: 'x' }],
      ['{"x", [1], {b: 2}, c: {y}}', { 0: 'x', 1: [1], 2: { b: 2 }, c: { 0: 'y' } }],
      ['a: 1\na: 2', { a: [1, 2] }],
      ['a: "x" \'y\'\n "z" "b": 2', { a: 'xyz', b: 2 }],
      ['a [1, 2]', { a: [1, 2] }],
      ['n { [a.b] { c: 1 } [d.e]: 2 }', { n: { '[a.b]': { c: 1 }, '[d.e]': 2 } }],
      ['[1,,2,]', [1, '', 2]],
      ['{a:,b:\nc:\n  x\nd:}', { a: '', b: '', c: 'x', d: '' }],
      ['"a\nb"', 'a\nb'],
      ['"\\101\\0\\78"', 'A\0\x078'],
      ['a: error: failed\nb:: 1\nc: 1 d:2', { a: 'error: failed', b: ': 1', c: '1 d:2' }],
    ],
    { lenient: true },
  );
});

describe('bytes', () => {
  for (const [name, bytes] of Object.entries(encodings('名前: größe 😀\n'))) {
    it(`reads ${name}`, () => expect(parse(bytes)).to.eql({ 名前: 'größe 😀' }));
  }

  it('reads any view of bytes', () => {
    const { buffer } = new TextEncoder().encode('x[1]');
    expect(parse(new DataView(buffer, 1))).to.eql([1]);
    expect(parse(buffer)).to.equal('x[1]');
    expect(parse(new Uint8Array())).to.equal(undefined);
    expect(parse(Buffer.from('1', 'utf16le'))).to.equal(1);
  });

  it('reads a legacy code page only when it is named', () => {
    const bytes = Buffer.from('a: 1\nb: caf\xe9 \x80', 'latin1');
    const error = failure(
      () => parse(bytes, { file: 'old' }),
      'ENCODING',
      /^old:2:7: .*encoding option/,
    );
    expect(error).to.include({ line: 2, column: 7 });
    expect(parse(bytes, { encoding: 'windows-1252' }).b).to.equal('café €');
    expect(parse(Buffer.from('\ufeffé'), { encoding: 'latin1' })).to.equal('é');
    failure(() => parse(bytes, { encoding: 'klingon' }), 'USAGE', 'unknown encoding');
  });

  it('refuses cut UTF-16 and UTF-32', () => {
    failure(
      () => parse(Buffer.from('\ufeffa: 1', 'utf16le').subarray(0, 9)),
      'ENCODING',
      'UTF-16LE',
    );
    failure(() => parse(Uint8Array.of(0xff, 0xfe, 0, 0, 0x31, 0, 0, 0)), 'ENCODING', 'UTF-32');
  });
});

describe('parse of long strict JSON', () => {
  const after = (text, options) => parse(`["${'x'.repeat(5000)}", ${text}]`, options)[1];

  it('keeps big integers, limits and JSONEX that come late', () => {
    expect(after('["1234567890123456", 9007199254740993]')).to.eql([
      '1234567890123456',
      9007199254740993n,
    ]);
    expect(after('{ a: b /* c */ }')).to.eql({ a: 'b' });
    expect(after('[{"a": []}]', { maxDepth: 4 })).to.eql([{ a: [] }]);
    for (const text of ['[{"a": []}]', '{"a": [{}]}', '[["1234567890123456", []]]']) {
      expect(() => after(text, { maxDepth: 3 })).to.throw('maxDepth');
    }
    expect(() => after('1234', { maxIntegerDigits: 3 })).to.throw('maxIntegerDigits');
  });
});
