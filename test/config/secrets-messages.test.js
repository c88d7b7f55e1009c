// A schema's message is shown only if the schema gives the same message for fake secrets.
import { expect } from 'chai';
import { Secret } from 'jsonex';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
const LEFT_OUT = /its message is left out/;
const reasonOf = (overrides, schema) =>
  failure(() => load([], { overrides, schema, env: { source: {} } }), 'VALIDATION').issues[0]
    .reason;
const saying = (schema, messageFor, path = []) =>
  schema.superRefine((value, context) =>
    context.addIssue({ code: 'custom', path, message: messageFor(value) }),
  );

describe("a schema's message about a secret", () => {
  const about = (password, messageFor) =>
    reasonOf({ password }, z.object({ password: saying(z.any(), messageFor) }));

  it('is shown if it tells only the kind of a character', () => {
    const kinds = [/^[a-f]/, /^[g-z]/, /^[A-F]/, /^[G-Z]/, /^\d/, /^[-_]/, /^\s/];
    const kindOf = (text) => `kind ${kinds.findIndex((kind) => kind.test(text))}`;
    for (const first of 'afgzAFGZ09-_ \t~é') {
      expect(about(`${first}###`, kindOf), first).to.equal(kindOf(first));
    }
  });

  it('is left out if it quotes even one character', () => {
    for (const first of 'afgzAFGZ09-_ \t\n~^é') {
      expect(
        about(`${first}###`, (text) => `starts with ${text[0]}`),
        first,
      ).to.match(LEFT_OUT);
    }
  });

  it('is shown if the secret is just too short or too long, but does not tell its length', () => {
    const reason = (password) => reasonOf({ password: S }, z.object({ password }));
    expect(reason(z.string().min(8, 'too short'))).to.equal('too short');
    expect(reason(z.string().max(6, 'too long'))).to.equal('too long');
    expect(about(S, (text) => `has ${text.length}`)).to.match(LEFT_OUT);
  });

  it('is left out if it quotes a digit of a number, and shown if it tells only the type', () => {
    expect(about(4711, (pin) => `starts with ${String(pin)[0]}`)).to.match(LEFT_OUT);
    expect(about(-47.11, (pin) => `finite: ${Number.isFinite(pin)}`)).to.equal('finite: true');
  });

  it('is left out if it quotes a key of a secret table, or an item of a secret list', () => {
    expect(about({ abc123: 'ann' }, (table) => `bad ${Object.keys(table)}`)).to.match(LEFT_OUT);
    expect(about([S], ([first]) => `bad ${first?.[0]}`)).to.match(LEFT_OUT);
    expect(about([S], ([first]) => `a ${typeof first}`)).to.equal('a string');
  });

  it('may tell the declared keys, the flags and the nulls of a secret group', () => {
    const group = z.object({ user: z.string(), on: z.boolean(), wait: z.null() });
    const credentials = saying(group, ({ on, wait }) => `${on} and ${wait}`);
    expect(
      reasonOf({ credentials: { user: 'ann', on: true, wait: null } }, z.object({ credentials })),
    ).to.equal('true and null');
  });

  it("may tell a URL's host and a number beside it, but no part of its password", () => {
    const reason = (messageFor) =>
      reasonOf(
        { db: { url: `pg://u:${S}@host`, port: 80 } },
        z.object({ db: saying(z.looseObject({}), messageFor) }),
      );
    expect(reason(({ url, port }) => `${new URL(url).host}:${port}`)).to.equal('host:80');
    expect(reason(({ url }) => new URL(url).password[0])).to.match(LEFT_OUT);
  });

  it('is left out if it quotes a part of a secret default', () => {
    const db = saying(z.object({ password: z.string().default(S) }), (each) => each.password[0]);
    expect(reasonOf({ db: {} }, z.object({ db }))).to.match(LEFT_OUT);
  });

  it('is shown beside a default that the schema would refuse as input', () => {
    const fields = { password: z.string(), mode: z.number().default('auto') };
    const db = saying(z.object(fields), () => 'no such login');
    expect(reasonOf({ db: { password: S } }, z.object({ db }))).to.equal('no such login');
  });
});

describe("a schema's message about a value that is not secret", () => {
  const open = z.looseObject({});

  it('masks a secret that it quotes, but not the word of a secret flag', () => {
    const schema = saying(open, ({ credentials }) => `true: ${credentials.key}`, ['missing']);
    expect(reasonOf({ credentials: { key: S, on: true } }, schema)).to.equal(`true: ${M}`);
  });

  it('masks a secret that a check of the whole config has from elsewhere', () => {
    const schema = saying(open, () => `bad ${S}`);
    expect(reasonOf({ password: S }, schema)).to.equal(`bad ${M}`);
  });

  it('keeps its own words, where the value is missing or is one of its choices', () => {
    const missing = z.object({ password: z.string(), host: z.string('a string is needed') });
    expect(reasonOf({ password: 'string' }, missing)).to.equal('a string is needed');
    const dialect = saying(z.enum(['postgres', 'mysql']), (each) => `no driver for ${each}`);
    expect(
      reasonOf({ password: 'postgres', dialect: 'postgres' }, open.extend({ dialect })),
    ).to.equal('no driver for postgres');
  });
});

describe('a Secret that a transform makes under an ordinary name', () => {
  // A transform whose own code has `new Secret` would declare its field secret.
  const hide = (value) => new Secret(value);
  const wrap = (value) => hide(value);
  const loaded = (transform, ...texts) =>
    load(texts, { schema: z.looseObject({}).transform(transform) });

  it('has its texts redacted at any depth, and no others', () => {
    const config = loaded(
      () => ({
        a: [{ b: wrap({ list: ['first'], n: 4711 }) }],
        c: new Map([[1, wrap('second')]]),
        d: 'third',
      }),
      '',
    );
    expect(config.redact('first second third 4711')).to.equal(`${M} ${M} third 4711`);
  });

  it('is found in a value that holds itself', () => {
    const config = loaded(() => {
      const value = { pin: wrap(S) };
      return Object.assign(value, { self: value });
    }, '');
    expect(config.redact(S)).to.equal(M);
  });

  it('hides a number or a group that it was made of, and not the value beside', () => {
    const schema = z.object({ pin: z.any().transform(wrap), port: z.number() });
    for (const [older, newer] of [
      ['1', '2'],
      ['{ a: 1 }', '{ a: 2 }'],
    ]) {
      const config = load([`pin: ${older}, port: 1`, `pin: ${newer}, port: 2`], { schema });
      const earlier = (path) => config.explain(path).overridden.map(({ value }) => value);
      expect([earlier('pin'), earlier('port')]).to.eql([[M], [1]]);
    }
  });

  it('hides a copy that a placeholder makes, unless that field is declared not secret', () => {
    const fields = { pin: z.string().transform(wrap), a: z.string(), b: z.string() };
    const schema = z.object({ ...fields, c: z.string().meta({ secret: false }), d: z.string() });
    const text = `pin: ${S}, a: "is \${pin}", b: "on \${d}", c: "is \${pin}", d: host`;
    expect(load([text], { schema }).toJSON()).to.eql({
      pin: M,
      a: M,
      b: 'on host',
      c: `is ${S}`,
      d: 'host',
    });
  });

  it('is refused if it is a mask, and no other value is blamed', () => {
    const db = z.object({
      pin: z.string().transform(wrap),
      note: z.string(),
      password: z.string(),
    });
    const overrides = { db: { pin: M, note: 'n', password: S } };
    const { issues } = failure(() => load([], { overrides, schema: z.object({ db }) }), 'TYPE');
    expect(issues.map(({ path }) => path)).to.eql([['db', 'pin']]);
  });

  it('allows the text of a mask in a plain string', () => {
    const schema = z.object({ pin: z.string().transform(wrap), password: z.string() });
    expect(load([], { overrides: { pin: S, password: M }, schema }).value.password).to.equal(M);
  });
});
