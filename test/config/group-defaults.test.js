import { expect } from 'chai';
import { Secret } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { load } from './support.js';

describe("a schema's default for a group", () => {
  const DB = Object.freeze({ host: 'localhost', ssl: true });
  const db = (lib) => lib.object({ host: lib.string(), ssl: lib.optional(lib.boolean()) });
  const onWarning = ({ message }) => expect.fail(message);
  const read = (schema, variables, texts = []) =>
    load(texts, { schema, variables, onWarning }).value;

  it('keeps its other values when a variable or a flag sets one', () => {
    for (const schema of [
      z.object({ db: db(z).default(DB) }),
      z.object({ db: db(z).prefault(DB).readonly() }),
      z.object({
        db: db(z)
          .default(DB)
          .transform((each) => each),
      }),
      z3.object({ db: db(z3).default(DB).refine(Boolean) }),
      mini.object({ db: mini._default(db(mini), DB) }),
      v.object({ db: v.optional(db(v), DB) }),
      v.object({ db: v.nullish(db(v), () => DB) }),
    ]) {
      const expected = { db: { host: 'x', ssl: true } };
      expect(read(schema, { APP_DB__HOST: 'x' })).to.eql(expected);
      expect(read(schema, { APP_DB: '{host: x}' })).to.eql(expected);
      expect(load([], { schema, argv: ['--db.host=x'] }).value).to.eql(expected);
      expect(read(schema, { APP_DB__SSL: 'off' })).to.eql({ db: { ...DB, ssl: false } });
      expect(read(schema, { APP_DB__HOST: 'x' }, ['db { host: f }'])).to.eql({ db: { host: 'x' } });
      expect(read(schema, { APP_DB: '{$replace: {host: x}}' })).to.eql({ db: { host: 'x' } });
    }
  });

  it('is not used where the schema would not use it for an absent key', () => {
    for (const schema of [
      z3.object({ db: db(z3).default(DB).optional() }),
      v.object({ db: v.nullable(db(v), DB) }),
    ]) {
      expect(read(schema, { APP_DB__HOST: 'x' })).to.eql({ db: { host: 'x' } });
    }
  });

  it('works for nested groups, lists and records', () => {
    const schema = z.object({
      app: z.object({ db: db(z).default(DB) }).optional(),
      hosts: z.array(db(z)).default([DB, DB]),
      limits: z.record(z.string(), z.number()).default({ maxA: 1, b: 2 }),
    });
    const changed = { host: 'x', ssl: true };
    expect(
      read(schema, { APP_APP__DB__HOST: 'x', APP_HOSTS__1__HOST: 'x', APP_LIMITS__MAX_A: '3' }),
    ).to.eql({ app: { db: changed }, hosts: [DB, changed], limits: { maxA: 3, b: 2 } });
    expect(read(schema, { APP_APP: '{db: {host: x}}' }).app).to.eql({ db: changed });
    expect(read(schema, { APP_HOSTS: '[{host: x}]' }).hosts).to.eql([{ host: 'x' }]);
  });

  it('keeps objects as they are, and transforms nothing twice', () => {
    const rest = { since: new Date(0), log: () => 1, tls: true, dir: 'a/', tags: ['a/'] };
    const slashed = z.string().transform((text) => `${text}/`);
    const group = z.object({
      host: z.string(),
      since: z.date(),
      log: z.custom(),
      tls: z.stringbool().optional(),
      dir: slashed.optional(),
      tags: z.array(slashed).optional(),
    });
    const schema = z.object({ db: group.default({ host: 'h', ...rest }) });
    expect(read(schema, { APP_DB__HOST: 'x' }).db).to.eql({ host: 'x', ...rest });
    expect(read(schema, { APP_DB__DIR: 'b' }).db).to.eql({ host: 'h', ...rest, dir: 'b/' });
    const dir = v.pipe(
      v.string(),
      v.transform((text) => `${text}/`),
    );
    const valibot = v.object({
      db: v.optional(v.object({ host: v.string(), dir }), { host: 'h', dir: 'a' }),
    });
    expect(read(valibot, { APP_DB__HOST: 'x' }).db).to.eql({ host: 'x', dir: 'a/' });
  });

  it("is left when a variable chooses another of a union's alternatives", () => {
    const kind = (name, port) =>
      z.object({ kind: z.literal(name), port: z.number().default(port), host: z.string() });
    const schema = z.object({
      db: z
        .discriminatedUnion('kind', [kind('pg', 5432), kind('mysql', 3306)])
        .default({ kind: 'pg', port: 1, host: 'h' }),
      cache: z.union([db(z), z.object({ url: z.string() })]).default(DB),
    });
    const mysql = { kind: 'mysql', port: 3306, host: 'x' };
    expect(read(schema, { APP_DB__HOST: 'x' }).db).to.eql({ kind: 'pg', port: 1, host: 'x' });
    expect(read(schema, { APP_DB__HOST: 'x', APP_DB__KIND: 'mysql' }).db).to.eql(mysql);
    expect(read(schema, { APP_DB: '{kind: mysql, host: x}' }).db).to.eql(mysql);
    expect(read(schema, { APP_CACHE__URL: 'u' }).cache).to.eql({ url: 'u' });
  });

  it('is explained, named by placeholders, and masked', () => {
    const group = db(z).extend({ password: z.string() });
    const schema = z.object({ db: group.default({ ...DB, password: 'hunter2' }), a: z.string() });
    const config = load(['a: "ssl=${db.ssl}"'], { schema, variables: { APP_DB__HOST: 'x' } });
    expect(config.value.a).to.equal('ssl=true');
    expect(config.explain('db.ssl').origin).to.eql({ default: true });
    expect(config.explain('db.host').overridden).to.eql([
      { value: 'localhost', origin: { default: true } },
    ]);
    expect(`${config}${JSON.stringify(config.explain('db'))}`).not.to.include('hunter2');
  });

  describe('with a required part that is transformed', () => {
    const password = new Secret('hunter2');
    const group = z.object({
      host: z.string(),
      ssl: z.stringbool(),
      password: z.string().transform((text) => new Secret(text)),
      ttl: z.number().transform((seconds) => seconds * 1000),
    });
    const initial = { host: 'h', ssl: true, password, ttl: 5000 };
    const changed = { ...initial, host: 'x' };

    it('keeps that part, and gives it to the checks and transforms around it', () => {
      const seen = (each) => ({ seen: { ...each } });
      const db = group.default(initial);
      for (const [schema, expected] of [
        [z.object({ db }), { db: changed }],
        [mini.object({ db: mini._default(group, initial) }), { db: changed }],
        [
          z.object({
            db: group
              .refine(({ ssl }) => ssl === true)
              .default(initial)
              .readonly(),
          }),
          { db: changed },
        ],
        [z.object({ db: db.transform(seen) }), { db: { seen: changed } }],
        [z.object({ db }).transform(seen), { seen: { db: changed } }],
        [z.preprocess((each) => each, z.object({ db })), { db: changed }],
        [z.lazy(() => z.object({ db })).and(z.object({})), { db: changed }],
        [
          z.object({ db: z.union([z.object({ url: z.string() }), group]).default(initial) }),
          { db: changed },
        ],
      ]) {
        expect(read(schema, { APP_DB__HOST: 'x' })).to.eql(expected);
      }
      const schema = z.object({ db });
      expect(read(schema, { APP_DB__TTL: '5000' }).db).to.eql({ ...initial, ttl: 5e6 });
      expect(read(schema, { APP_DB__HOST: 'x' }).db.password).to.equal(password);
      expect(`${load([], { schema, argv: ['--db.host=x'] })}`).not.to.include('hunter2');
      expect(() => read(schema, { APP_DB__SSL: 'maybe' })).to.throw(/^[^\n]*db\.ssl[^\n]*$/);
      expect(() => schema.parse({ db: { host: 'x' } })).to.throw('ssl');
    });

    it('keeps that part in lists, tuples and records', () => {
      const schema = z.object({
        list: z.array(group).default([initial, initial]),
        pair: z.tuple([z.stringbool(), group]).default([true, initial]),
        named: z.record(z.string(), group).default({ a: initial, b: initial }),
      });
      const variables = {
        APP_LIST__1__TTL: '5000',
        APP_PAIR__1__HOST: 'x',
        APP_NAMED__B__HOST: 'x',
      };
      expect(read(schema, variables)).to.eql({
        list: [initial, { ...initial, ttl: 5e6 }],
        pair: [true, changed],
        named: { a: initial, b: changed },
      });
    });

    it('warns if the default is what a transform makes of the whole group', () => {
      const made = db(z).transform(({ host, ssl }) => ({
        url: `${ssl ? 'https' : 'http'}://${host}`,
      }));
      const url = { url: 'https://h' };
      for (const [schema, name] of [
        [z.object({ db: made.default(url) }), 'APP_DB__HOST'],
        [z.object({ a: z.object({ db: made }).default({ db: url }) }), 'APP_A__DB__HOST'],
      ]) {
        const warnings = [];
        load([], {
          schema,
          variables: { [name]: 'x' },
          onWarning: (each) => warnings.push(each.message),
        });
        expect(warnings).to.have.length(1);
        expect(warnings[0]).to.match(/db: .* replaces this whole default.*prefault/);
      }
      expect(read(z.object({ db: made.prefault(DB) }), { APP_DB__HOST: 'x' }).db.url).to.equal(
        'https://x',
      );
    });
  });
});
