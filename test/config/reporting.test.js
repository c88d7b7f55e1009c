import { inspect } from 'node:util';
import { expect } from 'chai';
import { coder, defineType, exclude, JSONCoderOption, mask, parse, t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load, local } from './support.js';

const M = '[Masked]';

describe('explain', () => {
  class Db {
    port = 1;
    host = 'h';
  }
  class App {
    db = new Db();
    cache;
    at = new Date(0);
    quota = new Map([['n', 1n]]);
    url = '';
    gone = 1;
  }
  defineType(App, { fields: { cache: Db } });
  const config = () =>
    load(
      [
        'db { port: 2 }\nurl: ${db.host}${X}${Y:-y}, cache { port: 5 }',
        '\ndb { $replace { port: "3" } }, gone { $delete: true }',
      ],
      { type: App, variables: { APP_DB__PORT: '4', X: 'x' }, overrides: { db: { port: 5 } } },
    );

  it('gives the winner and all that it overrode', () => {
    expect(local(config().explain('db.port'))).to.eql({
      value: 5,
      origin: { override: true },
      overridden: [
        { value: 4, origin: { env: 'APP_DB__PORT' } },
        { value: '3', origin: { file: '1', line: 2, column: 23 } },
        { value: 2, origin: { file: '0', line: 1, column: 12 } },
        { value: 1, origin: { default: true } },
      ],
    });
  });

  it("gives a value as itself under a Map's number key", () => {
    const config = load(['days { 1: 2020-01-31 }'], {
      type: t.object({ days: t.map(Number, Date) }),
    });
    expect(config.explain(['days', 1]).value).to.eql(new Date('2020-01-31'));
  });

  it('covers defaults, placeholders, deletions and objects', () => {
    const explain = (path) => config().explain(path);
    expect(explain('/at')).to.eql({
      value: new Date(0),
      origin: { default: true },
      overridden: [],
    });
    expect(explain(['quota', 'n']).value).to.equal(1n);
    expect(explain('cache.port').overridden).to.eql([{ value: 1, origin: { default: true } }]);
    expect(local(explain('url'))).to.deep.include({
      value: 'hxy',
      origin: { file: '0', line: 2, column: 6 },
      placeholders: [
        { text: '${db.host}', origin: { default: true } },
        { text: '${X}', origin: { env: 'X' } },
        { text: '${Y}', origin: { default: true } },
      ],
    });
    expect(explain('gone')).to.deep.include({
      value: undefined,
      overridden: [{ value: 1, origin: { default: true } }],
    });
    expect(explain('db').value).to.eql({ port: 5, host: 'h' });
    failure(() => explain('db.prot'), 'PATH', 'did you mean "port"?');
    failure(() => explain('a.b.c'), 'PATH');
  });
});

describe('validation', () => {
  class Db {
    url = '';
    port = 1;
  }
  class App {
    db = new Db();
    name = '';
  }
  defineType(Db, { fields: { url: { required: true } } });

  it('checks required fields after merging', () => {
    expect(
      load(['db { port: 2 }'], { type: App, variables: { APP_DB__URL: 'u' } }).value.db.url,
    ).to.equal('u');
    failure(() => load([], { type: App }), 'REQUIRED', /^db.url: a value is required/);
    failure(
      () => load(['db { url: u }', 'db { url { $delete: true } }'], { type: App }),
      'REQUIRED',
      /1:1:10: db.url/,
    );
    expect(
      failure(
        () => load(['db { port: 2 }'], { type: App, variables: { APP_DB__PORT: '3' } }),
        'REQUIRED',
      ).file,
    ).to.match(/0$/);
  });

  it('warns of unknown keys, or lists them with the other problems', () => {
    expect(local(load(['db { url: u\n prot: 2 }'], { type: App }).warnings[0])).to.deep.include({
      code: 'UNKNOWN_PROPERTY',
      message: '0:2:2: db.prot: unknown property; did you mean "port"?',
    });
    const { issues } = failure(() =>
      load(['nmae: x, db { port: x }, name: ${NO}'], {
        type: App,
        option: { errorOnUnknownProperty: true },
      }),
    );
    expect(issues.map(({ code }) => code)).to.have.members([
      'PLACEHOLDER',
      'UNKNOWN_PROPERTY',
      'TYPE',
      'REQUIRED',
    ]);
  });

  for (const [library, schema] of Object.entries({
    zod: z.object({
      port: z.number().max(99),
      code: z.string().optional(),
      password: z.literal('right').optional(),
      users: z.array(z.object({ id: z.number() })).default([]),
    }),
    valibot: v.object({
      port: v.pipe(v.number(), v.maxValue(99)),
      code: v.optional(v.string()),
      password: v.optional(v.literal('right')),
      users: v.optional(v.array(v.object({ id: v.number() })), []),
    }),
  })) {
    it(`takes a ${library} schema, and maps its complaints to files and lines`, () => {
      const config = load(['cod: x'], { schema, variables: { APP_PORT: '80', APP_CODE: '123' } });
      expect(config.value).to.eql({ port: 80, code: '123', users: [] });
      expect(config.warnings[0].message).to.include('did you mean "code"?');
      expect(config.explain('users').origin).to.eql({ default: true });
      const error = failure(
        () => load(['port: 100\npassword: hunter2', 'users: [\n{id: x},\n{}]'], { schema }),
        'VALIDATION',
      );
      expect(
        local(error.issues).map(({ file, line, path }) => [file, line, path.join('.')]),
      ).to.eql([
        ['0', 1, 'port'],
        ['0', 2, 'password'],
        ['1', 2, 'users.0.id'],
        ['1', 3, 'users.1.id'],
      ]);
      expect(inspect(error)).not.to.include('hunter2');
      failure(
        () => load([], { schema, variables: { APP_PORT: '100' } }),
        'VALIDATION',
        /^APP_PORT: port: .*99/,
      );
    });
  }

  it('refuses a schema that is asynchronous, throws or gives no reason', () => {
    const custom = (validate) => ({ schema: { '~standard': { validate } } });
    failure(
      () =>
        load(
          [],
          custom(() => Promise.reject(new Error())),
        ),
      'USAGE',
      'asynchronous',
    );
    failure(
      () =>
        load(
          [],
          custom(() => JSON.parse('{')),
        ),
      'CALLBACK',
    );
    failure(
      () =>
        load(
          [],
          custom(() => ({ issues: [] })),
        ),
      'VALIDATION',
    );
    failure(
      () =>
        load(
          ['token: hunter2'],
          custom(() => ({ issues: [{ message: 'bad hunter2!' }] })),
        ),
      'VALIDATION',
      `bad ${M}!`,
    );
  });
});

describe('secrets', () => {
  class Db {
    pin = '';
    card = '';
    hidden = '';
    password = '';
    get dsn() {
      return btoa(this.password);
    }
  }
  class App {
    db = new Db();
    url = '';
    dsn = '';
    copy = {};
    open = '';
    API_KEY = '';
    named = '';
    port = 0;
  }
  defineType(Db, { fields: { pin: { secret: { showIn: ['admin'] } } } });
  defineType(App, { fields: { named: { env: 'MY_TOKEN' } } });
  const option = new JSONCoderOption({ view: 'admin' })
    .addFilterFor(Db, mask('card'))
    .addDefaultFilter(exclude('hidden'));
  const texts = [
    'db { password: old-s3cr3t }, url: x:old-s3cr3t@y, open: ${TOKEN:-old-s3cr3t}',
    'db { pin: s3cr3t, card: s3cr3t, hidden: s3cr3t, password: s3cr3t }, url: x:${db.pin}@y, dsn: ${url}/${DB_PASSWORD}, copy { a: ${db.card} }, open: visible',
  ];
  const variables = { APP_API_KEY: 's3cr3t', DB_PASSWORD: 's3cr3t', MY_TOKEN: 's3cr3t' };

  it('stay masked wherever a config is printed', () => {
    const config = load(texts, { type: App, option, variables });
    const paths = [
      '',
      'db',
      'db.pin',
      'db.card',
      'db.hidden',
      'db.password',
      'url',
      'dsn',
      'copy',
      'copy.a',
      'API_KEY',
      'named',
      'open',
    ];
    const explained = paths.map((path) => config.explain(path));
    for (const shown of [
      String(config),
      inspect(config),
      inspect(config, { customInspect: false, showHidden: true, depth: 9 }),
      JSON.stringify(config),
      JSON.stringify({ ...config }),
      JSON.stringify(explained),
    ]) {
      expect(shown).not.to.match(/s3cr3t|czNj/);
    }
    expect(parse(String(config))).to.deep.include({
      url: M,
      dsn: M,
      copy: { a: M },
      open: 'visible',
      db: { pin: M, card: M, password: M },
    });
    expect(config.value).to.include({
      url: 'x:s3cr3t@y',
      dsn: 'x:s3cr3t@y/s3cr3t',
      API_KEY: 's3cr3t',
      named: 's3cr3t',
    });
  });

  it('stay masked in the parts of a secret object', () => {
    const variables = { DB_SECRET: '{user: s3cr3t}' };
    expect(load(['db {}', 'db: ${DB_SECRET}, user: ${db.user}'], { variables }).toJSON()).to.eql({
      db: M,
      user: M,
    });
  });

  for (const [where, layers, env] of [
    ['a later layer replaces the secret', ['a: [S3CRET], password: "${a.0}"', 'password: other']],
    ['its path has brackets', ['a: [S3CRET], password: "${a[0]}"', 'password: other']],
    ['null replaces its object', ['a: S3CRET, db { password: "${a}" }', 'db: null']],
    ['its object is replaced', ['a: S3CRET, db { password: "${a}" }', 'db { $replace: {} }']],
    ['its object is deleted', ['a: S3CRET, db { password: "${a}" }', 'db { $delete: true }']],
    ['it is a default', ['a: S3CRET, password: "${X:-${a}}"']],
    ['a layer merges over it', ['a { b: S3CRET }, credentials: "${a}"', 'credentials { c: 1 }']],
    ['one of its parts is used', ['a { b: S3CRET }, credentials: "${a}", u: "x${a.b}"']],
    ['a key has its name', ['P: 1, password: "${env:P}", u: "x${env:P}"', 'password: other']],
    ['env.map names it', ['u: "x${P}"'], { map: { password: 'P' } }],
  ]) {
    it(`include what one is made from, when ${where}`, () => {
      const config = load([...layers, 'shown: "${Q}"'], {
        env: { source: { P: 'S3CRET', Q: 'q' }, ...env },
      });
      expect(String(config)).to.include('shown: "q"').and.not.include('S3CRET');
    });
  }

  it('do not include an amount or a flag that a later layer replaces', () => {
    const layers = [
      'limit: 100, maxTokens: "${limit}", on: "${F}", useToken: "${F}"',
      'maxTokens: 5, useToken: false',
    ];
    expect(load(layers, { variables: { F: 'true' } }).toJSON()).to.eql({
      limit: 100,
      maxTokens: 5,
      on: true,
      useToken: false,
    });
  });

  it('do not spread from a placeholder without a name, or one that is nested without end', () => {
    const nested = '${a:-'.repeat(20_000) + '}'.repeat(20_000);
    const config = load([`token: "${nested}"`, 'token: t, password: "${:-p}", host: h']);
    expect(config.toJSON()).to.eql({ token: M, password: M, host: 'h' });
  });

  it('stay masked in the history of an object', () => {
    const config = load(['db { url: "x:${TOKEN:-old-s3cr3t}" }', 'db { url: y }', 'db { n: 1 }']);
    expect(JSON.stringify([config.explain('db'), config.explain('')])).not.to.include('s3cr3t');
  });

  it('stay masked in errors', () => {
    for (const [text, given] of [
      ['port: ${db.pin}, db { pin: s3cr3t }', {}],
      ['port: ${DB_PASSWORD}', variables],
      ['db: ${DB_PASSWORD}', variables],
    ]) {
      expect(inspect(failure(() => load([text], { type: App, variables: given })))).not.to.include(
        's3cr3t',
      );
    }
    expect(
      inspect(failure(() => load(['token: 1'], { variables: { APP_TOKEN: 's3cr3t' } }), 'TYPE', M)),
    ).not.to.include('s3cr3t');
  });

  it('stay masked where a schema or a coder has moved them', () => {
    const schema = z
      .object({ password: z.string() })
      .transform(({ password }) => ({ dsn: `u:${password}@h` }));
    expect(load(['password: hunter2'], { schema }).toJSON()).to.eql({ dsn: M });
    const joined = new JSONCoderOption().addCoder(
      coder(Db, {
        encode: (db) => btoa(db.password),
        decode: (data) => Object.assign(new Db(), data),
      }),
    );
    expect(load(['db { password: s3cr3t }'], { type: App, option: joined }).toJSON().db).to.equal(
      M,
    );
  });

  it('are named by secretNames', () => {
    expect(load(['password: a, pin: b'], { secretNames: /^PIN$/g }).toJSON()).to.eql({
      password: 'a',
      pin: M,
    });
    const config = load(['password: a, n: 12345678901234567890'], { secretNames: false });
    expect([String(config), JSON.stringify(config)]).to.eql([
      '{\n  password: "a",\n  n: 12345678901234567890\n}',
      '{"password":"a","n":"12345678901234567890"}',
    ]);
  });
});
