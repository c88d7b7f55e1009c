import { inspect } from 'node:util';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { decode, decodeTo, encode, toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';
const make = (cls, fields) => Object.assign(new cls(), fields);

describe('a backing property', () => {
  class User {
    _role = 'user';
    _age = 1;
    get role() {
      return this._role;
    }
    get age() {
      return this._age;
    }
    set age(value) {
      if (value < 0) throw new RangeError('too young');
      this._age = value;
    }
  }
  const optionWith = (settings) =>
    new JSONCoderOption(settings).addType(User, { fields: { role: { decode: false } } });

  it('is never set for a field that is not read', () => {
    for (const settings of [{}, { ignoreCase: true }, { showPrivateField: true, strict: true }]) {
      const text = settings.ignoreCase ? '_ROLE: admin' : '_role: admin';
      expect(decode(text, User, optionWith(settings)).role).to.equal('user');
      expect(decodeTo(text, new User(), optionWith(settings)).role).to.equal('user');
    }
    expect(decodeTo('_role { $delete: true }', new User(), optionWith()).role).to.equal('user');
    const bare = optionWith().addType(User, { create: 'bare' });
    expect(decode('_role: admin', User, bare).role).to.equal(undefined);
  });

  it('is an unknown key under strict, unless encode writes it', () => {
    const strict = optionWith({ strict: true });
    failure(() => decode('_role: admin', User, strict), 'UNKNOWN_PROPERTY', '_role');
    failure(() => decode('_age: -5', User, strict), 'UNKNOWN_PROPERTY', 'did you mean "age"');
    class Spread extends User {
      toJSON() {
        return { ...this };
      }
    }
    expect([
      decode('_age: 5', User, optionWith({ strict: true, showPrivateField: true })).age,
      decode(
        '_age: 5',
        User,
        optionWith({ strict: true }).addType(User, { fields: { _age: Number } }),
      ).age,
      decode('_age: 5', Spread, strict).age,
      decode('_age: 5', User, optionWith()).age,
    ]).to.eql([5, 5, 5, 5]);
  });

  it('is no rival of its accessor for a variable', () => {
    expect(load([], { type: User, variables: { APP_AGE: '3' } }).value.age).to.equal(3);
  });

  it('is hidden with its field', () => {
    const shown = (role, ...filters) => {
      const option = new JSONCoderOption({ showPrivateField: true }).addType(User, {
        fields: { role },
      });
      for (const filter of filters) option.addDefaultFilter(filter);
      return encode(make(User, { _role: S }), option);
    };
    for (const spec of [{ ignore: true }, { encode: false }, { secret: true }]) {
      expect(shown(spec)).not.to.include(S);
    }
    expect(shown({ name: 'rank' }, mask('rank'))).not.to.include(S);
    const record = Object.defineProperty({ __keys__: [S] }, 'keys', {
      get: () => expect.fail('called'),
    });
    expect(toPlain(record, new JSONCoderOption().addDefaultFilter(mask('keys')))).to.eql({
      __keys__: M,
    });
  });
});

describe('$replace', () => {
  class Account {
    kind = 'account';
    id = 0;
    n = '';
    #banned = false;
    get banned() {
      return this.#banned;
    }
    set banned(value) {
      this.#banned = value;
    }
  }
  class Admin extends Account {
    kind = 'admin';
  }
  const guarded = { decode: false };
  const option = new JSONCoderOption()
    .addType(Account, { fields: { kind: guarded, id: guarded, banned: guarded } })
    .addType(Admin, { name: 'admin' });
  const account = () => make(Account, { id: 7, n: 'old', banned: true });
  const fieldsOf = ({ kind, id, n, banned }) => [kind, id, n, banned];

  it('keeps the fields that are not read', () => {
    expect(fieldsOf(decodeTo('{"$replace": {"n": "x"}}', account(), option))).to.eql([
      'account',
      7,
      'x',
      true,
    ]);
    class Bank {
      byName = new Map([['a', new Account()]]);
    }
    for (const text of [
      'byName { a { $replace {} } }',
      'byName { $replace { a {} } }',
      '$replace {}',
    ]) {
      const bank = decodeTo(text, make(Bank, { byName: new Map([['a', account()]]) }), option);
      expect(fieldsOf(bank.byName.get('a')), text).to.eql(['account', 7, '', true]);
    }
  });

  it('is no way round them, and nor is another $type', () => {
    class Holder {
      it = new Account();
    }
    const { it } = decodeTo('it { $type: admin }', make(Holder, { it: account() }), option);
    expect(fieldsOf(it)).to.eql(['admin', 7, '', true]);
  });

  it("keeps a constructor's argument", () => {
    class Ticket {
      constructor(id, title) {
        Object.freeze(Object.assign(this, { id, title }));
      }
    }
    class Desk {
      ticket = new Ticket(7, 'a');
    }
    const byArgs = new JSONCoderOption().addType(Ticket, {
      args: ['id', 'title'],
      fields: { id: guarded },
    });
    const { ticket } = decodeTo('ticket { $replace { id: 1, title: b } }', new Desk(), byArgs);
    expect(ticket).to.include({ id: 7, title: 'b' });
  });
});

describe('a mask that is sent back', () => {
  class User {
    name = '';
    hash = '';
    get password() {
      return this.hash;
    }
    set password(text) {
      this.hash = `#${text}`;
    }
  }
  class Key {
    name = '';
    value = '';
  }
  class Ring {
    keys = [new Key()];
  }
  const option = new JSONCoderOption()
    .addType(User, { fields: { password: { secret: true }, hash: { ignore: true } } })
    .addType(Key, { fields: { value: { secret: true } } });
  const ring = () =>
    make(Ring, { keys: ['a', 'b', 'c'].map((name) => make(Key, { name, value: name + S })) });
  const patched = (names, given = option) => {
    const text = JSON.stringify({ keys: names.map((name) => ({ value: M, name })) });
    return decodeTo(text, ring(), given)
      .keys.map(({ value }) => value[0])
      .join('');
  };

  it('does not reach a setter, and a real value does', () => {
    const user = make(User, { password: S });
    expect(decodeTo(encode(user, option), user, option).hash).to.equal(`#${S}`);
    expect(decodeTo('password: new', user, option).hash).to.equal('#new');
  });

  it('is text like any other where nothing is masked', () => {
    expect(decodeTo(`name: "${M}"`, new User(), option).name).to.equal(M);
  });

  it('follows the items of a list when they move, go, or one changes', () => {
    expect([patched(['c', 'a', 'b']), patched(['c']), patched(['b', 'x', 'a'])]).to.eql([
      'cab',
      'c',
      'bca',
    ]);
  });

  it('is refused if nothing tells which item it is of', () => {
    for (const names of [
      ['x', 'y', 'c'],
      ['x', 'c'],
      ['a', 'b', 'c', 'x'],
    ]) {
      failure(() => patched(names), 'TYPE', 'declare mergeArray with a key');
    }
    const keyed = new JSONCoderOption(option).set({ mergeArray: { key: 'name' } });
    expect(patched(['b'], keyed)).to.equal('abc');
  });

  it('may come from a filter, a strategy, a URL or headers', () => {
    const filtering = new JSONCoderOption()
      .addDefaultFilter(mask('password', 'tokens'))
      .addDefaultFilter(mask((card) => `…${card.slice(-4)}`, 'card'));
    const create = () => ({
      password: null,
      tokens: [S],
      card: '4111111111111234',
      url: new URL(`https://u:${S}@h/`),
      headers: new Headers({ authorization: S }),
    });
    const target = create();
    const text = encode(target, filtering);
    expect(inspect(decodeTo(text, target, filtering))).to.equal(inspect(create()));
    failure(
      () => decodeTo(text.replace('@h', '@other'), target, filtering),
      'TYPE',
      'url: this has a mask in it',
    );
    expect(decodeTo('card: "5"', target, filtering).card).to.equal('5');
  });

  it('may stand for an unwrapped object', () => {
    class Flat {
      key = make(Key, { name: S });
    }
    const flat = new JSONCoderOption({ strict: true }).addType(Flat, {
      fields: { key: { unwrap: true, secret: true } },
    });
    expect(decodeTo(encode(new Flat(), flat), new Flat(), flat).key.name).to.equal(S);
  });

  it('gives no $ref the secret', () => {
    const key = decodeTo(`value: "${M}", name { $ref: "/value" }`, make(Key, { value: S }), option);
    expect(key).to.include({ name: M, value: S });
  });
});

describe('plain data behind a setter', () => {
  it('is merged as a copy, so that the setter sees a change', () => {
    const seen = [];
    class Row {
      #data = { a: { n: 1 }, map: new Map([['k', 1]]), same: {} };
      get data() {
        return this.#data;
      }
      set data(value) {
        seen.push([
          this.#data.a.n,
          value.a.n,
          this.#data.map.size,
          value.map.size,
          this.#data.same === value.same,
        ]);
        this.#data = value;
      }
    }
    decodeTo('data { a { n: 2 }, map { l: 2 } }', new Row());
    expect(seen).to.eql([[1, 2, 1, 2, true]]);
  });
});

describe('the error of a built-in coder', () => {
  it('quotes no credential', () => {
    const cases = [
      [
        Headers,
        { authorization: `Bearer ${S}\nline two` },
        'the value of "authorization" has a line break',
      ],
      [Headers, { 'x-key': `${S}€` }, 'the value of "x-key"'],
      [Headers, { [`Authorization: ${S}`]: '' }, 'not a valid header name'],
      [Headers, `Bearer ${S}`, M],
      [t.union(Headers, Number), `Bearer ${S}`, M],
      [FormData, `password=${S}`, M],
      [Request, `https://u:${S}@h`, M],
      [URL, `postgres://u:${S}@bad host`, M],
      [URL, `/relative?token=${S}`, M],
    ];
    for (const [type, it, message] of cases) {
      const error = failure(
        () => JSONCoder.fromPlain({ it }, t.object({ it: type })),
        'TYPE',
        message,
      );
      expect(inspect([error.issues, error.cause], { showHidden: true })).not.to.include(S);
    }
  });
});
