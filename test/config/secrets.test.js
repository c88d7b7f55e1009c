import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, t, JSONCoderOption } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { check, failure, folderWith, tally } from '../support/index.js';
import { load } from './support.js';

const S = 'Hunter2xyz';
const M = '[Masked]';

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
    const reached = tally();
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
            reached.note('loaded');
          } catch (error) {
            expect(error.name, error.stack).to.equal('JsonexError');
            shown.push(error, error.issues);
            reached.note('failed');
          }
          expect(inspect(shown, { depth: null }).toLowerCase()).not.to.include(
            S.toLowerCase().slice(2),
          );
        },
      ),
      500,
    );
    reached.expectEach(['loaded', 'failed'], 30);
  });
});

describe('a value whose variable has a secret name', () => {
  it('is secret whichever layer sets it', () => {
    class App {
      push = '';
      stripe = { key: '' };
      cache = { key: '' };
      copy = '';
    }
    const option = new JSONCoderOption().addType(App, { fields: { push: { env: 'PUSHBOX_KEY' } } });
    const config = load(
      ['push: hunter2, stripe { key: hunter3 }, cache { key: k }, copy: "a${stripe.key}"'],
      { type: App, option },
    );
    expect(config.toJSON()).to.eql({
      push: '[Masked]',
      stripe: { key: '[Masked]' },
      cache: { key: 'k' },
      copy: '[Masked]',
    });
    expect(config.explain('stripe.key').value).to.equal('[Masked]');
  });
});

describe("what a schema's transform makes of a secret", () => {
  const change = ({ password, host, port }) => ({
    host,
    port,
    trimmed: password.trim(),
    parts: password.split(':'),
    n: Number(password.slice(-3)),
  });
  const schemas = [
    z.object({
      db: z
        .object({ password: z.string(), host: z.string(), port: z.number().default(80) })
        .transform(change),
      up: z.string().transform((text) => text.toUpperCase()),
    }),
    v.object({
      db: v.pipe(
        v.object({ password: v.string(), host: v.string(), port: v.optional(v.number(), 80) }),
        v.transform(change),
      ),
      up: v.pipe(v.string(), v.toUpperCase()),
    }),
  ];

  it('is masked, unless it equals an input that is not secret', () => {
    const M = '[Masked]';
    for (const schema of schemas) {
      const config = load(['db { password: " ab:123", host: h }, up: a'], { schema });
      expect(config.toJSON()).to.eql({
        db: { host: 'h', port: 80, trimmed: M, parts: [M, M], n: M },
        up: 'A',
      });
      expect(config.explain('db.n').value).to.equal(M);
    }
  });
});

describe('a secret that is repeated', () => {
  const printed = (...args) => JSON.parse(JSON.stringify(load(...args)));

  it('is not quoted in a message about what a transform made of it', () => {
    const schema = v.pipe(
      v.object({ password: v.string() }),
      v.transform(({ password }) => ({ x: btoa(password) })),
      v.object({ x: v.number() }),
    );
    expect(failure(() => load([`password: ${S}`], { schema })).message).not.to.include(btoa(S));
  });

  it('is not printed as a key that a transform made', () => {
    const schema = z
      .object({ apiTokens: z.string(), port: z.number() })
      .transform(({ apiTokens, port }) => ({
        port,
        users: Object.fromEntries([apiTokens.split(':')]),
      }));
    expect(printed([`apiTokens: "${S}:ann", port: 1`], { schema })).to.eql({ port: 1, users: M });
  });

  it("is masked where a URL's password is used alone", () => {
    expect(
      printed(['u: "pg://u:${P}@${H}", v: ${P}, h: ${H}'], { variables: { P: S, H: 'host' } }),
    ).to.eql({ u: `pg://u:${M}@host`, v: M, h: 'host' });
  });

  it("is masked in a schema's default that is built from another", () => {
    const schema = z.object({
      password: z.string().default(S),
      conn: z.string().default(`u/${S}@h`),
    });
    expect(printed(['{}'], { schema })).to.eql({ password: M, conn: M });
  });

  it('is none in an expanded variable whose field has secret: false', () => {
    class App {
      tokenUrl = '';
    }
    defineType(App, { fields: { tokenUrl: { secret: false } } });
    const file = `${folderWith({ '.env': 'H=host\nAPP_TOKEN_URL=https://${H}/t' })}/.env`;
    const env = { prefix: 'APP_', source: {}, files: [file], expand: true };
    expect(printed([], { type: App, env })).to.eql({ tokenUrl: 'https://host/t' });
  });
});
