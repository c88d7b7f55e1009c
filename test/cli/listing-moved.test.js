import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { helpText } from 'jsonex/config';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';

const APP = `
  import { fileURLToPath } from 'node:url';
  import { defineType } from 'jsonex';
  import { z } from 'zod';
  class Database { maxPool = 1; login = ''; phrase = 'hunter3'; word; label = ''; }
  class App { database = new Database(); workers = 1; title = ''; cacheSize = 7; }
  defineType(Database, { fields: { word: String } });
  defineType(App, { fields: { cacheSize: { deprecated: 'it sizes itself' } } });
  const base = {
    files: [fileURLToPath(new URL('base.jsonex', import.meta.url))],
    env: { prefix: 'APP_' },
    moved: {
      'db.pool': 'database.maxPool', 'db.password': 'database.login', 'db.secret': 'database.phrase',
      'db.token': 'database.word', threads: 'workers',
    },
  };
  export const classes = { ...base, type: App };
  const text = (initial) => z.string().default(initial);
  export const zod = { ...base, schema: z.object({
    database: z.object({
      maxPool: z.number().default(1), login: text(''), phrase: text('hunter3'), word: z.string().optional(), label: text(''),
    }),
    workers: z.number().default(1), title: text(''), cacheSize: z.number().default(7).meta({ deprecated: 'it sizes itself' }),
  }) };`;
const BASE = `db { pool: 25, password: hunter2 }, threads: 4, title: "x\${threads}"
  database { label: "as \${db.password}" }`;

for (const name of ['classes', 'zod']) {
  describe(`the listings of a config with old keys, with ${name}`, () => {
    let help, env, template;
    before(async () => {
      const cwd = projectWith({ 'app.js': APP, 'base.jsonex': BASE }, ['zod']);
      const run = async (command) =>
        (await jsonex([command, '--options', `app.js#${name}`], { cwd })).stdout;
      help = helpText((await import(pathToFileURL(join(cwd, 'app.js'))))[name]);
      [env, template] = await inTurn(['env', 'template'], run);
    });

    it("take an old key's value as the default of its new setting", () => {
      expect(help).to.include('default: 25; variable: APP_DATABASE__MAX_POOL');
      expect(env).to.include('APP_DATABASE__MAX_POOL=25\n');
      expect(template).to.include('# maxPool: 25\n');
    });

    it('follow a placeholder that names an old key', () => {
      expect(env).to.include('APP_TITLE=x4\n').and.not.include('threads');
    });

    it('show nothing that is secret by its old path', () => {
      expect(help + env + template).to.not.include('hunter');
      for (const key of ['login', 'phrase', 'word']) {
        expect(help).to.include(`--database.${key} <value>\n      a string, secret;`);
      }
      expect(template).to.include('# word: ${APP_DATABASE__WORD}\n');
    });

    it('mark a deprecated field, which the template leaves out', () => {
      expect(help).to.include('--cache-size <value>\n      Deprecated: it sizes itself\n');
      expect(env).to.include('# Deprecated: it sizes itself\n# a number\n# APP_CACHE_SIZE=7\n');
      expect(template).to.not.include('cacheSize');
    });
  });
}
