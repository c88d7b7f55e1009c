import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, t } from 'jsonex';
import { loadConfig, watchConfig } from 'jsonex/config';
import * as v from 'valibot';
import YAML from 'yaml';
import { z } from 'zod';
import {
  check,
  failure,
  folderWith,
  node,
  projectWith,
  ROOT,
  writeFiles,
} from '../support/index.js';
import { load, local } from './support.js';

const S = 'Hunter2xyz';
const M = '[Masked]';
const valueOf = (texts, variables, options) =>
  load([texts].flat(), { variables, ...options }).value;
const inDir = (files, env = {}, options = {}) =>
  loadConfig({
    dir: folderWith(files),
    env: { prefix: 'APP_', source: {}, ...env },
    onWarning() {},
    ...options,
  });
const messages = ({ warnings }) => local(warnings.map(({ message }) => message));

describe('text from the environment', () => {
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

describe('a layer', () => {
  it('merges over what a placeholder stands for', () => {
    const base =
      'main { host: prod, port: 1 }, replica: ${main}, list: [1], more: ${list}, db: ${DB}';
    const later =
      'main { host: new }, replica { url: "${replica.host}:${replica.port}" }, more { $append: [2] }, db { a: 1 }';
    const config = load([base, later], { variables: { APP_REPLICA__PORT: '2' } });
    expect(config.value).to.eql({
      main: { host: 'new', port: 1 },
      replica: { host: 'new', port: 2, url: 'new:2' },
      list: [1],
      more: [1, 2],
      db: { a: 1 },
    });
    expect(config.explain('replica.port')).to.deep.include({
      origin: { env: 'APP_REPLICA__PORT' },
    });
    expect(
      valueOf([base, 'db { a: 1 }, replica { $replace { port: 3 } }'], { DB: '{b: 2}' }),
    ).to.deep.include({ db: { b: 2, a: 1 }, replica: { port: 3 } });
  });

  it('of nothing but undefined overrides nothing', () => {
    expect(
      valueOf('ssl: false, a: 1', {}, { overrides: { ssl: { ca: { file: undefined } }, a: {} } }),
    ).to.eql({ ssl: false, a: {} });
  });

  it('extends the file that the system would open', () => {
    const folder = folderWith({
      'base.jsonex': 'n: wrong',
      'releases/base.jsonex': 'n: right',
      'releases/v1/default.jsonex': '$extends: ../base.jsonex',
    });
    symlinkSync('releases/v1', join(folder, 'current'));
    for (const dir of [`${folder}/current`, `${folder}/current/../v1`]) {
      expect(loadConfig({ dir }).value).to.eql({ n: 'right' });
    }
  });

  it("is not let through by another realm's promise", () => {
    const schema = {
      '~standard': { validate: () => runInNewContext('Promise.resolve({ issues: [] })') },
    };
    failure(() => load([], { schema }), 'USAGE', 'asynchronous');
  });
});

describe('warnings', () => {
  it('are emitted, unless onWarning takes them', () => {
    const run = (more) =>
      node(['main.js'], {
        cwd: projectWith({
          'a.jsonex': 'prot: 1',
          'main.js': `import { loadConfig } from 'jsonex/config'; loadConfig({ files: ['a.jsonex'], type: class { port = 0 }, ${more} });`,
        }),
      });
    expect(run('').stderr).to.include(
      '[UNKNOWN_PROPERTY] JsonexWarning: a.jsonex:1:1: prot: unknown property; did you mean "port"?',
    );
    expect(run('onWarning: ({ code }) => console.log(code)')).to.include({
      stdout: 'UNKNOWN_PROPERTY\n',
      stderr: '',
    });
  });

  it('tell of files that are not read, and name the fix', () => {
    const files = {
      'default.json': '{}',
      'custom-environment-variables.json': '{}',
      'production.yaml': '',
      'local-production.json': '',
      'staging.yaml': '',
      'notes.md': '',
    };
    expect(messages(inDir(files, { source: { NODE_ENV: 'production' } }))).to.eql([
      'custom-environment-variables.json: this file is not read; give its path as env.map',
      "local-production.json: this file is not read; move its values into local, or give profile: ['production', 'local', 'local-production']",
      "production.yaml: this file is not read; give parsers: { '.yaml': parse }, or convert it",
    ]);
    const profiles = {
      'default.json': '$extends: common.json',
      'common.json': '',
      'app.schema.json': '{}',
    };
    const warned = (more, NODE_ENV) =>
      messages(inDir({ ...profiles, ...more }, { source: { NODE_ENV } })).join();
    expect(warned({ 'production.json': '' }, 'prodution')).to.include(
      'NODE_ENV is "prodution", which has no file; the profiles are production; did you mean',
    );
    expect(warned({ 'development.json': '' })).to.include(
      'development.json is not read, since NODE_ENV is not set',
    );
    expect([warned({}, 'production'), warned({ 'production.json': '' })]).to.eql(['', '']);
  });

  it('tell of values that do nothing, or are probably not meant', () => {
    class App {
      db = { host: 'a' };
      port = 1;
      note = 'a';
      dir = '';
    }
    defineType(App, { fields: { note: t.nullable(String) } });
    expect(
      messages(
        load(['db.port: 1, db { hots: b, extra: 1 }, port: null, note: null, dir: "C:\\temp"'], {
          type: App,
        }),
      ).map((each) => each.replace(/^[\d:]+ /, '')),
    ).to.have.members([
      'dir: this backslash is read as an escape; in a Windows path, write \\\\ or use /',
      '/db.port: a dotted key is one key, and does not reach into db; write db { port: … }',
      'db.hots: the default has no such key; did you mean "host"?',
      'port: null replaces a default that is not null; remove it, or declare the field t.nullable',
    ]);
    expect(messages(load(['db { a: 1 }, hosts { a.example: 1 }', 'db.port: 1']))).to.have.length(1);
  });
});

describe('secrets', () => {
  it('are known by more names, and in URLs, but flags and amounts are none', () => {
    const names = [
      'pass',
      'smtpPass',
      'pwd',
      'encryptionKey',
      'signingKey',
      'webhookUrl',
      'maxPassword',
    ];
    const shown = {
      maxTokens: 100,
      allowPasswordLogin: true,
      tokenTtl: '15m',
      bypass: 'a',
      cwd: '/a',
      link: 'https://h:80/@a',
    };
    const text = JSON.stringify({
      ...Object.fromEntries(names.map((name) => [name, S])),
      ...shown,
      cwd: '${PWD}',
      url: `pg://u:${S}@@h/db?token=a&b=c`,
      dsnText: 'Server=a;Password=b c',
    });
    expect(load([text], { variables: { PWD: '/a' } }).toJSON()).to.eql({
      ...Object.fromEntries(names.map((name) => [name, M])),
      ...shown,
      url: `pg://u:${M}@h/db?token=${M}&b=c`,
      dsnText: `Server=a;Password=${M}`,
    });
  });

  it('are not made by a name where the spec says secret: false', () => {
    const type = defineType(
      class {
        tokenUrl = '';
        tokens = { kind: '', password: '' };
      },
      { fields: { tokenUrl: { secret: false }, tokens: { secret: false } } },
    );
    const config = load(['tokenUrl: ${TOKEN_URL}, tokens { kind: jwt, password: a }'], {
      type,
      variables: { TOKEN_URL: 'https://h' },
    });
    expect(config.toJSON()).to.eql({ tokenUrl: 'https://h', tokens: { kind: 'jwt', password: M } });
    expect(config.explain('tokenUrl').value).to.equal('https://h');
  });

  it("keep a schema's message only if it cannot quote them", () => {
    const refusal = (password) =>
      failure(() => load([`password: " ${S} "`], { schema: v.object({ password }) })).message;
    expect(refusal(v.pipe(v.string(), v.minLength(20, 'too short')))).to.include(
      'password: too short',
    );
    expect(refusal(v.pipe(v.string(), v.trim(), v.regex(/^\d+$/)))).to.include(
      '(regex, expected /^\\d+$/); its message is left out',
    );
  });

  it('are in no printed form and no error, wherever they are planted', () => {
    const raise = (text) => {
      throw new Error(`bad ${JSON.stringify(text).toUpperCase()}`);
    };
    const folder = folderWith({ secret: `${S}\n`, '.env': `APP_DB__PWD=${S}` });
    const plants = [
      { text: `password: ${S}` },
      { text: `password: \${P}, a: "x \${P}", b: \${a}`, variables: { P: S } },
      { text: 'a: ${raw}, raw: ${P}, token: ${raw}', variables: { P: S } },
      { text: `a: "pg://u:${S}@h"` },
      { text: `a: "pg://u:\${P:-${S}}@h"` },
      { text: `a: \${API_KEY:-${S}}` },
      { text: `apiKeys { ${S}: x }` },
      { text: `db { credentials: [{ a: ${S} }] }, a: \${db}` },
      { text: `a: \${file:${folder}/secret}` },
      { text: 'a: false', variables: { APP_A: `{"password":"${S}"}` } },
      { text: 'a: 1', variables: { APP_A: `host: h, password: ${S}` } },
      { variables: { APP_A: `redis://:${S}@h`, APP_TOKENS: `{${S}: 1, ${S}: 2}` } },
      { variables: { APP_A_FILE: `${folder}/secret` } },
      { files: [`${folder}/.env`] },
    ];
    const anyText = (check) => v.record(v.string(), v.pipe(v.any(), check));
    const targets = [
      {},
      { type: t.record(Number) },
      { type: t.record(t.record(Number)) },
      { type: t.record(t.union(Date, t.array(t.enum(['a'])))) },
      { type: t.object({ other: t.optional(String) }), option: { errorOnUnknownProperty: true } },
      { schema: v.record(v.string(), v.pipe(v.string(), v.toUpperCase(), v.regex(/^$/))) },
      { schema: v.record(v.string(), v.record(v.string(), v.number())) },
      { schema: anyText(v.transform(raise)) },
      {
        schema: z.record(
          z.string(),
          z.any().refine(() => false, { error: ({ input }) => JSON.stringify(input).slice(2) }),
        ),
      },
      { schema: z.object({ apiKeys: z.strictObject({}).optional() }) },
    ];
    check(
      fc.property(
        fc.array(fc.constantFrom(...plants), { minLength: 1, maxLength: 3 }),
        fc.constantFrom(...targets),
        (chosen, target) => {
          const env = {
            prefix: 'APP_',
            fileSuffix: '_FILE',
            source: Object.assign({}, ...chosen.map((each) => each.variables)),
            files: chosen.flatMap((each) => each.files ?? []),
          };
          const shown = [];
          try {
            const config = load(
              chosen.map(({ text = '' }) => text),
              { ...target, env, onWarning: (warning) => shown.push(warning) },
            );
            shown.push(
              config,
              String(config),
              JSON.stringify(config),
              config.explain(''),
              ...Object.keys(config.value).map((key) => config.explain([key])),
            );
          } catch (error) {
            expect(error.name, error.stack).to.equal('JsonexError');
            shown.push(error, error.issues);
          }
          expect(inspect(shown, { depth: null }).toLowerCase()).not.to.include(
            S.toLowerCase().slice(2),
          );
        },
      ),
      500,
    );
  });
});

describe('sources', () => {
  it('env.files lie beneath the real environment', () => {
    const folder = folderWith({
      '.env': '\ufeffexport APP_A=1\r\nAPP_B="x y" # note\r\nAPP_C=1\r\nNODE_ENV=test',
      '.env.local': 'APP_C=2',
    });
    const files = [
      join(folder, '.env'),
      join(folder, '.env.local'),
      { path: join(folder, 'none'), optional: true },
    ];
    const config = inDir(
      { 'test.json': 'd: ${APP_B}' },
      { files, source: { APP_A: '3', APP_C: '' }, ignoreEmpty: true },
    );
    expect(config.value).to.eql({ a: 3, b: 'x y', c: 2, d: 'x y' });
    expect(local(config.explain('c').origin)).to.eql({ file: '.env.local', env: 'APP_C' });
    failure(() => inDir({}, { files: [join(folder, 'none')] }), 'FILE', 'no such file');
  });

  it('env.files may have blank lines, indentation and any line end, and a stray line is a warning', () => {
    const text = 'APP_A=1\r  \r\tAPP_B="x\n y"\n  # APP_X=1\nAPP_C=\nstray\nAPP_A=2\n#APP_Y=1';
    const env = { prefix: 'APP_', source: {}, files: [join(folderWith({ '.env': text }), '.env')] };
    const { value, warnings } = loadConfig({ files: [], env, onWarning() {} });
    expect([value, warnings.map(({ line }) => line)]).to.eql([{ a: 2, b: 'x\n y', c: '' }, [7]]);
  });

  it('a file gives a secret, which is not expanded again', () => {
    const secret = join(folderWith({ secret: '${x} 1\n\n' }), 'secret');
    const source = {
      APP_DB__HOST_FILE: secret,
      KEY_FILE: secret,
      APP_LOG_FILE: '/a',
      NAME: 'near',
    };
    const config = inDir(
      {
        'default.json': 'logFile: a, key: ${KEY}, near: ${file:${NAME}}, none: ${file:none:-b}',
        near: '007',
      },
      { source, fileSuffix: '_FILE' },
    );
    expect(config.value).to.eql({
      logFile: '/a',
      key: '${x} 1\n',
      near: '007',
      none: 'b',
      db: { host: '${x} 1\n' },
    });
    expect(config.toJSON()).to.eql({ logFile: '/a', key: M, near: M, none: 'b', db: { host: M } });
    const broken = (text, variables) => () =>
      inDir({ 'default.json': text }, { source: variables, fileSuffix: '_FILE' });
    failure(broken('', { APP_A: '1', APP_A_FILE: secret }), 'FILE', 'APP_A_FILE: APP_A is set too');
    failure(broken('', { APP_A_FILE: 'none' }), 'FILE', 'no such file');
    failure(broken('a: ${file:none}', {}), 'PLACEHOLDER', 'no such file');
  });

  it("Kubernetes' service links are skipped with one warning, unless the field is text", () => {
    const link = 'tcp://10.0.0.1:80';
    const links = {
      APP_PORT: link,
      APP_SERVICE_HOST: '10.0.0.1',
      APP_SERVICE_PORT: '80',
      APP_SERVICE_PORT_HTTP: '80',
      APP_PORT_80_TCP: link,
      APP_PORT_80_TCP_ADDR: '10.0.0.1',
      APP_DB_PORT: link,
    };
    const config = load(['port: 1'], { variables: links });
    expect([config.value, config.warnings.length]).to.eql([{ port: 1 }, 1]);
    expect(
      valueOf('port: text, redis: ${REDIS_PORT:-6379}', { ...links, REDIS_PORT: link }),
    ).to.eql({ port: link, redis: 6379 });
    expect(valueOf('servicePort: 1', { APP_SERVICE_PORT: '2', APP_SERVICE_HOST: 'db' })).to.eql({
      servicePort: 2,
      serviceHost: 'db',
    });
  });

  it('a parser brings another format, and its message shows no line', () => {
    const parsers = { '.yaml': YAML.parse };
    const config = inDir(
      { 'default.yaml': 'db:\n  host: ${H:-a}\n', 'local.yaml': '' },
      {},
      { parsers },
    );
    expect([config.value, local(config.explain('db.host').origin)]).to.eql([
      { db: { host: 'a' } },
      { file: 'default.yaml' },
    ]);
    const error = failure(
      () => inDir({ 'default.yaml': `a: 1\npassword: ${S}: x` }, {}, { parsers }),
      'SYNTAX',
      /default\.yaml:2:\d+/,
    );
    expect([inspect(error).includes(S), error.frame.includes(S)]).to.eql([false, true]);
    failure(() => inDir({ 'default.yaml': '- 1' }, {}, { parsers }), 'TYPE', 'must hold an object');
  });

  it('env.map takes dotted paths, and refuses what names no variable', () => {
    const map = { 'db.host': 'PGHOST', 'list[0]': 'FIRST', max_pool: 'POOL' };
    expect(
      inDir(
        { 'default.json': 'list: [1]' },
        { map, source: { PGHOST: 'h', APP_DB__HOST: 'loses', FIRST: '2', POOL: '3' } },
      ).value,
    ).to.eql({ db: { host: 'h' }, list: [2], max_pool: 3 });
    failure(() => inDir({ 'default.json': '' }, { map: { a: 1 } }), 'USAGE', 'a: env.map');
    failure(
      () =>
        inDir(
          { 'default.json': '' },
          { map: { a: { __name: 'A', __format: 'xml' } }, source: { A: '' } },
        ),
      'USAGE',
      '__format',
    );
  });
});

describe('beside the config package', () => {
  const cwd = folderWith({
    'base/default.json': JSON.stringify({
      name: 'shop',
      db: { host: 'a', port: 1, ssl: false },
      hosts: ['a', 'b'],
      jwt: { secret: 'committed' },
      cache: { ttl: 1 },
    }),
    'base/production.json5': "{ db: { host: 'prod' }, hosts: ['c'], cache: null, /* why */ }",
    'base/eu.yaml': 'db:\n  region: eu\n',
    'base/local.json': '{"name": "local"}',
    'base/custom-environment-variables.json': JSON.stringify({
      jwt: { secret: 'JWT_SECRET' },
      db: {
        host: 'PGHOST',
        port: { __name: 'PGPORT', __format: 'number' },
        ssl: { __name: 'SSL', __format: 'boolean' },
      },
      extra: { __name: 'EXTRA', __format: 'json' },
      more: { __name: 'MORE', __format: 'yaml' },
    }),
    'site/default.json': '{"db": {"host": "site", "pool": 2}}',
    'site/eu.json': '{"name": "eu"}',
  });
  const dir = ['base', 'site'].map((name) => join(cwd, name));
  const variables = {
    JWT_SECRET: '007',
    PGHOST: '',
    PGPORT: '5433',
    SSL: 'true',
    EXTRA: '{"a": [1]}',
    MORE: 'b: [2]',
  };

  for (const source of [
    {},
    { NODE_ENV: 'production' },
    { NODE_ENV: 'production,eu', ...variables },
  ]) {
    it(`gives the same for ${source.NODE_ENV ?? 'no NODE_ENV'}`, () => {
      const script = "console.log(JSON.stringify(require('config')))";
      const { stdout, stderr } = node(['-e', script], {
        cwd: ROOT,
        env: { ...source, NODE_CONFIG_DIR: dir.join(':'), NODE_CONFIG_STRICT_MODE: '' },
      });
      const env = {
        source,
        map: join(dir[0], 'custom-environment-variables.json'),
        ignoreEmpty: true,
      };
      const config = loadConfig({ dir, env, parsers: { '.yaml': YAML.parse } });
      expect(config.value, stderr).to.eql(JSON.parse(stdout));
      expect(config.warnings).to.eql([]);
    });
  }
});

describe('watchConfig', () => {
  it('follows edits, renames, new files, bases and swapped links, and keeps the last good config', async () => {
    const folder = folderWith({ 'v2/default.jsonex': 'db { port: 5 }' });
    const dir = join(folder, 'config');
    mkdirSync(dir);
    writeFiles(folder, {
      'base.jsonex': 'a: 1',
      'v1/default.jsonex': '$extends: ../base.jsonex, db { port: 1, password: a }',
    });
    symlinkSync('../v1', join(dir, '..data'));
    symlinkSync('..data/default.jsonex', join(dir, 'default.jsonex'));
    let tell;
    const watcher = watchConfig(
      { dir, env: { source: {} } },
      {
        interval: 5,
        onChange: (config, changed) => tell([config.value, changed]),
        onError: (error) => tell(error.code),
      },
    );
    const after = (change) =>
      new Promise((resolve) => {
        const timer = setTimeout(resolve, 10_000);
        tell = (news) => (clearTimeout(timer), resolve(news));
        change();
      });
    const replace = (name, text) => () => (
      writeFileSync(join(dir, 'new'), text),
      renameSync(join(dir, 'new'), join(dir, name))
    );
    try {
      expect(await after(replace('../base.jsonex', 'a: 2'))).to.eql([
        { a: 2, db: { port: 1, password: 'a' } },
        ['a'],
      ]);
      expect((await after(replace('local.jsonex', 'db { password: b }')))[1]).to.eql([
        'db.password',
      ]);
      expect(await after(replace('local.jsonex', 'db {'))).to.equal('SYNTAX');
      expect(watcher.current.value.db.password).to.equal('b');
      expect((await after(replace('local.jsonex', 'list: [1]')))[1]).to.eql([
        'db.password',
        'list',
      ]);
      const swap = () => (
        symlinkSync('../v2', join(dir, '..new')),
        renameSync(join(dir, '..new'), join(dir, '..data'))
      );
      expect(await after(swap)).to.eql([
        { db: { port: 5 }, list: [1] },
        ['a', 'db.port', 'db.password'],
      ]);
    } finally {
      watcher.close();
    }
  });

  it('keeps no process alive', () => {
    const cwd = projectWith({
      'default.json': '{}',
      'main.js':
        "import { watchConfig } from 'jsonex/config'; watchConfig({ dir: '.', profile: 'default' });",
    });
    expect(node(['main.js'], { cwd, timeout: 20_000 }).status).to.equal(0);
  });
});

describe('jsonex config --check', () => {
  it('checks every profile against a class, a descriptor or a schema', () => {
    const cwd = projectWith(
      {
        'app.js':
          "import { t } from 'jsonex'; import { z } from 'zod'; export class App { port = 0 }; export const shape = t.object({ port: Number }); export default z.object({ port: z.number() });",
        'config/default.json': 'port: 1',
        'config/production.json': 'port: x',
        'config/staging.json': 'prot: 2',
      },
      ['zod'],
    );
    const run = (...args) =>
      node([join(ROOT, 'dist/cli.js'), 'config', '--dir', 'config', '--check', ...args], { cwd });
    for (const type of ['./app.js#App', 'app.js#shape', './app.js']) {
      const { status, stdout, stderr } = run('--type', type);
      expect([status, stdout]).to.eql([1, 'default: ok\nproduction: failed\nstaging: ok\n']);
      expect(stderr)
        .to.include('production.json:1:7: error: port')
        .and.include('staging.json:1:1: warning: prot');
    }
    expect(
      [[], ['--strict']].map(
        (more) => run('--type', 'app.js#App', '--profile', 'staging', ...more).status,
      ),
    ).to.eql([0, 1]);
    expect(run('--type', 'app.js#Ap').stderr).to.include('did you mean "App"');
    expect(run('--type', 'none.js').stderr).to.include('cannot import');
  });
});
