import assert from 'node:assert';
import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';
import { toJSONSchema, toStandardSchema } from 'jsonex/schema';
import { DateTime } from 'luxon';
import { failure } from '../support/index.js';

const { encode, decode, decodeTo, fromPlain, fromPlainTo } = JSONCoder;
const strict = { strict: true };

describe('fromPlainTo', () => {
  class User {
    name = 'ann';
    born = new Date(0);
    tags = new Set(['a']);
  }

  it('merges a parsed body, and changes nothing if it fails', () => {
    const user = new User();
    expect(fromPlainTo({ born: new Date(5), tags: new Set([1]) }, user, strict)).to.equal(user);
    failure(() => fromPlainTo({ name: 'bob', born: 'never' }, user), 'TYPE', 'born');
    expect({ ...fromPlainTo(undefined, user) }).to.eql({
      name: 'ann',
      born: new Date(5),
      tags: new Set(['1']),
    });
  });

  it('is named by the error of decodeTo', () => {
    failure(() => decodeTo({ name: 'bob' }, new User()), 'USAGE', 'JSONCoder.fromPlainTo');
  });
});

describe('singleAsList', () => {
  const Query = t.object({
    tags: t.array(String),
    ids: t.optional(t.set(Number)),
    either: t.optional(t.union(t.array(String), String)),
  });
  const option = { strict: true, singleAsList: true };

  it('reads one value as a list of one', () => {
    expect(fromPlain({ tags: 'a', ids: '1', either: 'x' }, Query, option)).to.eql({
      tags: ['a'],
      ids: new Set([1]),
      either: 'x',
    });
    expect(fromPlain({ tags: ['a', 'b'] }, Query, option).tags).to.eql(['a', 'b']);
    failure(
      () => fromPlain({ tags: 'a', ids: 'x' }, Query, option),
      'TYPE',
      'ids: expected a number',
    );
    failure(() => fromPlain({ tags: 'a' }, Query), 'TYPE', 'expected an array');
    const file = new File(['a'], 'a.txt');
    expect(
      fromPlain({ files: file }, t.object({ files: t.array(File) }), option).files[0],
    ).to.equal(file);
    const schema = toStandardSchema(Query, option)['~standard'].jsonSchema.input({
      target: 'draft-2020-12',
    });
    expect(new Ajv().validate(schema, { tags: 'a' })).to.equal(true);
  });
});

describe('under strict,', () => {
  it('NaN, the infinities and an invalid date are refused', () => {
    class Item {
      n = 0;
      limit = Infinity;
    }
    for (const text of ['"NaN"', 'NaN', '"Infinity"', '-Infinity', '1e999']) {
      for (const [type, around] of [
        [Number, text],
        [Item, `n: ${text}`],
        [t.object({ n: Number }), `{"n": ${text}}`],
      ]) {
        failure(() => decode(around, type, strict), 'TYPE');
      }
    }
    for (const value of ['Invalid Date', new Date(NaN)]) {
      failure(() => fromPlain(value, Date, strict), 'TYPE');
    }
    for (const value of ['Invalid Date', DateTime.invalid('no')]) {
      failure(() => fromPlain(value, DateTime, strict), 'TYPE');
    }
    expect(decode(encode(new Item()), Item, strict).limit).to.equal(Infinity);
    expect([
      decode('"NaN"', t.union(Number, t.literal(NaN)), strict),
      decode('"NaN"', Number),
    ]).to.eql([NaN, NaN]);
  });

  it('a type argument must be bound', () => {
    class Page {
      items = [];
    }
    class UserPage extends Page {}
    const option = new JSONCoderOption(strict).addType(Page, {
      fields: { items: t.array(t.arg(0)) },
    });
    failure(
      () => decode('items: [{admin: true}]', UserPage, option),
      'USAGE',
      't.generic(UserPage, ItsType)',
    );
    expect(decode('items: ["1"]', t.generic(UserPage, Number), option).items).to.eql([1]);
    expect(decode('items: ["1"]', UserPage, option.set({ strict: false })).items).to.eql(['1']);
  });

  it('a declared $id is a field, in either spelling', () => {
    const Doc = t.object({ $id: t.union(String, Number) });
    const isValid = new Ajv().compile(toJSONSchema(Doc, strict));
    for (const plain of [{ $id: 'a' }, { $$id: 'a' }, { $id: 1 }]) {
      expect([fromPlain(plain, Doc, strict), isValid(plain)]).to.eql([
        { $id: Object.values(plain)[0] },
        true,
      ]);
    }
    failure(() => fromPlain({ $id: 'a' }, t.object({}), strict), 'REFERENCE');
    const [shared, option] = [{ $id: 5 }, { strict: true, dedupWithRef: true }];
    const [a, b] = decode(encode([shared, shared], option), t.array(Doc), option);
    expect(a).to.equal(b).and.eql(shared);
  });

  it('an undefined item comes back, and a lazy type may be optional', () => {
    for (const type of [t.tuple(Number, t.optional(String)), t.array(t.optional(Number))]) {
      assert.deepStrictEqual(decode(encode([1, undefined], strict, type), type, strict), [
        1,
        undefined,
      ]);
    }
    const later = t.nullable(t.lazy(() => t.optional(Number)));
    expect(decode('{}', t.object({ n: later }), strict)).to.eql({});
    expect(toJSONSchema(t.object({ n: later }))).not.to.have.property('required');
  });
});

describe('fromPlain', () => {
  it('invents no digits', () => {
    for (const type of [BigInt, String]) {
      failure(() => fromPlain(2 ** 53 + 2, type), 'TYPE', 'may have lost digits');
      expect([fromPlain(2 ** 53 - 1, type), decode('9007199254740993', type)].map(String)).to.eql([
        '9007199254740991',
        '9007199254740993',
      ]);
    }
  });

  it('reads a Set and a Map by their declared types, and keeps a File', () => {
    const type = t.object({
      set: t.set(Number),
      map: t.map(Number, t.set(Date)),
      file: t.union(String, File),
      pattern: RegExp,
    });
    const given = {
      set: new Set(['1']),
      map: new Map([[1, new Set([new Date(5)])]]),
      file: new File([], 'a'),
      pattern: /a/,
    };
    const value = fromPlain({ ...given, ignored: new Map([[1, 2]]) }, type);
    expect(value).to.eql({ ...given, set: new Set([1]) });
    expect(value.file).to.equal(given.file);
    failure(() => fromPlain(new Set(['x']), t.set(Number)), 'TYPE', '0: expected a number');
  });

  it('refuses them where they would be lost', () => {
    for (const type of [
      t.any,
      t.json,
      String,
      t.record(t.any),
      t.object({ a: t.object({}) }),
      t.object({ a: t.array(t.any) }),
    ]) {
      failure(() => fromPlain({ a: new Map([['k', 1]]) }, type), 'TYPE', /^a: .*a Map/);
    }
    const cycle = new Set();
    const Sets = t.set(t.lazy(() => Sets));
    failure(() => fromPlain(cycle.add(cycle), Sets), 'LIMIT');
  });
});

describe('a class whose toJSON gives a simple value', () => {
  it('needs a coder, and the error shows one', () => {
    class Money {
      cents = 0;
      toJSON() {
        return this.cents / 100;
      }
    }
    failure(() => decode('1.5', Money), 'TYPE', 'coder(Money, { as: Number,');
    failure(() => decode('cents: 5', Money, strict), 'TYPE', 'needs a coder');
    expect(decode('cents: 5', Money).cents).to.equal(5);
  });
});
