import { expect } from 'chai';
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
});
