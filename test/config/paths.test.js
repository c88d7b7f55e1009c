import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { defineType, JSONCoder, Secret, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { folderWith } from '../support/index.js';
import { needs } from '../support/system.js';

describe('t.path', () => {
  // Loads `conf/app.jsonex` of a new folder. `at` gives the absolute path of a name beside that file.
  function load(text, type, optionsOf = () => ({}), others = {}) {
    const folder = realpathSync(folderWith({ 'conf/app.jsonex': text, ...others }));
    const at = (name) => join(folder, 'conf', name);
    const onWarning = ({ message }) => expect.fail(message);
    const config = loadConfig({ files: [at('app.jsonex')], type, onWarning, ...optionsOf(at) });
    return { config, value: config.value, at };
  }
  const One = t.object({ p: t.path });

  it('is a plain string outside config', () => {
    expect(JSONCoder.decode('p: ~/a', One)).to.eql({ p: '~/a' });
  });

  it('takes a path with a drive letter before a URL does', () => {
    const type = t.array(t.union(URL, t.path));
    const texts = ['C:\\a', 'c:/a', 'https://a.example/'];
    expect(JSONCoder.decode(JSON.stringify(texts), type)).to.eql([
      'C:\\a',
      'c:/a',
      new URL(texts[2]),
    ]);
  });

  it('is relative to the file that set it, in every shape', () => {
    const type = t.object({
      base: t.path,
      list: t.array(t.path),
      set: t.set(t.path),
      record: t.record(t.path),
      map: t.map(t.path),
      optional: t.optional(t.path),
      nullable: t.array(t.nullable(t.path)),
      key: t.secret(t.path),
      number: t.path,
      empty: t.path,
      text: String,
    });
    const { value, config, at } = load(
      `$extends: ../base/b.jsonex, list { $append: [b] }, set: [s], record { r: ../r }, map { m: m }
      optional: ./o, nullable: [n, null], key: hidden.pem, number: 1.10, empty: "", text: a`,
      type,
      undefined,
      { 'base/b.jsonex': 'base: x, list: [a]' },
    );
    expect({ ...value, key: value.key.reveal() }).to.eql({
      base: at('../base/x'),
      list: [at('../base/a'), at('b')],
      set: new Set([at('s')]),
      record: { r: at('../r') },
      map: new Map([['m', at('m')]]),
      optional: at('o'),
      nullable: [at('n'), null],
      key: at('hidden.pem'),
      number: at('1.10'),
      empty: '',
      text: 'a',
    });
    expect(`${config} ${JSON.stringify(config.explain('key'))}`).not.to.include('hidden');
  });

  it('is relative to the working directory for a variable, a flag and an override', () => {
    const others = { 'conf/.env': 'APP_P=x', 'conf/mounted': 'x\n' };
    for (const optionsOf of [
      () => ({ env: { prefix: 'APP_', source: { APP_P: 'x' } } }),
      (at) => ({ env: { prefix: 'APP_', source: {}, files: [at('.env')] } }),
      (at) => ({
        env: { prefix: 'APP_', source: { APP_P_FILE: at('mounted') }, fileSuffix: '_FILE' },
      }),
      () => ({ argv: ['--p', 'x'] }),
      () => ({ overrides: { p: 'x' } }),
      () => ({ overrides: { p: pathToFileURL('x') } }),
    ]) {
      expect(load('p: a', One, optionsOf, others).value.p).to.equal(resolve('x'));
    }
  });

  it('makes untouched defaults absolute, and leaves a shared default as it is', () => {
    const SHARED = ['l'];
    class Log {
      file = 'log';
      level = 1;
    }
    class App {
      dir = 'data';
      none = '';
      list = SHARED;
      record = { r: '~/r' };
      key = new Secret('key');
      log = new Log();
      logs = [];
      note = '';
    }
    defineType(Log, { fields: { file: t.path } });
    defineType(App, {
      fields: {
        dir: t.path,
        none: t.path,
        list: t.array(t.path),
        record: t.record(t.path),
        key: t.secret(t.path),
        logs: t.array(Log),
      },
    });
    const { value, config } = load('logs: [{level: 2}], note: "in ${dir}"', App);
    expect(value).to.deep.include({
      dir: resolve('data'),
      none: '',
      list: [resolve('l')],
      record: { r: join(homedir(), 'r') },
      note: `in ${resolve('data')}`,
    });
    expect(value.key.reveal()).to.equal(resolve('key'));
    expect([value.log.file, value.logs[0].file]).to.eql([resolve('log'), resolve('log')]);
    expect(SHARED).to.eql(['l']);
    expect(config.explain('dir')).to.eql({
      value: resolve('data'),
      origin: { default: true },
      overridden: [],
    });
  });

  it('makes the defaults in every kind of collection absolute', () => {
    class App {
      set = new Set(['a']);
      map = new Map([['k', 'a']]);
      pair = [1, 'a'];
      list = ['', 'a'];
      more = ['a'];
    }
    const list = t.array(t.path);
    const [set, map, pair] = [t.set(t.path), t.map(t.path), t.tuple(Number, t.path)];
    defineType(App, { fields: { set, map, pair, list, more: list } });
    const { value, at } = load('more { $append: [b] }', App);
    const a = resolve('a');
    expect({ ...value }).to.eql({
      set: new Set([a]),
      map: new Map([['k', a]]),
      pair: [1, a],
      list: ['', a],
      more: [a, at('b')],
    });
  });

  it('is absolute as the single item of a list', () => {
    const type = t.object({ p: t.array(t.path) });
    const { value, at } = load('p: a', type, () => ({ option: { singleAsList: true } }));
    expect(value.p).to.eql([at('a')]);
  });

  it('refuses a file: URL that is no path', () => {
    expect(() => load('p: "file:///a%2Fb"', One)).to.throw(/1:4: p: this file: URL names no path/);
  });

  it('takes only a leading ~ for the home folder', () => {
    const { value, at } = load('p: ["~", "~/a", "~a", "a/~"]', t.object({ p: t.array(t.path) }));
    expect(value.p).to.eql([homedir(), join(homedir(), 'a'), at('~a'), at('a/~')]);
  });

  it('is absolute in a placeholder, and after its own placeholders', () => {
    const type = t.object({ a: String, b: t.path, c: t.path, d: t.array(t.path), e: t.path });
    const { value, at } = load(
      'a: "file:${b}", b: "${c}/b", c: "${C:-c}", d: "${D}", e: "$${x}"',
      type,
      () => ({ env: { source: { D: 'x, ~' } } }),
    );
    expect(value).to.eql({
      a: `file:${at('c/b')}`,
      b: at('c/b'),
      c: at('c'),
      d: [at('x'), homedir()],
      e: at('${x}'),
    });
    const plain = load('p: "${x}"', One, () => ({ placeholders: false }));
    expect(plain.value.p).to.equal(plain.at('${x}'));
  });

  it('leaves the other alternatives of a union alone', () => {
    const item = t.union(URL, Boolean, t.path, t.literal('stdout'), t.array(t.path));
    const { value, at } = load(
      'p: ["https://a.example/", false, on, stdout, [b]]',
      t.object({ p: t.array(item) }),
    );
    expect(value.p).to.eql([new URL('https://a.example/'), false, at('on'), 'stdout', [at('b')]]);
  });

  needs('symbolic links', 'POSIX paths').it('follows a linked folder before ..', () => {
    const folder = realpathSync(folderWith({ 'real/conf/app.jsonex': 'p: ../data' }));
    mkdirSync(join(folder, 'run'));
    symlinkSync(join(folder, 'real/conf'), join(folder, 'run/conf'), 'junction');
    const { value } = loadConfig({ files: [join(folder, 'run/conf/app.jsonex')], type: One });
    expect(value.p).to.equal(join(folder, 'real/data'));
  });

  it('is explained with its line, and with what it overrode as written', () => {
    const { config, at } = load('$extends: b.jsonex\np: a', One, undefined, {
      'conf/b.jsonex': 'p: b',
    });
    expect(config.explain('p')).to.eql({
      value: at('a'),
      origin: { file: at('app.jsonex'), line: 2, column: 4 },
      overridden: [{ value: 'b', origin: { file: at('b.jsonex'), line: 1, column: 4 } }],
    });
  });
});
