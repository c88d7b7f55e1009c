import assert from 'node:assert';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { coder, defineType, exclude, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { ts } from '../support/compiler.js';
import { failure, node, projectWith } from '../support/index.js';
import { needs } from '../support/system.js';

const { encode, decode, toPlain } = JSONCoder;
const spec = (cls, settings) => new JSONCoderOption().addType(cls, settings);

function roundTrips(value, option, expected, type = value.constructor) {
  expect(encode(value, option, type)).to.equal(expected);
  assert.deepStrictEqual(
    decode(expected, type, new JSONCoderOption(option).set({ errorOnUnknownProperty: true })),
    value,
  );
}

class Address {
  city = 'Oslo';
  zip = 1;
}
class User {
  id = 1;
  home = new Address();
}

describe('reshaping', () => {
  it('adds derived properties, and does not read them back', () => {
    const option = spec(Address, {
      fields: {
        label: { get: ({ city }) => `in ${city}`, order: 'first' },
        city: { order: 'last' },
      },
    });
    roundTrips(new Address(), option, '{"label":"in Oslo","zip":1,"city":"Oslo"}');
    expect(encode(new Address(), option.set({ ignoreReadOnly: true }))).not.to.include('label');
    failure(
      () => encode(new Address(), spec(Address, { fields: { city: { name: 'zip' } } })),
      'TYPE',
      'two values',
    );
  });

  it('codes one field, elements, keys and null', () => {
    const hex = coder(Number, {
      encode: (n) => n.toString(16),
      decode: (text) => parseInt(text, 16),
      as: String,
    });
    const dash = coder(t.any, {
      handlesNull: true,
      encode: (value) => value ?? '-',
      decode: (value) => (value === '-' ? null : value),
    });
    class Row {
      one = 255;
      list = [16, null];
      map = new Map([[17, 18]]);
      note = null;
      plain = 19;
    }
    const option = spec(Row, {
      fields: {
        one: { coder: hex },
        list: t.array(t.coded(hex)),
        map: t.map(t.coded(hex), Number),
        note: { coder: dash },
      },
    });
    roundTrips(
      new Row(),
      option,
      '{"one":"ff","list":["10",null],"map":{"11":18},"note":"-","plain":19}',
    );
  });

  it('shows fields by view', () => {
    const option = spec(Address, {
      fields: { city: { views: ['staff'] }, zip: { secret: { showIn: ['admin'] } } },
    });
    const under = (view) => toPlain(new Address(), option.set({ view }));
    expect([undefined, 'staff', ['staff', 'admin']].map(under)).to.eql([
      { zip: '[Masked]' },
      { city: 'Oslo', zip: '[Masked]' },
      { city: 'Oslo', zip: 1 },
    ]);
  });

  it('unwraps an object, with or without a prefix, at any depth', () => {
    const user = Object.assign(new User(), { home: Object.assign(new Address(), { zip: 2 }) });
    roundTrips(
      user,
      spec(User, { fields: { home: { unwrap: 'home_' } } }),
      '{"id":1,"home_city":"Oslo","home_zip":2}',
    );
    class Order {
      rest = {};
      user = new User();
    }
    const option = spec(User, { fields: { home: { unwrap: true } } }).addType(Order, {
      fields: { rest: { unwrap: true }, user: { unwrap: true } },
    });
    roundTrips(
      Object.assign(new Order(), { user, rest: { $ref: [1], x: 2 } }),
      option,
      '{"$$ref":[1],"x":2,"id":1,"city":"Oslo","zip":2}',
    );
    failure(() => decode('\nzip: x', Order, option), 'TYPE', '2:6: zip: expected a number');
    expect(encode(Object.assign(new User(), { home: null }), option)).to.equal('{"id":1}');
    expect(encode(user, spec(User, { fields: { home: { unwrap: true, secret: true } } }))).to.equal(
      '{"id":1,"home":"[Masked]"}',
    );
  });

  it('unwraps the elements of a collection', () => {
    class Book {
      homes = [];
    }
    const book = (...homes) => Object.assign(new Book(), { homes });
    const unwrapping = (unwrap, type) =>
      spec(Book, { fields: { homes: { unwrap, type: t.array(type) } } });
    roundTrips(
      book(new Address(), new Address()),
      unwrapping('h{i}.', Address),
      '{"h0.city":"Oslo","h0.zip":1,"h1.city":"Oslo","h1.zip":1}',
    );
    roundTrips(book({ a: 1 }, { b: 2 }), unwrapping(true, t.any), '{"a":1,"b":2}');
    expect(decode('hx.city: a, h1city: b', Book, unwrapping('h{i}.', Address)).homes).to.eql([]);
    failure(() => decode('city: a', Book, unwrapping(true, Address)), 'TYPE', 'put {i} in');
    failure(() => encode(book({ a: 1 }, { a: 2 }), unwrapping(true, t.any)), 'TYPE', 'two values');
    failure(() => encode(book(1), unwrapping(true, t.any)), 'TYPE', 'not objects');
  });

  it('refuses to unwrap what would be misread', () => {
    const option = spec(User, { fields: { home: { unwrap: true, type: t.any } } }).addType(
      Address,
      { name: 'address' },
    );
    failure(
      () => encode(Object.assign(new User(), { id: undefined, home: { id: 2 } }), option),
      'TYPE',
      'two values',
    );
    failure(() => encode(new User(), option), 'TYPE', '$type needs a prefix');
    roundTrips(
      new User(),
      option.addType(User, { fields: { home: { unwrap: 'h.' } } }),
      '{"id":1,"h.$type":"address","h.city":"Oslo","h.zip":1}',
    );
    const user = new User();
    user.home.city = user.home;
    failure(() => encode(user, option), 'REFERENCE', 'unwrapped');
  });

  it('keeps references through reshaped objects', () => {
    class Node {
      tags = [];
      self = null;
      inner = { list: null };
    }
    const value = new Node();
    Object.assign(value, { self: value, inner: { list: value.tags, owner: value } });
    for (const settings of [{ asArray: true }, { fields: { inner: { unwrap: 'i' } } }]) {
      for (const mode of ['dedupWithRef', 'flatten']) {
        const option = spec(Node, settings).set({ [mode]: true });
        const copy = decode(encode(value, option), Node, option);
        expect([copy.self, copy.inner.owner, copy.inner.list]).to.have.ordered.members([
          copy,
          copy,
          copy.tags,
        ]);
      }
    }
  });

  it('writes an object as a positional array, for one class or all', () => {
    roundTrips(new User(), spec(Object, { asArray: true }), '[1,["Oslo",1]]');
    roundTrips(
      new User(),
      spec(Address, { asArray: ['zip', 'city'] }),
      '{"id":1,"home":[1,"Oslo"]}',
    );
    const option = spec(Address, { asArray: true });
    expect(
      encode(new Address(), new JSONCoderOption(option).addDefaultFilter(exclude('city'))),
    ).to.equal('[null,1]');
    expect(decode('[Rome]', Address, option)).to.include({ city: 'Rome', zip: 1 });
    failure(() => decode('[a, 1, 2]', Address, option), 'TYPE', 'at most 2 items');
    failure(() => decode('1', Address, option), 'TYPE', 'an array for Address');
    failure(
      () => encode(Object.assign(new Address(), { late: 1 }), option),
      'TYPE',
      'has no position',
    );
  });

  it('writes a wrapper as its inner value', () => {
    class Id {
      value = 0;
    }
    const option = spec(Id, { asValue: 'value' });
    roundTrips([Object.assign(new Id(), { value: 7 })], option, '[7]', t.array(Id));
    failure(() => decode('a: x', t.record(Id), option), 'TYPE', '1:4: a: expected a number');
    expect(encode(Object.assign(new Id(), { value: undefined }), option)).to.equal('null');
    const holder = Object.assign(new Id(), { value: new Address() });
    option
      .addType(Id, { name: 'id', fields: { value: t.any } })
      .addType(Address, { name: 'address' });
    roundTrips(holder, option, '{"$type":"address","city":"Oslo","zip":1}');
    roundTrips(
      [holder],
      option,
      '[{"$type":"id","$value":{"$type":"address","city":"Oslo","zip":1}}]',
    );
  });

  it('wraps the root by setting or by class, and each item of a list', () => {
    const address = '{"city":"Oslo","zip":1}';
    roundTrips(new Address(), { rootName: 'a' }, `{"a":${address}}`);
    const option = spec(Address, { rootName: 'address', rootListName: 'addresses' });
    expect(encode([new Address()], option)).to.equal(`{"addresses":[${address}]}`);
    roundTrips(new Address(), option, `{"address":${address}}`);
    roundTrips(new Set([new Address()]), option, `{"addresses":[${address}]}`, t.set(Address));
    roundTrips([new Address()], {}, `[{"at":${address}}]`, t.array(t.wrapped('at', Address)));
    for (const source of [address, '{address: {}, more: 1}', '1']) {
      failure(() => decode(source, Address, option), 'TYPE', 'one key is "address"');
    }
  });

  it('lets a subclass inherit a spec, and an option override it', () => {
    class Base {
      a = 1;
      b = 2;
    }
    class Sub extends Base {}
    defineType(Base, { fields: { a: { name: 'x' }, b: { name: 'y' } } });
    expect(encode(new Sub(), spec(Base, { fields: { b: { ignore: true } } }))).to.equal('{"x":1}');
  });
});

describe('decorators', () => {
  const source = `
    import { JSONCoder, t } from 'jsonex';
    import { field, type } from 'jsonex/decorators';
    class Base { @field({ secret: true }) pin = 1; }
    @type({ name: 'user' })
    class User extends Base {
      @field(t.array(Date)) @field({ name: 'seen' }) visits = [];
      @field({ name: 'n' }) accessor count = 0;
    }
    const user = JSONCoder.decode('$type: user, seen: [0], n: "2"', Base);
    console.log(JSONCoder.encode([user, new Base()]));
    try { class Bad { @field(String) static x; } } catch (error) { console.log(error.code); }`;

  for (const [compiler, compile] of Object.entries({
    TypeScript: () => ts.transpile(source, { target: 'es2022', module: 'esnext' }),
    esbuild: () => transformSync(source, { loader: 'ts', target: 'es2022' }).code,
  })) {
    const tools = compiler === 'esbuild' ? ['esbuild'] : [];
    needs(...tools).it(`do what defineType does, compiled by ${compiler}`, () => {
      const { stdout, stderr } = node(['main.js'], { cwd: projectWith({ 'main.js': compile() }) });
      expect(stdout, stderr).to.equal(
        '[{"$type":"user","pin":"[Masked]","seen":["1970-01-01T00:00:00.000Z"],"n":2},{"pin":"[Masked]"}]\nUSAGE\n',
      );
    });
  }
});
