import { inspect } from 'node:util';
import { expect } from 'chai';
import { t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { DateTime } from 'luxon';
import YAML from 'yaml';
import { failure, folderWith } from '../support/index.js';
import { needs } from '../support/system.js';
import { load, local } from './support.js';

const S = 'hunter2';
const M = '[Masked]';

describe("another parser's values", () => {
  const parsers = { '.yaml': (text) => YAML.parse(text, { version: '1.1' }) };
  const type = t.object({ id: String });
  const read = (text) =>
    loadConfig({ dir: folderWith({ 'default.yaml': text }), parsers, type, onWarning() {} });

  it('are doubted where a string is declared', () => {
    expect(local(read('id: 007123').warnings[0].message)).to.match(
      /^default.yaml: id: .* may have lost digits/,
    );
    expect(read('id: "007123"').warnings).to.eql([]);
    const { message } = failure(() => read('id: 2020-01-31'), 'TYPE');
    expect(local(message)).to.equal(
      'default.yaml: id: expected a string, but the parser made a Date of it, whose spelling is lost; quote the value',
    );
    expect(load([], { type, overrides: { id: new URL('https://h/') } }).value.id).to.equal(
      'https://h/',
    );
  });
});

describe('overrides', () => {
  it('take no promise', () => {
    failure(
      () => load([], { overrides: { db: { password: Promise.resolve(S) } } }),
      'USAGE',
      'db.password: a promise is no config value',
    );
  });
});

describe('a secret', () => {
  const pem = `-----BEGIN RSA PRIVATE KEY-----\n${S}\n-----END RSA PRIVATE KEY-----`;

  it('is known by more names and looks', () => {
    const hidden = {
      SSL_KEY: S,
      STRIPE_KEY: S,
      ENCRYPTION_SECONDARY_KEY: S,
      cosmosPrimaryKey: S,
      pem,
      OAUTH_TOKEN_URL: `https://h/?k=${S}`,
      // 0.2.0 masked this name, and a later release shows nothing that was hidden.
      OIDC_TOKEN_URI: 'https://idp/token',
    };
    const shown = {
      sortKey: 'id',
      publicKey: 'a',
      primaryKey: 'id',
      monkey: 'a',
      repo: 'ssh://git@h/a',
      cert: '-----BEGIN CERTIFICATE-----',
    };
    const parts = {
      git: `https://${S}@h/a`,
      basic: `https://${S}:x-oauth-basic@h`,
      azure: `AccountName=a;AccountKey=${S}==;Port=1`,
    };
    const config = load([JSON.stringify({ ...hidden, ...shown, ...parts })]);
    expect(config.toJSON()).to.eql({
      ...Object.fromEntries(Object.keys(hidden).map((key) => [key, M])),
      ...shown,
      git: `https://${M}@h/a`,
      basic: `https://${M}:${M}@h`,
      azure: `AccountName=a;AccountKey=${M};Port=1`,
    });
    expect(inspect(config.explain(''), { depth: null })).not.to.include(S);
    expect(
      failure(() => load([JSON.stringify({ pem })], { type: t.record(Number) })).message,
    ).not.to.include(S);
  });

  it('keeps its name beside moreSecretNames', () => {
    expect(load(['password: a, pin: 1, b: 1'], { moreSecretNames: /^PIN$/ }).toJSON()).to.eql({
      password: M,
      pin: M,
      b: 1,
    });
  });
});

describe('a secret file', () => {
  needs('POSIX devices').it('that never ends is read only up to the limit', () => {
    const option = { maxInputLength: 1000 };
    failure(() => load(['a: ${file:/dev/zero}'], { option }), 'LIMIT', 'maxInputLength');
    failure(() => load([], { option, env: { files: ['/dev/zero'] } }), 'LIMIT', 'maxInputLength');
  });
});

describe('freeze', () => {
  it('freezes all that the config owns', () => {
    const logger = new (class Logger {
      lines = [];
    })();
    const HOSTS = [{ name: 'a' }];
    class App {
      db = { ports: [1] };
      limits = new Map([['a', { max: 1 }]]);
      tags = new Set([[1]]);
      at = DateTime.fromMillis(0);
      bytes = Buffer.of(1);
      hosts = HOSTS;
      logger = logger;
      self = this;
    }
    const config = load([], { type: App, freeze: true, overrides: { db: { name: 'a' } } });
    const { value } = config;
    const changes = [
      () => (value.db = 1),
      () => value.db.ports.push(2),
      () => value.limits.set('b', {}),
      () => value.limits.get('a').max++,
      () => value.tags.clear(),
      () => [...value.tags][0].pop(),
      () => (value.hosts[0].name = 'b'),
    ];
    for (const change of changes) expect(change, String(change)).to.throw(TypeError);
    expect([HOSTS, HOSTS[0], logger, logger.lines].filter(Object.isFrozen)).to.eql([]);
    expect([value.at.weekNumber, config.toJSON().db]).to.eql([1, { ports: [1], name: 'a' }]);
  });
});
