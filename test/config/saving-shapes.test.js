import { setUp } from './saving-support.js';

describe('changes that are a built-in value', () => {
  it('are refused, and do not replace the file', () => {
    for (const changes of [new Map([['a', 1]]), new Set([1]), new Date(5)]) {
      setUp('x: 1').refuses(changes, 'USAGE', 'must be written as an object');
    }
  });
});
