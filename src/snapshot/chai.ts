import { JsonexError } from '../errors/error.js';
import { assertMatchesSnapshot, type SnapshotOptions } from './assert.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- this is how Chai's types are extended
  namespace Chai {
    interface Assertion {
      /** Asserts that the value matches its snapshot. Needs `chai.use(chaiSnapshot)`. */
      matchSnapshot(options?: SnapshotOptions): void;
    }
  }
}

/** A chai plugin that adds `expect(value).to.matchSnapshot(options?)`. */
export function chaiSnapshot(
  chai: {
    Assertion: {
      addMethod(name: string, method: (this: object, options?: SnapshotOptions) => void): void;
    };
  },
  utils: { flag(assertion: object, key: string): unknown },
): void {
  chai.Assertion.addMethod('matchSnapshot', function (options) {
    if (utils.flag(this, 'negate')) {
      throw new JsonexError('USAGE', 'matchSnapshot cannot be negated');
    }
    assertMatchesSnapshot(utils.flag(this, 'object'), options);
  });
}
