import assert from 'node:assert/strict';
import { defineType, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import * as v from 'valibot';
import { z } from 'zod';
import { inFolder } from '../cli/support.js';
import { load, local } from './support.js';

const WHY = 'it has no effect';
class App {
  port = 80;
  cache = 1;
}
defineType(App, { fields: { cache: { deprecated: WHY } } });

const DECLARATIONS = {
  'a class': { type: App },
  't.partial': { type: t.partial(App) },
  zod: {
    schema: z.object({ port: z.number(), cache: z.number().meta({ deprecated: WHY }).default(1) }),
  },
  valibot: {
    schema: v.object({
      port: v.number(),
      cache: v.optional(
        v.pipe(v.number(), v.metadata({ deprecated: true, deprecationMessage: WHY })),
        1,
      ),
    }),
  },
};
const warningsOf = ({ warnings }) => local(warnings.map(({ message }) => message));

describe('a deprecated field', () => {
  for (const [name, declared] of Object.entries(DECLARATIONS)) {
    it(`warns for each layer that sets it, with ${name}`, () => {
      const options = { ...declared, variables: { APP_CACHE: '3' }, argv: ['--cache=4'] };
      const config = load(['port: 1\ncache: 2'], options);
      assert.equal(config.value.cache, 4);
      assert.deepEqual(
        warningsOf(config),
        ['0:2:1', 'APP_CACHE', '--cache'].map((at) => `${at}: cache: this is deprecated: ${WHY}`),
      );
      assert.equal(config.warnings[0].code, 'DEPRECATED');
      assert.deepEqual(load(['port: 1'], declared).warnings, []);
    });
  }

  it('warns for each variable and flag that sets a part of a group or a list', () => {
    class Group {
      a = 0;
      inner = { b: 0 };
    }
    class type {
      g = new Group();
      other = new Group();
      hosts = ['h'];
    }
    defineType(type, { fields: { g: { deprecated: '' }, hosts: { deprecated: '' } } });
    const g = z.object({ a: z.number(), inner: z.object({ b: z.number() }).optional() });
    const schema = z.object({ g: g.meta({ deprecated: true }) });
    const places = (texts, options) =>
      warningsOf(load(texts, options))
        .map((message) => message.replace(/: \w+: this is deprecated$/, ''))
        .sort();
    for (const declared of [{ type }, { schema }]) {
      const options = { ...declared, variables: { APP_G__A: '3', APP_G__INNER__B: '1' } };
      const all = ['--g.a', 'APP_G__A', 'APP_G__INNER__B'];
      assert.deepEqual(places([''], { ...options, argv: ['--g.a=4'] }), all);
      assert.deepEqual(
        places(['g {a: 1}', 'g {a: 2}'], { ...options, argv: ['--g.a=4'] }),
        [...all, '0:1:1', '1:1:1'].sort(),
      );
      const variables = { APP_G: '{a: 1, inner: {b: 2}}' };
      assert.deepEqual(places([''], { ...declared, variables }), ['APP_G']);
    }
    assert.deepEqual(places([''], { type, variables: { APP_HOSTS__0: 'a' } }), ['APP_HOSTS__0']);
    assert.deepEqual(places([''], { type, variables: { APP_HOSTS: 'a,b' } }), ['APP_HOSTS']);
    assert.deepEqual(places(['g: ${other}'], { type, variables: { APP_OTHER__A: '1' } }), [
      '0:1:1',
    ]);
  });

  it('warns once for a list, and not for a union with another choice', () => {
    class type {
      hosts = [];
    }
    defineType(type, { fields: { hosts: { type: t.array(String), deprecated: '' } } });
    assert.deepEqual(warningsOf(load(['hosts: [a, b]'], { type })), [
      '0:1:1: hosts: this is deprecated',
    ]);
    const mode = z.union([z.literal('old').meta({ deprecated: true }), z.literal('new')]);
    assert.deepEqual(load(['mode: new'], { schema: z.object({ mode }) }).warnings, []);
  });

  it('reaches the JSON Schema, with its message where the target allows that keyword', () => {
    const keywords = (options) => {
      const { deprecated, deprecationMessage } = toJSONSchema(App, {}, options).properties.cache;
      return [deprecated, deprecationMessage];
    };
    assert.deepEqual(keywords({}), [true, WHY]);
    assert.deepEqual(keywords({ layer: true, target: 'draft-07' }), [true, WHY]);
    assert.deepEqual(keywords({ target: 'draft-07' }), [true, undefined]);
    assert.deepEqual(keywords({ target: 'openapi-3.0' }), [true, undefined]);
  });

  it('is a hint of check, which does not fail --strict', async () => {
    const { run } = inFolder({
      'schema.json': JSON.stringify(toJSONSchema(App, {}, { layer: true })),
      'a.jsonex': '$schema: schema.json\ncache: 2\n',
    });
    const { status, stderr } = await run('check --strict a.jsonex');
    assert.equal(stderr.split('\n')[0], `a.jsonex:2:1: hint: cache: this is deprecated: ${WHY}`);
    assert.equal(status, 0);
  });

  it('is found by check only in the subschemas that apply, even beside an error', async () => {
    const kind = (name, size) => ({ properties: { kind: { const: name }, size } });
    const schema = {
      $defs: { old: { deprecationMessage: 'gone' } },
      properties: {
        port: { type: 'number' },
        kept: { deprecated: false },
        items: { items: { anyOf: [kind('a', { $ref: '#/$defs/old' }), kind('b', {})] } },
      },
    };
    const { run } = inFolder({
      's.json': JSON.stringify(schema),
      'a.jsonex': 'port: x\nkept: 1\nitems: [{kind: b, size: 1}, {kind: a, size: 1}]',
    });
    const found = JSON.parse((await run('check --json --schema s.json a.jsonex')).stdout);
    assert.deepEqual(
      found.map(({ severity, path }) => `${severity} ${path.join('.')}`),
      ['error port', 'hint items.1.size'],
    );
  });
});
