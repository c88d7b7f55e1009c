import assert from 'node:assert';
import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { decode, decodeTo, encode, fromPlain, toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';
const make = (cls, fields) => Object.assign(new cls(), fields);

class User {
  id = 0;
  name = '';
  password = '';
  born = new Date(0);
  _age = 1;
  get age() {
    return this._age;
  }
  set age(value) {
    this._age = value;
  }
  get label() {
    return `#${this.id}`;
  }
}
const optionWith = (settings) =>
  new JSONCoderOption(settings).addType(User, {
    fields: {
      id: { decode: false },
      name: {
        name: 'login',
        required: true,
        env: 'LOGIN',
        check: (name) => (name === 'root' ? 'is taken' : undefined),
      },
      password: { secret: true },
    },
  });
const [option, strict] = [optionWith(), optionWith({ strict: true })];

describe('t.partial, t.pick and t.omit of a class', () => {
  it('give plain objects, and a partial has only what was given', () => {
    assert.deepStrictEqual(decode('born: 5, id: 9', t.partial(User), strict), {
      born: new Date(5),
    });
    assert.deepStrictEqual(decode('login: a', t.pick(User, 'name', 'age'), strict), {
      name: 'a',
      age: 1,
    });
    assert.deepStrictEqual(decode('login: a', t.omit(User, 'id', 'born'), strict), {
      name: 'a',
      password: '',
      age: 1,
    });
    assert.deepStrictEqual(
      decode(
        '{}',
        t.partial(
          t.omit(
            t.lazy(() => User),
            'id',
          ),
        ),
        strict,
      ),
      {},
    );
  });

  it('keep the specs of the fields', () => {
    failure(() => decode('{}', t.pick(User, 'name'), option), 'REQUIRED', 'login');
    failure(() => decode('login: root', t.partial(User), option), 'VALIDATION', 'is taken');
    failure(
      () => decode('login: a, password: x', t.omit(User, 'password'), strict),
      'UNKNOWN_PROPERTY',
    );
    failure(() => decode(`password: [${S}]`, t.partial(User), strict), 'TYPE');
    expect(toPlain({ name: 'a', password: S }, option, t.partial(User))).to.eql({
      login: 'a',
      password: M,
    });
    const filtered = optionWith().addFilterFor(User, mask('born'));
    expect(toPlain({ born: new Date(0) }, filtered, t.partial(User))).to.eql({ born: M });
  });

  it('check a value that a partial is given for a required field', () => {
    for (const type of [
      t.partial(User),
      t.pick(t.partial(User), 'name'),
      t.partial(t.partial(User)),
    ]) {
      failure(() => decode('login: ""', type, strict), 'REQUIRED', 'login');
      failure(() => decode('login: null', type, option), 'REQUIRED', 'login');
      expect(decode('{}', type, strict)).to.eql({});
    }
    const Patch = t.partial(t.object({ a: Number, b: t.optional(Number) }));
    failure(() => decode('a: null', Patch), 'REQUIRED', 'a: ');
    expect(decode('b: null', Patch)).to.eql({ b: null });
  });

  it('keep a coder and a get function', () => {
    const hex = coder(Number, {
      as: String,
      encode: (n) => n.toString(16),
      decode: (text) => parseInt(text, 16),
    });
    const changed = optionWith().addType(User, {
      fields: { age: { coder: hex }, name: { get: ({ name }) => name.toUpperCase() } },
    });
    const type = t.partial(User);
    expect(decode('age: ff, login: a', type, changed)).to.eql({ age: 255, name: 'a' });
    expect([{ age: 255 }, { name: 'a' }].map((each) => toPlain(each, changed, type))).to.eql([
      { age: 'ff' },
      { login: 'A' },
    ]);
  });

  it('write no other field, of an instance, a row or what toJSON gives', () => {
    class Model extends User {
      toJSON() {
        return { ...this, label: this.label };
      }
    }
    const fields = { id: 7, name: 'a', password: S, extra: S };
    for (const value of [make(User, fields), make(Model, fields), { ...fields, label: '#7' }]) {
      expect(
        toPlain([value], optionWith({ showType: true }), t.array(t.pick(User, 'name', 'label'))),
      ).to.eql([{ login: 'a', label: '#7' }]);
      expect(encode(value, {}, t.omit(User, 'password'))).not.to.include(S);
    }
  });

  it('are told apart in a union by their keys', () => {
    const type = t.union(Number, t.pick(User, 'id'), t.pick(User, 'age', 'born'));
    expect(toPlain({ age: 3 }, {}, type)).to.eql({ age: 3 });
    expect(toPlain(make(User, { password: S }), option, type)).to.eql({ id: 0 });
    expect(decode('age: 3', type)).to.include({ age: 3 });
  });

  it('have a schema, merge, and work in config', () => {
    const { properties, required } = toJSONSchema(t.partial(t.pick(User, 'name', 'age')), strict);
    expect([properties, required]).to.eql([
      { login: { type: 'string', minLength: 1 }, age: { type: 'number' } },
      undefined,
    ]);
    class App {
      admin = { name: 'a', password: S };
    }
    const holding = optionWith().addType(App, { fields: { admin: t.partial(User) } });
    expect(decodeTo('admin { age: 2 }', new App(), holding).admin).to.eql({
      name: 'a',
      password: S,
      age: 2,
    });
    const config = load(['admin { age: 2 }'], {
      type: App,
      option: holding,
      secretNames: false,
      variables: { LOGIN: 'b', APP_ADMIN__BORN: '5' },
    });
    expect(config.value.admin).to.eql({ name: 'b', password: S, age: 2, born: new Date(5) });
    expect(String(config)).not.to.include(S);
  });

  it('refuse a key that the type does not have, and a type without fields', () => {
    failure(
      () => encode(new User(), {}, t.omit(User, 'pasword')),
      'USAGE',
      'did you mean "password"',
    );
    failure(() => t.pick(t.object({ a: Number }), 'zzz'), 'USAGE', 'no field "zzz"');
    failure(() => t.partial(t.array(User)), 'USAGE', 'not an array');
    failure(() => decode('{}', t.partial(Date)), 'USAGE', 'not Date');
  });
});

describe('t.partial, t.pick and t.omit of a t.object', () => {
  const Login = t.object({ id: Number, pw: String });

  it('read and write only their own keys', () => {
    expect(fromPlain({ id: '1' }, t.partial(Login), { strict: true })).to.eql({ id: 1 });
    failure(() => fromPlain({}, t.pick(Login, 'id')), 'REQUIRED', /^id: a value is required$/);
    expect(toPlain({ id: 1, pw: S }, {}, t.omit(Login, 'pw'))).to.eql({ id: 1 });
  });
});

describe('onlyDeclared', () => {
  class Pet {
    name = '';
  }
  class Dog extends Pet {
    tricks = 0;
  }
  class Stray extends Pet {
    chip = S;
  }
  class Home {
    pet = new Pet();
    limits = { a: 1 };
    rest = {};
  }
  const only = new JSONCoderOption({ onlyDeclared: true }).addType(Dog, { name: 'dog' });
  const Id = t.object({ id: Number });
  const row = { id: 1, pw: S };

  it('writes only the declared fields, at every depth', () => {
    class Page {}
    only.addType(Page, { fields: { items: t.array(t.arg(0)) } });
    const cases = [
      [row, Id, { id: 1 }],
      [
        { a: [row], m: new Map([['k', row]]), r: { k: row }, t: [row, S] },
        t.object({ a: t.array(Id), m: t.map(Id), r: t.record(Id), t: t.tuple(Id) }),
        { a: [{ id: 1 }], m: { k: { id: 1 } }, r: { k: { id: 1 } }, t: [{ id: 1 }, null] },
      ],
      [row, t.wrapped('w', Id), { w: { id: 1 } }],
      [{ items: [row], pw: S }, t.generic(Page, Id), { items: [{ id: 1 }] }],
      [make(Pet, row), Id, { id: 1 }],
      [{ toJSON: () => ({ o: row, pw: S }) }, t.object({ o: Id }), { o: { id: 1 } }],
      [{ id: row }, Id, { id: {} }],
      [
        make(Home, { pw: S, pet: { name: 'a', pw: S }, limits: { a: 2, pw: S }, rest: { b: 1 } }),
        undefined,
        { pet: { name: 'a' }, limits: { a: 2 }, rest: { b: 1 } },
      ],
      [
        [new Stray(), new Dog()],
        t.array(Pet),
        [{ name: '' }, { $type: 'dog', name: '', tricks: 0 }],
      ],
    ];
    for (const [value, type, expected] of cases) {
      expect(toPlain(value, only, type)).to.eql(expected);
    }
  });

  it('takes the alternative of a union that the object is of', () => {
    const Both = t.object({ id: Number, n: Number });
    expect(toPlain({ ...row, n: 2 }, only, t.union(Id, Both))).to.eql({ id: 1, n: 2 });
    const tagged = t.union(
      t.object({ kind: t.literal('full'), pw: String }),
      t.object({ kind: t.literal('short'), id: Number }),
    );
    expect(toPlain({ kind: 'short', ...row }, only, tagged)).to.eql({ kind: 'short', id: 1 });
  });

  it('leaves alone what has no declared fields', () => {
    class Own {
      toJSON() {
        return { a: 1 };
      }
    }
    const coded = t.coded(coder(Pet, { encode: () => ({ a: 1 }), decode() {} }));
    const value = {
      any: row,
      json: row,
      own: new Own(),
      coded: new Pet(),
      at: new Date(0),
      error: Object.assign(new Error('e'), { code: 1 }),
    };
    const type = t.object({ any: t.any, json: t.json, own: Own, coded, at: Date, error: Error });
    expect(toPlain(value, only, type)).to.eql(toPlain(value, {}, type));
  });
});

describe("zod's spelling of a type", () => {
  it('is refused with what to write', () => {
    failure(() => t.partial(t.object({ a: Number }), { a: true }), 'USAGE', 't.optional');
    for (const make of [t.tuple, t.union]) failure(() => make([String, Number]), 'USAGE', 'spread');
  });
});

describe('a subset of an instance', () => {
  it('writes no property that is left out, although a picked field has that name in the text', () => {
    class Row {
      pin = 1;
      other = 2;
    }
    for (const pin of [{ ignore: true }, { name: 'code' }]) {
      const option = new JSONCoderOption().addType(Row, {
        fields: { pin, other: { name: 'pin' } },
      });
      const write = (other) =>
        JSONCoder.toPlain(Object.assign(new Row(), { other }), option, t.pick(Row, 'other'));
      expect([write(2), write(undefined)]).to.eql([{ pin: 2 }, {}]);
    }
  });
});

describe('a key that a kept and a left-out field share', () => {
  class Row {
    a = 1;
    b = 2;
  }
  const write = (value, fields, type) =>
    JSONCoder.toPlain(value, new JSONCoderOption().addType(Row, { fields }), type);

  it("is dropped from a row, if it is the left-out field's property", () => {
    expect(
      write({ a: 1, b: 2 }, { a: { aliases: ['b'] }, b: { ignore: true } }, t.omit(Row, 'b')),
    ).to.eql({ a: 1 });
  });

  it("is refused, if it is the kept field's property", () => {
    failure(
      () => write(new Row(), { a: { name: 'label' }, b: { name: 'a' } }, t.pick(Row, 'a')),
      'USAGE',
      'leaves out b',
    );
  });
});
