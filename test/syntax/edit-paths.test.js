// What the path of an edit means.
import { expect } from 'chai';
import { parse, removeValue, setValue } from 'jsonex';
import { failure } from '../support/index.js';

const show = JSON.stringify;

describe('the path of setValue', () => {
  for (const [old, path, expected] of [
    // Items of a list
    [{ l: [1, 2] }, 'l[]', { l: [1, 2, 9] }],
    [{ l: [1, 2] }, 'l[ ]', { l: [1, 2, 9] }],
    [{ l: [1, 2] }, 'l[-]', { l: [1, 2, 9] }],
    [{ l: [1, 2] }, 'l[2]', { l: [1, 2, 9] }],
    [{ l: [1, 2] }, 'l[-1]', { l: [1, 9] }],
    [{ l: [1, 2] }, 'l.-2', { l: [9, 2] }],
    [{ l: [1, 2] }, '/l/-1', { l: [1, 9] }],
    [{ l: [1, 2] }, ['l', -1], { l: [1, 9] }],
    [{ l: [{ a: 1 }] }, 'l[-1].b', { l: [{ a: 1, b: 9 }] }],
    [{ l: [[1], [2, 3]] }, 'l[-1][-2]', { l: [[1], [9, 3]] }],
    [Array(12).fill(0), '-12', [9, ...Array(11).fill(0)]],
    [{}, 'l[]', { l: [9] }],
    [{}, 'l[].a', { l: [{ a: 9 }] }],
    [{}, 'l[][]', { l: [[9]] }],
    [{}, 'l.1', { l: { 1: 9 } }],
    [{ l: null }, 'l[]', { l: [9] }],
    // In a map, these are keys.
    [{ m: { a: 1 } }, 'm.-1', { m: { a: 1, '-1': 9 } }],
    [{ m: { a: 1 } }, 'm.-', { m: { a: 1, '-': 9 } }],
    [{ m: { a: 1 } }, 'm.0', { m: { a: 1, 0: 9 } }],
    [{ m: {} }, 'm[a-1]', { m: { 'a-1': 9 } }],
    [{ m: {} }, 'm[-1a]', { m: { '-1a': 9 } }],
    [{ m: { '-1': 1 } }, 'm[-1]', { m: { '-1': 9 } }],
    // The spellings of a key with dots or spaces
    [{ d: {} }, 'd[socket.io]', { d: { 'socket.io': 9 } }],
    [{ d: {} }, 'd[ socket.io ]', { d: { 'socket.io': 9 } }],
    [{ d: {} }, 'd[two words]', { d: { 'two words': 9 } }],
    [{ d: {} }, 'd[plain]', { d: { plain: 9 } }],
    [{ d: {} }, 'd."socket.io"', { d: { 'socket.io': 9 } }],
    [{ d: {} }, "d.'socket.io'.v", { d: { 'socket.io': { v: 9 } } }],
    [{ d: {} }, String.raw`d.socket\.io`, { d: { 'socket.io': 9 } }],
    [{ d: {} }, String.raw`d.a\.b\.c[]`, { d: { 'a.b.c': [9] } }],
    [{ d: {} }, 'd["a.b"]', { d: { 'a.b': 9 } }],
    [{ d: {} }, 'd[`a.b`]', { d: { 'a.b': 9 } }],
    [{ d: {} }, 'd["a[]"]', { d: { 'a[]': 9 } }],
    [{ d: {} }, "d['a[b.c]']", { d: { 'a[b.c]': 9 } }],
    [{ d: {} }, 'd[`a[]`]', { d: { 'a[]': 9 } }],
    [{ d: {} }, String.raw`d["a\"b"]`, { d: { 'a"b': 9 } }],
    [{ d: {} }, String.raw`d["a\\b"]`, { d: { 'a\\b': 9 } }],
    [{ d: {} }, String.raw`d[c:\a.txt]`, { d: { 'c:\\a.txt': 9 } }],
    [{ d: {} }, 'd[""]', { d: { '': 9 } }],
    [{ d: {} }, 'd./x', { d: { '/x': 9 } }],
    [{}, '/a[0]/b"', { 'a[0]': { 'b"': 9 } }],
    [{}, ['a[0]'], { 'a[0]': 9 }],
    [{}, '$', { $: 9 }],
    [{}, 'a.$.b', { a: { $: { b: 9 } } }],
    [{ a: {} }, 'a.$', { a: { $: 9 } }],
    [{ $: {} }, '$.a', { $: { a: 9 } }],
    // Keys that exist
    [{ 'a.b': 1 }, 'a.b', { 'a.b': 9 }],
    [{ 'a.b': { c: 1 } }, 'a.b.c', { 'a.b': { c: 9 } }],
    [{ 'a.b': { c: 1 } }, 'a.b.d', { 'a.b': { c: 1, d: 9 } }],
    [{ 'a.b': { 'c.d': 1 } }, 'a.b.c.d', { 'a.b': { 'c.d': 9 } }],
    [{ x: { 'a.b': [1] } }, 'x.a.b[0]', { x: { 'a.b': [9] } }],
    [{ 'a.b': [{ 'c.d': 1 }] }, 'a.b[0].c.d', { 'a.b': [{ 'c.d': 9 }] }],
    [{ 'a.b': 1, a: { c: 2 } }, 'a.b', { 'a.b': 9, a: { c: 2 } }],
    [{ 'a.b': 1, a: { bc: 2 } }, 'a.bc', { 'a.b': 1, a: { bc: 9 } }],
    [{ 'a.b': { c: 1 }, a: { bc: 2 } }, 'a.bc', { 'a.b': { c: 1 }, a: { bc: 9 } }],
    [{ 'x.y': 1, a: { b: 2 } }, 'a.b', { 'x.y': 1, a: { b: 9 } }],
    [{ 'l[]': 1 }, 'l[]', { 'l[]': 9 }],
    [{ 'l[0]': 1 }, 'l[0]', { 'l[0]': 9 }],
    [{ 'l[': 1 }, 'l[', { 'l[': 9 }],
    [{ '"a"': 1 }, '"a"', { '"a"': 9 }],
    [{ '.env': 1, env: 2 }, '.env', { '.env': 9, env: 2 }],
    [{ a: { '': 1 } }, 'a.', { a: { '': 9 } }],
    // New keys beside keys with dots
    [{ 'a.b': 1 }, 'c', { 'a.b': 1, c: 9 }],
    [{ 'a.b': 1 }, 'c[d]', { 'a.b': 1, c: { d: 9 } }],
    [{ 'a.b': 1, c: 2 }, 'x.y', { 'a.b': 1, c: 2, x: { y: 9 } }],
    [{ 'ab.c': 1, c: 2 }, 'a.y', { 'ab.c': 1, c: 2, a: { y: 9 } }],
    [{ b: 1 }, 'ab', { b: 1, ab: 9 }],
    [{ '.b': 1, c: 2 }, 'x.b', { '.b': 1, c: 2, x: { b: 9 } }],
    [[1], '1.a', [1, { a: 9 }]],
  ]) {
    it(`${show(path)} makes ${show(expected)} of ${show(old)}`, () =>
      expect(parse(setValue(show(old), path, 9))).to.eql(expected));
  }

  const twoReadings = (pointers) => `has more than one reading; use the pointer ${pointers}`;
  const noPlainKey = (pointer) =>
    `has a part that is no plain key; write it as a.b, a[0] or a["b.c"], or if the key is meant, use the pointer ${pointer}`;
  const NO_LIST = 'names an item of a list, but there is no list';
  for (const [old, path, problem] of [
    [{ 'a.b': 1, a: { b: 2 } }, 'a.b', twoReadings('/a.b or /a/b')],
    [{ 'a.b': {}, a: { b: {} } }, 'a.b.c', twoReadings('/a.b/c or /a/b/c')],
    [{ 'a.b': { 'x.y': 1 }, a: { b: {} } }, 'a.b.c.d', twoReadings('/a.b/c/d or /a/b/c/d')],
    [{ 'l[0]': 1, l: [2] }, 'l[0]', twoReadings('/l[0] or /l/0')],
    [{ 'x.y': 1 }, 'a.b', twoReadings('/a.b or /a/b')],
    [{ 'x.y': 1, 'x.z': 1, c: 1 }, 'a.b', twoReadings('/a.b or /a/b')],
    [{ 'a.x': 1, 'b.x': 1, c: 1, d: 1, e: 1 }, 'a.b', twoReadings('/a.b or /a/b')],
    [{ m: { 'x.y': 1 } }, 'm.a.b.c', twoReadings('/m/a.b.c or /m/a/b/c')],
    [{ a: 1 }, '.env', twoReadings('/.env or //env')],
    [{ a: 1 }, 'b..c', twoReadings('/b..c or /b//c')],
    [{ a: {} }, 'a.', 'has an empty key; use the pointer /a/'],
    [{ env: 1 }, '.env', 'starts with a dot; write "env"'],
    [{ 'a.b': 1, a: {} }, '.a.b', 'starts with a dot; write "a.b"'],
    [{ a: {} }, 'a.b[0', noPlainKey('/a/b[0')],
    [{ a: {} }, 'a.b.c]', noPlainKey('/a/b/c]')],
    [{}, 'a\\b', noPlainKey('/a\\b')],
    [{ a: 1 }, '$.a', noPlainKey('/$/a')],
    [{ m: { a: 1 } }, 'm[]', NO_LIST],
    [{ m: { a: 1 } }, 'm[].a', NO_LIST],
    [{ m: { a: 1 } }, 'm[-1]', NO_LIST],
    [{}, 'l[-1]', NO_LIST],
  ]) {
    it(`${show(path)} is refused in ${show(old)}`, () => {
      const error = failure(() => setValue(show(old), path, 9, { file: 'a.json' }), 'PATH');
      expect(error.message).to.equal(`a.json: the path ${show(path)} ${problem}`);
    });
  }

  for (const path of ['l[-3]', 'l.3', 'l.x', 'l.-0', 'l.-1x', 'l.x-1']) {
    it(`${path} names no place in a list of two`, () =>
      void failure(
        () => setValue('l: [1, 2]', path, 9, { file: 'a.jsonex' }),
        'PATH',
        /^a.jsonex:1:4: l.*: this path leads into a list of 2; use an index up to 2, or - to append$/,
      ));
  }
});

describe('the path of removeValue', () => {
  for (const [old, path, expected = old] of [
    [{ l: [1, 2] }, 'l[-1]', { l: [1] }],
    [{ 'a.b': 1, a: { c: 2 } }, 'a.b', { a: { c: 2 } }],
    [{ d: { 'a.b': 1 } }, 'd[a.b]', { d: {} }],
    // What is absent needs no clear spelling.
    [{ 'a.b': 1 }, 'a.c'],
    [{ 'a.b': {}, a: { b: {} } }, 'a.b.c'],
    [{ a: 1 }, 'b[0'],
    [{ a: 1 }, '.env'],
    [{ m: { a: 1 } }, 'm[-1]'],
    [{ l: [1] }, 'l[-2]'],
  ]) {
    it(`${show(path)} makes ${show(expected)} of ${show(old)}`, () =>
      expect(parse(removeValue(show(old), path))).to.eql(expected));
  }

  it('cannot be the root, or have two readings', () => {
    failure(() => removeValue('a: 1', []), 'PATH', 'the root cannot be removed');
    failure(() => removeValue('"a.b": 1, a { b: 2 }', 'a.b'), 'PATH', 'more than one reading');
  });
});

describe('a path in a .jsonl file', () => {
  const file = { file: 'a.jsonl' };
  for (const [path, expected] of [
    ['a', '{"a":9}\n'],
    ['b-', '{"a":1,"b-":9}\n'],
    ['-b', '{"a":1,"-b":9}\n'],
    [['a'], '{"a":9}\n'],
    ['0.a', '{"a":9}\n'],
    ['-1.a', '{"a":9}\n'],
    ['1', '{"a":1}\n9\n'],
    ['-', '{"a":1}\n9\n'],
    ['[]', '{"a":1}\n9\n'],
  ]) {
    it(`with one record: ${show(path)} gives ${show(expected)}`, () =>
      expect(setValue('{"a":1}\n', path, 9, file)).to.equal(expected));
  }

  it('counts from the end of a list in the only record', () =>
    expect(setValue('{"l":[1,2]}\n', 'l[-1]', 9, file)).to.equal('{"l":[1,9]}\n'));

  for (const [text, options] of [
    ['{"a":1}\n{"a":2}\n', file],
    ['[1]\n', file],
    ['', file],
    ['{"a":1}\n', { dialect: 'jsonl' }],
    ['[{"a":1}]', { file: 'a.json' }],
  ]) {
    it(`needs an index in ${show(text)} with ${show(options)}`, () =>
      void failure(
        () => setValue(text, 'a', 9, options),
        'PATH',
        /^[^a]*(a.jsonl?)?[^a]*a: this path/,
      ));
  }

  it('is the list of records if it is empty', () => {
    expect(setValue('{"a":1}\n', '', [{ b: [1] }, 2], file)).to.equal('{"b":[1]}\n2\n');
    failure(
      () => setValue('{"a":1}\n', '', { b: 1 }, file),
      'PATH',
      'a.jsonl:1:1: JSON Lines is a list of records; start the path with an index',
    );
  });
});
