import { expect } from 'chai';
import fc from 'fast-check';
import { t } from 'jsonex';
import { check, tally } from '../support/index.js';
import { load } from './support.js';

const outcome = (work) => {
  try {
    return { value: work().value.it };
  } catch (error) {
    return { code: error.code };
  }
};

describe('for a simple type or a union of them', () => {
  it('a variable, a flag and a placeholder give what the same bare text gives in a file', () => {
    const simple = fc.constantFrom(
      String,
      Number,
      Boolean,
      BigInt,
      Date,
      t.port,
      t.duration,
      t.literal(1),
      t.literal('off'),
      t.enum(['1', 'a']),
      t.enum({ a: 0, b: 10 }),
    );
    const types = fc
      .array(simple, { minLength: 1, maxLength: 3 })
      .map((all) => (all.length > 1 ? t.union(...all) : all[0]));
    const texts = fc.constantFrom(
      ...'true false False off yes 0 1 -1 1.10 1e3 007 0x10 +5 NaN 12345678901234567890 a 1s 2020-01-31 null'.split(
        ' ',
      ),
    );
    const reached = tally();
    check(
      fc.property(types, texts, (given, text) => {
        const type = t.object({ it: text === 'null' ? t.nullable(given) : given });
        const expected = outcome(() => load([`it: ${text}`], { type }));
        reached.note(expected.code ? 'error' : typeof expected.value);
        expect(outcome(() => load([], { type, variables: { APP_IT: text } }))).to.eql(expected);
        expect(outcome(() => load([], { type, argv: [`--it=${text}`] }))).to.eql(expected);
        expect(outcome(() => load(['it: ${X}'], { type, variables: { X: text } }))).to.eql(
          expected,
        );
      }),
      600,
    );
    reached.expectEach(['error', 'string', 'number', 'boolean', 'bigint', 'object'], 10);
  });

  it('null stays text where the type takes no null', () => {
    expect(
      load([], { type: t.object({ it: String }), variables: { APP_IT: 'null' } }).value.it,
    ).to.equal('null');
  });
});
