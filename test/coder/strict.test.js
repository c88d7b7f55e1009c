import assert from 'node:assert';
import Ajv from 'ajv/dist/2020.js';
import { ObjectId } from 'bson';
import { expect } from 'chai';
import fc from 'fast-check';
import { JSONCoder, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { decodeStream } from 'jsonex/stream';
import { load } from '../config/support.js';
import { dataOf } from '../support/arbitraries.js';
import { scaled } from '../support/depth.js';
import { check, failure } from '../support/index.js';
import { classOf } from './support.js';

const { decode, decodeTo, fromPlain } = JSONCoder;
const strict = { strict: true };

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
    expect(accepted).to.be.above(scaled(2000));
  });
});

describe('strict', () => {
  const option = { strict: true };

  it('takes the infinities that a default holds, and NaN in a float array', () => {
    class Limits {
      range = [1, Infinity];
      size = { max: Infinity };
      samples = new Float64Array([NaN]);
      n = 1;
    }
    const text = JSONCoder.encode(new Limits());
    expect(JSONCoder.decode(text, Limits, option)).to.eql(new Limits());
    expect(JSONCoder.decodeTo('max: Infinity', { max: Infinity }, option)).to.eql({
      max: Infinity,
    });
    expect(
      new Ajv().validate(
        toJSONSchema(t.omit(Limits, 'samples'), option),
        JSONCoder.toPlain(new Limits(), {}, t.omit(Limits, 'samples')),
      ),
    ).to.equal(true);
    for (const wrong of ['n: Infinity', 'range: [NaN]']) {
      failure(() => JSONCoder.decode(wrong, Limits, option), 'TYPE', 'finite');
    }
  });

  it('reads the fields of a class whose toJSON hides them, but not the internals of a value', () => {
    class Login {
      user = '';
      pw = '';
      toJSON() {
        return '[redacted]';
      }
    }
    expect({ ...JSONCoder.decode('user: a, pw: b', Login, option) }).to.eql({ user: 'a', pw: 'b' });
    failure(() => JSONCoder.decode('buffer: [1]', ObjectId, option), 'TYPE', 'needs a coder');
  });
});
