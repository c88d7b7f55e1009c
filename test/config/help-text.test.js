import { join } from 'node:path';
import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { helpText, loadConfig } from 'jsonex/config';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { folderWith } from '../support/index.js';

describe('helpText', () => {
  const env = { prefix: 'APP_', source: {} };
  const defaultsIn = (text) => text.match(/(?<=default: )[^;\n]*/g) ?? [];

  it('is the same for a class, zod and valibot', () => {
    class Db {
      maxPool = 5;
      ssl = true;
      user;
    }
    const about = 'The most\nconnections.';
    defineType(Db, {
      fields: { maxPool: { description: about }, user: { type: String, required: true } },
    });
    const zodDb = (lib, maxPool) =>
      lib.object({ maxPool, ssl: lib._default(lib.boolean(), true), user: lib.string() });
    const described = mini
      ._default(mini.number(), 5)
      .register(z.globalRegistry, { description: about });
    const valibotDb = v.object({
      maxPool: v.optional(v.pipe(v.number(), v.description(about)), 5),
      ssl: v.optional(v.boolean(), true),
      user: v.string(),
    });
    for (const options of [
      { type: t.object({ db: Db }) },
      { schema: z.object({ db: zodDb(z, z.number().default(5).describe(about)) }) },
      { schema: mini.object({ db: zodDb(mini, described) }) },
      { schema: v.object({ db: valibotDb }) },
    ]) {
      expect(helpText({ ...options, env }).split('\n')).to.eql([
        '  --db.max-pool <value>',
        '      The most',
        '      connections.',
        '      a number; default: 5; variable: APP_DB__MAX_POOL',
        '  --db.ssl, --no-db.ssl',
        '      a boolean; default: true; variable: APP_DB__SSL',
        '  --db.user <value>',
        '      a string, required; variable: APP_DB__USER',
      ]);
    }
  });

  it("shows the defaults of the profile's files, and never a variable's value", () => {
    const dir = folderWith({
      'default.jsonex': 'a: 1, b: ${B:-2}, c: ${C}, "d.e": 4',
      'production.jsonex': 'a: 3',
    });
    const source = { NODE_ENV: 'production', B: '7', C: '8', APP_A: '9' };
    const text = helpText({ dir, env: { ...env, source, files: [join(dir, '.env')] } });
    expect(defaultsIn(text)).to.eql(['3', '2']);
    expect(text.match(/--\S+/g)).to.eql(['--a', '--b', '--c']);
  });

  it('shows no secret, and calls no resolver', () => {
    class App {
      password = 'hunter2';
      login = 'me/hunter2';
      pin = 4711;
      seed = new Secret('hunter3');
      url = 'pg://u:hunter4@h';
      stripe = { key: 'hunter5' };
      servers = [];
      copy = '';
      store = '';
      mounted = '';
      other = '';
      host = 'shown';
    }
    defineType(App, { fields: { pin: { secret: true } } });
    const dir = folderWith({
      'default.jsonex': `password: hunter6, servers: [{ token: hunter7 }], copy: "x\${pin}"
        store: \${vault:a:-hunter8}, mounted: \${file:key.txt}, other: \${API_TOKEN:-hunter9}`,
      'key.txt': 'hunter0',
    });
    let calls = 0;
    const text = helpText({ type: App, dir, resolvers: { vault: () => String(++calls) } });
    expect([defaultsIn(text), calls]).to.eql([['"shown"'], 0]);
  });

  it("shows no secret among a schema's defaults", () => {
    const schema = z.object({
      password: z.string().default('hunter2'),
      login: z.string().default('me/hunter2'),
      services: z.record(z.string(), z.any()).default({ stripe: { key: 'hunter3' } }),
      stripe: z.object({ key: z.string() }).default({ key: 'hunter4' }),
      mapped: z.string().default('hunter5'),
      id: z.string().default(() => crypto.randomUUID()),
    });
    const dir = folderWith({ 'default.jsonex': 'password: other' });
    const text = helpText({ schema, dir, env: { map: { mapped: ['X', 'X_TOKEN'] } } });
    expect(defaultsIn(text)).to.eql([]);
    expect(text).to.include('a string, computed by default');
  });

  it('shows no default that cannot be written, or that depends on an alternative', () => {
    const via = (name, port) =>
      v.object({ via: v.literal(name), port: v.optional(v.number(), port) });
    const schema = v.object({
      tags: v.optional(v.set(v.string()), new Set(['a'])),
      log: v.optional(v.function(), () => () => 1),
      url: v.optional(v.instance(URL), new URL('pg://u:hunter2@h')),
      db: v.variant('via', [via('pg', 5432), via('my', 3306)]),
      since: v.optional(v.date(), new Date(0)),
    });
    expect(defaultsIn(helpText({ schema }))).to.eql(['"1970-01-01T00:00:00.000Z"']);
  });

  it('marks what is deprecated, and what only a group requires', () => {
    const note = { deprecated: true, deprecationMessage: 'use size' };
    for (const schema of [
      z.object({ old: z.object({ a: z.number() }).optional().meta(note) }),
      v.object({ old: v.optional(v.pipe(v.object({ a: v.number() }), v.metadata(note))) }),
    ]) {
      expect(helpText({ schema })).to.equal(
        '  --old.a <value>\n      Deprecated: use size\n      a number, required in old',
      );
    }
    const schema = z.object({ a: z.number().meta({ deprecated: true }) });
    expect(helpText({ schema })).to.include('      Deprecated.\n');
  });

  it('answers while the files are missing or broken, but checks its options', () => {
    class App {
      port = 80;
    }
    const dir = folderWith({ 'default.jsonex': 'port: [' });
    for (const files of [{ dir }, { dir: join(dir, 'none') }, { files: [join(dir, 'none')] }]) {
      expect(defaultsIn(helpText({ type: App, ...files }))).to.eql(['80']);
    }
    expect(() => helpText({ typ: App })).to.throw('did you mean "type"');
  });
});

describe('the flag --help', () => {
  const load = (options) =>
    loadConfig({
      ...options,
      files: [],
      argv: ['--help', '--port', '1'],
      onWarning: ({ message }) => expect.fail(message),
    }).value;

  it('is left to the program', () => {
    expect(load({ type: t.object({ port: Number }), option: { strict: true } })).to.eql({
      port: 1,
    });
    expect(load({ schema: z.strictObject({ port: z.number() }) })).to.eql({ port: 1 });
  });

  it('sets a config that has that key, or takes any', () => {
    for (const options of [
      { type: t.object({ port: Number, help: Boolean }) },
      { schema: z.looseObject({ port: z.number() }) },
      {},
    ]) {
      expect(load(options)).to.eql({ port: 1, help: true });
    }
  });
});
