import assert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, defineType, JSONCoder, JSONCoderOption, stringify, t } from 'jsonex';
import { dataOf } from '../support/arbitraries.js';
import { check, failure, tally } from '../support/index.js';
import { load, local } from './support.js';

class Shape {
  tags = ['shape'];
}
class Circle extends Shape {
  r = 1;
}
class Square extends Shape {
  side = 1;
}
class Host {
  constructor(id = '') {
    this.id = id;
  }
  weight = 1;
  ports = [80];
}
class App {
  port = 80;
  name = 'app';
  at = new Date(0);
  db = new Host('db');
  cache;
  list = [1];
  set = new Set(['s']);
  map = new Map([['a', new Host('m')]]);
  extra = { a: 1 };
  shape = new Circle();
  hosts = [new Host('a'), new Host('b')];
  log = ['start'];
}
defineType(Circle, { name: 'config-circle' });
defineType(Square, { name: 'config-square' });
defineType(App, {
  fields: {
    name: { aliases: ['title'] },
    cache: Host,
    shape: Shape,
    hosts: { mergeArray: { key: 'id' } },
    log: { mergeArray: true },
  },
});

describe('merging layers', () => {
  const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
  const orDirective = (value) =>
    fc.oneof(
      { arbitrary: value, weight: 5 },
      fc.constantFrom(null, { $delete: true }),
      value.map(($replace) => ({ $replace })),
    );
  const listOf = (item) => {
    const list = fc.array(item, { maxLength: 2 });
    return fc.oneof(
      orDirective(list),
      list.map(($append) => ({ $append })),
    );
  };
  const n = fc.nat(9);
  const word = fc.constantFrom('a', 'b', 'c');
  const host = some({ weight: orDirective(n), ports: listOf(n) });
  const keyed = fc.oneof(
    fc.tuple(word, host).map(([id, rest]) => ({ id, ...rest })),
    word.map((id) => ({ id, $delete: true })),
  );
  const shape = fc.oneof(
    some({ $type: fc.constant('config-circle'), tags: listOf(word) }),
    fc.record({ $type: fc.constant('config-square'), side: n }, { noNullPrototype: true }),
  );
  const typedLayer = some({
    port: orDirective(fc.oneof(n, n.map(String))),
    title: word,
    at: orDirective(n),
    db: orDirective(host),
    cache: orDirective(host),
    list: listOf(n),
    set: listOf(word),
    map: orDirective(some({ a: orDirective(host), constructor: orDirective(host) })),
    extra: orDirective(some({ a: orDirective(n), b: listOf(n) })),
    shape: orDirective(shape),
    hosts: fc.oneof(
      fc.uniqueArray(keyed, { maxLength: 3, selector: ({ id }) => id }),
      fc.array(keyed, { maxLength: 3 }),
      word.map((id) => ({ $append: [{ id, weight: 4 }] })),
    ),
    log: listOf(word),
  });
  const keys = fc.constantFrom(
    'a',
    'b',
    '__proto__',
    'constructor',
    'toString',
    '1',
    'id',
    '$$type',
  );
  const plainLayer = fc
    .array(fc.tuple(keys, orDirective(dataOf(fc.oneof(n, word, fc.constant(null)), keys))), {
      maxLength: 3,
    })
    .map(Object.fromEntries);

  for (const [name, layer, create, type] of [
    ['a class', typedLayer, () => new App(), App],
    ['plain data', plainLayer, () => ({})],
  ]) {
    it(`agrees with successive decodeTo calls for ${name}`, () => {
      const reached = tally();
      check(
        fc.property(
          fc.array(layer, { maxLength: 4 }),
          fc.constantFrom(false, true, { key: 'id' }),
          (layers, mergeArray) => {
            reached.note(layers.length > 1 ? JSON.stringify(mergeArray) : 'no merge');
            const texts = layers.map((each) => stringify(each));
            const expected = texts.reduce(
              (target, text) => JSONCoder.decodeTo(text, target, { mergeArray }),
              create(),
            );
            assert.deepStrictEqual(load(texts, { type, option: { mergeArray } }).value, expected);
          },
        ),
        400,
      );
      reached.expectEach(['false', 'true', '{"key":"id"}'], 20);
    });
  }

  it('appends to a list that merges by key, as decodeTo does', () => {
    const layers = ['hosts: [{id: a, weight: 2}]', 'hosts { $append: [{id: a, weight: 4}] }'];
    const { hosts } = load(layers, { type: App }).value;
    expect(hosts.map(({ id, weight }) => id + weight)).to.eql(['a2', 'b1', 'a4']);
  });

  it('merges into the right item of a default when a coder leaves another out', () => {
    const option = new JSONCoderOption()
      .addType(App, { fields: { hosts: { type: t.array(Host) } } })
      .addCoder({
        getType: () => t.any,
        encode: (value, context, target) =>
          value.id === 'a' ? target : context.encodeDefault(value, target),
        decode: (node, type, context) => context.decodeDefault(node, type),
      });
    const { hosts } = load(['hosts: [{id: b, weight: 2}]'], { type: App, option }).value;
    expect(hosts.map(({ id, weight }) => id + weight)).to.eql(['a1', 'b2']);
  });

  it('names the file and line of the layer that set a wrong value', () => {
    const { message } = failure(
      () =>
        load(
          [
            'port: bad\nat: never',
            'port: 1\ndb {\n  weight: 54x2\n}',
            'hosts: [{id: b, weight: x}]',
          ],
          { type: App },
        ),
      'TYPE',
    );
    expect(local(message.split('\n')).map((line) => line.split(': expected')[0])).to.eql([
      '0:2:5: at',
      '1:3:11: db.weight',
      '2:1:25: hosts.1.weight',
    ]);
  });

  it('reports misused directives', () => {
    for (const text of [
      'a { $append: [2] }',
      'a { $append: 2 }',
      'a { $replace: 1, b: 2 }',
      'a: [{$delete: true}]',
      'a { $type: nope }',
      'a { $type: Date, $value: 0, lost: 1 }',
    ]) {
      expect(failure(() => load(['a: 1', text]), 'TYPE').file).to.match(/1$/);
    }
  });

  it('treats $ref and $id as data', () => {
    expect(load(['a { $ref: "#/x", $id: 1 }']).value).to.eql({ a: { $ref: '#/x', $id: 1 } });
  });

  it('gives a coder, or a string, the merged node without directives', () => {
    class Pair {
      constructor(parts = { x: 0 }) {
        this.parts = parts;
      }
    }
    class Holder {
      pair = new Pair();
      text = '';
    }
    const option = new JSONCoderOption().addCoder({
      getType: () => Pair,
      encode: (pair, _, target) => target.setValue(pair.parts),
      decode: (node) => new Pair(node.toValue()),
    });
    const { value } = load(
      [
        'pair { a: [1], b: 1 }, text { a: 1 }',
        'pair { a { $append: [2] }, b { $delete: true } }, text { b: [1] }',
      ],
      { type: Holder, option },
    );
    expect([value.pair.parts, value.text]).to.eql([{ a: [1, 2] }, '{"b":[1]}']);
  });

  it('merges a Map that is written as pairs', () => {
    const type = t.object({ m: t.map(Number, String) });
    expect(load(['m: [[1, a], [2, a]]', 'm: [[2, b]]'], { type }).value.m).to.eql(
      new Map([
        [1, 'a'],
        [2, 'b'],
      ]),
    );
    failure(() => load(['m: [[1, a]]', 'm { 2: b }'], { type }), 'TYPE', 'use one form');
  });

  it('follows type names in any style', () => {
    const option = new JSONCoderOption().addType(Shape, { typeStyle: 'wrapperObject' });
    const shapeOf = (...texts) => load(texts, { type: App, option }).value.shape;
    assert.deepStrictEqual(
      shapeOf('shape { config-circle { r: 2, tags: [] } }', 'shape { config-square { side: 3 } }'),
      Object.assign(new Square(), { side: 3 }),
    );
    expect(
      shapeOf('shape { config-square { side: 3 } }', 'shape { config-square { tags: [] } }'),
    ).to.deep.include({ side: 3, tags: [] });
  });

  it('takes objects of any kind as overrides', () => {
    class Id {
      constructor(text = '') {
        this.text = text;
      }
    }
    const option = new JSONCoderOption().addCoder(
      coder(Id, { encode: ({ text }) => text, decode: (text) => new Id(text) }),
    );
    const overrides = {
      at: new Date(5),
      n: 5n,
      id: new Id('x'),
      unset: undefined,
      list: { $append: [2] },
      m: new Map([['a', 1]]),
    };
    expect(load(['unset: 1, list: [1]'], { overrides, option }).value).to.eql({
      unset: 1,
      list: [1, 2],
      at: new Date(5),
      n: 5n,
      id: 'x',
      m: new Map([['a', 1]]),
    });
    const typed = load([], {
      type: App,
      overrides: { at: new Date(5), db: new Host('x'), set: new Set(['z']) },
    });
    expect(typed.value).to.deep.include({
      at: new Date(5),
      db: new Host('x'),
      set: new Set(['z']),
    });
    failure(
      () => load([], { type: App, overrides: { port: 'x' } }),
      'TYPE',
      /^port: expected a number/,
    );
  });
});

describe('a class with asArray', () => {
  it('keeps earlier layers, whichever form each layer has', () => {
    class Point {
      x = 0;
      y = 0;
      z = 0;
    }
    class App {
      at = new Point();
    }
    const option = new JSONCoderOption().addType(Point, { asArray: true });
    for (const layers of [
      ['at: [1, 2]', 'at { y: 5, z: 3 }'],
      ['at { z: 3, y: 2 }', 'at: [1, 5]'],
      ['at: [1]', 'at { z: 3 }', 'at: [1, 5]'],
    ]) {
      expect({ ...load(layers, { type: App, option }).value.at }).to.eql({ x: 1, y: 5, z: 3 });
    }
  });
});
