import assert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, defineType, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { decodeStream } from 'jsonex/stream';
import ts from 'typescript';
import { load } from '../config/support.js';
import { dataOf } from '../support/arbitraries.js';
import { check, failure, node, projectWith, ROOT } from '../support/index.js';

const { encode, decode, decodeTo, fromPlain, toPlain } = JSONCoder;
const strict = { strict: true };
const classOf = (defaults, fields = {}) =>
  defineType(
    class Row {
      constructor() {
        Object.assign(this, structuredClone(defaults));
      }
    },
    { fields },
  );

describe('strict', () => {
  const Order = classOf(
    { name: '', items: [], db: { host: 'a' } },
    { items: t.array(Number), note: t.optional(t.nullable(String)), any: t.any },
  );

  it('takes null only where the type says so, on every route', async () => {
    for (const text of ['null', '{"items":null}', '{"items":[null]}', '{"db":{"host":null}}']) {
      for (const work of [
        () => decode(text, Order, strict),
        () => fromPlain(JSON.parse(text), Order, strict),
        () => decodeTo(text, new Order(), strict),
      ]) {
        expect(failure(work, 'TYPE', 'got null').issues).to.have.length(1);
      }
      expect(
        (
          await decodeStream(`[${text}]`, Order, strict)
            .next()
            .catch((error) => error)
        ).code,
      ).to.equal('TYPE');
    }
    failure(() => load(['name: null'], { type: Order, option: strict }), 'TYPE', 'got null');
    expect(decode('note: null, any: null', Order, strict)).to.include({ note: null, any: null });
    expect(decode('name: null', Order).name).to.equal(null);
  });

  it('converts simple values, but makes no text of an object', () => {
    expect(decode('name: 1.10, items: ["2"]', Order, strict)).to.deep.include({
      name: '1.10',
      items: [2],
    });
    failure(() => decode('name {a: 1}', Order, strict), 'TYPE', 'expected a string, got an object');
  });

  it('refuses unknown keys, unless it is told not to', () => {
    for (const text of ['nmae: a', 'db { hots: a }']) {
      failure(() => decode(text, Order, strict), 'UNKNOWN_PROPERTY', 'did you mean');
      failure(() => load([text], { type: Order, option: strict }), 'UNKNOWN_PROPERTY');
      assert.deepStrictEqual(
        decode(text, Order, { ...strict, errorOnUnknownProperty: false }),
        new Order(),
      );
    }
  });

  it('shows the line to write for a field of unknown type', () => {
    const Loose = classOf({ email: undefined, tags: [], next: null, extra: {}, byId: new Map() });
    for (const [text, line] of [
      ['email: a', 'email: String'],
      ['tags: [1]', 'tags: t.array(Number)'],
      ['next {a: 1}', 'next: ItsType'],
      ['extra {a: true}', 'extra: t.record(Boolean)'],
      ['byId {a: 1}', 'byId: t.map(Number)'],
    ]) {
      failure(
        () => decode(text, Loose, strict),
        'USAGE',
        `defineType(Row, { fields: { ${line} } })`,
      );
    }
    expect(decodeTo('a: "2"', { a: 1 }, strict)).to.eql({ a: 2 });
    failure(() => decodeTo('a: 1', { a: null }, strict), 'USAGE', 'the target does not show');
  });

  it('refuses references, and directives outside a merge', () => {
    for (const text of ['any {$ref: /db}', '$id: 1', 'db {$id: x}']) {
      failure(() => decode(text, Order, strict), 'REFERENCE', 't.json');
    }
    for (const text of ['items {$append: [1]}', 'db {$replace {}}', 'db {host {$delete: true}}']) {
      failure(() => decode(text, Order, strict), 'TYPE', 'outside a merge');
    }
    const shared = decode('db {}, any {$ref: /db}', Order, { ...strict, dedupWithRef: true });
    expect(shared.any).to.equal(shared.db);
    failure(
      () => decode('any: [null], items {$ref: /any}', Order, { ...strict, flatten: true }),
      'TYPE',
      'does not fit',
    );
    expect(
      decodeTo('items {$append: [1]}, note {$delete: true}', new Order(), strict).items,
    ).to.eql([1]);
    failure(() => decodeTo('name {$delete: true}', new Order(), strict), 'TYPE', 't.optional');
  });

  it('leaves no declared field undefined, and no required one empty', () => {
    const User = classOf(
      { id: '' },
      {
        id: { required: true },
        email: String,
        nick: { type: String, required: false },
        boss: { type: t.nullable(String), required: true },
      },
    );
    expect(
      failure(() => decode('id: ""', User, strict), 'REQUIRED').issues.map(({ path }) => path[0]),
    ).to.eql(['id', 'boss', 'email']);
    expect({ ...decode('id: a, email: "", boss: null', User, strict) }).to.eql({
      id: 'a',
      email: '',
      boss: null,
    });
    expect(decode('id: "", boss: a', User).id).to.equal('');
  });

  it('gives a value of the type or an error, for any type and any JSON', () => {
    // Each type comes with a check of its own.
    const simple = (type, name) => ({ type, is: (value) => typeof value === name });
    const leaves = [
      simple(String, 'string'),
      simple(Number, 'number'),
      simple(Boolean, 'boolean'),
      simple(BigInt, 'bigint'),
      { type: Date, is: (value) => value instanceof Date },
      { type: t.enum(['a', 1]), is: (value) => value === 'a' || value === 1 },
      ...['a', 'b', 1, null].map((literal) => ({
        type: t.literal(literal),
        is: (value) => value === literal,
      })),
      { type: t.any, is: () => true },
      { type: t.json, is: (value) => JSON.stringify(value) !== undefined },
    ];
    const isPlain = (value) => value != null && Object.getPrototypeOf(value) === Object.prototype;
    const hasFields = (value, a, b) =>
      Object.keys(value).every((key) => 'ab'.includes(key)) &&
      a.is(value.a) &&
      (!('b' in value) || b.is(value.b));
    const makers = [
      (a) => ({ type: t.array(a.type), is: (value) => Array.isArray(value) && value.every(a.is) }),
      (a) => ({
        type: t.set(a.type),
        is: (value) => value instanceof Set && [...value].every(a.is),
      }),
      (a) => ({
        type: t.record(a.type),
        is: (value) => isPlain(value) && Object.values(value).every(a.is),
      }),
      (a) => ({
        type: t.map(a.type),
        is: (value) =>
          value instanceof Map &&
          [...value].every(([key, each]) => typeof key === 'string' && a.is(each)),
      }),
      (a) => ({ type: t.nullable(a.type), is: (value) => value === null || a.is(value) }),
      (a, b) => ({ type: t.union(a.type, b.type), is: (value) => a.is(value) || b.is(value) }),
      (a, b) => ({
        type: t.tuple(a.type, b.type),
        is: (value) =>
          Array.isArray(value) && value.length === 2 && a.is(value[0]) && b.is(value[1]),
      }),
      (a, b) => ({
        type: t.object({ a: a.type, b: t.optional(b.type) }),
        is: (value) => isPlain(value) && hasFields(value, a, b),
      }),
      (a, b) => {
        const type = classOf({}, { a: a.type, b: t.optional(b.type) });
        return { type, is: (value) => value instanceof type && hasFields(value, a, b) };
      },
    ];
    const { typed } = fc.letrec((tie) => ({
      typed: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        ...Array(3).fill(
          fc
            .tuple(fc.constantFrom(...makers), tie('typed'), tie('typed'))
            .map(([make, a, b]) => make(a, b)),
        ),
      ),
    }));
    const values = dataOf(
      fc.constantFrom(null, 1, '1', 'a', 'b', true, '', '/a', 'Date', 'Array', 'Object', 'Map'),
      fc.constantFrom(...'aaaabbb', '$ref', '$type', '$value', '$delete', '$replace'),
    );
    let accepted = 0;
    check(
      fc.property(
        typed,
        fc.array(values, { minLength: 10 }),
        fc.boolean(),
        ({ type, is }, inputs, dedupWithRef) => {
          for (const input of inputs) {
            let result;
            try {
              result = decode(JSON.stringify(input), type, { strict: true, dedupWithRef });
            } catch (error) {
              assert.match(error.code, /^(TYPE|REQUIRED|REFERENCE|UNKNOWN_PROPERTY)$/, error);
              continue;
            }
            assert(is(result), JSON.stringify(input));
            accepted++;
          }
        },
      ),
      1000,
    );
    expect(accepted).to.be.above(2000);
  });
});

describe('t.union', () => {
  const card = t.object({ kind: t.literal('card'), last4: String });
  const bank = t.object({ kind: t.literal('bank'), iban: t.optional(String) });
  const Form = classOf(
    { pay: { kind: 'card', last4: '0' }, width: 'auto' },
    { pay: t.union(card, bank), width: t.union(Number, t.literal('auto')) },
  );

  it('takes what fits as written before it converts', () => {
    const read = (text, ...types) => decode(text, t.array(t.union(...types)));
    expect(read('[5, "5", true, 1.10]', String, Number)).to.eql([5, '5', 'true', 1.1]);
    expect(read('["5", yes, 0]', Boolean, Number)).to.eql([5, true, 0]);
    expect(read('[5, "5", 2020-01-31, x]', Date, Number, String)).to.eql([
      5,
      new Date(5),
      new Date('2020-01-31'),
      'x',
    ]);
    expect(read('[[1], ["1"]]', t.array(String), t.array(Number))).to.eql([[1], ['1']]);
    expect(
      read(
        '[{a: 1, b: 2}, {a: 1, c: 2}]',
        t.object({ a: Number }),
        t.object({ a: Number, b: Number }),
      ),
    ).to.eql([{ a: 1, b: 2 }, { a: 1 }]);
    expect(decode('width: 5', Form).width).to.equal(5);
  });

  it('names its alternatives, or the problem of the one that the tag chose', () => {
    failure(
      () => decode('width: wide', Form),
      'TYPE',
      'width: expected a number or "auto", got "wide"',
    );
    failure(
      () => decode('[x]', t.union(String, t.array(Number))),
      'TYPE',
      'a string or an array, got an array; 0: expected a number',
    );
    expect(failure(() => decode('kind: card', t.union(card, bank)), 'REQUIRED').message).to.equal(
      '1:1: last4: a value is required',
    );
    failure(
      () => decode('pay { kind: cash }', Form),
      'TYPE',
      'pay.kind: expected one of card, bank, got "cash"',
    );
    failure(
      () => decode('{}', t.union(card, bank)),
      'REQUIRED',
      'kind: a value is required: one of card, bank',
    );
  });

  it('replaces when the alternative changes, and merges when it stays', () => {
    const layered = (...texts) => load(texts, { type: Form }).value;
    const merged = (...texts) => texts.reduce((form, text) => decodeTo(text, form), new Form());
    for (const apply of [layered, merged]) {
      expect(apply('pay { kind: bank }').pay).to.eql({ kind: 'bank' });
      expect(apply('pay { kind: card }').pay).to.eql({ kind: 'card', last4: '0' });
      expect(apply('pay { kind: bank }', 'pay { iban: 1.0 }').pay).to.eql({
        kind: 'bank',
        iban: '1.0',
      });
      failure(() => apply('pay { kind: bank }', 'pay { kind: card }'), 'REQUIRED', 'pay.last4');
    }
    expect(decode('pay { kind: bank }', Form, strict).pay).to.eql({ kind: 'bank' });
    expect(
      load([], { type: Form, variables: { APP_WIDTH: '5', APP_PAY__LAST4: '0042' } }).value,
    ).to.deep.include({ width: 5, pay: { kind: 'card', last4: '0042' } });
  });

  it('tells classes apart by a tag or a name, without making each', () => {
    let made = 0;
    class Cat {
      kind = 'cat';
      n = made++;
    }
    class Dog {
      kind = 'dog';
      pin = 1;
    }
    class Fish {}
    const option = new JSONCoderOption()
      .addType(Dog, { fields: { pin: { secret: true } } })
      .addType(Fish, { name: 'fish' });
    const pets = t.array(t.union(Cat, Dog, Fish));
    decode('[{kind: cat}]', pets, option);
    made = 0;
    const text = encode([new Dog(), { ...new Dog() }, new Fish()], option, pets);
    expect(text).to.equal(
      '[{"kind":"dog","pin":"[Masked]"},{"kind":"dog","pin":"[Masked]"},{"$type":"fish"}]',
    );
    expect(
      decode('[{kind: dog}, {$type: fish}]', pets, option).map((pet) => pet.constructor),
    ).to.eql([Dog, Fish]);
    expect(made).to.equal(0);
  });

  it('writes by the alternative that a value is of', () => {
    const hex = t.coded(
      coder(Number, {
        as: String,
        encode: (n) => n.toString(16),
        decode: (text) => parseInt(text, 16),
      }),
    );
    expect(encode([255, true], {}, t.array(t.union(hex, Boolean)))).to.equal('["ff",true]');
    const type = t.array(t.union(String, Date));
    expect(decode(encode([new Date(0), 'a'], { showType: true }, type), type)).to.eql([
      new Date(0),
      'a',
    ]);
  });

  it('takes no exponential time when it holds itself', () => {
    const next = t.optional(t.lazy(() => chain));
    const chain = t.union(t.object({ next, a: Number }), t.object({ next, b: Number }));
    const text = (last) => `${'{next: '.repeat(60)}{b: ${last}}${', b: 1}'.repeat(60)}`;
    expect(decode(text('"1"'), chain).b).to.equal(1);
    failure(() => decode(text('x'), chain), 'TYPE');
  });
});

describe('t.json', () => {
  const Query = classOf({ filter: { old: 1 } }, { filter: t.json });
  const text =
    '{"filter":{"$ref":"#/a","$id":1,"a":[{"$type":"string"},{"$delete":true},{"$$ref":null}],"max":9223372036854775807}}';

  it('is read and written untouched', () => {
    for (const query of [
      decode(text, Query, strict),
      decodeTo(text, new Query()),
      load([text], { type: Query }).value,
    ]) {
      expect(
        encode(query, { showType: 'always', omitNull: true }).replace('"$type":"Row",', ''),
      ).to.equal(text);
    }
    expect(decode('filter {$delete: true}', Query).filter).to.eql({ $delete: true });
    expect(load([], { type: Query, variables: { APP_FILTER__NEW: '2' } }).value.filter).to.eql({
      old: 1,
      new: 2,
    });
    const cycle = [];
    failure(() => encode((cycle.push(cycle), cycle), {}, t.json), 'REFERENCE', 't.json');
  });

  it('is what errors about a foreign key point to', () => {
    for (const foreign of [
      'a {$ref: "#/definitions/x"}',
      'a {$ref: /b, x: 1}',
      'a {$type: string}',
    ]) {
      failure(() => decode(foreign), undefined, /t\.json.*metaKeys/);
    }
  });
});

describe('a field', () => {
  const User = classOf(
    { isAdmin: false, password: '', age: 1 },
    {
      isAdmin: { decode: false },
      password: {
        encode: false,
        check: (text) =>
          text.length > 3 ? undefined : text === 'ab' ? 'too short' : `${text} is short`,
      },
      age: {
        check: (age) => (age === 13 ? JSON.parse('{') : age < 0 ? `${age} is below 0` : undefined),
      },
    },
  );

  it('may go one way', () => {
    const user = decode('isAdmin: true, password: hunter2', User, strict);
    expect({ ...user }).to.eql({ isAdmin: false, password: 'hunter2', age: 1 });
    for (const value of [user, { ...user }]) {
      expect(toPlain(value, {}, User)).to.eql({ isAdmin: false, age: 1 });
    }
  });

  it('may be checked', () => {
    expect(failure(() => decode('password: ab\nage: "-1"', User), 'VALIDATION').message).to.equal(
      '1:11: password: too short\n2:6: age: -1 is below 0',
    );
    expect(failure(() => decode('password: xyz', User), 'VALIDATION').message).not.to.include(
      'xyz',
    );
    failure(() => decode('age: 13', User), 'CALLBACK', 'age: the check threw');
    failure(
      () => decode('n: 1', classOf({ n: 0 }, { n: { check: (n) => n > 0 } })),
      'USAGE',
      'a check must give a message',
    );
    const user = new User();
    failure(() => decodeTo('password: long one, age: -1', user), 'VALIDATION');
    expect(user.password).to.equal('');
  });
});

describe('an error points the way', () => {
  it('from erased fields, parsed data and a misplaced setting', () => {
    class Dto {}
    failure(
      () => decode('{"email":"a@b"}', Dto),
      'USAGE',
      /erased.*defineType\(Dto, \{ fields: \{ email: String/,
    );
    expect(decode('{}', Dto)).to.be.instanceOf(Dto);
    failure(() => decode({ email: 'a@b' }, Dto), 'USAGE', 'fromPlain');
    failure(() => encode(1, { indentFactor: 2 }), 'USAGE', '{ json: { indentFactor');
  });
});

describe('experimentalDecorators', () => {
  const source = (first, last) => `${first}
    import { JSONCoder, t } from 'jsonex';
    import { field, type } from 'jsonex/decorators';
    ${last}
    class Address { @field() city!: string; }
    @type({ name: 'user' })
    class User {
      @field() age!: number;
      @field() born!: Date;
      @field() home!: Address;
      @field() tags: string[] = ['a'];
      @field(t.array(Date)) visits!: Date[];
      @field({ required: false, secret: true }) pin?: string;
      @field({ name: 'n' }) get twice(): number { return this.age * 2; }
    }
    const user = JSONCoder.decode('age: "2", born: 0, home { city: 1.0 }, tags: [1], visits: [], pin: 7', User, { strict: true });
    console.log(JSONCoder.encode([user]), user.home instanceof Address, typeof user.pin, (Reflect as any).getMetadata?.('design:type', user, 'age').name);`;
  const written =
    '[{"$type":"user","age":2,"born":"1970-01-01T00:00:00.000Z","home":{"city":"1.0"},"tags":["1"],"visits":[],"pin":"[Masked]","n":4}]';
  const polyfill = "import 'reflect-metadata';";

  for (const [name, first, last] of [
    ['without', '', ''],
    ['after', polyfill, ''],
    ['before', '', polyfill],
  ]) {
    it(`use the emitted types, ${name} reflect-metadata`, () => {
      const options = {
        target: 'es2022',
        module: 'nodenext',
        strict: true,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        useDefineForClassFields: false,
      };
      const main = ts.transpile(source(first, last), { ...options, module: 'esnext' });
      const cwd = projectWith(
        {
          'main.js': main,
          'main.ts': source(first, last),
          'tsconfig.json': JSON.stringify({
            compilerOptions: { ...options, noEmit: true, skipLibCheck: true },
          }),
        },
        ['reflect-metadata'],
      );
      if (name === 'without') {
        expect(node([`${ROOT}/node_modules/typescript/bin/tsc`], { cwd }).stdout).to.equal('');
      }
      const { stdout, stderr } = node(['main.js'], { cwd });
      const [json, ...rest] = stdout.trim().split(' ');
      expect(JSON.parse(json || '0'), stderr).to.eql(JSON.parse(written));
      expect(rest).to.eql(['true', 'string', name === 'without' ? 'undefined' : 'Number']);
    });
  }
});
