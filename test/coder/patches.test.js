// What a patch from a client can and cannot do.
import { expect } from 'chai';
import { defineType, JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decodeTo, fromPlainTo } = JSONCoder;
const make = (cls, values) => Object.assign(new cls(), values);
const STRICT = { strict: true };
const problemsOf = (work) =>
  failure(work).issues.map(({ code, path }) => `${code} ${path.join('.')}`);

describe('a $replace at the root is checked like any other:', () => {
  class Address {
    city = '';
  }
  defineType(Address, { fields: { city: { required: true } } });
  class User {
    id = 0;
    name = '';
    born;
    tags = [];
    address = new Address();
  }
  defineType(User, {
    fields: {
      id: { decode: false },
      name: { name: 'user_name', required: true },
      born: Number,
      tags: { type: t.array(String), required: true },
    },
  });
  const values = () => ({ id: 7, name: 'ann', born: 1, tags: ['a'] });
  const targets = {
    'an instance': () => make(User, { ...values(), address: make(Address, { city: 'Oslo' }) }),
    'a row': () => ({ ...values(), address: { city: 'Oslo' } }),
  };

  for (const [name, create] of Object.entries(targets)) {
    it(`${name} needs every required value, at every depth`, () => {
      for (const body of [{}, { address: {} }]) {
        const target = create();
        const atRoot = problemsOf(() => fromPlainTo({ $replace: body }, target, STRICT, User));
        expect(atRoot).to.have.members(
          ['user_name', 'tags', 'born', 'address.city'].map((path) => `REQUIRED ${path}`),
        );
        expect(target).to.eql(create());
      }
    });

    it(`${name} takes a whole object`, () => {
      const body = { user_name: 'bob', born: 2, tags: [], address: { city: 'Rome' } };
      const { id, name, tags, address } = fromPlainTo({ $replace: body }, create(), STRICT, User);
      expect([id, name, tags, address.city]).to.eql([7, 'bob', [], 'Rome']);
    });
  }

  it('a row keeps a renamed field under its one key', () => {
    const text = '$replace { user_name: bob, tags: [], address { city: Rome } }';
    const row = decodeTo(text, { user_name: 'ann' }, {}, User);
    expect(row).to.include({ user_name: 'bob' }).and.not.have.property('name');
  });

  it('a value behind a setter does not count as given', () => {
    class Login {
      #password = '';
      get password() {
        return this.#password;
      }
      set password(text) {
        this.#password = text;
      }
    }
    defineType(Login, { fields: { password: { required: true } } });
    failure(() => decodeTo('$replace {}', make(Login, { password: 'x' })), 'REQUIRED');
  });

  it('the constructor gets its arguments, and may refuse them', () => {
    class Range {
      constructor(from, to) {
        if (!(from <= to)) throw new Error('backwards');
        Object.assign(this, { from, to });
      }
    }
    const bound = { type: Number, required: true };
    defineType(Range, { args: ['from', 'to'], fields: { from: bound, to: bound } });
    const range = new Range(1, 2);
    failure(() => decodeTo('$replace { from: 5, to: 4 }', range), 'CALLBACK', 'backwards');
    expect(problemsOf(() => decodeTo('$replace { from: x, to: 4 }', range))).to.eql(['TYPE from']);
    expect(range).to.eql(new Range(1, 2));
    expect(decodeTo('$replace { from: 3, to: 4 }', range)).to.eql(new Range(3, 4));
  });
});

describe('an object that is filled in place behind a getter', () => {
  it("gets its field's check", () => {
    class Post {
      #tags = ['a'];
      get tags() {
        return this.#tags;
      }
    }
    const check = (tags) => (tags.length > 1 ? 'too many' : undefined);
    defineType(Post, { fields: { tags: { check } } });
    const post = new Post();
    failure(() => decodeTo('tags: [b, c]', post), 'VALIDATION', 'tags: too many');
    expect([[...post.tags], decodeTo('tags: [b]', post).tags]).to.eql([['a'], ['b']]);
  });
});

describe('a directive that is switched off', () => {
  const option = { strict: true, metaKeys: false };
  const type = t.object({ db: t.object({}), limits: t.record(Number) });
  const patch = (body, settings = option) =>
    problemsOf(() => fromPlainTo(body, { db: {}, limits: {} }, settings, type));

  it('is an unknown key, and the error names it', () => {
    expect(patch({ $replace: {}, db: { $append: [], $value: 1 } })).to.eql(
      ['$replace', 'db.$append', 'db.$value'].map((path) => `UNKNOWN_PROPERTY ${path}`),
    );
  });

  it('is in the path of a wrong entry of a record', () => {
    expect(patch({ limits: { $replace: 'x' } })).to.eql(['TYPE limits.$replace']);
    expect(patch({ limits: { $replace: { a: 'x' } } }, STRICT)).to.eql(['TYPE limits.a']);
  });
});

describe('a mask', () => {
  class Payment {}
  const [Card, Bank] = ['card', 'bank'].map((kind) =>
    defineType(
      class extends Payment {
        kind = kind;
        digits = '';
      },
      { name: `Patched-${kind}`, fields: { digits: { secret: kind === 'card' || undefined } } },
    ),
  );
  const event = (type, data) => t.object({ type: t.literal(type), data });

  it('does not carry a secret into a type that shows it', () => {
    const digits = '[Masked]';
    const card = () => make(Card, { digits: '4111' });
    const cases = [
      [t.union(Card, Bank), card(), { kind: 'bank', digits }],
      [t.union(Card, Bank), { ...card() }, { kind: 'bank', digits }],
      [Payment, card(), { $type: 'Patched-bank', digits }],
      [t.array(t.union(Card, Bank)), [{ ...card() }], [{ kind: 'bank', digits }]],
      [
        t.union(event('a', Card), event('b', t.record(String))),
        { type: 'a', data: card() },
        { type: 'b', data: { digits } },
      ],
    ];
    for (const [type, pay, patch] of cases) {
      failure(
        () => fromPlainTo({ pay: patch }, { pay }, {}, t.object({ pay: type })),
        'TYPE',
        'mask',
      );
    }
  });
});

describe('a patch of a null field', () => {
  class Address {
    city = '';
  }
  class Customer {
    address = null;
  }
  defineType(Customer, { fields: { address: t.nullable(Address) } });

  it('makes the object, in an instance and in a row', () => {
    for (const target of [new Customer(), { address: null }]) {
      JSONCoder.decodeTo('address: { city: Oslo }', target, {}, Customer);
      expect({ ...target.address }).to.eql({ city: 'Oslo' });
    }
  });
});
