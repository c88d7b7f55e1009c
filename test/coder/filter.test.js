import { expect } from 'chai';
import { coder, defineType, exclude, include, JSONCoder, JSONCoderOption, mask } from 'jsonex';
import { failure } from '../support/index.js';

const { encode, decode, toPlain } = JSONCoder;
const M = '[Masked]';
const filtered = (value, ...filters) =>
  toPlain(
    value,
    filters.reduce((option, each) => option.addDefaultFilter(each), new JSONCoderOption()),
  );

class User {
  name = 'ann';
  password = 's3cret';
}

describe('filters', () => {
  const data = { id: 1, users: [{ id: 2, ssn: 3, auth: { key: 4 } }], auth: { key: 5 }, 'a.b': 6 };

  it('match names, globs and regular expressions at any depth', () => {
    expect(
      filtered(
        { a: { myTokens: 1, token: 2, x1: 3, x2: 4, ab: 5, aba: 6 } },
        exclude('*Tok*s', /^x\d/g, 'ab*ba'),
      ),
    ).to.eql({ a: { token: 2, ab: 5, aba: 6 } });
    expect(filtered(data, include('id', 'users'))).to.eql({ id: 1, users: data.users });
    expect(filtered(data, include('id', 'users.id'))).to.eql({ id: 1, users: [{ id: 2 }] });
  });

  it('match paths from the root', () => {
    for (const path of [
      'users.*.ssn',
      '/users/0/ssn',
      ['users', 0, 'ssn'],
      'users.ssn',
      '**.ssn',
    ]) {
      expect(filtered(data, mask(path)).users[0], String(path)).to.include({ id: 2, ssn: M });
    }
    expect(encode(filtered(data, mask('auth.key'))))
      .to.include('"key":4')
      .and.not.include('5');
    expect(encode(filtered(data, mask('**.auth.key', 'a.b')))).not.to.match(/[456]/);
    expect(filtered(data, mask('auth.**')).auth).to.eql({ key: M });
    expect(filtered({ l: [1, 2] }, exclude('l.0'))).to.eql({ l: [2] });
    expect(filtered(data, include('users.*.auth', 'id.x'))).to.eql({
      users: [{ auth: { key: 4 } }],
    });
  });

  it('apply to a class and its subclasses, with paths from the instance', () => {
    class Admin extends User {
      card = { number: 1, type: 2 };
    }
    const option = new JSONCoderOption()
      .addFilterFor(User, mask('password'))
      .addFilterFor(Admin, include('password', 'card.type'));
    expect(toPlain([new User(), { a: new Admin() }, { password: 1 }], option)).to.eql([
      { name: 'ann', password: M },
      { a: { password: M, card: { type: 2 } } },
      { password: 1 },
    ]);
  });

  it('never read a field that they drop', () => {
    expect(
      filtered(
        {
          get bad() {
            throw new Error();
          },
        },
        exclude('bad'),
      ),
    ).to.eql({});
  });

  it('can be functions that drop, rename or replace', () => {
    const seen = [];
    const own = ({ name, value, owner, path }) => {
      seen.push([path.join('.'), owner.constructor]);
      return {
        a: { drop: true },
        b: { name: 'secret' },
        c: { value: [value] },
        secret2: { name: 'open' },
      }[name];
    };
    expect(
      filtered({ a: 1, b: 2, l: [new Map([['c', 3]])], secret2: 4 }, own, mask('secret*')),
    ).to.eql({ secret: M, l: [{ c: [3] }], open: M });
    expect(seen).to.deep.include(['l.0.c', Map]);
    expect(
      toPlain(
        [new User(), { name: 1 }],
        new JSONCoderOption().addFilterFor(User, () => ({ drop: true })),
      ),
    ).to.eql([{}, { name: 1 }]);
    failure(() => filtered({ a: 1, b: 2 }, () => ({ name: 'x' })), 'TYPE', 'two values');
    failure(() => filtered({ a: 1 }, () => JSON.parse('{')), 'CALLBACK', 'a: a filter threw');
  });
});

describe('masks', () => {
  it('ignore letter case and hide the whole value', () => {
    expect(
      filtered({ PassWord: { a: 1 }, PIN: null, key: undefined }, mask('password', /pin/, 'key')),
    ).to.eql({ PassWord: M, PIN: M });
  });

  it('take a strategy', () => {
    expect(
      filtered(
        { card: '12345678', none: null },
        mask((text) => `…${text.slice(-4)}`, 'card', 'none'),
      ),
    ).to.eql({ card: '…5678', none: M });
    expect(
      filtered(
        { a: 'xy' },
        mask(({ length }) => ({ length }), 'a'),
      ),
    ).to.eql({ a: { length: 2 } });
    failure(
      () =>
        filtered(
          { a: 1 },
          mask((text) => text.slice(), 'a'),
        ),
      'CALLBACK',
      'the mask strategy threw',
    );
  });

  const withCoder = (encodeUser) =>
    new JSONCoderOption().addCoder({ getType: () => User, encode: encodeUser, decode() {} });
  const routes = {
    'a field': () => [new User()],
    'a renamed field': () => [
      new User(),
      new JSONCoderOption().addType(User, { fields: { password: { name: 'pw' } } }),
    ],
    'a backing field': () => [
      new (class extends User {
        _password = 's3cret';
        get password() {
          return '';
        }
      })(),
      { showPrivateField: true },
    ],
    toJSON: () => [Object.assign(new User(), { toJSON: () => ({ password: 's3cret' }) })],
    flatten: () => [[new User()], { flatten: true }],
    'a positional array': () => [
      new User(),
      new JSONCoderOption().addType(User, { asArray: true }),
    ],
    'a wrapper': () => [new User(), new JSONCoderOption().addType(User, { asValue: 'password' })],
    'a short coder': () => [
      new User(),
      new JSONCoderOption().addCoder(coder(User, { encode: (user) => ({ ...user }), decode() {} })),
    ],
    "a coder's child": () => [
      new User(),
      withCoder((user, _, target) => target.createChild('password').setValue(user.password)),
    ],
    "a coder's data": () => [
      new User(),
      withCoder((user, _, target) => target.setValue({ ...user })),
    ],
    'what a coder hands on': () => [
      new User(),
      withCoder((user, context, target) =>
        context.encode(user.password, target.createChild('password')),
      ),
    ],
    'what a coder hands on below the key': () => [
      new User(),
      withCoder((user, context, target) =>
        context.encode(user.password, target.createChild('password').createChild('v')),
      ),
    ],
    "a coder's envelope": () => [
      new User(),
      withCoder((user, context, target) => context.encode(user, target.createChild('data'))),
    ],
    'what a coder writes over the default': () => [
      new User(),
      withCoder((user, context, target) =>
        context.encodeDefault(user, target).createChild('password').setValue(user.password),
      ),
    ],
  };
  for (const [route, make] of Object.entries(routes)) {
    it(`hold for ${route}`, () => {
      for (const add of [
        (option) => option.addDefaultFilter(mask('password')),
        (option) => option.addFilterFor(User, mask('password')),
        (option) => option.addType(User, { fields: { password: { secret: true } } }),
      ]) {
        const [value, option] = make();
        expect(encode(value, option)).to.include('s3cret');
        expect(encode(value, add(new JSONCoderOption(option))))
          .to.include(M)
          .and.not.include('s3cret');
      }
    });
  }

  it('hold for Map keys, Error fields and unwrapped entries', () => {
    class Loose {
      rest = { token: 's3cret', gone: 's3cret' };
      db = { key: 's3cret' };
    }
    defineType(Loose, { fields: { rest: { unwrap: true }, db: { unwrap: 'db_' } } });
    const error = Object.assign(new Error('s3cret', { cause: { token: 's3cret' } }), {
      token: 's3cret',
    });
    const maps = [
      new Map([['token', 's3cret']]),
      new Map([
        [1, 2],
        ['token', 's3cret'],
        [{ token: 's3cret' }, 3],
      ]),
    ];
    expect(encode(filtered([error, maps], mask('token', 'message')))).not.to.include('s3cret');
    const option = new JSONCoderOption()
      .addFilterFor(Loose, mask('token', 'db_key'))
      .addFilterFor(Loose, exclude('gone'));
    expect(toPlain(new Loose(), option)).to.eql({ token: M, db_key: M });
  });

  it('run a strategy once on what a coder hands on', () => {
    const option = withCoder((user, context, target) =>
      context.encodeDefault(user, target),
    ).addDefaultFilter(mask((text) => `<${text.length}>`, 'password'));
    expect(toPlain(new User(), option).password).to.equal('<6>');
  });

  for (const mode of ['dedupWithRef', 'flatten']) {
    it(`hold under ${mode} when only one path to an object is masked`, () => {
      const shared = { key: 's3cret' };
      const roundTrip = (value, pattern) =>
        decode(
          encode(value, new JSONCoderOption({ [mode]: true }).addDefaultFilter(mask(pattern))),
        );
      expect(roundTrip({ a: shared, b: shared }, 'a.key')).to.eql({ a: { key: M }, b: shared });
      expect(roundTrip({ a: shared, b: shared }, 'b.key')).to.eql({ a: shared, b: { key: M } });
      expect(roundTrip({ a: shared, b: shared }, 'a')).to.eql({ a: M, b: shared });
      const root = { db: shared };
      root.self = root;
      const copy = roundTrip(root, 'db.key');
      expect(copy.self).to.equal(copy);
      expect(copy.db.key).to.equal(M);
    });
  }

  it('never change their input', () => {
    const user = Object.freeze(new User());
    expect(
      encode(
        filtered(Object.freeze({ user, map: new Map([['password', user]]) }), mask('password')),
      ),
    ).not.to.include('s3cret');
    expect(user.password).to.equal('s3cret');
  });
});
