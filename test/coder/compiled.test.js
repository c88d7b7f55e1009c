import assert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, exclude, JSONCoder, JSONCoderOption, parseTree, t } from 'jsonex';
import { check, failure, tally } from '../support/index.js';

const { encode, decode, fromPlain } = JSONCoder;

describe('what is compiled for an option', () => {
  it('follows every change to it', () => {
    class Row {
      a = null;
      list = [1, 2];
    }
    const filter = exclude();
    const option = new JSONCoderOption({ truncate: { items: 2 } }).addDefaultFilter(filter);
    const texts = [
      () => {},
      () => (option.truncate.items = 1),
      () => (option.omitNull = true),
      () => option.getJsonOption().setAlwaysQuoteName(false),
      () => defineType(Row, { fields: { list: { name: 'b' } } }),
      () => filter.addProperties('b'),
    ].map((change) => (change(), encode(new Row(), option)));
    expect(texts).to.eql([
      '{"a":null,"list":[1,2]}',
      '{"a":null,"list":[1,"[… 1 more]"]}',
      '{"list":[1,"[… 1 more]"]}',
      '{list:[1,"[… 1 more]"]}',
      '{b:[1,"[… 1 more]"]}',
      '{}',
    ]);
    option.omitNull = 'yes';
    failure(() => encode(new Row(), option), 'USAGE', 'omitNull');
  });

  it('is not changed by an equal option, or by a coder', () => {
    const first = { truncate: { items: 3 } };
    encode([], first);
    first.truncate.items = 0;
    expect(encode([1], { truncate: { items: 3 } })).to.equal('[1]');
    const option = new JSONCoderOption().addCoder({
      getType: () => Date,
      encode: (_, { option }, target) =>
        target.setValue([option.omitNull, option.set({ omitNull: true }).omitNull]),
      decode() {},
    });
    expect([encode(new Date(), option), encode(new Date(), option)]).to.eql(
      Array(2).fill('[false,true]'),
    );
  });

  it('makes each instance once, whatever else the document holds', () => {
    let made = 0;
    class Row {
      name = '';
      constructor() {
        made++;
      }
    }
    decode('[{}]', t.array(Row));
    made = 0;
    expect(decode('[{"name": "a"}, {"name": 1.10}]', t.array(Row))[1].name).to.equal('1.10');
    expect(made).to.equal(2);
  });

  it('reads a generic class that holds itself', () => {
    class Chain {}
    defineType(Chain, { fields: { item: t.arg(), next: t.generic(Chain, t.arg()) } });
    const chain = decode('item: 0, next { item: 5, next { item: 7 } }', t.generic(Chain, Date));
    expect(chain.next.next.item).to.eql(new Date(7));
  });
});

describe('the node that a coder gets', () => {
  const using = (decode) => t.coded({ getType: () => t.any, encode() {}, decode });
  const text = '{"z": 0, "list": [1, {\n"10": 1.10, "2": [true]}]}';
  const inText = (read) => t.object({ list: t.tuple(Number, using(read)) });

  it('has the places, spellings, order and relatives of the parsed one', () => {
    const describe = (node) => [
      ...['type', 'key', 'value', 'text', 'line', 'column', 'start', 'end', 'path'].map(
        (name) => node[name],
      ),
      node.parent.children.indexOf(node),
      node.parent.parent?.children[0].text,
      node.children.map(describe),
    ];
    expect(decode(text, inText(describe)).list[1]).to.eql(
      describe(parseTree(text).getByPath('list.1')),
    );
    expect(
      fromPlain(
        { list: [1, 5] },
        inText(({ line, start, end, text }) => [line, start, end, text]),
      ).list[1],
    ).to.eql([undefined, -1, -1, '5']);
  });

  it('may be changed before it is passed on', () => {
    const migrate = (node, _, context) => {
      node.removeChild('10');
      node.createChild('at').setValue({ $type: 'Date', $value: 5 });
      node.getChild('2').createChild().setValue(false);
      return context.decodeDefault(node, t.any);
    };
    expect(decode(text, inText(migrate)).list[1]).to.eql({ 2: [true, false], at: new Date(5) });
  });
});

describe('dates in the default form', () => {
  it("are written and read as the engine's own functions do", () => {
    const reached = tally();
    check(
      fc.property(
        fc.oneof(
          fc.date({ noInvalidDate: true }),
          fc.integer().map((n) => new Date(n * 1999)),
        ),
        (date) => {
          reached.note(/^[1-9]\d{3}-/.test(date.toISOString()) ? 'usual year' : 'other year');
          assert.strictEqual(encode(date), JSON.stringify(date));
          assert.deepStrictEqual(decode(JSON.stringify(date), Date), date);
        },
      ),
      2000,
    );
    reached.expectEach(['usual year', 'other year'], 200);
  });

  it('never roll over into the next month', () => {
    for (const day of ['2021-02-29', '2020-04-31', '2020-12-32', '2020-01-00']) {
      failure(() => decode(`"${day}T00:00:00Z"`, Date), 'TYPE', 'that month has');
    }
  });
});
