import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import JSON5 from 'json5';
import { parse, parseTree } from 'jsonex';
import { failure, node, ROOT, suite } from '../support/index.js';
import { needs } from '../support/system.js';

const cases = JSON.parse(readFileSync(join(ROOT, 'fixtures/syntax-cases.json'), 'utf8'));

// For each cause in the fixture, the words that a message must have.
const WORDING = {
  'unclosed comment': /comment is never closed/,
  'missing value; # starts a comment, so quote it': /missing value.*# starts a comment.*quote/,
  'unclosed string; back quotes span lines': /not closed.*back quotes/,
  'bad \\u escape; double the backslash': /bad \\u escape.*\\\\/,
  'duplicate key, first on line 1': /duplicate key "a", first on line 1/,
  '} where ] was expected': /} where ] was expected/,
  'doubled colon': /cannot start with a colon/,
  'key without a colon; quote a value that holds a comma': /no colon.*quote.*comma/,
};

describe('the syntax cases', () => {
  for (const { rule, text, options, value, error } of cases) {
    const outcome = error
      ? `is refused (${error.cause})`
      : `gives ${inspect(value, { breakLength: Infinity, compact: true })}`;
    it(`rule ${rule}: ${JSON.stringify(text)} ${outcome}`, () => {
      for (const read of [() => parse(text, options), () => parseTree(text, options).toValue()]) {
        if (error) {
          expect(failure(read, 'SYNTAX', WORDING[error.cause] ?? error.cause).line).to.equal(
            error.line,
          );
        } else assert.deepStrictEqual(read(), value);
      }
    });
  }
});

for (const [name, reference] of [
  ['json', JSON.parse],
  ['json5', JSON5.parse],
]) {
  describe(`the ${name} suite`, () => {
    const folder = suite(name);
    if (!folder) return it.skip('is not beside the project');
    for (const file of readdirSync(folder).filter((each) => each !== 'LICENSE')) {
      it(`${file} is read as the ${name} parser reads it`, () => {
        const bytes = readFileSync(join(folder, file));
        const expected = reference(bytes.toString());
        assert.deepStrictEqual(parse(bytes), expected);
        assert.deepStrictEqual(parseTree(bytes).toValue(), expected);
      });
    }
  });
}

describe('grammar/', () => {
  needs('esbuild').it('is valid and up to date', () => {
    const { status, stderr } = node(['scripts/grammar.js', '--check'], { cwd: ROOT });
    expect(status, stderr).to.equal(0);
  });
});
