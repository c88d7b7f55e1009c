import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load, local } from './support.js';
const valueOf = (texts, variables, options) =>
  load([texts].flat(), { variables, ...options }).value;
const messages = ({ warnings }) => local(warnings.map(({ message }) => message));

describe('text from the environment', () => {
  it('keeps a quoted item as text where a union takes text, numbers and a literal', () => {
    const schema = z.object({ l: z.array(z.union([z.string(), z.number(), z.literal(true)])) });
    const listOf = (APP_L) => valueOf('', { APP_L }, { schema }).l;
    expect(listOf('["1", "true", 1, true]')).to.eql(['1', 'true', 1, true]);
    expect(listOf('1, true, a')).to.eql([1, true, 'a']);
  });

  it('has the same type under a secret-looking name, but a password stays text', () => {
    expect(
      valueOf('allowPasswordLogin: ${A:-false}, password: ${P:-123}, maxTokens: ${MAX_TOKENS}', {
        MAX_TOKENS: '5',
        APP_DB__PASSWORD: '123',
      }),
    ).to.eql({
      allowPasswordLogin: false,
      password: '123',
      maxTokens: 5,
      db: { password: '123' },
    });
    for (const lib of [z, v]) {
      const schema = lib.object({
        maxTokens: lib.number(),
        pinToken: lib.number(),
        password: lib.string(),
      });
      expect(
        valueOf(
          [],
          { APP_MAX_TOKENS: '100', APP_PIN_TOKEN: '7', APP_PASSWORD: 'true' },
          { schema },
        ),
      ).to.eql({ maxTokens: 100, pinToken: 7, password: 'true' });
    }
  });

  it("has the type of a placeholder's default, or there is a warning", () => {
    for (const variables of [
      { APP_DEBUG: 'off', APP_RATE: '0.50' },
      { D: 'off', R: '0.50' },
    ]) {
      expect(valueOf('debug: ${D:-false}, rate: ${R:-1}', variables)).to.eql({
        debug: false,
        rate: 0.5,
      });
    }
    const config = load(['ssl: ${SSL:-false}'], { variables: { SSL: 'require' } });
    expect([config.value.ssl, messages(config)[0]]).to.eql([
      'require',
      "0:1:6: ssl: this is not a boolean, as the placeholder's default is; declare the type that is meant",
    ]);
  });

  it('is a list of all its items', () => {
    for (const [text, list] of Object.entries({
      'dev,#ops,qa': ['dev', '#ops', 'qa'],
      '/a,//cdn,/b': ['/a', '//cdn', '/b'],
      '::1,127.0.0.1': ['::1', '127.0.0.1'],
      '[::1]:80, a: b /* c */,': ['[::1]:80', 'a: b /* c */'],
      '"a,b", 1, true\n*.{js,ts}': ['a,b', '1', 'true', '*.{js,ts}'],
      '[a, b] ': ['a', 'b'],
      '': [],
    })) {
      expect(valueOf('list: [x]', { APP_LIST: text }).list, text).to.eql(list);
    }
    failure(() => valueOf('list: []', { APP_LIST: 'a,,b' }), 'SYNTAX', 'APP_LIST');
  });

  it('takes its keys and types from a schema', () => {
    const tree = z.object({
      size: z.number(),
      get next() {
        return tree.optional();
      },
    });
    const schema = z.object({
      baseURL: z.string(),
      tags: z.array(z.string()),
      ports: z.array(z.number()),
      rate: z.number(),
      on: z.boolean(),
      ssl: z.union([z.boolean(), z.string()]),
      width: z.union([z.number(), z.literal('auto')]),
      none: z.number().nullable(),
      at: z.coerce.date(),
      limits: z.record(z.string(), z.number()),
      tree,
    });
    const variables = {
      APP_BASE_URL: '10',
      APP_TAGS: 'a,1.10',
      APP_PORTS__0: '080',
      APP_RATE: '0.50',
      APP_ON: '1',
      APP_SSL: 'require',
      APP_WIDTH: '1.0',
      APP_NONE: 'null',
      APP_AT: '2020-01-31',
      APP_LIMITS__CPU: '+2',
      APP_TREE: '{size: "1"}',
      APP_TREE__NEXT__SIZE: '02',
    };
    expect(valueOf('ssl: false', variables, { schema })).to.eql({
      baseURL: '10',
      tags: ['a', '1.10'],
      ports: [80],
      rate: 0.5,
      on: true,
      ssl: 'require',
      width: 1,
      none: null,
      at: new Date('2020-01-31'),
      limits: { cpu: 2 },
      tree: { size: 1, next: { size: 2 } },
    });
    expect(
      valueOf(
        'ssl: false',
        { APP_SSL: 'require' },
        { schema: v.object({ ssl: v.union([v.boolean(), v.string()]) }) },
      ),
    ).to.eql({ ssl: 'require' });
  });
});
