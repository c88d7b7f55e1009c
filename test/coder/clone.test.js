import assert from 'node:assert';
import { Temporal as Reference } from '@js-temporal/polyfill';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption } from 'jsonex';
import { Temporal as Small } from 'temporal-polyfill';
import { failure } from '../support/index.js';

const { clone } = JSONCoder;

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
