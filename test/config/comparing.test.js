// Where config compares values with secrets, and what it leaves alone.
import { expect } from 'chai';
import { defineType, JSONCoderOption, mask, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { failure } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
const printed = (text, options) => load([text], options).toJSON();
const reasons = (text, schema) =>
  failure(() => load([text], { schema }), 'VALIDATION').issues.map(({ reason }) => reason);

describe('a default beside a secret', () => {
  class App {
    password = 'postgres';
    credentials = { persist: false };
    observerMessageTokens = 30000;
    apiToken = '5432';
    port = 5432;
    delay = '300000ms';
    mode = 'false';
    drivers = { postgres: 1 };
    dialect = 'postgres';
    replica = 'postgres';
    secret = 'p@ss word';
    link = '/login/p%40ss%20word';
  }
  const Dialect = t.enum(['postgres', 'mysql']);
  defineType(App, { fields: { dialect: Dialect, replica: t.nullable(Dialect) } });
  const ordinary = ['port', 'delay', 'mode', 'drivers', 'dialect', 'replica'];

  it('is masked only if its text holds the text of the secret', () => {
    const shown = printed('', { type: App });
    for (const key of ordinary) expect(shown[key], key).to.eql(new App()[key]);
    expect(shown.link).to.equal(M);
  });

  it('is left out of a JSON Schema by the same rule', () => {
    const { properties } = toJSONSchema(App);
    for (const key of ordinary) expect(properties[key].default, key).to.eql(new App()[key]);
    expect(properties.link).not.to.have.property('default');
  });

  it('is masked if a field reads the digits in it as secret text', () => {
    const type = class {
      password = '';
      hint = 'try 123456';
    };
    expect(printed('password: 123456', { type }).hint).to.equal(M);
  });

  it("is shown if it is one of a schema's choices", () => {
    const schema = z.object({
      password: z.string(),
      dialect: z.enum(['postgres', 'mysql']).default('postgres'),
    });
    expect(printed('password: postgres', { schema }).dialect).to.equal('postgres');
  });
});

describe('a transform of a config with a secret', () => {
  const rename = (e) => ({
    port: e.PORT,
    isProd: false,
    password: e.DB_PASSWORD,
    postgres: { on: true },
  });
  const byZod = (lib) =>
    lib
      .object({ PORT: lib.coerce.number().default(3000), DB_PASSWORD: lib.string() })
      .transform(rename);
  const schemas = {
    'zod 4': byZod(z),
    'zod 3': byZod(z3),
    valibot: v.pipe(
      v.object({ PORT: v.optional(v.number(), 3000), DB_PASSWORD: v.string() }),
      v.transform(rename),
    ),
  };

  for (const [library, schema] of Object.entries(schemas)) {
    it(`shows defaults, booleans and names, with ${library}`, () => {
      for (const secret of [S, 'password', 'postgres', 'support', 'isProd', 'false', '3000']) {
        const config = load([], { schema, env: { prefix: '', source: { DB_PASSWORD: secret } } });
        expect(config.toJSON(), secret).to.eql({
          port: 3000,
          isProd: false,
          password: M,
          postgres: { on: true },
        });
        expect(config.explain('password').value).to.equal(M);
      }
    });
  }

  it('shows a number however its input spells it, and a name that only the input has', () => {
    const schema = schemas.valibot.pipe[0];
    const indirect = v.pipe(
      schema,
      v.transform((e) => rename(e)),
    );
    expect(printed('PORT: 0x50, DB_PASSWORD: password', { schema: indirect })).to.include({
      port: 80,
      password: M,
    });
  });

  it('masks a secret number, a declared flag and a default with a secret variable under a new name', () => {
    const schema = z
      .object({
        password: z.number(),
        vip: z.boolean(),
        stripe: z.object({ key: z.string().default(S) }),
      })
      .transform((e) => ({ a: e.password, b: e.vip, c: e.stripe.key }));
    const option = new JSONCoderOption().addDefaultFilter(mask('vip'));
    expect(printed('password: 123456, vip: true, stripe {}', { schema, option })).to.eql({
      a: M,
      b: M,
      c: M,
    });
  });

  it('shows a boolean beside a flag in a group with a secret name', () => {
    const schema = z.looseObject({}).transform(() => ({ isProd: false }));
    expect(printed('credentials { persist: false }', { schema })).to.eql({ isProd: false });
  });
});

describe("a schema's message about another value", () => {
  const dialects = ['postgres', 'mysql'];
  const password = z.string().default('postgres');

  it("keeps the schema's own words", () => {
    const schema = z.object({ password, dialect: z.enum(dialects) });
    for (const text of ['dialect: oracle', 'dialect: postgresql', 'password: option, dialect: x']) {
      expect(reasons(text, schema)).to.eql(['Invalid option: expected one of "postgres"|"mysql"']);
    }
    const other = v.object({ password: v.string(), dialect: v.picklist(dialects) });
    expect(reasons('password: postgres, dialect: x', other)[0]).to.include('"postgres" | "mysql"');
  });

  it('does not quote a copy of a secret, or a secret number', () => {
    const schema = v.object({ password: v.string(), port: v.number() });
    expect(reasons(`password: ${S}, port: me/${S}`, schema)[0]).to.include(`received "${M}"`);
    const quoting = z.looseObject({}).superRefine(({ password }, context) => {
      context.addIssue({ code: 'custom', path: ['port'], message: `not ${password}` });
    });
    expect(reasons('password: 123456, port: 1', quoting)).to.eql([`not ${M}`]);
  });
});

describe('explain, behind a transform,', () => {
  const schema = z
    .object({ PORT: z.number(), host: z.string().default('h'), token: z.string() })
    .transform((e) => ({ port: e.PORT, host: e.host, users: { [e.token]: 'ann' } }));
  const config = () => load([`PORT: 81, token: ${S}`], { schema });

  it('says that the origin is unknown, unless a default is still in its place', () => {
    expect(config().explain('port')).to.eql({
      value: 81,
      origin: { unknown: true },
      overridden: [],
    });
    expect(config().explain('host').origin).to.eql({ default: true });
  });

  it('masks a value inside a masked object, and refuses one that is not there', () => {
    expect(config().explain(['users', S]).value).to.equal(M);
    failure(() => config().explain('users.other'), 'PATH');
  });
});

describe('config.redact', () => {
  const configOf = (overrides, options) => load([], { overrides, placeholders: false, ...options });

  it('masks a secret in its plain, URL-encoded and JSON-escaped spellings', () => {
    const password = 'p@ss "wö/rd!$\n';
    const url = Object.assign(new URL('pg://u@h'), { password });
    const spellings = [
      password,
      encodeURIComponent(password),
      encodeURI(password),
      url.password,
      String(new URLSearchParams({ a: password })).slice(2),
      JSON.stringify(password).slice(1, -1),
    ];
    const config = configOf({ password, token: 'lone\ud800' });
    for (const each of spellings) {
      expect(config.redact(`a ${each}${each}.`)).to.equal(`a ${M}${M}.`);
    }
  });

  it('masks the password of a URL or a connection string, as the driver reads it', () => {
    const config = configOf({
      url: 'pg://u:p%40ss@h',
      dsn: `pg://u:${S}@h`,
      odbc: 'Pwd="a;bcd";x=1',
    });
    expect(config.redact(`p@ss p%40ss ${S} a;bcd u h`)).to.equal(`${M} ${M} ${M} ${M} u h`);
  });

  it('gives secrets that overlap one mask, and leaves no part of either', () => {
    const config = configOf({ tokens: ['abcdef', 'defghi', 'abcd', 'bcde'] });
    expect(config.redact('1 abcdefghi 2 abcd')).to.equal(`1 ${M} 2 ${M}`);
  });

  it('leaves booleans, numbers, keys and short secrets', () => {
    const text = 'false 30000 persist abc';
    expect(
      configOf({ credentials: { persist: false, wait: 30000 }, token: 'abc' }).redact(text),
    ).to.equal(text);
  });

  it("knows a schema's defaults, and what it makes of a secret", () => {
    const schema = z
      .object({ token: z.string().default(S), password: z.string().trim() })
      .transform((e) => ({ db: [{ secret: e.password }] }));
    expect(configOf({ password: ' abcd ' }, { schema }).redact(`${S},abcd`)).to.equal(`${M},${M}`);
  });

  it('refuses anything but text', () => {
    failure(() => configOf({}).redact(new Error('a')), 'USAGE');
  });
});

describe('a transform that is out of sight', () => {
  const encode = ({ user, password }) => ({ user, header: btoa(password) });
  const Login = v.pipe(v.object({ user: v.string(), password: v.string() }), v.transform(encode));
  const schemas = {
    'in a nested pipe': v.pipe(v.pipe(Login, v.description('x')), v.title('y')),
    'in a later schema of a pipe': v.pipe(v.unknown(), Login),
    'in a wrapper in a later schema': v.pipe(v.unknown(), v.optional(Login)),
    'in a schema that the input chooses': v.lazy((input) => (input ? Login : v.null())),
    'of an unknown vendor': { '~standard': { validate: (value) => ({ value: encode(value) }) } },
  };
  for (const [where, schema] of Object.entries(schemas)) {
    it(`is masked ${where}`, () => {
      expect(printed(`user: ann, password: ${S}`, { schema })).to.eql({ user: 'ann', header: M });
    });
  }
});
