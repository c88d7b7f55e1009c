import { expect } from 'chai';
import { t } from 'jsonex';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load } from './support.js';

const read = (options, text, name = 'one') =>
  load([], { ...options, variables: { [`APP_${name.toUpperCase()}`]: text } }).value[name];
const bySchema = (one, text) => read({ schema: z.object({ one }) }, text);
const byType = (one, text) => read({ type: t.object({ one }) }, text);

function expectRead(schema, cases) {
  for (const [text, expected] of Object.entries(cases)) {
    expect(bySchema(schema, text), text).to.eql(expected);
  }
}

describe('the text of a variable, under a schema', () => {
  it('is a number or a boolean in an open place only if it is spelled as usual', () => {
    expectRead(z.any(), { true: true, false: false, '-1.5': -1.5, 0: 0 });
    for (const text of ['007', '1.10', 'Infinity', 'NaN', 'yes']) {
      expect(bySchema(z.any(), text)).to.equal(text);
    }
  });

  it('is converted to a type that the schema takes, and to no other', () => {
    expectRead(z.number(), { '007': 7 });
    expectRead(z.boolean(), { 1: true, off: false });
    expectRead(z.union([z.number(), z.boolean()]), { 1: 1, on: true });
    expectRead(z.union([z.string(), z.boolean()]), { 1: '1', on: 'on', true: true });
    expectRead(z.union([z.number(), z.array(z.string())]), { on: ['on'], null: ['null'] });
  });

  it('is a listed value, in any spelling of its type', () => {
    expectRead(z.literal([1, 'auto', '2']), { 1: 1, '01': 1, auto: 'auto', 2: '2' });
    expectRead(z.literal([true, 'auto']), { 1: true, yes: true });
    expectRead(z.union([z.number(), z.literal('1.10')]), { '1.10': '1.10', '1.20': 1.2 });
  });

  it('stays text under a secret name, if the schema takes text', () => {
    const schema = z.object({ password: z.union([z.number(), z.string()]) });
    expect(read({ schema }, '1234', 'password')).to.equal('1234');
  });
});

describe('the items of a list in a variable, under a schema', () => {
  it('are converted by the type of the items', () => {
    expectRead(z.array(z.string()), { '1, true': ['1', 'true'], '[1.10]': ['1.10'] });
    expectRead(z.array(z.boolean()), { 'on, 0': [true, false] });
    expectRead(z.array(z.number().nullable()), { '[null, "2"]': [null, 2] });
    expectRead(z.array(z.object({ id: z.string() })), { '[{ id: 1 }]': [{ id: '1' }] });
    expectRead(z.array(z.union([z.number(), z.literal('1.10')])), {
      '[1.10, 1.20]': ['1.10', 1.2],
      '1.10, 1.20': ['1.10', 1.2],
    });
    expectRead(z.array(z.union([z.string(), z.number()])), { '["1", 1, true]': ['1', 1, 'true'] });
    expectRead(z.array(z.union([z.string(), z.number(), z.literal(true)])), {
      '[1, true, false]': [1, true, 'false'],
    });
  });

  it('stay as they are where the schema says nothing, or takes no such value', () => {
    expectRead(z.array(z.any()), { '[1.10, "1"]': [1.1, '1'] });
    expectRead(z.array(z.looseObject({})), { '[{ a: { b: [1] } }]': [{ a: { b: [1] } }] });
    failure(() => bySchema(z.array(z.string()), '[null]'), 'VALIDATION', 'received null');
    failure(() => bySchema(z.array(z.number()), '[true]'), 'VALIDATION', 'received boolean');
    failure(() => bySchema(z.array(z.number()), '["null"]'), 'VALIDATION', 'received string');
  });

  it('keep their spelling only if they are numbers that could be text', () => {
    const big = '0x20000000000001';
    expect(byType(t.array(t.union(String, BigInt)), `${big}, 1`)[0]).to.equal(big);
    expect(byType(t.array(t.enum({ Low: 1, High: 16 })), '0x10, 1.0')).to.eql([16, 1]);
    expect(byType(t.array(t.union(Number, Boolean)), '1.10, true')).to.eql([1.1, true]);
    expect(byType(t.array(t.union(String, t.object({ a: Number }))), 'x, { a: 1 }')).to.eql([
      'x',
      { a: 1 },
    ]);
  });
});
