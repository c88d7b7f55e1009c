import assert from 'node:assert';
import { mock } from 'node:test';
import fc from 'fast-check';
import {
  coder,
  defineType,
  exclude,
  include,
  JSONCoder,
  JSONCoderOption,
  mask,
  parse,
  parseTree,
  t,
} from 'jsonex';
import { dataOf, json, text } from '../support/arbitraries.js';
import { check, tally } from '../support/index.js';

function outcome(work) {
  try {
    return { value: work() };
  } catch (error) {
    assert.strictEqual(error.name, 'JsonexError', error);
    return { code: error.code, message: error.message };
  }
}

// Tallies whether some work has a result, and whether JSON.parse has read the text for it.
function outcomeOnPath(reached, work) {
  const spy = mock.method(JSON, 'parse');
  const result = outcome(work);
  const isFast = spy.mock.calls.some(({ error }) => !error);
  mock.reset();
  reached.note(`${isFast ? 'fast' : 'general'} ${result.code ? 'error' : 'value'}`);
  return result;
}

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
// Most settings turn a fast path off or hit a limit, so most runs get none.
const rarely = (settings) => fc.oneof({ arbitrary: fc.constant({}), weight: 2 }, settings);
const small = fc.integer({ min: 0, max: 20 });

class Part {
  n = 0;
  at = new Date(0);
}
class Named extends Part {}
class Coded {
  n = 1;
}
class Whole {
  s = '';
  on = false;
  part = new Part();
  parts = [];
  any = null;
  level = 'a';
  pin = 1;
  skip = 0;
}
class WithGetter extends Part {
  get twice() {
    return this.n * 2;
  }
}
defineType(Named, { name: 'fast-named' });
defineType(Whole, {
  fields: {
    parts: t.array(Part),
    level: t.enum(['a', 'b']),
    pin: { secret: true },
    skip: { ignore: true },
  },
});

describe('each fast path gives the results, errors and limits of the general one:', () => {
  it('parse of strict JSON', () => {
    const number = fc.oneof(
      fc.stringMatching(/^-?[1-9]\d{0,20}(\.\d{1,20})?(e[+-]?\d{1,3})?$/),
      fc.constantFrom('-0', '0.00000000000000001', '1e0000000000000001'),
    );
    const source = fc.oneof(
      json.map((value) => JSON.stringify(value)),
      fc
        .tuple(json, number, json)
        .map(
          ([a, n, b]) =>
            `{"k": ${JSON.stringify(a)}, "n": [${n}], "k": ${JSON.stringify(b, null, 1)}}`,
        ),
      fc
        .tuple(json, fc.nat(), text)
        .map(([value, at, noise]) =>
          JSON.stringify(value).replace(new RegExp(`(?<=^[^]{${at % 9}})`), () => noise),
        ),
    );
    const options = some({
      maxDepth: fc.nat(4),
      maxIntegerDigits: small,
      bigIntegers: fc.constantFrom('number', 'string'),
      rootType: fc.constantFrom('map', 'array'),
      duplicateKeys: fc.constantFrom('last', 'error'),
    });
    const reached = tally();
    check(
      fc.property(source, rarely(options), (each, settings) => {
        assert.deepStrictEqual(
          outcomeOnPath(reached, () => parse(each, settings)),
          outcome(() => parseTree(each, settings).toValue()),
        );
      }),
      1200,
    );
    reached.expectEach(['fast value'], 400);
    reached.expectEach(['general value', 'general error'], 100);
  });

  it('encode without a tree', () => {
    const keys = fc.constantFrom('a', 'b', 'pin', 'any', 'part', '$ref', '"', '0');
    const cycle = Symbol();
    const odd = fc.constantFrom(
      undefined,
      null,
      NaN,
      -0,
      1e20,
      1n,
      cycle,
      new Date(0),
      new Date(NaN),
      new Map([['a', [1]]]),
      new Set([1]),
      new Named(),
      new Coded(),
      new WithGetter(),
      new Whole(),
      { toJSON: () => ({ a: 1 }) },
      {
        get a() {
          throw new Error('no');
        },
      },
    );
    const tie = (value, root) =>
      Object.entries(value).forEach(([key, member]) => {
        if (member === cycle) value[key] = key === 'a' ? value : root;
        else if (
          Array.isArray(member) ||
          (member?.constructor === Object &&
            !('toJSON' in member) &&
            !Object.getOwnPropertyDescriptor(member, 'a')?.get)
        ) {
          tie(member, root);
        }
      });
    const values = fc
      .tuple(dataOf(fc.oneof(text, small, odd, odd), keys), fc.boolean())
      .map(([any, isInstance]) => {
        const root = Object.assign(isInstance ? new Whole() : {}, { any });
        tie(root, root);
        return root;
      });
    const settings = some({
      omitNull: fc.boolean(),
      metaKeys: fc.boolean(),
      skipThrowingGetters: fc.boolean(),
      ignoreReadOnly: fc.boolean(),
      dateFormat: fc.constant(null),
      maxDepth: fc.integer({ min: 3, max: 6 }),
      maxObjects: small,
      dedupWithRef: fc.boolean(),
      showType: fc.boolean(),
      json: some({ indentFactor: fc.nat(2), alwaysQuoteName: fc.boolean() }),
    });
    const filters = fc.subarray([
      mask('a'),
      mask(String, '0'),
      exclude('any.b'),
      include('any', 'a', 'part', 'n'),
      mask('any.*.b'),
    ]);
    const reached = tally();
    check(
      fc.property(values, settings, filters, (value, chosen, added) => {
        const option = new JSONCoderOption(chosen).addCoder(
          coder(Coded, { encode: ({ n }) => [n], decode() {} }),
        );
        for (const filter of added) option.addDefaultFilter(filter);
        // A filter function, even one that does nothing, has every object held back as a tree.
        const general = outcome(() =>
          JSONCoder.encode(
            value,
            new JSONCoderOption(option).addDefaultFilter(() => {}),
          ),
        );
        const fast = outcome(() => JSONCoder.encode(value, option));
        reached.note(fast.code ? 'error' : 'value');
        // Of two faults, the tree finds a reference one level too deep only after all else.
        if (fast.message?.includes('nested too deeply (')) assert(general.code);
        else assert.deepStrictEqual(fast, general);
      }),
      1200,
    );
    reached.expectEach(['value'], 400);
    reached.expectEach(['error'], 100);
  });

  it('decode of strict JSON', () => {
    const orOdd = (usual) =>
      fc.oneof(
        { arbitrary: usual, weight: 12 },
        fc.constantFrom(null, '1', 1.5, true, [], {}, { $ref: '/part' }, { $type: 'fast-named' }),
      );
    const part = some({
      n: orOdd(small),
      at: orOdd(fc.constantFrom('2020-01-31T00:00:00Z', '2020-02-30T00:00:00.000Z', 5)),
    });
    const whole = fc
      .tuple(
        some({
          s: orOdd(text),
          on: orOdd(fc.boolean()),
          part: orOdd(part),
          parts: orOdd(fc.array(part, { maxLength: 2 })),
          any: json,
          level: orOdd(fc.constantFrom('a', 'b', 'B')),
          skip: small,
        }),
        fc.oneof(
          { arbitrary: fc.constant([]), weight: 4 },
          fc.constantFrom('other', 'toString', '__proto__', 'S').map((key) => [[key, 1]]),
        ),
      )
      .map(([known, more]) =>
        JSON.stringify(Object.fromEntries([...Object.entries(known), ...more])),
      );
    const settings = some({
      errorOnUnknownProperty: fc.boolean(),
      ignoreCase: fc.constantFrom(false, false, true),
      timeZone: fc.constant('Asia/Tokyo'),
      maxDepth: fc.integer({ min: 2, max: 6 }),
    });
    const reached = tally();
    check(
      fc.property(whole, rarely(settings), (source, chosen) => {
        // A comment needs the grammar.
        assert.deepStrictEqual(
          outcomeOnPath(reached, () => JSONCoder.decode(source, Whole, chosen)),
          outcome(() => JSONCoder.decode(`${source}//`, Whole, chosen)),
        );
      }),
      1200,
    );
    reached.expectEach(['fast value'], 400);
    reached.expectEach(['fast error'], 100);
  });
});
