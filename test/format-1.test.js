import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import * as library from 'jsonex';
import { assertMatchesSnapshot } from 'jsonex/snapshot';
import { storedSnapshot, storedValues } from '../fixtures/format-1/values.js';
import { ROOT } from './support/index.js';

const { decode, encode } = library.JSONCoder;
const folder = join(ROOT, 'fixtures/format-1');

// Luxon's objects keep caches, so they are compared by their own rule.
function withoutLuxon({ dateTimes = [], duration, interval, ...rest }) {
  return [rest, [...dateTimes, duration, interval].flatMap((each) => each ?? [])];
}

describe('what format 1 stored', () => {
  for (const [name, { create, option, type }] of Object.entries(storedValues(library))) {
    const text = readFileSync(join(folder, name), 'utf8');

    it(`opens whole: ${name}`, () => {
      const [[actual, times], [expected, expectedTimes]] = [
        decode(text, type, option),
        create(),
      ].map(withoutLuxon);
      assert.deepStrictEqual(actual, expected);
      expect(times.map((each, i) => each.equals(expectedTimes[i]))).to.eql(
        expectedTimes.map(() => true),
      );
    });

    it(`is still written the same: ${name}`, () => {
      expect(`${encode(create(), option, type)}\n`).to.equal(text);
    });
  }

  it('keeps the identities of each reference mode', () => {
    for (const name of ['cycles.json', 'shared.json', 'flattened.json']) {
      const { option, type } = storedValues(library)[name];
      const team = decode(readFileSync(join(folder, name)), type, option);
      const { lead, members, floors, byName } = team;
      expect([lead.team, members[1].team]).to.have.ordered.members([team, team]);
      expect([
        lead === members[0],
        lead.floors === floors,
        byName.get('two') === members[1],
      ]).to.eql(Array(3).fill(name !== 'cycles.json'));
    }
  });

  it('matches as a snapshot, under its file name', () => {
    assertMatchesSnapshot(...storedSnapshot(library));
    expect(readdirSync(join(folder, '__snapshot__/values.js'))).to.have.length(1);
  });
});
