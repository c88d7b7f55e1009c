// A `decodeTo` that fails leaves its target as it was, and the rules by which lists merge.
import { expect } from 'chai';
import { defineType, JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decodeTo } = JSONCoder;
const failToMerge = (text, target, type) =>
  failure(() => decodeTo(`${text}, bad: x`, target, {}, type), 'TYPE', 'bad');

describe('a failed decodeTo', () => {
  it('restores values, and removes the keys that it has added, even those of Object.prototype', () => {
    const target = { a: 1, bad: 0 };
    const type = t.object({
      a: Number,
      added: t.optional(Number),
      toString: t.optional(Number),
      bad: Number,
    });
    failToMerge('a: 2, added: 1, toString: 1', target, type);
    expect(Object.entries(target)).to.eql([
      ['a', 1],
      ['bad', 0],
    ]);
  });

  it('restores deleted keys in their order, and the entries of Maps and Sets', () => {
    class Target {
      plain = { a: 1, b: 2, c: 3 };
      map = new Map([
        ['a', 1],
        ['b', 2],
      ]);
      #set = new Set([1, 2]);
      get set() {
        return this.#set;
      }
      bad = 0;
    }
    const target = new Target();
    failToMerge(
      'plain { a { $delete: true }, d: 4, b { $delete: true } }, map { a { $delete: true }, c: 3 }, set: [3]',
      target,
    );
    expect([Object.entries(target.plain), [...target.map], [...target.set]]).to.eql([
      [
        ['a', 1],
        ['b', 2],
        ['c', 3],
      ],
      [
        ['a', 1],
        ['b', 2],
      ],
      [1, 2],
    ]);
  });

  it('restores what a setter has changed, in private and in other fields', () => {
    class Target {
      #size = 1;
      changes = 0;
      bad = 0;
      get size() {
        return this.#size;
      }
      set size(size) {
        this.#size = size;
        this.changes++;
        this.touched = true;
      }
    }
    const target = new Target();
    failToMerge('size: 2', target);
    expect([target.size, { ...target }]).to.eql([1, { changes: 0, bad: 0 }]);
  });

  it("restores a value behind the object's own accessor", () => {
    let size = 1;
    const target = {
      get size() {
        return size;
      },
      set size(value) {
        size = value;
      },
      bad: 0,
    };
    failToMerge('size: 2', target, t.object({ size: Number, bad: Number }));
    expect(size).to.equal(1);
  });

  it('restores the rest if a setter refuses its old value', () => {
    class Target {
      a = 1;
      bad = 0;
      get size() {
        return 0;
      }
      set size(size) {
        if (size === 0) throw new Error('never zero');
      }
    }
    const target = new Target();
    failToMerge('a: 2, size: 2', target);
    expect(target.a).to.equal(1);
  });
});

describe('a list that merges by key', () => {
  const option = { mergeArray: { key: 'id' } };
  const merged = (text, more) =>
    decodeTo(`list: ${text}`, { list: [{ id: 1 }, { a: 1 }, { id: 2 }] }, { ...option, ...more })
      .list;

  it('is kept by an empty list, and replaced by a list without keys', () => {
    expect([merged('[]').length, merged('[{ b: 1 }]')]).to.eql([3, [{ b: 1 }]]);
  });

  it('gains an item without a key or with a new key, which meets no old item without a key', () => {
    expect(merged('[{ b: 1 }, { id: 3 }, { id: 1, b: 1 }]')).to.eql([
      { id: 1, b: 1 },
      { a: 1 },
      { id: 2 },
      { b: 1 },
      { id: 3 },
    ]);
  });

  it('keeps an item that is deleted and then added again', () => {
    expect(merged('[{ id: 1, $delete: true }, { id: 1, b: 2 }]')).to.eql([
      { a: 1 },
      { id: 2 },
      { id: 1, b: 2 },
    ]);
  });

  it('deletes only for $delete: true beside the key alone, and not without meta keys', () => {
    for (const item of ['{ id: 1, $delete: false }', '{ id: 1, $delete: true, b: 1 }']) {
      failure(() => merged(`[${item}]`), 'TYPE', 'misplaced $delete; write key');
    }
    expect(merged('[{ id: 1, $delete: true }]', { metaKeys: false })[0]).to.eql({
      id: 1,
      $delete: true,
    });
  });
});

describe('a merge directive', () => {
  it('stands alone, and $append adds a list to a list', () => {
    failure(
      () => decodeTo('a { $replace: 1, b: 1 }', { a: 1 }),
      'TYPE',
      '$replace must be the only key',
    );
    for (const [text, a] of [
      ['1', []],
      ['[1]', {}],
    ]) {
      failure(() => decodeTo(`a { $append: ${text} }`, { a }), 'TYPE', '$append takes a list');
    }
  });

  it('is not needed to replace a tuple, whatever mergeArray says', () => {
    class Target {
      pair = [1, 2];
    }
    defineType(Target, { fields: { pair: t.tuple(Number, Number) } });
    expect(decodeTo('pair: [3, 4]', new Target(), { mergeArray: true }).pair).to.eql([3, 4]);
  });
});
