import assert from 'node:assert';
import { runInNewContext } from 'node:vm';
import { Temporal as Reference } from '@js-temporal/polyfill';
import { ObjectId } from 'bson';
import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption, mask, stringify, t } from 'jsonex';
import { DateTime } from 'luxon';
import { isObservableProp, makeAutoObservable, observable, toJS } from 'mobx';
import moment from 'moment';
import { Temporal as Small } from 'temporal-polyfill';
import { failure } from '../support/index.js';

const { encode, decode, decodeTo, clone, toPlain, fromPlain } = JSONCoder;

describe('values of another realm', () => {
  const create = () =>
    runInNewContext(
      `({ map: new Map([['a', 1]]), set: new Set([2]), at: new Date(3), list: [/a/], bytes: Uint8Array.of(4) })`,
    );
  const ours = {
    map: new Map([['a', 1]]),
    set: new Set([2]),
    at: new Date(3),
    list: [/a/],
    bytes: Uint8Array.of(4),
  };

  it('are encoded, cloned and merged like ours', () => {
    assert.deepStrictEqual(decode(encode(create(), { showType: true })), ours);
    assert.deepStrictEqual({ ...clone(create()) }, ours);
    const target = create();
    failure(() => decodeTo('map { b: 2 }, at: never', target), 'TYPE');
    decodeTo('map { c: 3 }, set { $append: [5] }', target);
    expect(toPlain(target)).to.deep.include({ map: { a: 1, c: 3 }, set: [2, 5] });
    expect(decode('a: "1"', t.generic(runInNewContext('Map'), String, Number))).to.eql(ours.map);
    expect(
      encode({ a: 1 }, new JSONCoderOption().addDefaultFilter(mask(runInNewContext('/a/')))),
    ).to.include('Masked');
  });

  it('are refused as plain data like ours', () => {
    for (const source of ['new Map([[1, 2]])', 'new Set([1])', '/a/', 'new Error()']) {
      for (const work of [fromPlain, stringify]) {
        failure(() => work([runInNewContext(source)]), 'TYPE', 'not plain data');
      }
    }
  });
});

describe('boxed primitives', () => {
  class Id extends String {}

  it('are written as JSON.stringify writes them', () => {
    const boxes = [
      new Number(1),
      new Id('ab'),
      Object(Symbol('s')),
      ...runInNewContext('[new String("a"), new Boolean(false)]'),
      Object.assign(new Number(2), { toJSON: () => 'two' }),
    ];
    for (const option of [{}, { dedupWithRef: true }]) {
      expect(encode([boxes, [...boxes]], option).replace(/"\$id":1|"\$ref":"#1"/g, '')).to.equal(
        JSON.stringify([boxes, boxes]),
      );
    }
    expect(stringify(boxes, { indentFactor: 0 })).to.equal(JSON.stringify(boxes));
    assert.deepStrictEqual(decode('1.10', Id), new Id('1.10'));
  });
});

describe('clone', () => {
  it('keeps the fields of subclasses and of built-in values', () => {
    class Page extends Array {
      constructor(total) {
        super();
        this.total = { n: total.valueOf() };
      }
    }
    class Capped extends Map {
      limit = 1;
      set(key, value) {
        if (this.size >= this.limit) throw new Error('full');
        return super.set(key, value);
      }
    }
    class Stamp extends Date {
      by = ['ann'];
    }
    const page = new Page(9);
    page.push([1]);
    const capped = Object.assign(new Capped(), { limit: 2 }).set('a', 1).set('b', 2);
    const value = [
      page,
      capped,
      new Stamp(5),
      Object.assign(new Set([1]), { a: 1 }),
      /(?<x>a)/.exec('a'),
      new DataView(Uint8Array.of(1, 2).buffer, 1),
    ];
    const copy = clone(value);
    assert.deepStrictEqual(copy, value);
    expect(copy[0].total).not.to.equal(page.total);
  });

  it('copies headers and forms, and shares what cannot change or be copied', () => {
    class Failure extends Error {
      #code = 0;
      constructor(code) {
        super('failed');
        this.#code = code;
      }
      get code() {
        return this.#code;
      }
    }
    const slots = new WeakMap();
    const hide = (object) => slots.set(object, 1);
    class Handle {
      constructor() {
        hide(this);
      }
      get id() {
        return slots.get(this);
      }
    }
    const headers = new Headers({ authorization: 'a' });
    expect(clone(headers)).not.to.equal(headers);
    expect([...clone(headers)]).to.eql([...headers]);
    for (const value of [
      new Failure(7),
      new DOMException('no', 'AbortError'),
      new Handle(),
      new Request('https://h'),
      Small.Now.instant(),
      Reference.Now.instant(),
    ]) {
      expect(clone(value)).to.equal(value);
    }
  });

  it('refuses an object that can change, if it cannot reach its private state', () => {
    class Counter {
      name = 'a';
      #count = 0;
      next() {
        return ++this.#count;
      }
    }
    class Limited {
      name = 'a';
      #limit = 5;
      #double(n) {
        return n * 2;
      }
      limit() {
        return this.#double(this.#limit);
      }
    }
    failure(() => clone(new Counter()), 'TYPE', 'Counter keeps state in private');
    expect(
      clone(new Counter(), new JSONCoderOption().addType(Counter, { args: [] })).next(),
    ).to.equal(1);
    expect(clone(new Limited()).limit()).to.equal(10);
  });
});

describe('MobX', () => {
  class Store {
    count = 1;
    limits = new Map([['a', 1]]);
    tags = new Set(['a']);
    constructor() {
      makeAutoObservable(this);
    }
  }

  it('has its maps merged, and restored after a failure', () => {
    const store = new Store();
    const { limits } = store;
    failure(() => decodeTo('limits { b: 2 }, count: x', store), 'TYPE');
    decodeTo('limits { c: "3" }, tags { $append: [b] }', store);
    expect(store.limits).to.equal(limits);
    expect([[...limits], [...store.tags]]).to.eql([
      [
        ['a', 1],
        ['c', 3],
      ],
      ['a', 'b'],
    ]);
    expect([...decodeTo('b: 2', observable.map({ a: 1 })).keys()]).to.eql(['a', 'b']);
  });

  it('has its stores cloned', () => {
    const store = decodeTo('count: 2, limits { b: 2 }', new Store());
    const copy = clone(store);
    assert.deepStrictEqual(toJS(copy), toJS(store));
    decodeTo('count: 3, limits { c: 3 }', copy);
    expect([store.count, store.limits.size, isObservableProp(copy, 'count')]).to.eql([2, 2, true]);
  });

  it('is not the only collection: one that cannot be filled says so', () => {
    failure(
      () => decodeTo('cache { a: 1 }', { cache: new WeakMap() }),
      'TYPE',
      'cache: WeakMap keeps its entries',
    );
  });
});

describe('fromPlain', () => {
  const row = {
    at: new Date(5),
    bytes: Buffer.from('a'),
    id: new ObjectId(),
    when: DateTime.fromMillis(5, { zone: 'Asia/Tokyo' }),
  };

  it('keeps the objects of a database row where no other type is declared', () => {
    const declared = t.object({ at: Date, bytes: Buffer, id: ObjectId, when: DateTime });
    for (const type of [t.any, t.record(t.any), declared]) {
      expect(fromPlain([row], t.array(type))[0]).to.include(row);
    }
    expect(fromPlain(row.at)).to.equal(row.at);
  });

  it('converts them where one is', () => {
    expect(fromPlain(row, t.object({ at: String, id: String, when: Date }))).to.eql({
      at: row.at.toISOString(),
      id: row.id.toHexString(),
      when: new Date(5),
    });
    failure(() => fromPlain(row, t.object({ bytes: String })), 'TYPE', 'bytes: expected a string');
  });
});

describe('type names', () => {
  it('are never those of another class', () => {
    expect(decode(encode([moment.duration(1, 'minute')], { showType: true }))).to.eql(['PT1M']);
    const option = new JSONCoderOption({ showType: true }).addType(class Day {}, { name: 'Date' });
    failure(() => encode([new Date(0)], option), 'USAGE', 'both have the type name "Date"');
  });

  it('may be numbers', () => {
    class Message {}
    class V2 extends Message {
      v = 2;
    }
    defineType(Message, { typeStyle: { property: 'v' } });
    defineType(V2, { name: '2' });
    expect(encode(decode('v: 2', Message))).to.equal('{"v":2}');
  });
});

for (const [name, Temporal] of Object.entries({
  '@js-temporal/polyfill': Reference,
  'temporal-polyfill': Small,
})) {
  describe(`Temporal from ${name}`, () => {
    it('round-trips, declared or named', () => {
      for (const [kind, text] of Object.entries({
        Instant: '2020-01-31T10:00:00.123456789Z',
        ZonedDateTime: '2020-01-31T10:00:00+01:00[Europe/Paris]',
        PlainDate: '2020-01-31',
        PlainTime: '10:00:00',
        PlainDateTime: '2020-01-31T10:00:00',
        PlainYearMonth: '2020-01',
        PlainMonthDay: '01-31',
        Duration: 'P1DT2H',
      })) {
        const value = Temporal[kind].from(text);
        expect(toPlain(value)).to.equal(text);
        for (const copy of [
          decode(text, Temporal[kind]),
          decode(encode([value], { showType: true }))[0],
        ]) {
          expect(copy).to.be.instanceOf(Temporal[kind]);
          expect(String(copy)).to.equal(text);
        }
      }
    });

    it('refuses what is no date, and takes the earlier of two', () => {
      failure(() => decode('2020-02-30', Temporal.PlainDate), 'TYPE', 'Temporal.PlainDate');
      failure(
        () => decode('2025-03-30T02:30[Europe/Paris]', Temporal.ZonedDateTime),
        'TYPE',
        'skip',
      );
      expect(decode('2025-10-26T02:30[Europe/Paris]', Temporal.ZonedDateTime).offset).to.equal(
        '+02:00',
      );
    });
  });
}

describe('smaller kinds of input', () => {
  it('a DataView is its bytes', () => {
    const view = new DataView(Uint8Array.of(1, 2, 3).buffer, 1);
    assert.deepStrictEqual(decode(encode([view], { showType: true }))[0], view);
  });

  it('a host beyond ASCII is read however often it comes', () => {
    expect(
      decode(JSON.stringify(Array(30_000).fill('https://münchen.de/')), t.array(URL)).at(-1).host,
    ).to.equal('xn--mnchen-3ya.de');
  });

  it('a field is deleted only in a merge', () => {
    class Cfg {
      port = 1;
    }
    failure(
      () => decode('{"port":{"$delete":true}}', Cfg),
      'TYPE',
      '1:9: port: a field can only be deleted in a merge',
    );
  });

  it('a declared simple type settles a text without brackets', () => {
    for (const text of ['12:34', 'a: b', 'a, b', 'http://h/a', '::1']) {
      expect(decode(text, String)).to.equal(text);
    }
    expect(decode('12:34 # noon', String)).to.equal('12:34');
    expect(decode('{a: 1}', String)).to.equal('{"a":1}');
    expect(decode('2020-01-31T10:00:00Z\n', Date)).to.eql(new Date('2020-01-31T10:00:00Z'));
    expect(decode('Jan 31, 2020', Date, { dateFormat: 'MMM d, yyyy' })).to.eql(
      new Date('2020-01-31'),
    );
    expect(decode('$type: Date, $value: 5', Date)).to.eql(new Date(5));
    expect(decode('https://h/a', URL).pathname).to.equal('/a');
    failure(() => decode(' 12:34', Number), 'TYPE', '1:2: expected a number, got "12:34"');
  });

  it("an enum is read in Java's form", () => {
    const Level = { Low: 1, High: 7 };
    expect(decode('[7-High, 7-Renamed, 9-High]', t.array(t.enum(Level, { default: 1 })))).to.eql([
      7, 7, 7,
    ]);
    failure(() => decode('1-High', t.enum(Level)), 'TYPE');
  });

  it('a pointer in a fragment is percent-decoded', () => {
    expect(decode('"a b": 1, "%": 2, x {$ref: "#/a%20b"}, y {$ref: "#/%"}')).to.include({
      x: 1,
      y: 2,
    });
  });
});
