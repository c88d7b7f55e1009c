// The rules of simple values hold on every route, and their issues can be worded for end users.
import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { fromPlain } = JSONCoder;

describe('the issue of a broken rule', () => {
  const cases = [
    [t.string, { minLength: 2 }, 'a'],
    [t.string, { maxLength: 1 }, 'ab'],
    [t.string, { pattern: '^b' }, 'a'],
    [t.number, { min: 1 }, 0],
    [t.number, { max: 0 }, 1],
    [t.number, { integer: true }, 0.5],
    [(rules) => t.array(Number, rules), { minItems: 1 }, []],
    [(rules) => t.array(Number, rules), { maxItems: 0 }, [1]],
  ];

  it('has the rule and its limit', () => {
    for (const [type, rules, value] of cases) {
      const [[rule, limit]] = Object.entries(rules);
      const error = failure(() => fromPlain({ it: value }, t.object({ it: type(rules) })));
      for (const each of [error, error.issues[0]])
        expect(each).to.include({ code: 'VALIDATION', rule, limit });
    }
    expect(failure(() => fromPlain(70000, t.port))).to.include({ rule: 'max', limit: 65535 });
    expect(failure(() => fromPlain('x', t.port))).not.to.have.property('rule');
  });

  it("has the user's message as its reason", () => {
    for (const [type, rules, value] of cases) {
      const error = failure(() =>
        fromPlain({ it: value }, t.object({ it: type({ ...rules, message: 'No.' }) })),
      );
      expect([error.issues[0].reason, error.message]).to.eql(['No.', 'it: No.']);
    }
  });
});
