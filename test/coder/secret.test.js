import { createRequire } from 'node:module';
import { format, inspect } from 'node:util';
import { expect } from 'chai';
import {
  coder,
  defineType,
  JSONCoder,
  JSONCoderOption,
  Secret,
  stringify,
  t,
  TDNode,
} from 'jsonex';
import { toJSONSchema, toStandardSchema } from 'jsonex/schema';
import { failure } from '../support/index.js';

const { clone, decode, decodeTo, encode, fromPlain, fromPlainTo, toPlain } = JSONCoder;
const [S, M] = ['hunter2-value', '[Masked]'];
const make = (cls, values) => Object.assign(new cls(), values);
const STRICT = { strict: true };

class Login {
  user = '';
  word = new Secret('');
}

describe('a Secret', () => {
  const secret = new Secret(S);

  it('gives its value to reveal alone', () => {
    const texts = [
      `${secret}`,
      secret + '',
      JSON.stringify(secret),
      stringify(secret),
      format('%s %o %j', secret, secret, secret),
    ];
    for (const text of [...texts, inspect({ secret }, { showHidden: true, getters: true })]) {
      expect(text).to.include(M).and.not.include(S);
    }
    expect([{ ...secret }, structuredClone(secret), Reflect.ownKeys(secret)]).to.eql([{}, {}, []]);
    expect(inspect(secret, { customInspect: false, showHidden: true })).not.to.include(S);
    expect(secret.reveal()).to.equal(S);
  });

  it('is masked on every route of encode', () => {
    class Copier {
      inner = secret;
      toJSON() {
        return { data: { renamed: this.inner }, text: `is ${this.inner}` };
      }
    }
    class Coded {}
    const byHand = (_, __, target) => target.setValue({ secret });
    const values = [
      secret,
      [new Set([secret])],
      new Map([[secret, secret]]),
      new Copier(),
      new Coded(),
      new Error('e', { cause: secret }),
    ];
    const settings = [
      {},
      { showType: 'always' },
      { view: 'admin' },
      { flatten: true },
      { showPrivateField: true },
    ];
    for (const value of values) {
      for (const each of settings) {
        const option = new JSONCoderOption(each)
          .addCoder({ getType: () => Coded, encode: byHand, decode() {} })
          .addType(Secret, { useToJSON: false });
        for (const type of [t.any, t.json, String]) {
          expect(encode(value, option, type))
            .to.include(M)
            .and.not.include(S);
        }
      }
    }
    expect(new TDNode().setValue([secret]).toValue()).to.eql([M]);
  });

  it('is cloned with what it holds', () => {
    const login = make(Login, { word: new Secret({ keys: [S] }) });
    const { word } = clone(login);
    expect(word).to.be.instanceOf(Secret);
    expect(word.reveal())
      .to.eql({ keys: [S] })
      .and.not.equal(login.word.reveal());
  });

  it("is known to the package's other build", () => {
    const other = createRequire(import.meta.url)('../../dist/cjs/index.js');
    const foreign = new other.Secret(S);
    expect(other.Secret).not.to.equal(Secret);
    expect([foreign instanceof Secret, secret instanceof other.Secret]).to.eql([true, true]);
    expect(toPlain(foreign, { view: 'db' }, t.secret(String, { showIn: ['db'] }))).to.equal(S);
    expect(clone(foreign).reveal()).to.equal(S);
    expect(decodeTo('word: b', make(Login, { word: foreign })).word.reveal()).to.equal('b');
    expect(other.JSONCoder.decode('word: 1.10', Login).word.reveal()).to.equal('1.10');
  });

  it('may have a subclass', () => {
    class Key extends Secret {}
    expect([new Key(S) instanceof Secret, secret instanceof Key]).to.eql([true, false]);
    expect(decode(S, Key)).to.be.instanceOf(Key);
    expect(encode(new Key(S))).to.equal(`"${M}"`);
  });
});

describe('t.secret', () => {
  it('reads a value of its type, and so does a default', () => {
    class Db {
      word = new Secret('');
      pin = new Secret(0);
      older = [new Secret('')];
    }
    const { word, pin, older } = decode('word: 1.10, pin: "12", older: [007]', Db, STRICT);
    expect([word, pin, older[0]].map((each) => each.reveal())).to.eql(['1.10', 12, '007']);
    expect(decode('12:34', Secret).reveal()).to.equal('12:34');
    expect(decode('a: 1h', t.secret(t.object({ a: t.duration }))).reveal()).to.eql({
      a: 3_600_000,
    });
    expect(decode('null', t.nullable(t.secret(String)), STRICT)).to.equal(null);
    expect(decode('null', t.secret(t.nullable(String)), STRICT).reveal()).to.equal(null);
  });

  it('reads a subclass by its name', () => {
    class Auth {}
    const Basic = defineType(class extends Auth {}, { name: 'SecretBasic' });
    expect(decode('$type: SecretBasic', t.secret(Auth)).reveal()).to.be.instanceOf(Basic);
  });

  it('quotes no value in an error', () => {
    const throwing = coder(String, { encode: String, decode: (text) => JSON.parse(text) });
    const types = [
      Number,
      t.string({ maxLength: 3 }),
      t.enum([`${S}s`, 'b']),
      Date,
      t.coded(throwing),
      t.union(Number, Boolean),
    ];
    for (const type of types) {
      const places = [
        [t.secret(type), S],
        [t.array(t.secret(type)), [S]],
        [t.secret(t.object({ a: t.array(type) })), { a: [S] }],
        [t.object({ a: t.union(Boolean, t.secret(type)) }), { a: S }],
      ];
      for (const [whole, value] of places) {
        const error = failure(() => fromPlain(value, whole));
        expect(inspect(error).replaceAll(`${S}s`, '')).not.to.include(S);
      }
    }
  });

  it('is required as its value would be', () => {
    const Needed = defineType(class extends Login {}, { fields: { word: { required: true } } });
    for (const text of ['user: a', 'word: ""', 'word: null']) {
      failure(() => decode(text, Needed, STRICT));
    }
  });

  it('takes a Secret from fromPlain, and no other type does', () => {
    const secret = new Secret(S);
    expect(fromPlainTo({ word: secret }, new Login()).word).to.equal(secret);
    expect(fromPlain({ secret }).secret).to.equal(secret);
    failure(() => fromPlain({ user: secret }, Login), 'TYPE', 'expected a string, got a Secret');
    failure(() => fromPlain(secret, t.secret(t.string({ maxLength: 2 }))), 'TYPE');
    failure(() => fromPlain({ secret }, t.json), 'TYPE');
  });

  it('masks a bare value, as a row has it', () => {
    const Row = defineType(class {}, {
      fields: { phrase: t.secret(String), since: t.optional(t.secret(Date)) },
    });
    expect(toPlain({ phrase: S, since: new Date(0) }, {}, Row)).to.eql({ phrase: M, since: M });
    expect(toPlain({ phrase: 1234 }, {}, Row)).to.eql({ phrase: M });
    expect(toPlain([S, { a: S }], {}, t.array(t.secret(t.any)))).to.eql([M, M]);
    expect(toPlain([S, 1], {}, t.array(t.union(Number, t.secret(String))))).to.eql([M, 1]);
  });

  it('is stored under a view that its declaration names', () => {
    class Stored {
      word = new Secret('');
      since;
      older = [new Secret('')];
      never = new Secret('');
    }
    const showIn = ['db'];
    defineType(Stored, {
      fields: {
        word: { secret: { showIn } },
        since: t.secret(Date, { showIn }),
        older: { secret: { showIn } },
      },
    });
    const data = { word: S, since: '1970-01-01T00:00:00.000Z', older: ['a'], never: S };
    const stored = fromPlain(data, Stored);
    expect(toPlain(stored, { view: 'db' })).to.eql({ ...data, never: M });
    expect(toPlain(stored, { view: 'admin' })).to.eql({ word: M, since: M, older: M, never: M });
  });

  it('refuses a mask as a new secret', () => {
    const text = encode(new Login());
    failure(() => decode(text, Login), 'TYPE', 'word: this is a mask');
    failure(() => decode(`"pg://u:${M}@host"`, Secret), 'TYPE', 'this is a mask');
    failure(() => decode(encode([new Secret(S)], { showType: true })), 'TYPE', 'this is a mask');
    failure(
      () => decodeTo(`key: "${M}"`, {}, {}, t.object({ key: t.optional(Secret) })),
      'TYPE',
      'mask',
    );
  });

  it('keeps its value if the mask comes back', () => {
    const logins = ['a', 'b'].map((user) => make(Login, { user, word: new Secret(user) }));
    const target = { logins, key: new Secret(S) };
    for (const type of [undefined, t.object({ logins: t.array(Login), key: Secret })]) {
      const body = toPlain(target);
      body.logins[1].user += '!';
      fromPlainTo(body, target, {}, type);
      expect([...target.logins.map(({ word }) => word.reveal()), target.key.reveal()]).to.eql([
        'a',
        'b',
        S,
      ]);
    }
    expect(decodeTo('key: new', target).key.reveal()).to.equal('new');
  });

  it('is merged into a copy of its object', () => {
    const old = new Secret({ user: 'a', word: S });
    expect(decodeTo('it { user: b }', { it: old }).it.reveal()).to.eql({ user: 'b', word: S });
    expect(old.reveal().user).to.equal('a');
  });

  it('has the schema of its type, without a default', () => {
    class Db {
      word = new Secret(S);
      url = `pg://${S}.example.org`;
      pin = new Secret(1);
    }
    const word = t.secret(t.string({ minLength: 9 }), { showIn: ['db'] });
    defineType(Db, { fields: { word } });
    expect(toJSONSchema(Db, { view: 'db' }).properties).to.eql({
      word: { type: 'string', minLength: 9 },
      url: { type: 'string' },
      pin: { type: 'number' },
    });
    const { output } = toStandardSchema(t.secret(Number))['~standard'].jsonSchema;
    expect(output({ target: 'draft-07' }).anyOf).to.eql([{ type: 'number' }, { const: M }]);
  });
});

describe('a view that stores a Secret', () => {
  const specs = [{ secret: { showIn: ['db'] } }, t.secret(String, { showIn: ['db'] })];
  const written = (value, view, type) => JSONCoder.toPlain(value, { view }, type);

  it('stores it from a copy and from a toJSON too, and no other Secret', () => {
    for (const storedToken of specs) {
      class Account {
        storedToken = new Secret('one');
        other = new Secret('two');
      }
      defineType(Account, { fields: { storedToken } });
      class Copying extends Account {
        toJSON() {
          return { ...this };
        }
      }
      for (const [value, type] of [[{ ...new Account() }, Account], [new Copying()]]) {
        expect(written(value, 'db', type)).to.eql({ storedToken: 'one', other: '[Masked]' });
        expect(JSON.stringify(written(value, 'api', type))).not.to.match(/one|two/);
      }
    }
  });
});

describe('a field whose default is a Secret', () => {
  it('refuses a type that would read a bare value', () => {
    class Keyed {
      signing = new Secret('');
    }
    defineType(Keyed, { fields: { signing: t.string({ minLength: 3 }) } });
    expect(() => JSONCoder.decode('signing: abc', Keyed)).to.throw('wrap the type in t.secret');
  });
});
