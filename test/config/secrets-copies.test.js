// Where the text of a secret is found again, and where a default would give it away.
import { expect } from 'chai';
import { Secret } from 'jsonex';
import { helpText } from 'jsonex/config';
import { toJSONSchema } from 'jsonex/schema';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
// A transform whose own code has `new Secret` would declare its field secret.
const hide = (value) => new Secret(value);
const wrap = (value) => hide(value);

describe('config.redact', () => {
  const redact = (password, text) => load([], { overrides: { password } }).redact(text);

  it('finds a secret without the line break that a driver has trimmed', () => {
    expect(redact(`${S}\n`, `bad ${S}.`)).to.equal(`bad ${M}.`);
  });

  it("finds digits that a schema's field reads as text", () => {
    const schema = z.object({ password: z.coerce.string().transform((text) => text.length) });
    const typed = z.object({ password: z.string().transform((text) => text.length) });
    const variables = { APP_PASSWORD: '123456' };
    for (const each of [schema, typed]) {
      expect(load([], { schema: each, variables }).redact('123456')).to.equal(M);
    }
  });

  it('keeps the quotes that are only a part of a password', () => {
    for (const password of ['ab"cd"', "ab'c'd"]) {
      const config = load([], { overrides: { link: `pg://u:${password}@h` } });
      expect(config.redact(password)).to.equal(M);
    }
  });

  it('finds the URL-encoded form of a secret that has no letter, or a lone surrogate', () => {
    expect(redact('@@@@', 'p=%40%40%40%40')).to.equal(`p=${M}`);
    expect(redact('ab\ud800cd', 'p=ab%EF%BF%BDcd')).to.equal(`p=${M}`);
  });
});

describe('a transform', () => {
  const printed = (text, fields, transform) =>
    load([text], { schema: z.looseObject(fields).transform(transform) }).toJSON();

  it('has its output shown if the only secret is empty', () => {
    expect(printed('password: ""', {}, () => ({ a: 'made' }))).to.eql({ a: 'made' });
  });

  it('has its booleans masked if a group that is declared secret has a flag', () => {
    const group = z.object({ on: z.boolean(), name: z.string() }).meta({ secret: true });
    expect(printed('group { on: true, name: a }', { group }, (e) => ({ a: e.group.on }))).to.eql({
      a: M,
    });
  });
});

describe('a default', () => {
  it('is left out of a JSON Schema if one of its items holds a secret', () => {
    class App {
      password = S;
      logins = ['guest', `ann/${S}`];
      hosts = ['db'];
    }
    const { logins, hosts } = toJSONSchema(App).properties;
    expect([logins.default, hosts.default]).to.eql([undefined, ['db']]);
  });

  it('is left out of the help if it is a Secret', () => {
    const schema = z.object({
      pin: z.string().transform(wrap).default(wrap(S)),
      tls: z.stringbool().default(true),
    });
    expect(helpText({ schema }))
      .to.include('default: "true"')
      .and.not.match(/hunter2|Masked/);
  });
});

describe('a value beside a Secret that a schema makes', () => {
  it('is shown if it was written in its own right, although it has the same text', () => {
    const schema = z.object({ pin: z.string().transform(wrap), dialect: z.string() });
    expect(load(['pin: postgres, dialect: postgres'], { schema }).toJSON()).to.eql({
      pin: M,
      dialect: 'postgres',
    });
  });
});

describe("a schema's complaint", () => {
  const complaining = (path) =>
    z.looseObject({}).superRefine((_, context) => {
      context.addIssue({ code: 'custom', path, message: 'no' });
    });

  it('may be about a path far below the config, or about a group with keys that the schema lacks', () => {
    for (const path of [['a', 'b', 'c'], ['db']]) {
      const schema = complaining(path);
      const error = failure(
        () => load([`password: ${S}, db { host: h }`], { schema }),
        'VALIDATION',
      );
      expect(error.path).to.eql(path);
    }
  });
});
