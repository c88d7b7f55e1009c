import assert from 'node:assert';
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { isObservableProp, makeAutoObservable, observable, toJS } from 'mobx';
import { failure } from '../support/index.js';

const { decodeTo, clone } = JSONCoder;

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
