import assert from 'node:assert';
import fc from 'fast-check';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';
import { check, tally } from '../support/index.js';
import { load } from './support.js';

// A model has a `type`, an arbitrary `whole` text that gives all of a value, and an arbitrary `patch`.
// A patch is `{ text, named }`, where `named` lists the paths in the encoded value that it may change.
const simple = (type, ...texts) => ({
  type,
  whole: fc.constantFrom(...texts),
  patch: fc.constantFrom(...texts).map((text) => ({ text, named: [[]] })),
});
const SIMPLE = [
  simple(Number, 1, 2, '3'),
  simple(String, 'a', 'b'),
  simple(Date, '2020-01-01', 5),
  simple(t.array(Number), [], [1, 2]),
];

const under = (key, { text, named }, written = key) => ({
  text: { [written]: text },
  named: named.map((path) => [key, ...path]),
});

function fields(type, inner, { spellings = ['a'], fixed = {} } = {}) {
  const own = SIMPLE[0];
  return {
    type,
    whole: fc.record({ a: inner.whole, b: own.whole }).map((text) => ({ ...fixed, ...text })),
    patch: fc.oneof(
      fc
        .tuple(inner.patch, fc.constantFrom(...spellings))
        .map(([patch, key]) => under('a', patch, key)),
      own.patch.map((patch) => under('b', patch)),
    ),
  };
}

function classOf(option, inner, spec = {}) {
  class Owner {
    a;
    b = 0;
  }
  option.addType(Owner, { ...spec, fields: { a: { type: inner.type, aliases: ['old'] } } });
  return Owner;
}

const CONTAINERS = {
  object: (inner) => fields(t.object({ a: inner.type, b: Number }), inner),
  class: (inner, option) => fields(classOf(option, inner), inner, { spellings: ['a', 'old'] }),
  subset: (inner, option) => fields(t.pick(classOf(option, inner), 'a', 'b'), inner),
  record: (inner) => ({
    ...fields(t.record(inner.type), inner),
    whole: fc.record({ a: inner.whole, c: inner.whole }),
    patch: inner.patch.map((patch) => under('a', patch)),
  }),
  map: (inner) => ({ ...CONTAINERS.record(inner), type: t.map(inner.type) }),
  untagged: (inner) =>
    fields(
      t.union(t.object({ b: Number }), Boolean, t.object({ a: inner.type, b: Number })),
      inner,
    ),
  tagged(inner) {
    const kind = (name, rest) => t.object({ kind: t.literal(name), ...rest });
    return fields(
      t.union(kind('x', { b: Number }), kind('y', { a: inner.type, b: Number })),
      inner,
      { fixed: { kind: 'y' } },
    );
  },
  asArray(inner, option) {
    const { type, whole, patch } = fields(classOf(option, inner, { asArray: true }), inner);
    const byPosition = ({ text, named }) => ({
      text,
      named: named.map(([key, ...path]) => ['ab'.indexOf(key), ...path]),
    });
    const asList = ({ text, named }) => ({ text: 'a' in text ? [text.a] : text, named });
    return {
      type,
      whole: fc.oneof(
        whole,
        whole.map(({ a, b }) => [a, b]),
      ),
      patch: fc.oneof(patch, patch.map(asList)).map(byPosition),
    };
  },
  keyed(inner, option) {
    const { type: Item, whole, patch } = CONTAINERS.class(inner, option);
    class Dated extends Item {
      day = new Date(0);
    }
    class List {
      items = [];
    }
    option
      .addType(Dated, { fields: { day: { aliases: ['date'] } } })
      .addType(List, { fields: { items: { type: t.array(Dated), mergeArray: { key: 'day' } } } });
    const days = ['2020-01-01', '2020-01-02'];
    return {
      type: List,
      whole: fc
        .tuple(whole, whole)
        .map((items) => ({ items: items.map((item, i) => ({ ...item, day: days[i] })) })),
      patch: fc
        .tuple(patch, fc.nat(1), fc.constantFrom('day', 'date'))
        .map(([{ text, named }, i, key]) => ({
          text: { items: [{ ...text, [key]: `${days[i]}T00:00Z` }] },
          named: named.map((path) => ['items', i, ...path]),
        })),
    };
  },
};

function without(data, [key, ...rest]) {
  if (key === undefined) return undefined;
  return Object.assign(Array.isArray(data) ? [...data] : { ...data }, {
    [key]: without(data[key], rest),
  });
}

describe('for any type and layers', () => {
  it('decodeTo in turn equals loadConfig, and changes only what a patch names', () => {
    const names = fc.array(fc.constantFrom(...Object.keys(CONTAINERS)), {
      minLength: 1,
      maxLength: 3,
    });
    const cases = fc.tuple(fc.constantFrom(...SIMPLE), names).chain(([leaf, chosen]) => {
      const option = new JSONCoderOption();
      const { type, whole, patch } = [...chosen, 'class'].reduce(
        (inner, name) => CONTAINERS[name](inner, option),
        leaf,
      );
      return fc.tuple(
        fc.constant(() => ({ type, option, chosen })),
        whole,
        fc.array(patch, { minLength: 1, maxLength: 3 }),
      );
    });
    const reached = tally();
    check(
      fc.property(cases, ([model, first, patches]) => {
        const { type, option, chosen } = model();
        reached.note(...chosen);
        const texts = [first, ...patches.map(({ text }) => text)].map((each) =>
          JSON.stringify(each),
        );
        const target = JSONCoder.decodeTo(texts[0], new type(), option);
        patches.forEach(({ named }, i) => {
          const rest = () => named.reduce(without, JSONCoder.toPlain(target, option));
          const before = rest();
          JSONCoder.decodeTo(texts[i + 1], target, option);
          assert.deepStrictEqual(rest(), before, String(chosen));
        });
        assert.deepStrictEqual(load(texts, { type, option }).value, target, String(chosen));
      }),
      400,
    );
    reached.expectEach(Object.keys(CONTAINERS), 30);
  });
});
