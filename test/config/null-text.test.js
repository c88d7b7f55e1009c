import { expect } from 'chai';
import { t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { load } from './support.js';

describe('the text null', () => {
  const read = (options) => [
    load([], { ...options, variables: { APP_PROXY: 'null' } }).value.proxy,
    load([], { ...options, argv: ['--proxy=null'] }).value.proxy,
    load(['proxy: ${P}'], { ...options, variables: { P: 'null' } }).value.proxy,
  ];

  it('is null wherever a type or a schema is nullable', () => {
    for (const options of [
      { type: t.object({ proxy: t.nullable(String) }) },
      { schema: z.object({ proxy: z.string().nullable() }) },
      { schema: z.object({ proxy: z.url().nullish().default('http://a') }) },
      { schema: z.object({ proxy: z.union([z.string(), z.number(), z.null()]) }) },
      { schema: z.object({ proxy: z.date().nullable() }) },
      { schema: mini.object({ proxy: mini.nullable(mini.string()) }) },
      { schema: v.object({ proxy: v.nullable(v.string()) }) },
      { schema: v.object({ proxy: v.nullish(v.string()) }) },
    ]) {
      expect(read(options)).to.eql([null, null, null]);
    }
  });

  it('stays text for other schemas, for one that lists it, and for a converter', () => {
    for (const proxy of [
      z.string().optional(),
      z.enum(['null', 'file']).nullable(),
      z.preprocess((text) => text, z.string().nullable()),
    ]) {
      expect(read({ schema: z.object({ proxy }) })).to.eql(['null', 'null', 'null']);
    }
  });

  it('follows the same rule as an item of a list without brackets', () => {
    class App {
      proxy = ['a'];
    }
    const readAll = (options, text) => [
      load([], { ...options, variables: { APP_PROXY: text } }).value.proxy,
      load([], { ...options, argv: [`--proxy=${text}`] }).value.proxy,
      load(['proxy: ${P}'], { ...options, variables: { P: text } }).value.proxy,
    ];
    for (const [options, item] of [
      [{ type: App }, 'null'],
      [{ type: t.object({ proxy: t.array(String) }) }, 'null'],
      [{ schema: z.object({ proxy: z.array(z.string()) }) }, 'null'],
      [{ schema: v.object({ proxy: v.array(v.string()) }) }, 'null'],
      [{ type: t.object({ proxy: t.array(t.nullable(String)) }) }, null],
      [{ schema: z.object({ proxy: z.array(z.string().nullable()) }) }, null],
    ]) {
      expect(readAll(options, 'a,null,1.10')).to.eql(Array(3).fill(['a', item, '1.10']));
      expect(readAll(options, 'null')).to.eql(Array(3).fill([item]));
    }
    const untyped = (text) => load(['proxy: [a]'], { variables: { APP_PROXY: text } }).value.proxy;
    expect([untyped('a,null'), untyped('[a, null]')]).to.eql([
      ['a', 'null'],
      ['a', null],
    ]);
  });
});
