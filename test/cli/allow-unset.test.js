import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { coder, defineType, JSONCoderOption, Secret, t } from 'jsonex';
  import * as v from 'valibot';
  import { z } from 'zod';
  const isUrl = (text) => void new URL(text);
  const isAbove = { fields: ['port', 'pool'], check: ({ port, pool }) => (port > pool ? undefined : 'too low') };

  class Db { host = ''; port = 1; pool = 1; password = new Secret(''); url = ''; }
  defineType(Db, { fields: { port: t.port, url: { check: isUrl }, host: { required: true } }, checks: [isAbove] });
  export class App { db = new Db(); }
  export const object = t.object({ db: t.object({ host: String, port: t.port, pool: Number, password: String, url: String }) });
  export const zod = z.object({
    db: z.object({ host: z.string(), port: z.number(), pool: z.number(), password: z.string().min(20), url: z.string().transform((text) => new URL(text)) })
      .refine(({ port, pool }) => port > pool, { path: ['pool'] }),
  });
  export const valibot = v.object({
    db: v.pipe(
      v.object({ host: v.string(), port: v.number(), pool: v.number(), password: v.pipe(v.string(), v.minLength(20)), url: v.pipe(v.string(), v.transform((text) => new URL(text))) }),
      v.forward(v.check(({ port, pool }) => port > pool), ['pool']),
    ),
  });

  class Client { retries = 1; constructor(url) { this.url = new URL(url).href; } }
  defineType(Client, { args: ['url'], fields: { url: String, retries: Number, name: { type: String, required: true } } });
  class Pair { constructor(text) { this.text = text; } }
  export class Shapes { hosts = ['a']; #peers = []; get peers() { return this.#peers; } set peers(all) { this.#peers = all.map((each) => each.trim()); } }
  defineType(Shapes, { fields: {
    client: Client,
    pair: Pair,
    peers: t.array(String),
    hosts: { check: (all) => (all.every((each) => each.length) ? undefined : 'empty') },
    store: t.union(t.object({ kind: t.literal('s3'), size: Number }), t.object({ kind: t.literal('disk') })),
    cache: t.union(t.object({ port: Number }), Boolean),
    group: t.object({ host: String, pool: Number }),
  } });
  const pairs = coder(Pair, { as: t.object({ a: String }), encode: () => ({ a: '' }), decode: ({ a }) => new Pair(a.trim()) });
  export const shapes = { type: Shapes, option: new JSONCoderOption().addCoder(pairs) };

  const zodRest = (size, times) => ({ size: z.number().default(size), log: z.boolean().default(true), retry: z.object({ times: z.number().default(times) }).optional() });
  export const zodMail = z.object({ mail: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('smtp'), host: z.string(), ...zodRest(1, 3) }),
    z.object({ kind: z.literal('file'), dir: z.string().default('out'), ...zodRest(2, 0) }),
  ]) });
  const valibotRest = (size, times) => ({ size: v.optional(v.number(), size), log: v.optional(v.boolean(), true), retry: v.optional(v.object({ times: v.optional(v.number(), times) })) });
  export const valibotMail = v.object({ mail: v.variant('kind', [
    v.object({ kind: v.literal('smtp'), host: v.string(), ...valibotRest(1, 3) }),
    v.object({ kind: v.literal('file'), dir: v.optional(v.string(), 'out'), ...valibotRest(2, 0) }),
  ]) });

  export const loose = z.object({
    list: z.preprocess((text) => text.split(','), z.array(z.string())).optional(),
    link: z.preprocess((text) => new URL(text), z.any()).optional(),
    tls: z.object({ on: z.any(), cert: z.string() }).refine(({ on }) => on === true, { path: ['cert'] }).optional(),
    store: z.discriminatedUnion('kind', [z.object({ kind: z.literal('a') }), z.object({ kind: z.literal('b') })]).optional(),
    home: z.string().transform((text) => new URL(text)).optional(),
    port: z.coerce.number().optional(),
  });
  export const options = {
    type: t.object({ a: String, b: String, c: String, d: String, maxPool: Number }),
    argv: true,
    env: { files: ['.env', '.env.production'], expand: true, fileSuffix: '_FILE', map: { d: 'D' } },
    resolvers: { vault: () => process.exit(9) },
  };`;

const KINDS = ['App', 'object', 'zod', 'valibot'];

function project(files) {
  const cwd = projectWith({ 'app.js': APP, ...files }, ['zod', 'valibot']);
  const run = (line, env) => jsonex(['config', ...line.split(' ')], { cwd, env });
  const json = async (line, env) => JSON.parse((await run(`${line} --json`, env)).stdout);
  return { run, json };
}

describe('jsonex config --allow-unset', () => {
  const { run, json } = project({
    'c/default.jsonex':
      'db { port: "${DB_PORT}", pool: 5, password: "${DB_PW}", url: "${SCHEME}://u:${db.password}@${db.host}" }',
    'c/wrong.jsonex': 'db { pool: many, pasword: hunter2 }',
    'empty.jsonex': '',
  });

  for (const kind of KINDS) {
    const flags = `--type app.js#${kind} --env-prefix APP_ --allow-unset`;

    it(`lists what a deployment must supply, and finds a real error, for ${kind}`, async () => {
      const { status, stdout, stderr } = await run(`--dir c ${flags} --check --json`);
      const [base, wrong] = JSON.parse(stdout);
      expect(base).to.include({ profile: 'default', ok: true });
      expect(Object.fromEntries(base.needs.map(({ name, paths }) => [name, paths.sort()]))).to.eql({
        APP_DB__HOST: ['db.host', 'db.url'],
        DB_PORT: ['db.port'],
        DB_PW: ['db.password', 'db.url'],
        SCHEME: ['db.url'],
      });
      expect([wrong.ok, status]).to.eql([false, 1]);
      expect(stderr.match(/error: [\w.]+/g)).to.eql(['error: db.pool']);
    });

    it(`prints an unknown value as its placeholder, for ${kind}`, async () => {
      expect((await json(`--dir c --profile default ${flags}`, { APP_DB__HOST: 'h' })).db).to.eql({
        host: 'h',
        port: '${DB_PORT}',
        pool: 5,
        password: '${DB_PW}',
        url: '${SCHEME}://u:${DB_PW}@h',
      });
    });

    it(`explains while a value is wrong, for ${kind}`, async () => {
      const { status, stdout, stderr } = await run(
        `--dir c --profile wrong --type app.js#${kind} --env-prefix APP_ --explain`,
        {
          DB_PW: 'hunter2',
          DB_PORT: '80',
          SCHEME: 'pg',
          APP_DB__HOST: 'h',
        },
      );
      expect(stdout)
        .to.match(/db.port: 80 +# c.default.jsonex:1/)
        .and.to.include('db.pool: "many"');
      expect(stdout + stderr).not.to.include('hunter2');
      expect([status, stderr.includes('error: db.pool')]).to.eql([1, true]);
    });
  }

  it('says what it has not checked', async () => {
    const { stdout, status } = await run(
      '--dir c --profile default --type app.js#zod --env-prefix APP_ --allow-unset --check',
    );
    expect(stdout).to.match(
      /^default: ok as far as it is known\n {2}needs the variable DB_PORT +# db.port\n/,
    );
    expect(stdout).to.include('not checked: the unknown values; refinements and transforms');
    expect(status).to.equal(0);
  });

  it('marks an unknown value in an explanation', async () => {
    expect((await run('c/default.jsonex --allow-unset --explain db.password')).stdout).to.match(
      /^db.password: "\$\{DB_PW\}" \(unknown\) .*\n {2}with \$\{DB_PW\} +# left to the deployment\n$/,
    );
  });

  it('asks for each required value of a missing group, if a variable could give it', async () => {
    const [{ ok, needs }] = await json(
      'empty.jsonex --type app.js#valibot --env-prefix APP_ --allow-unset --check',
    );
    expect([ok, needs.length, needs[0].name]).to.eql([true, 5, 'APP_DB__HOST']);
    expect(
      (await run('empty.jsonex --type app.js#object --allow-unset --check')).stderr,
    ).to.include('a value is required');
  });

  it('keeps an unknown value from constructors, setters, coders and checks', async () => {
    const { run, json } = project({
      'good.jsonex': `client { url: "\${U}", name: a }, pair { a: "\${U}" }, peers: ["\${U}"], hosts: ["\${U}"]
        store { kind: "\${U}" }, cache { port: "\${U}" }, group: "\${file:group.json}"`,
      'over.jsonex': 'group { pool: 2 }, hosts: ["${group.host}"]',
      'bad.jsonex':
        'client { retries: x, name: { $delete: true } }, store { kind: s3, size: x }, group { pool: x }',
    });
    const flags = '--options app.js#shapes --allow-unset';
    expect((await json(`good.jsonex over.jsonex ${flags} --check`))[0]).to.deep.include({
      ok: true,
      unchecked: ['store', 'pair'],
    });
    expect(await json(`good.jsonex over.jsonex ${flags}`)).to.deep.include({
      group: { pool: 2, '…': '${file:group.json}' },
      hosts: ['${group.host}'],
    });
    expect(
      (await run(`good.jsonex bad.jsonex ${flags} --check`)).stderr.match(/(?<=error: )[\w.]+/g),
    ).to.have.members(['client.retries', 'client.name', 'store.size', 'group.pool']);
  });

  it('reports no error that a schema may have made of a stand-in, and names its place', async () => {
    const { run, json } = project({
      'c/a.jsonex':
        'list: "${U}", port: "${U}", store { kind: "${U}" }, tls { on: "${U}", cert: x }',
      'c/b.jsonex': 'link: "${U}"',
      'c/c.jsonex': 'port: "${U}", home: nowhere',
    });
    const flags = '--dir c --type app.js#loose --allow-unset --check';
    expect((await json(flags)).map(({ ok, unchecked }) => [ok, unchecked])).to.eql([
      [true, ['tls.cert', 'store']],
      [true, ['']],
      [false, []],
    ]);
    expect((await run(`${flags} --profile b`)).stdout).to.include('the unknown values; (root);');
  });

  it('calls no resolver, and lists files, flags and the variables of .env', async () => {
    const { json } = project({
      'a.jsonex': 'a: "${vault:db:-hunter2}", b: "${file:${DIR}/key}", c: ${C}',
      '.env': 'C_FILE=/nowhere/hunter2\nD=x${E}',
    });
    const [{ ok, needs }] = await json('a.jsonex --options app.js#options --allow-unset --check');
    expect(ok).to.equal(true);
    expect(needs.map(({ kind, name }) => `${kind} ${name}`)).to.eql([
      'file .env.production',
      'resolver vault:db',
      'variable DIR',
      'file ${DIR}/key',
      'file ${C_FILE}',
      'variable E',
      'flag --max-pool',
    ]);
  });

  it('still refuses a name that no deployment could supply', async () => {
    const { run } = project({
      'a.jsonex': 'a: "${db.hots}", b: "${valut:x}", password: "a${hunter2}"',
    });
    const { stderr, stdout } = await run('a.jsonex --options app.js#options --allow-unset --check');
    expect(stderr.match(/(?<=error: )\w+/g)).to.include.members(['a', 'b', 'password']);
    expect(stdout + stderr).not.to.include('hunter2');
  });

  for (const name of ['zodMail', 'valibotMail']) {
    it(`shows only the defaults of the alternative in force: ${name}`, async () => {
      const { run, json } = project({
        'mail/default.jsonex': 'mail { kind: file }',
        'mail/smtp.jsonex': 'mail { kind: smtp, host: "${HOST}", retry {} }',
        'mail/stray.jsonex': 'mail { host: "${HOST}", retry {} }',
        'mail/open.jsonex': 'mail { kind: "${KIND}" }',
      });
      const flags = `--type app.js#${name} --dir mail --allow-unset`;
      const mailOf = async (profile) => (await json(`${flags} --profile ${profile}`)).mail;
      const smtp = { kind: 'smtp', host: '${HOST}', retry: { times: 3 }, size: 1, log: true };
      expect(await mailOf('smtp')).to.eql(smtp);
      expect(await mailOf('stray')).to.deep.include({ dir: 'out', size: 2, retry: { times: 0 } });
      expect(await mailOf('open')).to.eql({ kind: '${KIND}', log: true });
      const { stdout } = await run(`${flags} --diff default smtp`);
      expect(stdout).to.match(/mail\.dir:\n +default: "out".*\n +smtp: \(not set\)/);
      expect(stdout).to.match(/mail\.size:\n +default: 2 .*\n +smtp: 1 /);
    });
  }

  it('shows no known part of a secret', async () => {
    const { run, json } = project({
      'a.jsonex': `password: "hunter2\${A}", url: "pg://\${vault:a/b}:hunter2@h", copy: "\${password}"
        link: "\${A}/\${TOKEN}", part: "hunter2\${B}", token: "\${part}", credentials { hunter2: "\${A}" }`,
      'b.jsonex': 'broken: "${no.such}${TOKEN:-hunter2}"',
    });
    const env = { TOKEN: 'hunter2' };
    expect(await json('a.jsonex --allow-unset', env)).to.include({
      password: '[Masked]${A}',
      url: 'pg://${vault:a/b}:[Masked]@h',
    });
    for (const flags of ['', ' --check', ' b.jsonex --explain', ' --explain --json']) {
      const { stdout, stderr } = await run(`a.jsonex --allow-unset${flags}`, env);
      expect(stdout + stderr, flags)
        .to.include('password')
        .and.not.to.include('hunter2');
    }
  });
});
