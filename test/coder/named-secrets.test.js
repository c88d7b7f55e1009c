import { inspect } from 'node:util';
import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toStandardSchema } from 'jsonex/schema';
import { decodeStream } from 'jsonex/stream';
import { failure } from '../support/index.js';

const { decode, decodeTo, encode, fromPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';
const Long = t.string({ minLength: 8 });

describe('a value under a secret name', () => {
  const messageOf = (data, type, option) => failure(() => fromPlain(data, type, option)).message;
  const under = (key, value, type) => messageOf({ [key]: value }, t.object({ [key]: type }));
  class Login {
    user = '';
    password = '';
  }
  const withFields = (fields, cls = Login) => new JSONCoderOption().addType(cls, { fields });

  it('is not quoted, whichever type refuses it', () => {
    expect(under('password', S, Long)).to.match(/^password: expected .*, got \[Masked\]$/);
    const types = [Number, Date, BigInt, t.enum(['hunter3']), t.union(Number, Boolean), Login];
    for (const type of types) {
      expect(under('apiKey', S, type))
        .to.include(M)
        .and.not.match(/hunter2|mean/);
    }
  });

  it('is not quoted in any container', () => {
    const Body = t.object({ password: Long });
    const messages = [
      under('tokens', [S], t.array(Long)),
      under('credentials', { a: S }, t.record(Long)),
      under('login', { password: S }, t.union(Body, Number)),
      messageOf({ password: S }, t.map(String, Long)),
      messageOf([['password', S]], t.map(String, Long)),
      messageOf({ pw_: S }, Login, withFields({ password: { name: 'pw_', type: Long } })),
      messageOf({ password: S }, Long, { nodePath: 'password' }),
      toStandardSchema(Body)['~standard'].validate({ password: S }).issues[0].message,
    ];
    for (const message of messages) expect(message).to.include(M).and.not.include(S);
    for (const key of ['$ref', '$type']) {
      expect(under('credentials', { [key]: S }, Login)).not.to.include(S);
    }
  });

  it('is not quoted in a stream', async () => {
    const cases = [
      [`[{password: ${S}}]`, t.object({ password: Long }), {}],
      [`{password: ${S}}`, Long, { entries: true }],
      [`{tokens: [${S}]}`, Long, { path: 'tokens' }],
    ];
    for (const [text, type, options] of cases) {
      const error = await decodeStream([text], type, {}, options)
        .next()
        .catch((thrown) => thrown);
      expect(error.message).to.include(M).and.not.include(S);
    }
  });

  it('is quoted if it is an amount, a boolean, null or a key, or has `secret: false`', () => {
    const Small = t.number({ max: 10 });
    expect(under('maxTokens', 99, Small)).to.include('got 99');
    expect(under('maxTokens', '99', Small)).to.include('got "99"');
    expect(under('token', 99, Small)).to.include(`got ${M}`);
    expect(under('usePassword', true, Number)).to.include('got true');
    expect(under('sortKey', S, Long)).to.include(S);
    expect(
      messageOf({ password: null }, t.object({ password: Long }), { strict: true }),
    ).not.to.include(M);
    expect(messageOf({ token: 1 }, t.map(Number, Number))).to.include('got "token"');
    const option = withFields({ password: { type: Long, secret: false } });
    expect(messageOf({ password: S }, Login, option)).to.include(S);
  });

  it("keeps a check's message unless that quotes it", () => {
    const checked = (password, check) =>
      messageOf({ password }, Login, withFields({ password: { check } }));
    for (const password of [S, 'e', '', 'password1']) {
      expect(checked(password, () => 'the password needs a space')).to.include('needs a space');
    }
    for (const password of [S, 'e', 'a"b\\c']) {
      for (const check of [(text) => `${text} is weak`, (text) => JSON.stringify(text)]) {
        expect(checked(password, check)).to.equal('password: this secret value fails its check');
      }
    }
  });

  it("keeps the message of its owner's check unless that quotes it", () => {
    class Job {
      login = new Login();
    }
    const checked = (check) =>
      messageOf(
        { login: { user: 'ann', password: S } },
        Job,
        withFields({ login: { check } }, Job),
      );
    expect(checked(({ user }) => `${user} is unknown`)).to.equal('login: ann is unknown');
    expect(checked((login) => JSON.stringify(login))).not.to.include(S);
  });

  it("keeps what a user's code threw unless that quotes it", () => {
    const routes = {
      check: (work) => withFields({ password: { check: work } }),
      coder: (work) =>
        withFields({ password: { coder: coder(String, { encode: String, decode: work }) } }),
      create: (work) =>
        new JSONCoderOption().addType(Login, { args: ['password'], create: (text) => work(text) }),
    };
    const cause = new RangeError('too weak');
    const throwing = (make) => (text) => {
      throw make(text);
    };
    const quoting = [
      JSON.parse,
      (text) => new URL(text),
      throwing((text) => new Error('weak', { cause: new Error(text) })),
    ];
    for (const route of Object.values(routes)) {
      const errorOf = (work) =>
        failure(() => fromPlain({ password: `${S} and a good deal more` }, Login, route(work)));
      expect(errorOf(throwing(() => cause))).to.include({ cause });
      for (const work of quoting) expect(inspect(errorOf(work))).not.to.include(S);
    }
  });

  it("is not quoted by a coder's hint", () => {
    const option = withFields({
      password: {
        coder: {
          getType: () => String,
          encode() {},
          decode: (node, _, context) => context.fail('a hash', `${node.value} is plain`),
        },
      },
    });
    expect(messageOf({ password: S }, Login, option)).to.equal(
      `password: expected a hash, got ${M}`,
    );
  });

  it("follows config's own names in config", () => {
    const load = (more) => () =>
      loadConfig({
        files: [],
        overrides: { password: S },
        type: t.object({ password: Long }),
        ...more,
      });
    expect(failure(load()).message).not.to.include(S);
    for (const secretNames of [false, /^pin$/]) failure(load({ secretNames }), 'VALIDATION', S);
  });

  it('is written and read as any other', () => {
    expect(encode(decode(`password: ${S}`, Login))).to.include(S);
    expect(decodeTo(`password: "${M}"`, new Login()).password).to.equal(M);
  });
});
