import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import * as library from 'jsonex';
import { assertMatchesSnapshot } from 'jsonex/snapshot';
import { storedSnapshot, storedValues } from '../fixtures/format-2/values.js';
import { ROOT } from './support/index.js';

const { decode, encode } = library.JSONCoder;
const folder = join(ROOT, 'fixtures/format-2');

// The built-ins keep their state in private, where a deep comparison would not look.
function contentsOf(fields) {
  const show = (value) => {
    if (String(value?.[Symbol.toStringTag]).startsWith('Temporal')) return value.toString();
    return inspect(value?.[Symbol.iterator] ? [...value] : value, { depth: null });
  };
  return Object.entries(fields).map(([key, value]) => [key, value?.constructor, show(value)]);
}

describe('what format 2 stored', () => {
  for (const [name, { create, option, type }] of Object.entries(storedValues(library))) {
    const text = readFileSync(join(folder, name), 'utf8');

    it(`opens whole, and is still written the same: ${name}`, () => {
      expect(`${encode(create(), option, type)}\n`).to.equal(text);
      expect(contentsOf(decode(text, type, option))).to.eql(contentsOf(create()));
    });
  }

  it('matches as a snapshot, under its file name', () => {
    assertMatchesSnapshot(...storedSnapshot(library));
    expect(readdirSync(join(folder, '__snapshot__/values.js'))).to.have.length(1);
  });
});
