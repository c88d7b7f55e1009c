import { expect } from 'chai';
import { parse } from 'jsonex';
import { setUp } from './saving-support.js';

/** What deletes a key. */
export const gone = { $delete: true };

/**
 * A test for each case of `[title, the file, changes, expected, options]`. What is expected is the file's new data, its
 * new text, or a pattern for the message of a refusal. The option `warnings` has the expected warnings' ends.
 */
export function saves(cases, shared = {}) {
  for (const [title, text, changes, expected, { warnings = [], ...more } = {}] of cases) {
    it(title, () => {
      const config = setUp(text, { ...shared, ...more });
      if (expected instanceof RegExp) {
        const code = expected.source.includes('cannot be saved; edit') ? 'USAGE' : 'TYPE';
        config.refuses(changes, code, expected);
        return;
      }
      const saved = config.save(changes);
      expect(typeof expected === 'string' ? saved : parse(saved)).to.eql(expected);
      expect(config.warnings.map((each) => each.replace(/^\S+:\d+:\d+: /, ''))).to.eql(warnings);
    });
  }
}
