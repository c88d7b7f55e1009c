import { ObjectId } from 'bson';
import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { decodeTo } = JSONCoder;
const Level = { Low: 1, High: 2 };
const [A, B] = ['a', 'b'].map((digit) => digit.repeat(24));

// Merges layers both ways, and gives each item's `n`.
function merged(layers, { id, key = 'id', settings, spec }) {
  class Item {
    id;
    n = 0;
  }
  class List {
    items = [];
  }
  const option = new JSONCoderOption(settings)
    .addCoder(coder(ObjectId, { as: String, encode: String, decode: (text) => new ObjectId(text) }))
    .addType(Item, { ...spec, fields: { id } })
    .addType(List, { fields: { items: { type: t.array(Item), mergeArray: { key } } } });
  const texts = layers.map((layer) => `items: [${layer}]`);
  const list = texts.reduce((target, text) => decodeTo(text, target, option), new List());
  expect(load(texts, { type: List, option }).value).to.eql(list);
  return list.items.map(({ n }) => n);
}

describe('the key of a list item', () => {
  it('is compared as it is decoded, in any spelling', () => {
    const keys = [
      [Date, '"2020-01-01T00:00:00.000Z"', '2020-01-01', '2021-01-01'],
      [URL, '"https://a.example/"', '"HTTPS://a.example"', '"https://b.example"'],
      [t.enum(Level), '1', 'low', 'High'],
      [ObjectId, A, A.toUpperCase(), B],
      [Number, '16', '"16.0"', '2'],
      [String, '"1.0"', '1.0', '1'],
      [t.duration, '1000', '1s', '2s'],
      [t.object({ a: Number }), '{ a: 1 }', '{ a: "1" }', '{ a: 2 }'],
    ];
    for (const [id, first, again, other] of keys) {
      const base = `{ id: ${first}, n: 1 }, { id: ${other}, n: 2 }`;
      expect(merged([base, `{ id: ${again}, n: 3 }`], { id }), again).to.eql([3, 2]);
      expect(merged([base, `{ id: ${again}, $delete: true }`], { id }), again).to.eql([2]);
    }
  });

  it('is found under its name, an alias, another case or its position', () => {
    const id = { type: String, name: 'item_id', aliases: ['old'] };
    const base = '{ item_id: a, n: 1 }, { item_id: b, n: 2 }';
    for (const key of ['id', 'item_id', 'old']) {
      for (const written of ['item_id', 'old', 'ITEM_ID']) {
        const layers = [base, `{ ${written}: a, n: 3 }`];
        expect(merged(layers, { id, key, settings: { ignoreCase: true } })).to.eql([3, 2]);
      }
    }
    expect(merged(['[a, 1], [b, 2]', '[a, 3]'], { id: String, spec: { asArray: true } })).to.eql([
      3, 2,
    ]);
  });

  it('takes its type from the old items where none is declared', () => {
    const days = [{ at: new Date(0), n: 1 }];
    decodeTo('days: [{ at: 1970-01-01, n: 2 }]', { days }, { mergeArray: { key: 'at' } });
    expect(days).to.eql([{ at: new Date(0), n: 2 }]);
  });

  it('keeps apart what a date format or a default of an enum would join', () => {
    const layers = ['{ id: "2020-01-01T10:00:01Z", n: 1 }', '{ id: "2020-01-01T10:00:45Z", n: 2 }'];
    expect(merged(layers, { id: Date, settings: { dateFormat: 'yyyy-MM-dd' } })).to.eql([1, 2]);
    expect(
      merged(['{ id: x, n: 1 }', '{ id: zz, $delete: true }'], {
        id: t.enum(['x'], { default: 'x' }),
      }),
    ).to.eql([1]);
  });

  it('must name a field', () => {
    failure(() => merged(['{ id: a }'], { id: String, key: 'idd' }), 'USAGE', 'did you mean "id"');
  });

  it('may be deleted and added again in one list', () => {
    const layers = ['{ id: a, n: 1 }, { id: b, n: 2 }', '{ id: a, $delete: true }, { id: a }'];
    expect(merged(layers, { id: String })).to.eql([2, 0]);
  });
});
