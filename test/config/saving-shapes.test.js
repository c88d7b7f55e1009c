import { expect } from 'chai';
import { saves } from './saving-cases.js';
import { setUp } from './saving-support.js';

describe('changes that are a built-in value', () => {
  it('are refused, and do not replace the file', () => {
    for (const changes of [new Map([['a', 1]]), new Set([1]), new Date(5)]) {
      setUp('x: 1').refuses(changes, 'USAGE', 'must be written as an object');
    }
  });
});

describe('an item without the key, in a list that merges by key,', () => {
  it("is added, and does not edit the list's only item", () => {
    const config = setUp('a: [{id: 2}]', { option: { mergeArray: { key: 'id' } } });
    config.save({ a: [{ id: 1 }, { n: 7 }] });
    expect(config.load().value.a).to.eql([{ id: 2 }, { id: 1 }, { n: 7 }]);
  });
});

// prettier-ignore
describe("a group in the place of the file's list", () => {
  saves([
    ['is written even if it is empty', 'g: []', { g: {} }, { g: {} }],
    ['brings back no lower member', 'g: [1]', { g: { a: 5 } }, { g: { $replace: { a: 5 } } }, { base: 'g { a: 1, b: 2 }' }],
  ]);
});
