import { expect } from 'chai';
import { t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { load } from './support.js';

describe('a number in a variable, for a union that takes text', () => {
  const TEXTS = ['1.10', '+4915112345', '1e3', '0x10', '-0', '1.0'];
  const [type, zod, valibot] = [
    t.union(Number, String),
    z.union([z.number(), z.string()]),
    v.union([v.number(), v.string()]),
  ];

  it('stays text if the number would be written differently', () => {
    for (const options of [
      { type: t.object({ one: type, list: t.array(type) }) },
      { schema: z.object({ one: zod, list: z.array(zod) }) },
      { schema: v.object({ one: valibot, list: v.array(valibot) }) },
    ]) {
      for (const [text, one] of [...TEXTS.map((each) => [each, each]), ['1.5', 1.5], ['-7', -7]]) {
        const variables = { APP_ONE: text, APP_LIST: `${text}, 2` };
        const expected = { one, list: [one, 2] };
        expect(load([], { ...options, variables }).value).to.eql(expected);
        const file = 'one: ${ONE}, list: ${LIST}';
        const named = { ONE: text, LIST: variables.APP_LIST };
        expect(load([file], { ...options, variables: named }).value).to.eql(expected);
      }
    }
  });

  it('stays text if the union lists that text, and is a number otherwise', () => {
    const read = (one, text) =>
      load([], { type: t.object({ one }), variables: { APP_ONE: text } }).value.one;
    expect(read(t.union(Number, t.enum(['1.10'])), '1.10')).to.equal('1.10');
    expect(read(t.union(Number, t.enum(['auto'])), '1.10')).to.equal(1.1);
    expect(read(t.array(type), '[1.10, "1.10"]')).to.eql([1.1, '1.10']);
  });
});
