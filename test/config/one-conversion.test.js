import { expect } from 'chai';
import fc from 'fast-check';
import { JSONCoderOption, t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { check, tally } from '../support/index.js';
import { load } from './support.js';

const outcome = (work) => {
  try {
    return { value: work().value.it };
  } catch (error) {
    return { code: error.code };
  }
};

describe('for a simple type or a union of them', () => {
  it('a variable, a flag and a placeholder give what the same bare text gives in a file, but keep a spelling', () => {
    const simple = fc.constantFrom(
      String,
      Number,
      Boolean,
      BigInt,
      Date,
      t.port,
      t.duration,
      t.literal(1),
      t.literal('off'),
      t.enum(['1', 'a']),
      t.enum({ a: 0, b: 10 }),
    );
    const types = fc
      .array(simple, { minLength: 1, maxLength: 3 })
      .map((all) => (all.length > 1 ? t.union(...all) : all[0]));
    const texts = fc.constantFrom(
      ...'true false False off yes 0 1 -1 1.10 1e3 007 0x10 +5 NaN 12345678901234567890 a 1s 2020-01-31 null'.split(
        ' ',
      ),
    );
    const reached = tally();
    check(
      fc.property(types, texts, (given, text) => {
        const type = t.object({ it: text === 'null' ? t.nullable(given) : given });
        const takesText = given.args?.some((each) => each.class === String);
        const isRespelled = ['1.10', '1e3', '0x10', '+5'].includes(text);
        const written = takesText && isRespelled ? `"${text}"` : text;
        const expected = outcome(() => load([`it: ${written}`], { type }));
        reached.note(expected.code ? 'error' : typeof expected.value);
        expect(outcome(() => load([], { type, variables: { APP_IT: text } }))).to.eql(expected);
        expect(outcome(() => load([], { type, argv: [`--it=${text}`] }))).to.eql(expected);
        expect(outcome(() => load(['it: ${X}'], { type, variables: { X: text } }))).to.eql(
          expected,
        );
      }),
      600,
    );
    reached.expectEach(['error', 'string', 'number', 'boolean', 'bigint', 'object'], 10);
  });

  it('null stays text where the type takes no null', () => {
    expect(
      load([], { type: t.object({ it: String }), variables: { APP_IT: 'null' } }).value.it,
    ).to.equal('null');
  });
});

describe('a default', () => {
  it('with a unit is converted, at any depth', () => {
    class Cache {
      ttl = '15 minutes';
      steps = ['1s', 5];
      name = 'a';
    }
    class App {
      cache = new Cache();
    }
    const option = new JSONCoderOption().addType(Cache, {
      fields: { ttl: t.duration, steps: t.array(t.duration) },
    });
    for (const text of ['', 'cache { name: a }']) {
      expect({ ...load([text], { type: App, option }).value.cache }).to.eql({
        ttl: 900000,
        steps: [1000, 5],
        name: 'a',
      });
    }
  });

  it('of a schema is seen by a placeholder', () => {
    const schemas = [
      z.object({
        url: z.string(),
        port: z.number().default(80),
        db: z.object({ n: z.number() }).default({ n: 2 }),
        password: z.string().default('pw'),
      }),
      v.object({
        url: v.string(),
        port: v.optional(v.number(), 80),
        db: v.optional(v.object({ n: v.number() }), { n: 2 }),
        password: v.optional(v.string(), 'pw'),
      }),
    ];
    for (const schema of schemas) {
      expect(load(['url: "h:${port:-1}/${db.n}"'], { schema }).value.url).to.equal('h:80/2');
      expect(load(['url: "u:${password}"'], { schema }).toJSON().url).to.equal('[Masked]');
    }
  });
});

describe("a schema's default in a placeholder", () => {
  it('is the value that the config gets, even if it is computed', () => {
    let count = 0;
    const next = () => `id${count++}`;
    for (const schema of [
      z.object({ a: z.string(), id: z.string().default(next) }),
      v.object({ a: v.string(), id: v.optional(v.string(), next) }),
    ]) {
      const { a, id } = load(['a: x-${id}'], { schema }).value;
      expect(a).to.equal(`x-${id}`);
    }
  });

  it('is not taken from one alternative of a union', () => {
    const kind = (k, port) => z.object({ k: z.literal(k), port: z.number().default(port) });
    const schema = z.object({
      u: z.string(),
      db: z.discriminatedUnion('k', [kind('pg', 1), kind('my', 2)]),
    });
    expect(load(['u: "h:${db.port:-2}", db { k: my }'], { schema }).value.u).to.equal('h:2');
    expect(() => load(['u: "h:${db.port}", db { k: my }'], { schema })).to.throw(
      'names no config value',
    );
  });

  it('yields to a variable of that name', () => {
    const schema = z.object({ a: z.string(), NAME: z.string().default('dev') });
    expect(load(['a: ${NAME}'], { schema, variables: { NAME: 'real' } }).value.a).to.equal('real');
  });

  it('is masked if a secret is built from it', () => {
    const schema = z.object({ password: z.string(), p: z.string().default('SEK') });
    expect(JSON.stringify(load(['password: ${p}'], { schema }))).not.to.include('SEK');
  });
});
