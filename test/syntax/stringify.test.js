import assert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { parse, parseTree, stringify } from 'jsonex';
import { data, json, writeOptions } from '../support/arbitraries.js';
import { check, failure, shapeOf, tally } from '../support/index.js';

describe('stringify', () => {
  it('writes for people by default', () => {
    const value = { name: 'x', 'a b': [1, {}, []], note: 'one\ntwo ${x}' };
    expect(stringify(value)).to.equal(
      '{\n  name: "x",\n  "a b": [\n    1,\n    {},\n    []\n  ],\n  note: `one\ntwo \\${x}`\n}',
    );
  });

  it('follows each option', () => {
    const line = (value, options) => stringify(value, { indentFactor: 0, ...options });
    expect(line({ a: "it's" }, { quoteChar: "'", alwaysQuoteName: true })).to.equal(
      `{'a':'it\\'s'}`,
    );
    expect(line(['"', "'", `"'`, 'x'], { quoteChar: 'auto' })).to.equal(`['"',"'",\`"'\`,"x"]`);
    expect(line('a\nb\x01', { quoteChar: '`' })).to.equal('`a\\nb\\u0001`');
    expect(stringify({ a: [1] }, { trailingComma: true, omitRootBrackets: true })).to.equal(
      'a: [\n  1,\n],',
    );
    expect(line([1], { omitRootBrackets: true })).to.equal('1,');
    expect(line([], { omitRootBrackets: true })).to.equal('[]');
    failure(() => stringify(1, { indent: 2 }), 'USAGE', 'unknown write option');
  });

  it('spells numbers so that they come back', () => {
    expect(stringify([-0, NaN, 2 ** 53, 2n ** 53n], { indentFactor: 0 })).to.equal(
      '[-0,NaN,9.007199254740992e+15,9007199254740992]',
    );
  });

  it('treats what JSON has no place for as JSON.stringify does', () => {
    const value = { a: undefined, b() {}, c: [undefined, Symbol()], d: new Date(0), e: Object(1) };
    expect(stringify(value, { indentFactor: 0, alwaysQuoteName: true })).to.equal(
      JSON.stringify(value),
    );
    expect(stringify(undefined)).to.equal('');
  });

  it('refuses what it would write as {}', () => {
    failure(() => stringify({ a: [new Map([[1, 2]])] }), 'TYPE', 'a.0: a Map is not plain data');
    failure(() => stringify(new Error('x')), 'TYPE');
    const cycle = {};
    cycle.self = cycle;
    failure(() => stringify(cycle), 'REFERENCE', 'self: ');
    const cause = new Error('no');
    expect(
      failure(
        () =>
          stringify({
            a: {
              get b() {
                throw cause;
              },
            },
          }),
        'CALLBACK',
      ).cause,
    ).to.equal(cause);
  });

  it('writes a node with its keys in written order', () => {
    expect(stringify(parseTree('b: 1, 2: x'), { indentFactor: 0 })).to.equal('{b:1,"2":"x"}');
  });

  it('is read back as the same value under all options', () => {
    const reached = tally();
    check(
      fc.property(data, writeOptions, (value, options) => {
        reached.note(shapeOf(value));
        assert.deepStrictEqual(parse(Buffer.from(stringify(value, options))), value);
      }),
      2000,
    );
    reached.expectEach(['list', 'object', 'simple'], 100);
  });

  it('writes what JSON.stringify does under the strict options', () => {
    const reached = tally();
    check(
      fc.property(json, fc.constantFrom(0, 2), (value, indentFactor) => {
        reached.note(shapeOf(value));
        const written = stringify(value, { indentFactor, quoteChar: '"', alwaysQuoteName: true });
        expect(written).to.equal(JSON.stringify(value, null, indentFactor));
      }),
    );
    reached.expectEach(['list', 'object', 'simple'], 20);
  });
});
