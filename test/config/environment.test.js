import { inspect } from 'node:util';
import { expect } from 'chai';
import { coder, defineType, JSONCoderOption, t } from 'jsonex';
import { failure } from '../support/index.js';
import { load, local } from './support.js';

class Db {
  maxPool = 1;
  url = '';
}
class App {
  debug = true;
  code = '';
  big = 0n;
  since = new Date(0);
  db = new Db();
  replica;
  hosts = ['a', 'b'];
  limits = new Map();
  name;
}
defineType(Db, { fields: { url: { env: 'DATABASE_URL' } } });
defineType(App, { fields: { limits: t.map(Number), name: { type: String, aliases: ['title'] } } });

const typed = (variables) => load([], { type: App, variables });
const untyped = (text, variables) => load([text], { variables }).value;

describe('the environment layer', () => {
  it('converts by the declared type', () => {
    const { value } = typed({
      APP_DEBUG: 'false',
      APP_CODE: '007',
      APP_BIG: '9',
      APP_SINCE: '2020-01-31',
      APP_DB__MAX_POOL: '08',
      APP_HOSTS: '007, 1.10',
      APP_LIMITS: 'cpu: 2',
      APP_TITLE: '[x',
      OTHER: '1',
    });
    expect(value).to.deep.include({
      debug: false,
      code: '007',
      big: 9n,
      since: new Date('2020-01-31'),
      hosts: ['007', '1.10'],
      limits: new Map([['cpu', 2]]),
      name: '[x',
    });
    expect(value.db.maxPool).to.equal(8);
    expect(typed({ APP_HOSTS: '', APP_CODE: '' }).value).to.deep.include({ hosts: [], code: '' });
  });

  it('converts by the value that it overrides', () => {
    const text = 'on: true, n: 1, s: "1", big: 9007199254740993, list: [1], map { a: 1 }';
    expect(
      untyped(text, {
        APP_ON: 'off',
        APP_N: '010',
        APP_S: '007',
        APP_BIG: '1',
        APP_LIST: '2',
        APP_MAP: '{b: 2}',
      }),
    ).to.eql({ on: false, n: 10, s: '007', big: 1n, list: [2], map: { a: 1, b: 2 } });
    const { issues } = failure(() => untyped(text, { APP_ON: '', APP_BIG: 'x', APP_MAP: '{b' }));
    expect(issues.map(({ env, code, path }) => [env, code, path])).to.eql([
      ['APP_BIG', 'TYPE', ['big']],
      ['APP_MAP', 'SYNTAX', ['map']],
      ['APP_ON', 'TYPE', ['on']],
    ]);
  });

  it('does not take a placeholder that it overrides for a string', () => {
    const variables = { APP_DEBUG: 'false', APP_CODE: '5' };
    expect(load(['code: x', 'debug: ${DEBUG:-true}, code: ${CODE}'], { variables }).value).to.eql({
      debug: false,
      code: '5',
    });
  });

  it('converts a new key only if nothing is lost', () => {
    const variables = {
      APP_A: 'false',
      APP_MAX_POOL: '5',
      APP_C: '007',
      APP_D: '1.10',
      APP_E: '[1]',
      APP_F: '[::1]:80',
      APP_G: '',
      APP_TOKEN: '5',
      APP_keepCase: 'x',
    };
    expect(untyped('', variables)).to.eql({
      a: false,
      maxPool: 5,
      c: '007',
      d: '1.10',
      e: [1],
      f: '[::1]:80',
      g: '',
      token: '5',
      keepCase: 'x',
    });
  });

  it('names the variable of a bad or empty value', () => {
    const error = failure(() => typed({ APP_DEBUG: '', APP_DB__MAX_POOL: 'many' }), 'TYPE');
    expect(error.message).to.equal(
      'APP_DEBUG: debug: expected a boolean, got ""; APP_DEBUG is empty, and env.ignoreEmpty would take it as not set\nAPP_DB__MAX_POOL: db.maxPool: expected a number, got "many"',
    );
    expect(error.env).to.equal('APP_DEBUG');
    expect(typed({ APP_DEBGU: '1' }).warnings[0].message).to.equal(
      'APP_DEBGU: debgu: unknown property; did you mean "debug"?',
    );
  });

  it('matches keys in any case style, unless two fit', () => {
    expect(
      untyped('max-pool: 1, read_only: true', { APP_MAX_POOL: '2', APP_READONLY: 'no' }),
    ).to.eql({ 'max-pool': 2, read_only: false });
    failure(
      () => untyped('maxPool: 1, max_pool: 1', { APP_MAX_POOL: '2' }),
      'PATH',
      'could mean "maxPool" or "max_pool"',
    );
    failure(() => untyped('', { APP_A____B: '2' }), 'PATH', 'empty key');
  });

  it('sets items of a list, follows directives, and lets inner keys win', () => {
    expect(typed({ APP_HOSTS__1: 'x', APP_HOSTS__2: 'y' }).value.hosts).to.eql(['a', 'x', 'y']);
    expect(typed({ APP_HOSTS: '{$append: [c]}' }).value.hosts).to.eql(['a', 'b', 'c']);
    expect(
      untyped('l: [{a: 1, b: 1}], m { a: 1 }', {
        APP_L__0__A: '2',
        APP_M: '{$delete: true}',
        APP_X__A: '2',
        APP_X: '{a: 1, b: 1}',
      }),
    ).to.eql({ l: [{ a: 2, b: 1 }], x: { a: 2, b: 1 } });
    const many = Object.fromEntries(
      Array.from({ length: 12 }, (_, i) => [`APP_HOSTS__${i}`, `h${i}`]),
    );
    expect(typed(many).value.hosts).to.eql(Object.values(many));
    failure(() => typed({ APP_HOSTS__5: 'x' }), 'PATH', 'APP_HOSTS__5: hosts: this is a list');
  });

  it('reads a variable that a field names, with or without a prefix', () => {
    const source = { DATABASE_URL: 'pg://', APP_DB__URL: 'loses', DEBUG: 'no', PATH: '/bin' };
    expect(typed(source).value.db.url).to.equal('pg://');
    expect(load([], { type: App, env: { source } }).value).to.deep.include({
      debug: true,
      db: Object.assign(new Db(), { url: 'pg://' }),
    });
    expect(load(['debug: true'], { env: { source, prefix: '' } }).value).to.eql({ debug: false });
  });

  it('gives a coder text, or JSONEX in brackets', () => {
    const option = new JSONCoderOption().addCoder(
      coder(Db, { encode: () => 'db', decode: (written) => written }),
    );
    expect(
      ['a: b', '{a: 1}'].map(
        (APP_DB) => load([], { type: App, option, variables: { APP_DB } }).value.db,
      ),
    ).to.eql(['a: b', { a: 1 }]);
  });
});

describe('placeholders', () => {
  it('resolve after merging, from the config and then the environment', () => {
    const { value } = load(
      [
        'url: http://${db.host}:${db.port}${BASE}, db { host: a, port: 1.10 }, HOME: cfg, h: ${HOME} ${env:HOME}, "x.y": 1, z: ${x.y}${/db/host}',
        'db { host: b }',
      ],
      { variables: { BASE: '/v1', HOME: 'env' } },
    );
    expect(value).to.include({ url: 'http://b:1.10/v1', h: 'cfg env', z: '1b' });
  });

  it('keep the type of what they wholly stand for', () => {
    const value = untyped(
      'a: ${n}, b: ${o}, c: ${b.l.0}, n: 1, o { l: [true] }, none: ${nil}, nil: null',
      {},
    );
    expect(value).to.deep.include({ a: 1, b: { l: [true] }, c: true, none: null });
    expect(value.b).not.to.equal(value.o);
    const { value: app } = load(
      ['replica: ${db}, name: ${version}, version: 1.10, hosts: ${HOSTS}, debug: ${DEBUG:-no}'],
      { type: App, variables: { HOSTS: 'x, 1.10' } },
    );
    expect(app).to.deep.include({
      replica: { maxPool: 1, url: '' },
      name: '1.10',
      hosts: ['x', '1.10'],
      debug: false,
    });
    expect(
      load(['s: x, n: 1', 's: ${V}, n: ${V}, port: ${PORT:-8080}'], { variables: { V: '5' } })
        .value,
    ).to.eql({ s: '5', n: 5, port: 8080 });
  });

  it('have defaults and an escape, and never expand the environment', () => {
    const text =
      'a: ${EMPTY:-${NONE:-x}y}, b: "$${a} $$ $${", c: ${RAW}, d: ${c}!, PORT: ${PORT}, e: "${NONE:-}", f: ${e:-${b}}';
    expect(untyped(text, { EMPTY: '', RAW: '${a}', PORT: '1', APP_G: '${a}' })).to.eql({
      a: 'xy',
      b: '${a} $$ ${',
      c: '${a}',
      d: '${a}!',
      PORT: 1,
      e: '',
      f: '${a} $$ ${',
      g: '${a}',
    });
    expect(load(['a: ${b}'], { placeholders: false }).value).to.eql({ a: '${b}' });
  });

  it('report every problem once, with its file and line', () => {
    const text =
      'debug: ${NOPE}\ncode: ${debug}\nname: "${db"\nreplica: x${db}\nbig: ${env:db}\nsince: never';
    const { issues } = failure(() => load([text], { type: App }), 'PLACEHOLDER');
    expect(issues.map(({ line }) => line).sort()).to.eql([1, 3, 4, 5, 6]);
    expect(local(issues[0].message)).to.match(
      /^0:1:8: debug: the placeholder "NOPE" names no config value and no environment variable/,
    );
    failure(
      () => untyped('a: ${constructor}, b: ${env:__proto__}, c: ${}', {}),
      'PLACEHOLDER',
      /"constructor"[^]*"__proto__"[^]*""/,
    );
    expect(
      inspect(failure(() => untyped('password: "ab${cd}ef"', {}), 'PLACEHOLDER')),
    ).not.to.include('"cd"');
  });

  it('print the chain of a cycle', () => {
    failure(
      () => untyped('a: ${b.c}, b { c: "x${d}" }, d: ${a}', {}),
      'PLACEHOLDER',
      'cycle: a -> b.c -> d -> a',
    );
    failure(() => untyped('a: ${a}', {}), 'PLACEHOLDER', 'cycle: a -> a');
    failure(() => untyped('o { x: ${o} }', {}), 'PLACEHOLDER', 'cycle: o -> o.x -> o');
    failure(() => untyped('a: ${o.x}, o { x: ${o} }', {}), 'PLACEHOLDER', 'cycle: o.x -> o');
  });
});
