import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { defineType, t } from 'jsonex';
  import { z } from 'zod';
  class Tls { cert = 'a.pem'; }
  class Db { host = ''; port = 5432; user = ''; pool = 5; password = 'hunter2'; login = 'me/hunter2'; }
  class App {
    db = new Db(); tls = null; proxy; template = "it's \\\${name}"; tags = ['a']; either = '80';
    tokenLifetimes = { access: 900, sliding: true }; useToken; folder = '\`\`<dir>';
  }
  defineType(Db, { fields: { user: { required: true } } });
  defineType(App, { fields: {
    tls: t.nullable(Tls), proxy: t.optional(Tls), tags: { mergeArray: true }, either: t.union(Number, String),
    useToken: t.optional(Boolean), folder: { description: 'Use <dir> or \`x\`.' },
  } });
  const base = { dir: 'config', env: { prefix: 'APP_', files: ['.env'], expand: true } };
  export const typed = { ...base, type: App };
  export const zod = { ...base, schema: z.object({
    db: z.object({ host: z.string(), port: z.number().default(1), user: z.string(), pool: z.number().default(5) }),
    tls: z.object({ cert: z.string().default('a.pem') }).optional(),
  }) };
  class Worker { id = crypto.randomUUID(); a = 1; b = 2; }
  export const computed = { type: Worker, env: { prefix: 'APP_', map: { a: 'X', b: 'X' } } };
  export const computedZod = { env: { prefix: 'APP_' }, schema: z.object({ id: z.string().default(() => crypto.randomUUID()) }) };
  class Money { #cents; constructor(cents) { this.#cents = cents; } get cents() { return this.#cents; } get euros() { return this.#cents / 100; } }
  defineType(Money, { args: ['cents'], fields: { cents: Number, label: { type: String, get: (money) => money.cents + 'c' } } });
  export const priced = { type: t.object({ price: Money }), env: { prefix: 'APP_' } };
  class Disk { path = '/data'; } class Bucket { region = 'eu'; } class Store { at = new Disk(); }
  defineType(Store, { fields: { at: t.union(Bucket, Disk) } });
  export const stored = { type: Store, env: { prefix: 'APP_' } };
  class Flags {
    debug = false; credentials = { persist: false }; observerMessageTokens = 30000; timeout = 300000;
    password = 'postgres'; drivers = [{ postgres: 1 }]; dialect = 'postgres'; logins = ['me/postgres']; auth = { on: true, mode: 'none' }; redis = { auth: 'abc' }; session = { keys: ['a'] };
  }
  defineType(Flags, { fields: { dialect: t.enum(['postgres', 'mysql']) } });
  export const flags = { type: Flags, env: { prefix: 'APP_' } };
  const pin = z.number().meta({ secret: true });
  export const marked = { env: { prefix: 'APP_' }, schema: z.object({
    pin: pin.default(1234), cards: z.array(z.object({ pin })).default([{ pin: 1234 }]),
    tokenUrl: z.string().default('https://h').meta({ secret: false }),
  }) };
  export const mapped = { dir: 'config', env: { map: { db: { host: 'PGHOST', password: 'PGPASSWORD' } } } };`;

describe('jsonex env', () => {
  const files = {
    'app.js': APP,
    '.env': '',
    'config/default.jsonex': 'db { host: localhost, user: ann }',
    'config/prod.jsonex': 'db { port: 1234 }',
  };
  let cwd;
  before(() => (cwd = projectWith(files, ['zod'])));
  const run = async (line) => (await jsonex(line.split(' '), { cwd })).stdout;

  it('prints what changes no value of any profile when it is copied to .env', async () => {
    const script = (name) =>
      `import { loadConfig } from 'jsonex/config'; import { ${name} } from './app.js';
       console.log(JSON.stringify([[], 'prod'].map((profile) => loadConfig({ ...${name}, profile }).value)));`;
    for (const name of ['typed', 'zod']) {
      const values = () => node(['--input-type=module', '-e', script(name)], { cwd }).stdout;
      writeFileSync(join(cwd, '.env'), '');
      const [before, example] = [values(), await run(`env --options app.js#${name}`)];
      writeFileSync(join(cwd, '.env'), example);
      expect(example).to.include('\nAPP_DB__POOL=5\n').and.include('# APP_TLS__CERT=a.pem');
      expect(values()).to.equal(before).and.include('localhost');
    }
  });

  it("lists a constructor's argument behind a getter, but no computed field", async () => {
    expect((await run('env --options app.js#priced')).match(/APP_\w+/g)).to.eql([
      'APP_PRICE__CENTS',
    ]);
  });

  it('lists each alternative of a union that has a default', async () => {
    const lines = (await run('env --options app.js#stored')).match(/^(# )?APP_.*/gm);
    expect(lines).to.eql(['# APP_AT__REGION=', '# APP_AT__PATH=/data']);
  });

  it('hides a default that is built from a secret, and calls no flag or lifetime secret', async () => {
    const example = await run('env --options app.js#typed');
    expect(example).not.to.include('hunter2');
    const secrets = [...example.matchAll(/secret\n# (\w+)/g)].map(([, name]) => name);
    expect(secrets).to.eql(['APP_DB__PASSWORD', 'APP_DB__LOGIN']);
  });

  const secretsOf = async (name) =>
    [...(await run(`env --options app.js#${name}`)).matchAll(/secret\n# APP_(\w+)/g)].map(
      ([, each]) => each,
    );

  it('compares no boolean, number, key or choice with a secret', async () => {
    expect(await secretsOf('flags')).to.eql([
      'OBSERVER_MESSAGE_TOKENS',
      'PASSWORD',
      'LOGINS',
      'REDIS__AUTH',
      'SESSION__KEYS',
    ]);
  });

  it("follows a schema's metadata", async () => {
    expect(await secretsOf('marked')).to.eql(['PIN', 'CARDS']);
    expect(await run('env --options app.js#marked'))
      .to.include('=https://h')
      .and.not.include('1234');
  });

  it('pins no computed default, and sets no variable that has two defaults', async () => {
    for (const name of ['computed', 'computedZod']) {
      expect(await run(`env --options app.js#${name}`))
        .to.include('# APP_ID=')
        .and.not.match(/^\w/m);
    }
  });

  it('lists env.map without a type', async () => {
    expect(await run('env --options app.js#mapped')).to.equal(
      '# a string\n# PGHOST=localhost\n\n# any value, secret\n# PGPASSWORD=\n',
    );
  });

  it('escapes Markdown', async () => {
    expect(await run('env --options app.js#typed --markdown')).to.include(
      '| ``` ``<dir> ``` | Use \\<dir\\> or \\`x\\`. |',
    );
  });
});
