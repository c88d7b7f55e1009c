import assert from 'node:assert/strict';
import { join } from 'node:path';
import { defineType, Secret, t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { folderWith } from '../support/index.js';
import { load, local } from './support.js';

class Database {
  maxPool = 1;
  tls = true;
  login = '';
}
class App {
  database = new Database();
  note = '';
}
const DECLARATIONS = {
  'a class': { type: App },
  't.object': {
    type: t.object({
      database: t.object({ maxPool: Number, tls: Boolean, login: String }),
      note: String,
    }),
  },
  zod: {
    schema: z.strictObject({
      database: z.object({ maxPool: z.number(), tls: z.boolean(), login: z.string() }),
      note: z.string(),
    }),
  },
  valibot: {
    schema: v.strictObject({
      database: v.object({ maxPool: v.number(), tls: v.boolean(), login: v.string() }),
      note: v.string(),
    }),
  },
  'no type': {},
};
const BASE = 'database { maxPool: 1, tls: true, login: "" }, note: ""';
const MOVED = {
  'db.pool': 'database.maxPool',
  'db.ssl': 'database.tls',
  'db.password': 'database.login',
};
const warningsOf = ({ warnings }) => local(warnings.map(({ message }) => message));
const fails = (work, message) =>
  assert.throws(work, (error) => (assert.equal(local(error.message), message), true));

for (const [name, declared] of Object.entries(DECLARATIONS)) {
  describe(`moved, with ${name}`, () => {
    const over = (texts, options) =>
      load([BASE, ...texts], { ...declared, moved: MOVED, ...options });

    it('moves a key of a file, and keeps its place', () => {
      const config = over(['db { pool: 5 }']);
      assert.deepEqual(JSON.parse(JSON.stringify(config.value)), {
        database: { maxPool: 5, tls: true, login: '' },
        note: '',
      });
      assert.deepEqual(warningsOf(config), ['1:1:6: db.pool: this has moved to database.maxPool']);
      assert.equal(config.explain('database.maxPool').origin.column, 12);
    });

    it('moves variables and flags, which get the type of the new path', () => {
      const config = over([], { variables: { APP_DB__POOL: '7' }, argv: ['--db.no-ssl', 'file'] });
      assert.deepEqual({ ...config.value.database }, { maxPool: 7, tls: false, login: '' });
      assert.deepEqual(warningsOf(config), [
        'APP_DB__POOL: this has moved to database.maxPool, so write APP_DATABASE__MAX_POOL',
        '--db.no-ssl: this has moved to database.tls, so write --no-database.tls',
      ]);
    });

    it('moves a key inside the text of a variable', () => {
      const config = over([], { variables: { APP_DB: '{pool: 7, password: "007"}' } });
      assert.deepEqual({ ...config.value.database }, { maxPool: 7, tls: true, login: '007' });
      assert.equal(warningsOf(config)[0], 'APP_DB: its key pool has moved to database.maxPool');
    });

    it('lets placeholders follow', () => {
      const config = over(['note: "${NONE:-${db.pool}} $${db.pool}"']);
      assert.equal(config.value.note, '1 ${db.pool}');
      assert.deepEqual(warningsOf(config), [
        '1:1:7: note: ${db.pool} has moved, so write ${database.maxPool}',
      ]);
    });

    it('keeps the order of layers', () => {
      const [old, current] = ['db { pool: 5 }', 'database { maxPool: 6 }'];
      assert.equal(over([old, current]).value.database.maxPool, 6);
      assert.equal(over([current, old]).value.database.maxPool, 5);
      assert.equal(over([current], { overrides: { db: { pool: 8 } } }).value.database.maxPool, 8);
    });

    it('refuses both spellings in one layer', () => {
      const moved = 'this has moved to database.maxPool, which';
      fails(
        () => over(['db { pool: 5 }, database { maxPool: 5 }']),
        `1:1:6: db.pool: ${moved} this layer sets too; keep only one`,
      );
      fails(
        () => over([], { variables: { APP_DB__POOL: '1', APP_DATABASE__MAX_POOL: '2' } }),
        `APP_DB__POOL: ${moved} APP_DATABASE__MAX_POOL sets too; keep only one`,
      );
      fails(
        () => over([], { argv: ['--database.max-pool=1', '--db.pool=2'] }),
        `--db.pool: ${moved} --database.max-pool sets too; keep only one`,
      );
    });

    if (name !== 'no type') {
      it('refuses a new path that is no field, and an old path that is a field', () => {
        const refuses = (moved, message) =>
          assert.throws(() => over([], { moved }), { code: 'USAGE', message });
        refuses(
          { a: 'b', b: 'database.maxPol' },
          'moved: "b" leads to "database.maxPol", but the config has no "database.maxPol"; did you mean "database.maxPool"?',
        );
        refuses({ a: 'databse.tls' }, /has no "databse"; did you mean "database"\?$/);
        refuses({ a: 'note.text' }, /has no "note.text"$/);
        refuses({ 'database.login': 'note' }, /^moved: "database.login" is still a field/);
      });
    }

    it('prints no value that is secret under either name', () => {
      const variables = { P: 'hunter2' };
      const configs = [
        over(['db { password: hunter2 }', 'note: x${db.password}']),
        over(['database { login: hunter2 }']),
        over(['db { password: hunter2 }', 'database { login: other }']),
        over(['db { password: ${P} }, note: x${P}', 'database { login: other }'], { variables }),
        over([], { variables: { APP_DB__PASSWORD: 'hunter2' } }),
        over([], { argv: ['--database.login', 'hunter2'] }),
      ];
      for (const config of configs) {
        const shown = [config, config.explain('database.login'), config.explain('database')];
        assert.doesNotMatch(JSON.stringify([shown, warningsOf(config)]), /hunter2/);
      }
      assert.equal(configs[1].redact('for hunter2'), 'for [Masked]');
      const moved = { 'db.password': 'database.maxPool' };
      assert.throws(
        () => over([], { moved, variables: { APP_DB__PASSWORD: 'hunter2' } }),
        ({ message }) => !message.includes('hunter2'),
      );
    });
  });
}

describe('moved', () => {
  const valueOf = (text, moved, options) => load([text], { moved, ...options }).value;

  it("follows groups and chains, and a value's own move wins over its group's", () => {
    const moved = { db: 'sql', sql: 'store.sql', 'db.pool': 'pool', ttl: 'store.sql.ttl' };
    const variables = { APP_DB__USER_NAME: 'u', APP_DB: '{port: 1, pool: 4, x: null}' };
    assert.deepEqual(valueOf('ttl: 1, db { host: h, pool: 2 }', moved, { variables }), {
      pool: 4,
      store: { sql: { host: 'h', ttl: 1, userName: 'u', port: 1, x: null } },
    });
    assert.deepEqual(valueOf('db { pool: 2 }', moved), { pool: 2 });
    assert.deepEqual(valueOf('log { level: 2 }', { 'log.level': 'log' }), { log: 2 });
  });

  it('takes directives along, and reaches into $replace', () => {
    const texts = ['b { list: [1], x: 1 }', 'a { list: { $append: [2] }, x: { $delete: true } }'];
    assert.deepEqual(load(texts, { moved: { a: 'b' } }).value, { b: { list: [1, 2] } });
    const text = 'a { $replace: { x: 1 } }, b { $replace: { z: 2 } }';
    assert.deepEqual(valueOf(text, { 'a.x': 'b.y' }), { a: {}, b: { y: 1, z: 2 } });
    fails(
      () => valueOf('x: 1, b: null', { x: 'b.y' }),
      '0:1:1: x: this has moved to b.y, but this layer sets b as a whole; move the value there by hand',
    );
  });

  it('keeps an emptied group that the schema needs', () => {
    const schema = z.object({ db: z.object({ host: z.string().default('h') }), pool: z.number() });
    assert.deepEqual(valueOf('db { pool: 2 }', { 'db.pool': 'pool' }, { schema }), {
      db: { host: 'h' },
      pool: 2,
    });
  });

  it('leaves a variable alone if only the case style has changed', () => {
    const options = { moved: { max_pool: 'maxPool' }, variables: { APP_MAX_POOL: '3' } };
    const config = load(['max_pool: 2'], options);
    assert.deepEqual([config.value, config.warnings.length], [{ maxPool: 3 }, 1]);
  });

  it('leaves a placeholder that means a variable', () => {
    const [moved, variables] = [{ PORT: 'server.port' }, { PORT: '81' }];
    assert.deepEqual(valueOf('PORT: ${PORT}', moved, { variables }), { server: { port: 81 } });
    assert.deepEqual(valueOf('a: ${PORT:-80}', moved), { a: 80 });
    assert.equal(valueOf('PORT: 1, a: ${PORT}', moved, { variables }).a, 1);
    assert.equal(valueOf('PORT: 1, a: ${PORT}', moved, { placeholders: false }).a, '${PORT}');
  });

  it('holds for .env files, secret files, env.map and an empty prefix', () => {
    const folder = folderWith({ '.env': 'APP_NEW=1', key: 'text' });
    const withEnv = (env) => load([''], { moved: { old: 'new' }, env: { prefix: 'APP_', ...env } });
    assert.equal(withEnv({ files: [join(folder, '.env')], source: { APP_OLD: '2' } }).value.new, 2);
    const source = { APP_OLD_FILE: join(folder, 'key') };
    assert.match(warningsOf(withEnv({ fileSuffix: '_FILE', source }))[0], /write APP_NEW_FILE$/);
    assert.deepEqual(withEnv({ map: { old: 'X' }, source: { X: '3' } }).value, { new: 3 });
    assert.deepEqual(withEnv({ prefix: '', source: { OLD: '4' } }).value, { new: 4 });
  });

  it('hides what is secret by a group, by a pair of names, by its new name or as a Secret', () => {
    const shown = (text, moved, options) => String(load([text], { moved, ...options }));
    for (const text of [
      shown('secrets { a: [hunter2] }', { secrets: 'values' }),
      shown('stripe { key: hunter2 }', { 'stripe.key': 'pay' }),
      shown('auth: hunter2', { auth: 'who' }),
      shown('login: hunter2, a: x${login}', { login: 'password' }),
      shown('', { 'a.b': 'c' }, { overrides: { a: new Secret({ b: 'hunter2' }) } }),
      shown('', { token: 'id' }, { schema: z.object({ id: z.string().default('hunter2') }) }),
    ]) {
      assert.doesNotMatch(text, /hunter2/);
    }
    class Open {
      id = '';
    }
    defineType(Open, { fields: { id: { secret: false } } });
    assert.match(shown('token: plain', { token: 'id' }, { type: Open }), /plain/);
  });

  it('takes the written names under naming', () => {
    const options = { type: App, option: { naming: 'snake_case' } };
    assert.throws(() => valueOf('', { maxSize: 'database.maxPool' }, options), {
      code: 'USAGE',
      message: /did you mean "database.max_pool"\?$/,
    });
    const moved = { max_size: 'database.max_pool' };
    assert.equal(valueOf('max_size: 3', moved, options).database.maxPool, 3);
  });

  it('takes any path that a type may have, and an old name that only the program reads', () => {
    class Store {
      size = 0;
    }
    class Disk extends Store {
      folder = '';
    }
    class type {
      store = new Store();
      labels = {};
      plain = { a: 1 };
      hidden = undefined;
      id = 0;
      get size() {
        return this.store.size;
      }
    }
    defineType(Disk, { name: 'MovedDisk' });
    const fields = {
      labels: t.record(String),
      hidden: t.optional(t.secret(t.object({ a: String }))),
      id: { decode: false },
      store: { aliases: ['cache'] },
    };
    defineType(type, { fields });
    const moved = { a: 'store.folder', b: 'labels.b', c: 'plain.c', d: 'hidden.a', cache: 'store' };
    assert.equal(valueOf('size: 2', { ...moved, size: 'store.size' }, { type }).size, 2);
    // All the keys of the group in between have moved on.
    assert.equal(valueOf('a { n: 3 }', { a: 'b', 'b.n': 'store.size' }, { type }).size, 3);
    assert.throws(() => valueOf('', { a: 'id' }, { type }), { code: 'USAGE' });
  });

  it('takes any path that a schema may have', () => {
    const group = z.object({ a: z.number().optional() });
    for (const g of [
      z.looseObject(group.shape),
      z.record(z.string(), z.number()),
      z.any(),
      z.union([z.strictObject(group.shape), z.object({ b: z.number() })]),
      z.preprocess(({ b }) => ({ a: b }), group),
    ]) {
      const value = valueOf('x: 1', { x: 'g.b' }, { schema: z.object({ g }) });
      assert.deepEqual(Object.values(value.g), [1]);
    }
  });

  it('refuses paths that it cannot follow', () => {
    const wrong = [{ a: 'b', b: 'a' }, { a: 'a.b' }, { 'a.*.b': 'c' }, { 'a[0]': 'b' }, { a: '' }];
    for (const moved of [...wrong, { a: 1 }]) {
      assert.throws(() => valueOf('', moved), { code: 'USAGE' });
    }
  });
});
