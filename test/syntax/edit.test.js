import assert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { parse, parseTree, removeValue, setValue } from 'jsonex';
import { commentsOf, data, document, json } from '../support/arbitraries.js';
import { check, failure, tally } from '../support/index.js';

describe('setValue', () => {
  for (const [source, path, value, expected] of [
    ['a:   1 // one\nb: 2', 'a', 5, 'a:   5 // one\nb: 2'],
    ['a: \'x\', b: bare, c: "y"', 'a', "it's", "a: 'it\\'s', b: bare, c: \"y\""],
    ['a: bare', 'a', 'other.host', 'a: other.host'],
    ['a: bare', 'a', 'true', 'a: "true"'],
    ['a: "x"#c', 'a', 1, 'a: 1 #c'],
    ['db /* : */ { a: 1 }', 'db', 1, 'db: /* : */ 1'],
    ['a: [1, 2]', 'a', [3, { b: 4 }], 'a: [3, {b: 4}]'],
    ['a: 1, a: 2', 'a', 3, 'a: 1, a: 3'],
    ['a: 1 # one\n# end\n', 'b', 2, 'a: 1 # one\nb: 2\n# end\n'],
    [
      "{\r\n\tx: 'a', // one\r\n}",
      'y.z',
      ['b'],
      "{\r\n\tx: 'a', // one\r\n\ty: {\r\n\t\tz: [\r\n\t\t\t'b',\r\n\t\t],\r\n\t},\r\n}",
    ],
    ['{\n    "a": 1 // one\n}', 'b', 2, '{\n    "a": 1, // one\n    "b": 2\n}'],
    [
      'db {\n  a: 1\n  b: 2\n}',
      'db.c',
      { d: 1, e: 2 },
      'db {\n  a: 1\n  b: 2\n  c: {\n    d: 1\n    e: 2\n  }\n}',
    ],
    ['{"a":[1,2]}', '/a/-', { b: 3 }, '{"a":[1,2,{"b":3}]}'],
    ['{ a: [], b: 1 }', 'a.0', 1, '{ a: [1], b: 1 }'],
    ['{}', 'a.0', 1, '{\n  "a": [\n    1\n  ]\n}'],
    ['a: [ // none\n]', 'a.-', 1, 'a: [ // none\n  1\n]'],
    ['a: null', 'a.b', 1, 'a: {\n  b: 1\n}'],
    ['# empty', 'a', 1, '# empty\na: 1\n'],
    ['', '-', 1, '[\n  1\n]\n'],
    ['{"a":1}\n{"a":2}\n', '-', { a: 3 }, '{"a":1}\n{"a":2}\n{"a":3}\n'],
    ['a: 1, // c', '', 5, '5 // c'],
    ['a: x[0', 'b', 1, 'a: x[0\nb: 1'],
    ['\ufeffa: 1', ['__proto__', 'b.c'], 1, '\ufeffa: 1\n__proto__: {\n  "b.c": 1\n}'],
    ['a: 1', 'a', parseTree('1.10'), 'a: 1.10'],
    ['{"a": 1}', 'a', parseTree('0x10'), '{"a": 16}'],
  ]) {
    it(`sets ${path} in ${JSON.stringify(source)}`, () =>
      expect(setValue(source, path, value)).to.equal(expected));
  }

  it('refuses what it cannot do', () => {
    failure(
      () => setValue('a: 1', 'a.b', 2),
      'PATH',
      '1:4: a.b: this path leads through a simple value',
    );
    failure(() => setValue('a: [1]', 'a.5', 2), 'PATH', 'an index up to 1');
    failure(() => setValue('a: 1', 'a', undefined), 'USAGE', 'removeValue');
    failure(() => setValue('{"a": 1}', 'a', [NaN]), 'TYPE', 'strict JSON cannot hold NaN');
    failure(() => setValue('a: [', 'a', 1), 'SYNTAX');
    failure(() => setValue('{}', 'a.b.c', 1, { maxDepth: 2 }), 'LIMIT');
  });
});

describe('removeValue', () => {
  for (const [source, path, expected] of [
    ['{\n  "a": 1,\n  "b": 2\n}', 'b', '{\n  "a": 1\n}'],
    ['{\r\n  a: 1,\r\n  b: 2,\r\n}', 'a', '{\r\n  b: 2,\r\n}'],
    ['# about a\na: 1 # one\nb: 2\n', 'a', '# about a\nb: 2\n'],
    ['[1, 2, 3]', '0', '[2, 3]'],
    ['[1, 2, 3]', '2', '[1, 2]'],
    ['{ a: 1, b: 2 }', 'b', '{ a: 1 }'],
    ['a: x, b: 2/*c*/', 'b', 'a: x'],
    ['[ 1\n, 2\n, 3\n]', '1', '[ 1\n, 3\n]'],
    ['a: 1\nb: 2\na: 3\n', 'a', 'b: 2\n'],
    ['a: 1 # c', 'a', '{}'],
    ['1\n2\n', '1', '1,\n'],
    ['a: 1', 'b.c', 'a: 1'],
  ]) {
    it(`removes ${path} from ${JSON.stringify(source)}`, () =>
      expect(removeValue(source, path)).to.equal(expected));
  }

  it('refuses what would change another value', () => {
    failure(() => removeValue('a: 1', ''), 'PATH');
    failure(() => removeValue('1, 12:30, 2', '0'), 'SYNTAX', 'quote that value first');
  });
});

describe('an edit', () => {
  const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];

  // Picks a place in a document, edits the text and a tree of it alike, and compares the two.
  function edit(source, pick, action, value) {
    const tree = parseTree(source);
    const nodes = nodesOf(tree);
    const node = nodes[pick % nodes.length];
    const [path, { start, end }] = [node.path, node];
    let edited;
    if (action === 'remove' && node.parent) {
      edited = removeValue(source, path);
      node.parent.removeChild(node.key);
    } else if (action === 'add' && node.type !== 'simple') {
      edited = setValue(source, [...path, node.type === 'map' ? 'new' : '-'], value);
      node.createChild(node.type === 'map' ? 'new' : undefined).setValue(value);
      expect(commentsOf(edited)).to.eql(commentsOf(source));
    } else {
      edited = setValue(source, path, value);
      if (node.type === 'simple' && node.parent) {
        assert(edited.startsWith(source.slice(0, start)) && edited.endsWith(source.slice(end)));
      }
      node.setValue(value);
    }
    assert.deepStrictEqual(parse(edited), tree.toValue());
    return edited;
  }
  const action = fc.constantFrom('set', 'add', 'remove');

  it('changes the value at its path and no other', () => {
    const reached = tally();
    check(
      fc.property(document, fc.nat(), action, data, (source, pick, what, value) => {
        reached.note(what);
        fc.pre(!/NaN|Infinity|c\d/.test(setValue('a: 1', 'a', value)));
        edit(source, pick, what, value);
      }),
      2000,
    );
    reached.expectEach(['set', 'add', 'remove'], 200);
  });

  it('keeps strict JSON strict', () => {
    const reached = tally();
    check(
      fc.property(
        json,
        fc.constantFrom(0, 2, '\t'),
        fc.nat(),
        action,
        json,
        (original, indent, pick, what, value) => {
          reached.note(what);
          const edited = edit(JSON.stringify(original, null, indent), pick, what, value);
          assert.deepStrictEqual(JSON.parse(edited), parse(edited));
        },
      ),
      1000,
    );
    reached.expectEach(['set', 'add', 'remove'], 100);
  });
});

describe("an entry's comment", () => {
  for (const [source, edit, expected] of [
    ['{ "a": 1 /* one */ }', (text) => setValue(text, 'b', 2), '{ "a": 1 /* one */, "b": 2 }'],
    ['[1 /* one */,]', (text) => setValue(text, '-', 2), '[1 /* one */, 2,]'],
    ['{ a: 1 // one\n}', (text) => setValue(text, 'b', 2), '{ a: 1, // one\n  b: 2\n}'],
    ['[1, /* two */ 2]', (text) => setValue(text, '1', 0, { insert: true }), '[1, 0, /* two */ 2]'],
    [
      '[\n  /* one */ 1,\n]',
      (text) => setValue(text, '0', 0, { insert: true }),
      '[\n  0,\n  /* one */ 1,\n]',
    ],
    ['{ "a": 1, "b": 2 /* two */ }', (text) => removeValue(text, 'b'), '{ "a": 1 }'],
    ['{ "a": 1 /* one */, "b": 2 }', (text) => removeValue(text, 'b'), '{ "a": 1 /* one */ }'],
    ['{ "a": 1 /* one */, "b": 2 }', (text) => removeValue(text, 'a'), '{ "b": 2 }'],
  ]) {
    it(`stays with it in ${JSON.stringify(expected)}`, () =>
      expect(edit(source)).to.equal(expected));
  }
});
