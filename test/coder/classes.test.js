import assert from 'node:assert';
import { expect } from 'chai';
import { coder, defineType, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { failure } from '../support/index.js';

const { encode, decode, decodeTo, clone, toPlain } = JSONCoder;

describe('classes that we do not own', () => {
  class Money {
    #amount;
    #tags;
    constructor(amount, tags = []) {
      if (!(amount >= 0)) throw new RangeError('negative');
      [this.#amount, this.#tags, this.note] = [amount, [...tags], ''];
    }
    get amount() {
      return this.#amount;
    }
    get tags() {
      return this.#tags;
    }
  }
  const byArgs = new JSONCoderOption().addType(Money, {
    args: ['amount', 'tags'],
    fields: { amount: { type: Number, required: true } },
  });

  it('are built from named constructor arguments', () => {
    const money = decode('note: 1, tags: [a], amount: "5"', Money, byArgs);
    expect(toPlain(money)).to.eql({ note: '1', amount: 5, tags: ['a'] });
    expect(toPlain(clone(money, byArgs))).to.eql(toPlain(money));
    expect(toPlain(decodeTo('m { amount: 6 }', { m: money }, byArgs).m)).to.eql({
      note: '1',
      amount: 6,
      tags: ['a'],
    });
    expect(
      failure(() => decode('amount: -1', Money, byArgs), 'CALLBACK', 'making a Money threw').cause,
    ).to.be.instanceOf(RangeError);
    expect(failure(() => decode('amount: x', Money, byArgs), 'TYPE').issues).to.have.length(1);
    failure(() => decode('{}', Money, byArgs), 'REQUIRED', 'amount');
    failure(() => decodeTo('amount: 7', money, byArgs), 'TYPE', 'read-only');
    failure(() => decode('amount: 1', Money), 'CALLBACK', 'see args and create');
  });

  it('are built by a factory, or without the constructor', () => {
    const byFactory = new JSONCoderOption().addType(Money, {
      args: ['amount'],
      create: (amount) => new Money(amount * 2),
    });
    expect(decode('amount: 2', Money, byFactory).amount).to.equal(4);
    failure(
      () => decode('{}', Money, new JSONCoderOption().addType(Money, { create() {} })),
      'CALLBACK',
      'no object',
    );
    class Connection {
      constructor() {
        throw new Error('connects');
      }
      close() {}
    }
    defineType(Connection, { create: 'bare', fields: { at: Date } });
    const connection = decode(
      'host: h, at: 0, close: 1, __proto__: {}, constructor: 1',
      Connection,
    );
    expect(Object.getPrototypeOf(connection)).to.equal(Connection.prototype);
    expect({ ...connection }).to.eql({ host: 'h', at: new Date(0) });
  });

  it('are filled through accessors, and through getters of what they keep', () => {
    const SHARED = { n: 1 };
    class Vault {
      #at = new Date(0);
      #items = [];
      #index = new Map();
      list = [{ n: 1 }];
      get at() {
        return this.#at;
      }
      set at(value) {
        this.#at = value;
      }
      get items() {
        return this.#items;
      }
      get index() {
        return this.#index;
      }
      get count() {
        return this.#items.length;
      }
      get shared() {
        return SHARED;
      }
      get first() {
        return this.list[0];
      }
    }
    const vault = decode(
      'at: 5, items: [1, 2], index { a: 1 }, count: 9, shared { n: 2 }, first { n: 2 }',
      Vault,
    );
    const expected = {
      at: new Date(5).toISOString(),
      items: [1, 2],
      index: { a: 1 },
      count: 2,
      shared: { n: 1 },
      first: { n: 1 },
    };
    expect(toPlain(vault)).to.deep.include(expected);
    expect(toPlain(clone(vault))).to.deep.include(expected);
  });

  it('say so when only their constructor could take a value', () => {
    class Id {
      #text;
      constructor(text) {
        this.#text = text;
      }
      get text() {
        return this.#text;
      }
    }
    failure(
      () => decode(encode(new Id('a')), Id),
      'TYPE',
      'text: Id has no way to set this; declare its args',
    );
    failure(() => clone(new Id('a')), 'TYPE', 'declare its args');
  });

  it('may be frozen or have read-only fields', () => {
    class Frozen {
      x = 0;
      y = 0;
      constructor() {
        Object.freeze(this);
      }
    }
    class Fixed {
      n = 0;
      constructor() {
        Object.defineProperties(this, {
          id: { value: 0, enumerable: true },
          soft: { value: 0, enumerable: true, configurable: true },
        });
      }
    }
    const frozen = decode('x: 1', Frozen);
    expect(frozen).to.be.frozen.and.instanceOf(Frozen).and.include({ x: 1, y: 0 });
    expect(decodeTo('f { y: 2 }', { f: frozen }).f).to.be.frozen.and.include({ x: 1, y: 2 });
    expect(clone(frozen)).to.be.frozen.and.include({ x: 1 });
    expect(frozen.y).to.equal(0);
    const fixed = decode('id: 1, soft: 2, n: 3', Fixed);
    expect(fixed).to.include({ id: 1, soft: 2, n: 3 });
    expect(Object.getOwnPropertyDescriptor(fixed, 'id')).to.include({
      writable: false,
      configurable: false,
    });
    expect(
      decodeTo('f { n: 4 }', {
        f: Object.freeze(
          new (class {
            n = 0;
            m = 1;
          })(),
        ),
      }).f,
    ).to.be.frozen.and.include({ n: 4, m: 1 });
  });

  it('must declare their arguments if they are frozen and cannot be copied', () => {
    class Vector {
      #unit = 1;
      constructor(x = 0) {
        this.x = x;
        this.double = 2 * x * this.#unit;
        Object.freeze(this);
      }
    }
    failure(() => decode('x: 2', Vector), 'TYPE', 'declare its args');
    expect(
      decode('x: 2, double: 0', Vector, new JSONCoderOption().addType(Vector, { args: ['x'] })),
    ).to.include({ x: 2, double: 4 });
  });

  it('have their parent left out and restored', () => {
    class Leaf {
      tree = null;
    }
    class Tree {
      constructor(leaves = []) {
        this.leaves = leaves;
      }
    }
    defineType(Leaf, { fields: { tree: { type: Tree, parent: true } } });
    defineType(Tree, { args: ['leaves'], fields: { leaves: t.array(Leaf) } });
    const tree = new Tree([new Leaf(), new Leaf()]);
    tree.leaves[0].tree = tree;
    expect(encode(tree)).to.equal('{"leaves":[{},{"tree":null}]}');
    expect(encode(tree.leaves[0])).to.equal('{}');
    const copy = decode(encode(tree), Tree);
    expect(copy.leaves.map((leaf) => leaf.tree)).to.have.ordered.members([copy, null]);
    const cloned = clone(tree);
    expect(cloned.leaves[0].tree).to.equal(cloned);
  });
});

describe('clone', () => {
  it('copies what the text would lose, whatever the option hides', () => {
    class Socket {}
    class User {
      password = 'x';
      gone = 1;
      none = undefined;
      at = new Date(1);
      socket = new Socket();
      holes = Array(2);
      n = NaN;
      bare = Object.create(null);
      run = () => this.password;
    }
    defineType(User, { fields: { password: { secret: true } } });
    const user = Object.assign(new User(), { password: 'y' });
    delete user.gone;
    const option = new JSONCoderOption({ dateFormat: 'yyyy', omitNull: true })
      .addDefaultFilter(mask('n'))
      .addSkippedClasses(Socket);
    const copy = new JSONCoder(option).clone(user);
    assert.deepStrictEqual({ ...copy, run: 0 }, { ...user, run: 0 });
    user.password = 'z';
    expect(copy.run()).to.equal('y');
    expect(copy.socket).to.equal(user.socket);
  });

  it('keeps symbol keys, shares what the engine hides, and runs no constructor that needs arguments', () => {
    class Timer {
      constructor(ms) {
        this.ms = ms.toFixed();
        this.stop = () => {};
      }
    }
    const value = {
      [Symbol.for('k')]: 1,
      promise: Promise.resolve(),
      weak: new WeakMap(),
      timer: new Timer(1),
    };
    const copy = clone(value);
    assert.deepStrictEqual(copy, value);
    expect(copy).to.include({ promise: value.promise, weak: value.weak });
  });

  it('asks a coder for what a class keeps in private', () => {
    class Id {
      #text;
      constructor(text) {
        this.#text = text;
      }
      toString() {
        return this.#text;
      }
    }
    const option = new JSONCoderOption().addCoder(
      coder(Id, { encode: String, decode: (text) => new Id(text) }),
    );
    expect(String(clone(new Id('a'), option))).to.equal('a');
  });
});

describe('polymorphism', () => {
  class Shape {
    id = 0;
  }
  class Circle extends Shape {
    r = 1;
  }
  class Ring extends Circle {}
  class Dog {
    name = '';
  }
  class Box {
    value = null;
  }
  const base = new JSONCoderOption()
    .addType(Shape, { abstract: true })
    .addType(Circle, { name: 'circle' })
    .addType(Dog, { name: 'dog' })
    .addType(Box, { fields: { value: t.arg() } });

  it('writes $type when the class differs from the declared one, wherever it stands', () => {
    const type = t.object({
      list: t.array(Shape),
      map: t.map(Shape),
      box: t.generic(Box, Shape),
      exact: Circle,
      loose: t.any,
    });
    const value = {
      list: [new Circle()],
      map: new Map([['a', new Circle()]]),
      box: Object.assign(new Box(), { value: new Circle() }),
      exact: new Circle(),
      loose: new Dog(),
    };
    const written = encode(value, base, type);
    expect(written.match(/\$type/g)).to.have.length(4);
    assert.deepStrictEqual(decode(written, type, base), value);
  });

  it('knows the declared type from a default, and names a root only if it has a base', () => {
    class Owner {
      dog = new Dog();
      dogs = [new Dog()];
      shape = new Shape();
    }
    const written = encode(Object.assign(new Owner(), { shape: new Ring() }), base);
    expect(written).to.equal(
      '{"dog":{"name":""},"dogs":[{"name":""}],"shape":{"$type":"circle","id":0,"r":1}}',
    );
    expect([new Dog(), new Circle()].map((each) => encode(each, base).includes('$type'))).to.eql([
      false,
      true,
    ]);
    failure(() => decode('dog { $type: circle }', Owner, base), 'TYPE', 'declare a base class');
  });

  it('builds only what is registered and assignable', () => {
    failure(
      () => decode('$type: cirle', Shape, base),
      'TYPE',
      'unknown type name "cirle"; the known ones are circle; did you mean "circle"?',
    );
    failure(() => decode('$type: x', Box, base), 'TYPE', 'give classes a name');
    failure(() => decode('$type: dog', Shape, base), 'TYPE', '"dog" cannot stand for Shape');
    failure(
      () => decode('$type: dog', t.record(t.any), base),
      'TYPE',
      'cannot stand for an object',
    );
    failure(
      () => decode('{}', Shape, base),
      'TYPE',
      'abstract, so name one of its subclasses: circle',
    );
    failure(() => decode('$type: Date, $value: 0, more: 1'), 'TYPE', 'other keys');
    for (const name of ['Function', 'constructor', '__proto__', 'process']) {
      failure(() => decode(`$type: ${name}`), 'TYPE', 'unknown type name');
    }
  });

  it('sees a subclass that is registered later', () => {
    class Star extends Shape {}
    failure(() => decode('$type: late-star', Shape, base), 'TYPE');
    defineType(Star, { name: 'late-star' });
    expect(decode('$type: late-star', Shape, base)).to.be.instanceOf(Star);
  });

  it('names an unregistered class under showType, and reads that back where it is declared', () => {
    expect(encode(new Ring(), new JSONCoderOption(base).set({ showType: true }))).to.include(
      '"$type":"Ring"',
    );
    expect(decode('$type: Ring', Ring, base)).to.be.instanceOf(Ring);
    expect(encode([new Dog()], new JSONCoderOption(base).set({ metaKeys: false }))).to.equal(
      '[{"name":""}]',
    );
  });

  it('refuses to write a name that would be read as another class', () => {
    failure(
      () => encode([new Dog()], new JSONCoderOption(base).addType(class Wolf {}, { name: 'dog' })),
      'USAGE',
      'Dog and Wolf',
    );
  });

  const styles = [
    [{ property: 'kind' }, '{"kind":"circle","id":0,"r":1}'],
    ['wrapperObject', '{"circle":{"id":0,"r":1}}'],
    ['wrapperArray', '["circle",{"id":0,"r":1}]'],
    [{ typeKey: 'fqcn', valueKey: 'data' }, '{"fqcn":"circle","data":{"id":0,"r":1}}'],
  ];
  for (const [typeStyle, expected] of styles) {
    it(`writes and reads the style ${JSON.stringify(typeStyle)}`, () => {
      for (const option of [
        new JSONCoderOption(base).addType(Shape, { typeStyle }),
        new JSONCoderOption(base).set({ typeStyle }),
      ]) {
        const circle = new Circle();
        expect(encode(circle, option)).to.equal(expected);
        assert.deepStrictEqual(
          decode(expected, Shape, option.set({ errorOnUnknownProperty: true })),
          circle,
        );
        failure(
          () => decode(expected.replace('circle', 'cube'), Shape, option),
          'TYPE',
          'unknown type name',
        );
        for (const mode of ['dedupWithRef', 'flatten']) {
          const [a, b] = decode(
            encode([circle, circle], option.set({ [mode]: true })),
            t.array(Shape),
            option,
          );
          expect(a).to.be.instanceOf(Circle).and.equal(b);
        }
      }
    });
  }

  it('shares the property with a discriminating field, unless they disagree', () => {
    class Tagged extends Shape {
      kind = 'tagged';
    }
    const option = new JSONCoderOption()
      .addType(Shape, { typeStyle: { property: 'kind' } })
      .addType(Tagged, { name: 'tagged' });
    expect(encode(new Tagged(), option)).to.equal('{"id":0,"kind":"tagged"}');
    assert.deepStrictEqual(decode('kind: tagged', Shape, option), new Tagged());
    failure(() => encode(Object.assign(new Tagged(), { kind: 'x' }), option), 'TYPE', '"kind"');
  });

  it('asks a subtype function, which sees the node and the parent', () => {
    class Slide {
      round = false;
      shape = null;
    }
    const withPicker = (subtype) =>
      new JSONCoderOption()
        .addType(Slide, { fields: { shape: Shape } })
        .addType(Shape, { subtype });
    const option = withPicker((node, parent) =>
      parent.round && node.getChild('r') ? Circle : undefined,
    );
    expect(decode('round: true, shape { r: 2 }', Slide, option).shape).to.be.instanceOf(Circle);
    expect(decode('shape { r: 2 }', Slide, option).shape.constructor).to.equal(Shape);
    failure(
      () =>
        decode(
          'shape {}',
          Slide,
          withPicker(() => Dog),
        ),
      'TYPE',
      'no subclass of Shape',
    );
    failure(
      () =>
        decode(
          'shape {}',
          Slide,
          withPicker(() => JSON.parse('{')),
        ),
      'CALLBACK',
    );
  });
});
