import assert from 'node:assert';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, mask, stringify, t } from 'jsonex';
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
