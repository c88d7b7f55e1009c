import { expect } from 'chai';
import { t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toJSONSchema } from 'jsonex/schema';
import { z } from 'zod';

const M = '[Masked]';
const printed = (overrides, options) =>
  loadConfig({ overrides, env: { source: {} }, placeholders: false, ...options }).toJSON();
const words = (text) => text.trim().split(/\s*,\s*/);
const maskedAmong = (names, value, options) => {
  const shown = printed(Object.fromEntries(names.map((name) => [name, value])), options);
  return names.filter((name) => shown[name] === M);
};

describe('a name', () => {
  const secret = words(`
    password, passwd, myPassphrase, passcode, clientSecret, token, credentials, SharedAccessSignature,
    webhookUrl, webhook_uri, slackWebhook, webhook, webhook url,
    apikey, api_key_id, api-key-id, api.key.id, privatekeyfile, accessKeyId, sshkeys,
    pass, dbPass, db_pwd, pw, salt, dsn, sentryDsn, authorization, proxy-authorization, pass2, pass22, pass_2,
    passHash, salt_file, pwd`);
  const keys = words(
    'stripeKey, stripe_key, stripe_key2, stripe_key_22, STRIPE-KEY, primaryStripeKey, myHashKey, republicKey, hashKey2',
  );
  const harmless = words(`
    bypass, compass, passenger, passRate, passHashing, saltLevel, pass2b, PWD, webhookCount, mywebhook, webhookxurl, apixkeyid,
    key, key2, monkey, stripeKeyName, stripeKey2b, stripeKeyFile, myKeyMonkey, sortKey, mySortKey, publicKey, cacheKey, primaryKey, hashKey, name`);
  const amounts = words(`
    maxTokens, my_max_token, totalTokens, tokenCount, tokenLimits, passwordMinLength, tokenTtl, tokenExpiresIn,
    tokensPerMinute, token_ms`);

  it('makes text secret, unless the word is a part of another or the key is a public kind', () => {
    expect(maskedAmong([...secret, ...keys, ...amounts, ...harmless], 'x')).to.eql([
      ...secret,
      ...keys,
      ...amounts,
    ]);
  });

  it('makes no boolean secret', () => {
    expect(maskedAmong([...secret, ...keys, ...amounts], true)).to.eql([]);
  });

  it('makes a number or a duration secret, unless it names an amount or only ends in key', () => {
    const lookalikes = words('climaxToken, tokenCounter, tokenAgeGroup');
    for (const value of [5, '5s', '1500 ms', '2d']) {
      expect(maskedAmong([...secret, ...lookalikes, ...keys, ...amounts], value)).to.eql([
        ...secret,
        ...lookalikes,
      ]);
    }
    for (const value of ['12345s', '5sx', 'x5s', '5x', ['5s']]) {
      expect(maskedAmong(['tokenTtl'], value), String(value)).to.have.length(1);
    }
  });

  it('is judged by secretNames instead of the usual names, and by moreSecretNames beside them', () => {
    const names = ['PIN', 'pin', 'myPin', 'password', 'other'];
    expect(maskedAmong(names, 'x', { secretNames: /pin/gy })).to.eql(names.slice(0, 3));
    expect(maskedAmong(names, true, { moreSecretNames: /pin/i })).to.eql(names.slice(0, 3));
    expect(maskedAmong(names, 'x', { moreSecretNames: /pin/ })).to.eql(names.slice(0, 4));
    expect(maskedAmong(names, 'x', { secretNames: false })).to.eql([]);
  });
});

describe('auth, cookie and keys', () => {
  const fromEnv = (source, options) =>
    loadConfig({ files: [], env: { prefix: 'APP_', source }, ...options }).toJSON();

  it('hide a credential', () => {
    const given = (a, list) => ({
      redis: { auth: a },
      basicAuth: a,
      PROXY_AUTH: a,
      headers: { Cookie: a, 'set-cookie': a },
      session: { keys: list },
      cookie: { keys: list },
      APP_KEYS: a,
      app: { keys: a },
    });
    for (const text of ['hunter2', 'Basic dTpw', 'sid=1; a=b']) {
      expect(printed(given(text, [text]))).to.eql(given(M, M));
    }
    expect(printed({ auth: 123456 }, { type: t.object({ auth: String }) })).to.eql({ auth: M });
    expect(printed({ url: 'redis://h?auth=abc&db=1' }).url).to.equal(`redis://h?auth=${M}&db=1`);
  });

  it('hide it in a variable, a placeholder and a default', () => {
    expect(fromEnv({ APP_KEYS: 'a,b', APP_REDIS__AUTH: 'x' })).to.eql({
      keys: M,
      redis: { auth: M },
    });
    const overrides = {
      a: '${APP_KEYS}',
      b: '${REDIS_AUTH}',
      auth: '${P}',
      c: 'x${auth}',
      d: '${P}',
    };
    const env = { source: { APP_KEYS: 'x', REDIS_AUTH: 'y', P: 'z' } };
    expect(Object.values(fromEnv({}, { overrides, env }))).to.eql([M, M, M, M, M]);
    expect(fromEnv({}, { schema: z.object({ auth: z.string().default('x') }) })).to.eql({
      auth: M,
    });
    class Redis {
      auth = 'hunter2';
    }
    expect(JSON.stringify(toJSONSchema(Redis))).not.to.include('hunter2');
  });

  it('show settings', () => {
    const settings = {
      auth: { enabled: true, provider: 'github' },
      cookie: { maxAge: 5, name: 'sid' },
      sortKeys: ['a'],
      i18n: { keys: ['a'] },
      keys: ['a'],
      oauth: 'github',
      author: 'ann',
      sessionCookie: 'sid',
      all: [false, 5000, '5s', 'none', 'basic', '/auth', 'https://h', ['github']].map((auth) => ({
        auth,
      })),
      note: '{"auth": {"on": true}, "proxyAuth": "none"}',
    };
    expect(printed(settings)).to.eql(settings);
    expect(printed({ auth: 'x' }, { secretNames: false })).to.eql({ auth: 'x' });
    expect(fromEnv({}, { overrides: { auth: '${MODE:-none}' } })).to.eql({ auth: 'none' });
  });

  it('show the value of an enum', () => {
    const modes = ['kerberos', 'ntlm'];
    for (const options of [
      { type: t.object({ auth: t.enum(modes) }) },
      { schema: z.object({ auth: z.enum(modes).optional() }) },
    ]) {
      expect(fromEnv({ APP_AUTH: 'ntlm' }, options)).to.eql({ auth: 'ntlm' });
      const env = { source: { DB_AUTH: 'ntlm' } };
      expect(fromEnv({}, { ...options, env, overrides: { auth: '${DB_AUTH}' } })).to.eql({
        auth: 'ntlm',
      });
    }
  });
});

describe('a part of a text', () => {
  // What stands between « and » is secret.
  const texts = [
    'pg://user:«pw1»@host/db',
    'pg://:«pw1»@host',
    'pg://user:«p@w:1»@host',
    'pg://user:«pw1»@[::1]/db',
    ...['', '/db', '?a', ',b', ' and', ':5432', ':5432/db'].map(
      (end) => `pg://user:«p/w1»@my-host.example${end}`,
    ),
    'pg://user:«12a/w1»@host',
    'pg://host:5432/a@b',
    'pg://host:5/a@b',
    'pg://user:a/b@host!',
    'pg://a b:c@host',
    'pg://user@host',
    'https://«ghp123»@host',
    'HTTP://«ghp123»:@host',
    'https://«ghp123»:«x-oauth-basic»@host',
    'https://host/a@b',
    'https://host?a@b',
    'a «-----BEGIN PRIVATE KEY-----\nabc\n-----END PRIVATE KEY-----» b',
    'a «-----BEGIN ED25519 X PRIVATE KEY-----\nabc\n-----END ED25519 X PRIVATE KEY-----» b',
    'a «-----BEGIN PGP PRIVATE KEY BLOCK-----\nabc\n-----END PGP PRIVATE KEY BLOCK-----» b',
    '«-----BEGIN RSA PRIVATE KEY-----\ncut short»',
    '-----BEGIN PUBLIC KEY-----\nabc',
    'a=1&password=«abc»&b=2',
    'a=1;Pwd=«a b»;b=2\npassword=«c»\nd',
    'db.api-key=«abc»',
    'password=«"a;\\"b"»;c',
    'password=«"a;b»',
    "password=«'a;b'»;c",
    "password=«'a;b»",
    'password=«[a;b]&c»',
    'password=«"x token=y"»;z',
    'password=&a=1',
    'useToken=true&a=1',
    'useToken=false',
    'token=«trueish»',
    'token=«untrue»',
    'maxTokens=500&token=«500»',
    'maxTokens=«500abc»',
    'maxTokens=«abc 500»',
    '{"password": «"abc"», "a": 1}',
    " [{'password'  :«'abc'»}]",
    'password: «abc»',
    '  my.name: x\npassword:   «abc»',
    'Enter your password: then go',
    'see [1], password: then go',
    'password:abc',
  ];

  for (const text of texts) {
    it(`${text.includes('«') ? 'is masked between « and »' : 'is not masked'} in ${JSON.stringify(text)}`, () => {
      const note = text.replace(/[«»]/g, '');
      expect(printed({ note }).note).to.equal(text.replace(/«[^»]*»/g, M));
      expect(printed({ note }, { secretNames: false }).note).to.equal(note);
    });
  }
});
