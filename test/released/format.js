// A project that checks its formatting in CI must still pass after an upgrade.
import { expect } from 'chai';
import fc from 'fast-check';
import { format } from 'jsonex';
import { importReleased } from '../../scripts/released.js';
import { document } from '../support/arbitraries.js';
import { check, tally } from '../support/index.js';

const released = await importReleased('index');

// Lists and maps on one line, with block comments in any gap.
const gap = fc.constantFrom('', ' ', ' /* a */ ', ' /*b*/ /*c*/');
const padded = (item) => fc.tuple(gap, item, gap).map((parts) => parts.join(''));
const within = (opener, item, closer) =>
  fc
    .tuple(fc.array(padded(item), { maxLength: 3 }), gap)
    .map(([items, last]) => opener + items.join() + last + closer);
const { line } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, fc.constantFrom('1', 'word', '"text"'), tie('line')),
  line: fc.oneof(
    within('[', tie('value'), ']'),
    within(
      '{',
      padded(tie('value')).map((value) => `key: ${value}`),
      '}',
    ),
  ),
}));

describe('a text that the release has formatted', () => {
  it('stays formatted', () => {
    const options = fc.record(
      { width: fc.constantFrom(20, 60), trailingComma: fc.boolean(), useTabs: fc.boolean() },
      { requiredKeys: [] },
    );
    const reached = tally();
    check(
      fc.property(fc.oneof(document, line), options, (source, settings) => {
        const old = released.format(source, settings);
        const current = format(source, settings);
        reached.note(current === old ? 'laid out alike' : 'laid out differently');
        expect(format(old, settings)).to.equal(old);
        expect(format(current, settings)).to.equal(current);
      }),
      2000,
    );
    reached.expectEach(['laid out alike', 'laid out differently'], 200);
  });
});
