// Where an edit puts a new value, and how it spells it. A double space keeps a text from counting as formatted.
import { expect } from 'chai';
import { parseTree, removeValue, setValue } from 'jsonex';
import { failure } from '../support/index.js';

const show = JSON.stringify;
const [JSON_FILE, JSONC, JSON5, JSONL, JSONEX] = ['json', 'jsonc', 'json5', 'jsonl', 'jsonex'].map(
  (extension) => ({ file: `a.${extension}` }),
);
const MAP = { x: 1, y: 2 };

function sets(title, rows, common) {
  describe(`setValue ${title}`, () => {
    for (const [text, path, value, expected, options] of rows) {
      it(`makes ${show(expected)} of ${show(text)}${options ? ` with ${show(options)}` : ''}`, () =>
        expect(setValue(text, path, value, { ...common, ...options })).to.equal(expected));
    }
  });
}

sets('keeps the lines of a value that it replaces:', [
  ['a:  [1]', 'a', MAP, 'a:  {x: 1, y: 2}'],
  ['a:  []', 'a', MAP, 'a:  {\n  x: 1\n  y: 2\n}'],
  ['a:  [\n1]', 'a', MAP, 'a:  {\n  x: 1\n  y: 2\n}'],
  ['a:  [1]\nb: 2', 'a', [3], 'a:  [3]\nb: 2'],
  ['b: 1, a:  1', 'a', MAP, 'b: 1, a:  {x: 1, y: 2}'],
  ['// c', '', [1], '// c\n[\n  1\n]\n'],
  ['// c\n', '', 1, '// c\n1\n'],
  ['null // c', '', 1, '1 // c'],
]);

sets("keeps a string's quotes:", [
  ['a: "x", b: \'y\'', 'b', 'z', 'a: "x", b: \'z\''],
  ['a: \'x\', b: "y"', 'b', 'z', 'a: \'x\', b: "z"'],
  ['a: `x`', 'a', 'z', 'a: `z`'],
  ['a: 1', 'a', 'z', 'a: "z"'],
  ['a: x', 'a', 5, 'a: 5'],
  ['a: x', 'a', '5', 'a: "5"'],
  ['{a: "x", b: \'y\'}', 'b', 'z', '{a: "x", b: \'z\'}', JSON5],
  ['{"a": \'y\'}', 'a', 'z', '{"a": "z"}', JSON_FILE],
  ['{"a": y}', 'a', 'z', '{"a": "z"}', JSON_FILE],
  ['`a`: 1', '', 'z', '"z"'],
]);

sets('adds a colon only where the new value needs it:', [
  ['a  { b: 1 }', 'a', { c: 2 }, 'a  {c: 2}'],
  ['a  { b: 1 }', 'a', [2], 'a:  [2]'],
  ['a /* c */ : 1', 'a', 2, 'a /* c */ : 2'],
  ['b: 1, a { b: 1 }', 'a', 2, 'b: 1, a: 2'],
  ['[1,  2]', '0', 3, '[3,  2]'],
]);

sets('appends on the same line:', [
  ['[1,2]', '-', 3, '[1,2,3]'],
  ['[1,  2]', '-', 3, '[1,  2, 3]'],
  ['{a:[1]}', 'a.-', 3, '{a:[1,3]}'],
  ['{a: [1 ]}', 'a.-', 3, '{a: [1, 3 ]}'],
  ['{a: 1,b: 2}', 'c', 3, '{a: 1,b: 2,c: 3}'],
  ['{a:1, b:2}', 'c', [3, 4], '{a:1, b:2, c:[3,4]}'],
  ['{a : 1}', 'b', MAP, '{a : 1, b : {x : 1, y : 2}}'],
  ['{a :1}', 'b', MAP, '{a :1, b :{x :1,y :2}}'],
  ['[1 /* a */ /* b */]', '-', 2, '[1 /* a */ /* b */, 2]'],
  ['[ {} ]', '0.a', 1, '[ {"a": 1} ]'],
  ['{a:[/* c */]}', 'a.-', 1, '{a:[/* c */1]}'],
  ['{a: "x[" }', 'b', 1, '{a: "x[", b: 1 }'],
  ['a: 1, b:  x[0]', 'c', 1, 'a: 1, b:  x[0], c: 1'],
  ['a: 1, b:  ${x[}', 'c', 1, 'a: 1, b:  ${x[}, c: 1'],
  ['a: 1, b:  x{0}', 'c', 1, 'a: 1, b:  x{0}, c: 1'],
]);

sets('appends on a new line:', [
  ['a: 1, b:  x[0', 'c', 1, 'a: 1, b:  x[0\nc: 1'],
  ['a: 1, b:  x{0', 'c', 1, 'a: 1, b:  x{0\nc: 1'],
  ['a: 1,\nb:  x[0', 'c', 1, 'a: 1,\nb:  x[0\nc: 1'],
  ['a: 1, b:  2 // c', 'c', 1, 'a: 1, b:  2 // c\nc: 1'],
  ['[ 1\n, 2\n]', '-', 3, '[ 1\n, 2,\n3\n]'],
  ['a:  1,', 'b', 2, 'a:  1,\nb: 2,'],
  ['a:  1,\nb: 2', 'c', MAP, 'a:  1,\nb: 2,\nc: {\n  x: 1,\n  y: 2\n}'],
  ['a:  1 /* a */ /* b */', 'b', 2, 'a:  1 /* a */ /* b */\nb: 2'],
  ['a:  1\rb: 2', 'c', 3, 'a:  1\rb: 2\rc: 3'],
  ['1\n2  ', '-', MAP, '1\n2\n{x: 1, y: 2}  '],
  ['{\n  a:  1\n}', 'b', 2, '{\n  a:  1,\n  b: 2\n}'],
  ['{\n  a:  1,\n}', 'b', 2, '{\n  a:  1,\n  b: 2,\n}'],
  ['m {\n  a:  1\n}', 'm.b', 2, 'm {\n  a:  1\n  b: 2\n}'],
  ['m {\n  a:  1\n},\nn: 1', 'm.b', 2, 'm {\n  a:  1,\n  b: 2\n},\nn: 1'],
  ['l: [\n  1,\n  2\n]\nn:  1', 'o', 2, 'l: [\n  1,\n  2\n]\nn:  1\no: 2'],
  ['l:  [\n  1,\n  2\n]', 'o', MAP, 'l:  [\n  1,\n  2\n]\no: {\n  x: 1,\n  y: 2\n}'],
  ['{\n  a:  1, b: 2\n  c: 3\n}', 'd', 4, '{\n  a:  1, b: 2\n  c: 3\n  d: 4\n}'],
  ['{\n  "a":  1\n  "b": 2\n}', 'c', 3, '{\n  "a":  1\n  "b": 2,\n  "c": 3\n}', JSON_FILE],
  ['{"a": 1}\n{"a": 2}', '-', MAP, '{"a": 1}\n{"a": 2}\n{"x": 1, "y": 2}', JSONL],
  ['', '-', 1, '1\n', JSONL],
  ['{} \n', '0.a', 1, '{"a": 1} \n', JSONL],
  ['{"a":1}\n{}\n', '1.a', MAP, '{"a":1}\n{"a":{"x":1,"y":2}}\n', JSONL],
  ['{"a":1}\n2\n', '1', MAP, '{"a":1}\n{"x":1,"y":2}\n', JSONL],
]);

sets('fills an empty map or list:', [
  ['a:  {}', 'a.b', 1, 'a:  {\n  b: 1\n}'],
  ['a:  {\n}', 'a.b', 1, 'a:  {\n  b: 1\n}'],
  ['z: 1, a:  {\n}', 'a.b', 1, 'z: 1, a:  {\n  b: 1\n}'],
  ['z: 1, a:  {\n/* c */}', 'a.b', 1, 'z: 1, a:  {\n/* c */\n  b: 1\n}'],
  ['a:  [ /* a */ /* b */\n]', 'a.0', 1, 'a:  [ /* a */ /* b */\n  1\n]'],
  ['{\n  a:  [],\n}', 'a.0', 1, '{\n  a:  [\n    1,\n  ],\n}'],
  ['{\n  a:  []\n}', 'a.0', 1, '{\n  a:  [\n    1\n  ]\n}'],
  ['{\n  z: 1\n  a:  [],\n}', 'a.0', 1, '{\n  z: 1\n  a:  [\n    1\n  ],\n}'],
  ['{\n  "a":  [],\n}', 'a.0', 1, '{\n  "a":  [\n    1\n  ],\n}', JSON_FILE],
  ['{\n  "a":  [],\n}', 'a.0', 1, '{\n  "a":  [\n    1,\n  ],\n}', JSONC],
  ['{\n  "a":  [],\n}', 'a.0', 1, '{\n  "a":  [\n    1,\n  ],\n}'],
  ['z: [1,]\na:  []\nl: [\n  1,\n  2\n]', 'a.0', 1, 'z: [1,]\na:  [\n  1\n]\nl: [\n  1,\n  2\n]'],
  ['z: [1]\na:  []\nl: [\n  1,\n  2,\n]', 'a.0', 1, 'z: [1]\na:  [\n  1,\n]\nl: [\n  1,\n  2,\n]'],
  ['a:  [\n]\nl: [\n  1,\n  2,\n]', 'a.0', 1, 'a:  [\n  1,\n]\nl: [\n  1,\n  2,\n]'],
]);

sets(
  'inserts:',
  [
    ['[1,2]', '0', 9, '[9,1,2]'],
    ['[1,2]', '1', 9, '[1,9,2]'],
    ['[1,2]', '2', 9, '[1,2,9]'],
    ['[1,2]', '-', 9, '[1,2,9]'],
    ['[1,2]', '-1', 9, '[1,9,2]'],
    ['[1,  2,3]', '0', 9, '[9, 1,  2,3]'],
    ['[1,  2,3]', '2', 9, '[1,  2,9,3]'],
    ['a:[1]', 'a.0', 9, 'a:[9,1]'],
    ['a: [ 1]', 'a.0', 9, 'a: [ 9, 1]'],
    ['z: 1, a:  1', 'l.0', 9, 'z: 1, a:  1, l: [9]'],
    ['z: 1, a:  1', 'm.l.-', 9, 'z: 1, a:  1, m: {l: [9]}'],
    ['[\n  1,\n  2 \n]', '0', MAP, '[\n  {\n    "x": 1,\n    "y": 2\n  },\n  1,\n  2 \n]'],
    ['[\n  1\n  2 \n]', '1', 9, '[\n  1\n  9\n  2 \n]'],
    ['[ // all\n  1 \n]', '0', 9, '[ // all\n  9,\n  1 \n]'],
    ['[\n  1, // one\n  // two\n  2 \n]', '1', 9, '[\n  1, // one\n  9,\n  // two\n  2 \n]'],
    ['[1 /* one */,  2]', '1', 9, '[1 /* one */,  9, 2]'],
    ['[/* one */ 1,  2]', '0', 9, '[9, /* one */ 1,  2]'],
    ['// all\n 1\n 2', '0', MAP, '// all\n {x: 1, y: 2}\n 1\n 2'],
    ['1 // one\n// two\n2', '1', 9, '1 // one\n9\n// two\n2'],
    ['{"a":1}\n', '0', MAP, '{"x":1,"y":2}\n{"a":1}\n', JSONL],
  ],
  { insert: true },
);

sets('follows the nearest habit:', [
  ['a: "x", m {b: \'y\'}', 'm.c', 'z', "a: \"x\", m {b: 'y', c: 'z'}"],
  ["a: 'x', m {b: 1}", 'm.c', 'z', "a: 'x', m {b: 1, c: 'z'}"],
  ["{'a': 1 }", 'b', 'z', "{'a': 1, 'b': 'z' }"],
  ['a: 1, m {"b": 1}', 'm.c', 2, 'a: 1, m {"b": 1, c: 2}'],
  ['a: 1, l: [{"b": 1}]', 'l.0.c', 2, 'a: 1, l: [{"b": 1, "c": 2}]'],
  ['"a": x, l:  [{}]', 'l.0.c', 2, '"a": x, l:  [{"c": 2}]'],
  ['"a b": 1, c:  2', 'd', 3, '"a b": 1, c:  2, d: 3'],
  ['a: 1, l: [{b:1}]', 'l.0.c', 2, 'a: 1, l: [{b:1,c:2}]'],
  ['a  :1, b : 2', 'c', 3, 'a  :1, b : 2, c : 3'],
  [
    'a: [1,\n      2]\nb {\n\tc: 1\n}',
    'd.e',
    1,
    'a: [1,\n      2]\nb {\n\tc: 1\n}\nd: {\n\te: 1\n}',
  ],
  ['a {\nb: 1\n}\nc {\n\td: 1\n}', 'e.f', 1, 'a {\nb: 1\n}\nc {\n\td: 1\n}\ne: {\n\tf: 1\n}'],
  ['a {\n}\nc {\n\td:  1\n}', 'e.f', 1, 'a {\n}\nc {\n\td:  1\n}\ne: {\n\tf: 1\n}'],
]);

sets('keeps to the dialect:', [
  ['{ }', 'a', 'x', '{\n  "a": "x"\n }'],
  ['{ }', 'a', 'x', '{\n  "a": "x"\n }', JSONEX],
  ['{ }', 'a', 'x', '{\n  a: "x"\n }', { dialect: 'jsonex' }],
  ['{ } // c', 'a', 'x', '{\n  "a": "x"\n } // c'],
  ['{ } // c', 'a', 'x', '{\n  a: "x"\n } // c', JSONEX],
  ['// c\n', 'a', 1, '// c\na: 1\n'],
  ['// c\n', 'a', 1, '// c\n{\n  a: 1\n}\n', { dialect: 'json5', file: 'a.jsonex' }],
  ['', 'a', 1, '{\n  "a": 1\n}\n', { dialect: 'json' }],
  ["{a: 'x' }", 'b', 'y', '{a: \'x\', "b": "y" }', JSON_FILE],
  ["{a: 'x' }", 'b', 'y', "{a: 'x', b: 'y' }", JSON5],
  ['{a: 1 }', 'é', { b: 1 }, '{a: 1, "é": {"b": 1} }', JSON5],
  ['{a: 1 }', 'b', { é: 1 }, '{a: 1, b: {"é": 1} }', JSON5],
  ['{a: 1 }', 'é', { é: 1 }, '{a: 1, é: {é: 1} }'],
  ['{a: 1 }', 'a', parseTree('[0x10, 0b11, 1.50]'), '{a: [0x10, 3, 1.50] }', JSON5],
  ['{"a": 1 }', 'a', parseTree('{b: [0x10, 1.50]}'), '{"a": {"b": [16, 1.50]} }'],
  ['{a: 1 }', 'a', [NaN, -Infinity], '{a: [NaN, -Infinity] }', JSON5],
  ['{a: 1 }', 'a', parseTree("[0b11, 'x', bare]"), '{a: [0b11, "x", "bare"] }'],
]);

describe('removeValue', () => {
  for (const [text, path, expected, options] of [
    ['[1 , 2 ]', '0', '[2 ]'],
    ['[1,  2 ]', '1', '[1 ]'],
    ['[1,2,3 ]', '1', '[1,3 ]'],
    ['[ 1 ]', '0', '[ ]'],
    ['[ 1, ]', '0', '[ ]'],
    ['[1,  2,]', '1', '[1,  ]'],
    ['[1\n,  2]', '0', '[\n  2]'],
    ['[\n  1\n  ,\n  2\n  ,\n  3\n]', '1', '[\n  1\n  ,\n  \n  3\n]'],
    ['[\n  1,\n  2\n,]', '1', '[\n  1,\n]'],
    ['[\n 1\n 2\n 3\n]', '1', '[\n 1\n 3\n]'],
    ['[\n 1\n 2\n 3\n]', '2', '[\n 1\n 2\n]'],
    ['[1 ,2\n ,3 ]', '1', '[1 \n ,3 ]'],
    ['[\n 1, // one\n 2 // two\n]', '1', '[\n 1 // one\n]'],
    ['[\n 1, // one\n 2 // two\n]', '0', '[\n 2 // two\n]'],
    ['[\n 1 /* a */, /* b */ // c\n 2\n]', '0', '[\n 2\n]'],
    ['[\n 1, 2, // both\n 3\n]', '1', '[\n 1, // both\n 3\n]'],
    ['[\n 1, 2 // both\n]', '1', '[\n 1 // both\n]'],
    ['[ 1, // one\n 2\n]', '0', '[ \n 2\n]'],
    ['[1, /* two */ 2 ]', '0', '[ /* two */ 2 ]'],
    ['[1, /* two */ 2 ]', '1', '[1 ]'],
    ['[/* one */ 1,  2]', '0', '[2]'],
    ['[1 /* one */,  2]', '1', '[1 /* one */]'],
    ['[1 /* a\nb */,  2]', '0', '[ /* a\nb */  2]'],
    ['[\n 1, /* a\n b */\n 2\n]', '0', '[\n 2\n]'],
    ['a:  1\nb: 2  ', 'b', 'a:  1\n'],
    ['a:  1\rb: 2\rc: 3', 'b', 'a:  1\rc: 3'],
    ['a:  1\r\nb: 2 \t\r\nc: 3', 'b', 'a:  1\r\nc: 3'],
    ['  a: 1, b:  2', 'a', '  b:  2'],
    ['a: 1, a: 2, a: 3, a: 4, b:  5', 'a', 'b:  5'],
    ['b:  5, a: 1, a: 2, a: 3', 'a', 'b:  5'],
    ['a: 1, b:  5, a: 2', 'a', 'b:  5'],
    ['a: 1, a: 2', 'a', '{}'],
    ['// c\na:  1,\n', 'a', '// c\n{}\n'],
    ['1 ,\n', '0', '[]\n'],
    ['1,  2', '0', '2,'],
    ['1,  2', '1', '1,'],
    ['1,  2,', '0', '2,'],
    ['1,  2, 3', '0', '2, 3'],
    ['1 \n2\n3', '2', '1 \n2\n'],
    ['{"a": 1}\n', '0', '', JSONL],
    ['{"a": 1}\n{"a": 2}\n', '0', '{"a": 2}\n', JSONL],
  ]) {
    it(`makes ${show(expected)} of ${show(text)}, without ${path}`, () =>
      expect(removeValue(text, path, options)).to.equal(expected));
  }
});

describe('an edit refuses', () => {
  it('to insert anywhere but in a list', () => {
    for (const path of ['m.a', 'm.b', 'm', '', 'l.-.a', 'n.0.a']) {
      failure(
        () => setValue('m { a: 1 }, l: [1]', path, 9, { insert: true }),
        'PATH',
        'only a list has places to insert at; end the path with an index',
      );
    }
  });

  it('a path through a simple value', () => {
    for (const text of ['a: 0', 'a: false', 'a: ""']) {
      failure(() => setValue(text, 'a.0', 9), 'PATH', 'through a simple value; replace or remove');
    }
  });

  it('an unknown option', () => {
    failure(() => setValue('a: 1', 'a', 2, { inset: true }), 'USAGE', /edit option.*inset/);
    failure(() => removeValue('a: 1', 'a', { insert: true }), 'USAGE', /edit option.*insert/);
  });

  it('no value, and names the path', () =>
    void failure(() => setValue('a {}', 'a.b', undefined), 'USAGE', /^a.b: there is no value/));

  it('a text that is not in the given dialect', () =>
    void failure(() => setValue('{a: 1}', 'a', 2, { dialect: 'json' }), 'SYNTAX', /^1:2: /));

  it('a text that would grow beyond the limit', () =>
    void failure(() => setValue('a: 1', 'a', 'long text', { maxInputLength: 8 }), 'LIMIT'));

  it('to add to the errors of a file, and names the first', () =>
    void failure(
      () => setValue('"a": 1\n"b": 2', 'c', 3, JSON_FILE),
      'SYNTAX',
      /^a.json:1:1: .+; this rewrite would add more such errors, so correct this first$/,
    ));

  it('to change how another value is read, and names the place', () =>
    void failure(
      () => removeValue('\n1, 12:30, 2', '0'),
      'SYNTAX',
      /^2:1: this edit would change/,
    ));
});
