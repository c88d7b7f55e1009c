// How far a secret's taint reaches in a config, and where it stops.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { coder, defineType, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { failure, folderWith } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
const printed = (texts, options) => load([texts].flat(), options).toJSON();
const classOf = (values, fields = {}) =>
  defineType(
    class {
      constructor() {
        Object.assign(this, values);
      }
    },
    { fields },
  );
const withEnvFile = (text, options) => ({
  env: {
    prefix: 'APP_',
    source: {},
    expand: true,
    files: [join(folderWith({ '.env': text }), '.env')],
  },
  ...options,
});

describe('a source of a secret is secret in its other uses', () => {
  const variables = { P: S, Q: 'other', N: '5', B: 'true' };

  it('if it is a variable, a value, or the default of a placeholder', () => {
    expect(printed('password: "${P}", a: "x${P}", b: "${Q}"', { variables })).to.eql({
      password: M,
      a: M,
      b: 'other',
    });
    expect(printed('password: "${a}", a: x, b: y')).to.eql({ password: M, a: M, b: 'y' });
    expect(printed('password: "${a}", a { b: x }, c: "${a.b}"').c).to.equal(M);
    expect(printed('password: "${UNSET:-${P}}", a: "${P}"', { variables }).a).to.equal(M);
    expect(printed('password: "${a}", a { b: "${P}" }, c: "${P}"', { variables }).c).to.equal(M);
    expect(
      printed('a: "${APP_PASSWORD}", b: "${APP_C}"', {
        variables: { APP_PASSWORD: S, APP_C: 'c' },
      }),
    ).to.eql({ a: M, b: 'c', c: 'c', password: M });
    const type = classOf({ pin: '', a: '' }, { pin: { secret: true } });
    expect(printed('a: "${APP_PIN}"', { variables: { APP_PIN: S }, type }).a).to.equal(M);
  });

  it('but not if it is only a part of the secret, or a value that env: does not mean', () => {
    expect(printed('password: "x${Q}", a: "${Q}"', { variables }).a).to.equal('other');
    expect(printed('password: "${env:Q}", Q: mine', { variables }).Q).to.equal('mine');
    expect(printed('password: "${:-x}", a: 1').a).to.equal(1);
  });

  it('even if a later layer replaces the secret, unless the name lets such a value through', () => {
    const layers = [
      'password: "${P}", token: "${a}", secret: "${group}", maxTokens: "${N}", tokenTtl: "${n}", useToken: "${B}", plain: "${Q}"',
      'password: x, token: x, secret: x, maxTokens: 1, tokenTtl: 1, useToken: false, plain: x, a: x, group { a: 1 }, n: 5, uses: ["${P}", "${N}", "${B}", "${Q}"]',
    ];
    expect(printed(layers, { variables })).to.deep.include({
      a: M,
      group: M,
      n: 5,
      uses: [M, 5, true, 'other'],
    });
  });

  it('if it stands where a URL has its password, but not in a field that is no secret', () => {
    const text = 'url: "pg://u:${P}@${Q}", a: "${P}", b: "${Q}", open: "${P}"';
    const type = classOf({ url: '', a: '', b: '', open: '' }, { open: { secret: false } });
    expect(printed(text, { variables, type })).to.eql({
      url: `pg://u:${M}@other`,
      a: M,
      b: 'other',
      open: S,
    });
    expect(printed('group { a: 1 }, copy: "${group}", empty: "", a: "${empty}"').copy).to.eql({
      a: 1,
    });
  });

  it('if it is a value that a URL has as its password', () => {
    expect(printed(`a: ${S}, url: "pg://u:\${a}@h"`)).to.eql({ a: M, url: `pg://u:${M}@h` });
  });

  it('but not for a variable that is unset, or that sets a group', () => {
    const text = 'url: "pg://u:${UNSET:-undefined}@h", a: "${UNSET:-undefined}"';
    expect(printed(text).a).to.equal('undefined');
    expect(printed('group {}, a: "x${APP_GROUP}"', { variables: { APP_GROUP: '{b:1}' } })).to.eql({
      group: { b: 1 },
      a: 'x{b:1}',
    });
  });

  describe('through the defaults of placeholders,', () => {
    const nested = (levels) => `${'${UNSET:-'.repeat(levels)}\${P}${'}'.repeat(levels)}`;
    const option = { maxDepth: 3 };

    it('as deep as they may be nested, and no deeper', () => {
      const shownAt = (levels) => [
        printed([`password: "${nested(levels)}"`, 'password: x, a: "${P}"'], { variables, option })
          .a,
        printed('', withEnvFile(`P=x\nAPP_A=\${P}\nDB_TOKEN=${nested(levels)}`, { option })).a,
      ];
      expect([shownAt(3), shownAt(4)]).to.eql([
        [M, M],
        [S, 'x'],
      ]);
    });

    it('also in a variable that uses the source', () => {
      const shownAt = (levels) =>
        printed(
          '',
          withEnvFile(`P=x\nDB_TOKEN=\${P}\nUNSET=set\nAPP_A=${nested(levels)}`, { option }),
        ).a;
      expect([shownAt(3), shownAt(4)]).to.eql([M, 'set']);
    });
  });

  it("if it is a URL's password in a .env file", () => {
    const text = 'P=hunter2\nAPP_URL=pg://u:${P}@h\nAPP_NOTE=${P}\nCOPY=${P}';
    expect(printed('a: "${COPY}"', withEnvFile(text))).to.eql({
      a: M,
      note: M,
      url: `pg://u:${M}@h`,
    });
  });

  it('if a variable of a .env file with a secret name is made of it', () => {
    const text =
      'P=hunter2\nQ=other\nDB_TOKEN=${P}\nAPP_TOKEN=${Q}\nAPP_B=${UNSET:-${P}}\nAPP_OPEN=x';
    const type = classOf(
      { a: '', b: '', q: '', token: '', open: '' },
      { token: { secret: false }, open: { secret: false } },
    );
    expect(printed('a: "${P}", q: "${Q}"', withEnvFile(text, { type }))).to.eql({
      a: M,
      b: M,
      q: 'other',
      token: 'other',
      open: 'x',
    });
  });
});

describe("a variable's name", () => {
  it('makes a value secret in two keys, as in STRIPE_KEY', () => {
    const group = '{ key: a, key2: a, keys: a }';
    const { stripe, list } = printed(`stripe ${group}, list: [${group}]`);
    expect([Object.values(stripe).slice(0, 3), list[0].key]).to.eql([[M, M, 'a'], 'a']);
    expect(printed('api { keyId: a }, db { primaryKey: a }')).to.eql({
      api: { keyId: 'a' },
      db: { primaryKey: 'a' },
    });
    expect(printed('mywebhook { url: a, uri: a }').mywebhook).to.eql({ url: M, uri: M });
    expect(printed('api { key: null }, stripe { key: 5 }, sort { key: a }')).to.eql({
      api: { key: null },
      stripe: { key: 5 },
      sort: { key: 'a' },
    });
  });

  it('makes its field secret whichever layer sets it, unless the field says otherwise', () => {
    const type = classOf(
      { a: '', b: '', c: [], flag: true },
      {
        a: { env: 'A_TOKEN' },
        b: { env: 'B_TOKEN', secret: false },
        c: { env: 'C_TOKEN', type: t.array(Boolean) },
        flag: { env: 'USE_TOKEN' },
      },
    );
    expect(printed('a: x, b: x, c: [true]', { type })).to.eql({ a: M, b: 'x', c: M, flag: true });
    expect(printed('a: 1', { env: { source: {}, map: { 'no.such': 'A_TOKEN' } } })).to.eql({
      a: 1,
    });
  });

  it('counts only in the alternative of a union that names it', () => {
    const [A, B] = [
      classOf({ kind: 'a', id: '' }, { id: { env: 'A_TOKEN' } }),
      classOf({ kind: 'b', id: '' }),
    ];
    const type = t.object({ it: t.union(A, B) });
    expect(['a', 'b'].map((kind) => printed(`it { kind: ${kind}, id: x }`, { type }).it.id)).to.eql(
      [M, 'x'],
    );
  });
});

describe('the text of a key', () => {
  it('hides the value of a URL parameter or a header in encode', () => {
    const url = new URL('https://h/?stripeKey=a&name=b');
    expect(JSONCoder.toPlain(new Request(url)).url).to.equal(`https://h/?stripeKey=${M}&name=b`);
  });
});

describe('a file that is missing', () => {
  it('is named as its placeholder spells it, since the path may be a secret', () => {
    const { message } = failure(
      () => load(['a: "${file:${DB_PASSWORD}}"'], { variables: { DB_PASSWORD: S } }),
      'PLACEHOLDER',
    );
    expect(message).to.include('${DB_PASSWORD}: cannot read it').and.not.include(S);
  });
});

describe('printing', () => {
  it('masks a secret that a default, a setter or a coder has put elsewhere, but not a text that only equals it', () => {
    class App {
      password = '';
      token = '';
      same = '';
      initial = `x${S}`;
      open = `x${S}`;
      set upper(text) {
        this._upper = text + S;
      }
      get upper() {
        return this._upper;
      }
      get derived() {
        return [...this.password].reverse().join('');
      }
    }
    defineType(App, { fields: { open: { secret: false }, upper: String } });
    expect(printed(`password: ${S}, token: another, same: ${S}, upper: x`, { type: App })).to.eql({
      password: M,
      token: M,
      same: S,
      initial: M,
      open: `x${S}`,
      upper: M,
    });
  });

  it('seeks a secret of four characters, and the secret part of a URL', () => {
    const type = classOf({ password: '', token: '', url: '', a: 'xabcd', b: 'xefg', c: `x${S}` });
    expect(printed(`password: abcd, token: efg, url: "pg://u:${S}@h"`, { type })).to.include({
      a: M,
      b: 'xefg',
      c: M,
    });
  });

  it('seeks no word that follows "password:" in prose, and leaves a URL whole where a field is no secret', () => {
    const type = classOf({ note: '', a: 'xabcd', url: '' }, { url: { secret: false } });
    expect(printed('note: "the password: abcd", url: "pg://u:pw@h"', { type })).to.eql({
      note: 'the password: abcd',
      a: 'xabcd',
      url: 'pg://u:pw@h',
    });
  });

  it('masks an object with a secret that is shown as one value', () => {
    const AsText = t.coded(
      coder(t.any, { decode: (data) => data, encode: (data) => Object.values(data).join().length }),
    );
    const type = t.object({ a: AsText, b: AsText });
    expect(printed('a { password: x }, b { name: x }', { type })).to.eql({ a: M, b: 1 });
  });

  it('shows no view, and leaves a strategy its say', () => {
    const type = classOf({ pin: '', card: '' }, { pin: { secret: { showIn: ['admin'] } } });
    const option = new JSONCoderOption({ view: 'admin' }).addDefaultFilter(
      mask(() => 'last four', 'card'),
    );
    expect(printed('pin: x, card: "${C}"', { type, option, variables: { C: 'abcd' } })).to.eql({
      pin: M,
      card: 'last four',
    });
  });

  it('gives $ keys and big integers as they are without a type, and as encode does with one', () => {
    const text = 'a { $schema: 1, $id: x }, big: 12345678901234567890';
    expect(inspect(load([text])))
      .to.include("'$id'")
      .and.include('890n');
    expect(inspect(load([text], { type: t.record(t.any) })))
      .to.include("'$$id'")
      .and.include("890'");
  });

  it('ends in a schema that holds itself', () => {
    const schema = z.object({
      name: z.string(),
      get next() {
        return schema.optional();
      },
    });
    expect(printed('name: a, next { name: b }', { schema })).to.eql({
      name: 'a',
      next: { name: 'b' },
    });
  });

  it("seeks a schema's secret default that differs each time", () => {
    let [count, latest] = [0];
    const schema = z.object({
      token: z.string().default(() => (latest = `token-${count++}`)),
      link: z.string().default(() => `/join/${latest}`),
    });
    expect(printed('', { schema })).to.eql({ token: M, link: M });
  });

  it("seeks a schema's secret default, but not its other defaults", () => {
    const schema = z.object({
      password: z.string().default(S),
      a: z.string().default(`x${S}`),
      name: z.string().default('shop'),
      b: z.string().default('xshop'),
      list: z.array(z.string()).default([]),
    });
    expect(printed('', { schema })).to.eql({
      password: M,
      a: M,
      name: 'shop',
      b: 'xshop',
      list: [],
    });
  });
});

describe("a transform's output", () => {
  const transformed = (text, transform) =>
    printed(text, { schema: z.looseObject({}).transform(transform) });

  it('is shown where it equals an input that is no secret, or is null', () => {
    const output = transformed('password: abc, host: db', ({ password, host }) => ({
      a: password,
      b: { host },
      c: null,
      d: 'new',
    }));
    expect(output).to.eql({ a: M, b: { host: 'db' }, c: null, d: M });
  });

  it("is masked if the secret is a default, also in a group or in a list's item", () => {
    const group = z.object({ token: z.string().default(S), port: z.number().default(1) });
    for (const [inner, text] of [
      [group, 'it {}'],
      [group.prefault({}), ''],
      [group.default({ token: S, port: 1 }), ''],
      [z.object({ token: z.string() }).default({ token: S }), ''],
      [z.array(group), 'it: [{}]'],
      [z.array(group).prefault([{}]), ''],
      [z.array(group).default([{ token: S, port: 1 }]), ''],
    ]) {
      const schema = z
        .object({ it: inner })
        .transform(({ it }) => ({ a: btoa(JSON.stringify(it)) }));
      expect(printed(text, { schema })).to.eql({ a: M });
    }
  });

  it('is shown if no default is a secret, even in a schema that holds itself', () => {
    const node = z.object({
      token: z.string().optional(),
      name: z.string().default('shop'),
      get next() {
        return node.default({});
      },
    });
    const schema = node.transform(({ name }) => ({ a: name.toUpperCase() }));
    expect(printed('', { schema })).to.eql({ a: 'SHOP' });
  });

  it('is masked whole if a key is a part of a secret, unless the key is short or was given', () => {
    const output = transformed(
      'password: one-given-hunter2, token: another, given: 1',
      ({ password }) => ({
        a: { [password.slice(-7)]: 1 },
        b: { one: 1, given: 1, other2: 1 },
        c: [1],
      }),
    );
    expect(output).to.eql({ a: M, b: { one: 1, given: 1, other2: 1 }, c: [1] });
  });
});

describe("a schema's message", () => {
  // The reason that a load gives, if a rule for the whole config complains of `path` with this message.
  function reasonFor(text, path, message, shape = {}) {
    const schema = z
      .looseObject(shape)
      .superRefine((value, context) =>
        context.addIssue({ code: 'custom', path, message: message(value) }),
      );
    return failure(() => load([text], { schema }), 'VALIDATION').issues[0].reason;
  }
  const isShown = (...args) => !reasonFor(...args).includes('left out');

  it('about another value has each secret masked, also as JSON and inside a longer secret', () => {
    const text = "token: abcd, password: 'abcd\"ef', secret: null, port: 1";
    const message = ({ token, password }) =>
      `${JSON.stringify(password)} ${token}, ${password} null ${token}`;
    expect(reasonFor(text, ['port'], message)).to.equal(`"${M}" ${M}, ${M} null ${M}`);
  });

  it('is left out if it quotes a secret default, also a computed one', () => {
    let count = 0;
    for (const initial of [S, () => S + count++]) {
      const shape = { token: z.string().default(initial) };
      for (const path of [[], ['token']]) {
        expect(isShown('', path, ({ token }) => btoa(token), shape)).to.equal(false);
      }
      expect(isShown('', [], () => 'a fixed text', shape)).to.equal(true);
    }
  });

  it("has a given secret masked, not its default, and is judged without the schema's other defaults", () => {
    const shape = { token: z.string().default('unused'), name: z.string().optional() };
    const text = `token: ${S}, port: 1`;
    expect(reasonFor(text, ['port'], ({ token }) => token, shape)).to.equal(M);
    expect(isShown(text, ['token'], () => 'a fixed text', shape)).to.equal(true);
  });

  it('is given although a default holds a cycle', () => {
    const logger = {};
    logger.parent = logger;
    const schema = v.object({ logger: v.optional(v.any(), logger), port: v.number('no') });
    expect(failure(() => load(['port: x'], { schema }), 'VALIDATION').issues[0].reason).to.equal(
      'no',
    );
  });

  it('about a secret is shown if it depends only on the kinds of its characters', () => {
    const kinds = [/[a-f]/, /[g-z]/, /[A-F]/, /[G-Z]/, /\d/, /[-_]/, /\s/, /[^\w\s-]/];
    const message = ({ password }) => kinds.map((kind) => kind.test(password[0])).join();
    for (const first of 'azAZ9_ !') {
      expect(isShown(`password: "${first}xx"`, ['password'], message), first).to.equal(true);
    }
  });

  it('about a secret is shown if it says too short, or too long', () => {
    expect(
      isShown(
        'password: abcd',
        ['password'],
        ({ password }) => `${password.length === 3 || password.length === 4}`,
      ),
    ).to.equal(true);
    expect(
      isShown(
        'password: abcd',
        ['password'],
        ({ password }) => `${password.length === 4 || password.length === 5}`,
      ),
    ).to.equal(true);
  });

  it('is left out if it quotes a part of the secret, its length, a number or a key', () => {
    for (const [value, quote] of [
      ['abcd', (each) => each[0]],
      ['abcd', (each) => each.length],
      ['1234', (each) => each * 2],
      ['{ abcd: 1 }', Object.keys],
    ]) {
      expect(
        isShown(`password: ${value}`, ['password'], ({ password }) => `${quote(password)}`),
        value,
      ).to.equal(false);
    }
  });

  it('is shown if it quotes only other values, known keys, or the type of a secret', () => {
    const text = 'password: -12.5, token: null, port: 80, name: x, secret { user: a, on: true }';
    const message = ({ password, token, port, name, secret }) =>
      [password > 0 || password < 0, token, port, name, Object.keys(secret), secret.on]
        .map(String)
        .join();
    expect(
      isShown(text, ['password'], message, {
        secret: z.object({ user: z.string(), on: z.boolean() }),
      }),
    ).to.equal(true);
  });
});
