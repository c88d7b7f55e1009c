import { execFile } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { coder, defineType, Secret, t } from 'jsonex';
import { loadConfig, loadConfigAsync, saveConfig, saveConfigAsync } from 'jsonex/config';
import * as v from 'valibot';
import { parse as parseYaml } from 'yaml';
import { z } from 'zod';
import { encodings, failure, folderWith, ROOT } from '../support/index.js';
import { needs } from '../support/system.js';
import { setUp } from './saving-support.js';
import { local } from './support.js';

class Server {
  name = '';
  port = 80;
  password = '';
  pin = '';
}
defineType(Server, { fields: { pin: { encode: false } } });

class App {
  id = 'a1';
  maxPool = 1;
  timeout = 0;
  since = new Date(0);
  url = '';
  key = new Secret('');
  hash = '';
  servers = [];
}
defineType(App, {
  fields: {
    id: { decode: false },
    maxPool: { name: 'max_pool', aliases: ['pool'] },
    timeout: t.duration,
    hash: { encode: false },
    servers: t.array(Server),
  },
});

describe('saveConfig', () => {
  class Db {
    host = '';
    port = 0;
    password = '';
  }
  const kinds = {
    'no type': {},
    'a class': {
      type: class {
        db = new Db();
        debug = false;
      },
    },
    't.object': {
      type: t.object({
        db: t.object({ host: String, port: Number, password: String }),
        debug: Boolean,
      }),
    },
    zod: {
      schema: z.object({
        db: z.object({ host: z.string(), port: z.number(), password: z.string() }),
        debug: z.boolean(),
        level: z.number().default(3),
      }),
    },
    valibot: {
      schema: v.object({
        db: v.object({ host: v.string(), port: v.number(), password: v.string() }),
        debug: v.boolean(),
        level: v.optional(v.number(), 3),
      }),
    },
  };
  for (const [name, kind] of Object.entries(kinds)) {
    it(`writes only the edit of a form, with ${name}`, () => {
      const text = '# Mine\ndb {\n  host: ${HOST}  # here\n  port: 0x10\n}\n';
      const variables = { HOST: 'h', APP_DB__PASSWORD: 'hunter2' };
      const config = setUp(text, { ...kind, base: 'debug: true', variables });
      expect(config.submit(() => {})).to.equal(text);
      expect(config.save(config.load().value)).to.equal(text);
      expect(config.submit((form) => (form.db.port = 17))).to.equal(text.replace('0x10', '17'));
      expect(config.warnings).to.eql([]);
      if (name !== 'no type') config.refuses({ db: { port: 'many' } }, undefined, 'db.port');
    });
  }

  it('writes values as the program has them, under the written names', () => {
    const changes = { maxPool: 4, since: new Date(1000), key: new Secret('k${1}'), hash: 'h' };
    const config = setUp(undefined, { type: App });
    expect(config.save(changes)).to.equal(
      'max_pool: 4\nsince: "1970-01-01T00:00:01.000Z"\nkey: "k$${1}"\nhash: "h"\n',
    );
    expect(config.load().value.key.reveal()).to.equal('k${1}');
    const server = Object.assign(new Server(), { name: 'a', password: 'p', pin: '1' });
    config.save({ servers: [server] });
    expect(config.load().value.servers).to.eql([server]);
  });

  it('shows no Secret that it is given', () => {
    const port = new Secret('hunter2');
    const { message } = setUp('', { type: t.object({ port: Number }) }).refuses(
      { port },
      'TYPE',
      'port',
    );
    const { options, file } = setUp('');
    expect(message + saveConfig(options, file, { port })).to.not.include('hunter2');
  });

  it('keeps a Date a Date where no type is declared', () => {
    for (const kind of [{}, { schema: z.object({ at: z.date() }) }]) {
      const config = setUp('', kind);
      const text = config.save({ at: new Date(5) });
      expect(config.save({ at: new Date(5) })).to.equal(text);
      config.submit((form) => (form.at = new Date(9).toISOString()));
      expect(config.load().value).to.eql({ at: new Date(9) });
    }
  });

  it("writes a field through its coder, and an unwrapped field's keys with their prefix", () => {
    class Outer {
      db = new Db();
      tags = new Set();
      limits = new Map();
    }
    const joined = coder(Set, {
      as: String,
      encode: (set) => [...set].join('+'),
      decode: (text) => new Set(text.split('+')),
    });
    defineType(Outer, { fields: { db: { unwrap: 'db_' }, tags: { coder: joined } } });
    const config = setUp('', { type: Outer });
    expect(config.save({ db: { port: 2 }, tags: new Set(['a', 'b']) })).to.equal(
      'db_port: 2\ntags: "a+b"\n',
    );
    config.save({ db: Object.assign(new Db(), { port: 3 }), limits: new Map([['a', 1]]) });
    expect(config.load().value).to.deep.include({ limits: new Map([['a', 1]]) });
    expect(config.read()).to.include('db_port: 3').and.not.include('host');
  });

  it('keeps the spelling of a value that is unchanged, even if a variable hides it', () => {
    expect(setUp('timeout: 30s', { type: App }).save({ timeout: 30_000 })).to.equal('timeout: 30s');
    const hidden = setUp('timeout: 30s', { type: App, variables: { APP_TIMEOUT: '1m' } });
    expect(hidden.save({ timeout: 30_000 })).to.equal('timeout: 30s');
    expect(hidden.warnings).to.have.length(1);
    expect(hidden.save({ timeout: '45s', max_pool: '7' })).to.equal('timeout: "45s"\nmax_pool: 7');
  });

  it("takes the output of a schema's transform as unchanged", () => {
    const schema = z.object({
      wait: z.string().transform((text) => parseInt(text) * 1000),
      n: z.number(),
    });
    expect(setUp('wait: 3s, n: 1', { schema }).submit((form) => form.n++)).to.equal(
      'wait: 3s, n: 2',
    );
  });

  it('edits a key where the file spells it, and deletes every spelling', () => {
    expect(setUp('pool: 2 # old', { type: App }).save({ max_pool: 3 })).to.equal('pool: 3 # old');
    const both = setUp('max_pool: 2\npool: 9\nurl: u\n', { type: App });
    expect(both.save({ pool: 3 })).to.equal('max_pool: 3\npool: 9\nurl: u\n');
    expect(both.save({ maxPool: { $delete: true } })).to.equal('url: u\n');
    const cased = setUp('URL: a', { type: App, option: { ignoreCase: true } });
    expect(cased.save({ url: 'b' })).to.equal('URL: b');
  });

  it('takes a dotted or numeric key as one key, as a load does', () => {
    const config = setUp('{"editor.size": 1}', { name: 'user.json' });
    config.save({ 'editor.size': 2, codes: { 0: 'a', '-': 'b' } });
    expect(JSON.parse(config.read())).to.eql({ 'editor.size': 2, codes: { 0: 'a', '-': 'b' } });
  });

  it('deletes a key from the file alone', () => {
    const config = setUp('a: 2\nb: 3\n', { base: 'a: 1, c: 1' });
    const gone = { $delete: true };
    expect(config.save({ a: gone, c: gone, d: { e: gone } })).to.equal('b: 3\n');
    expect(config.load().value).to.eql({ a: 1, b: 3, c: 1 });
    expect(config.save({ b: gone, d: { $append: [] } })).to.equal('d: []\n');
  });

  it('keeps to the dialect, the line ends and the encoding', () => {
    const changes = { a: 'x', b: { c: 1 } };
    expect(JSON.parse(setUp(undefined, { name: 'new.json' }).save(changes))).to.eql(changes);
    expect(setUp("{\r\n\ta: 'y', // why\r\n}\r\n", { name: 'a.json5' }).save(changes)).to.equal(
      "{\r\n\ta: 'x', // why\r\n\tb: {\r\n\t\tc: 1,\r\n\t},\r\n}\r\n",
    );
    const after = Object.values(encodings('a: "é2"\n'));
    Object.values(encodings('a: "é"\n')).forEach((bytes, index) => {
      const config = setUp(bytes);
      config.save({ a: 'é2' });
      expect(readFileSync(config.file)).to.eql(Buffer.from(after[index]));
    });
  });

  it('saves what mends an invalid config, and nothing that leaves it invalid', () => {
    const config = setUp(undefined, { type: t.object({ a: Number, token: String }) });
    config.refuses({ a: 1 }, 'REQUIRED', 'token');
    expect(config.save({ a: 1, token: 't' })).to.equal('a: 1\ntoken: "t"\n');
    expect(setUp('a: ${NOPE}').save({ a: 1 })).to.equal('a: 1');
    setUp('a: [').refuses({ a: 1 }, 'SYNTAX');
  });

  describe('takes changes as data', () => {
    it('and reads no placeholder in a text with ${', () => {
      const changes = { a: '${HOME}', b: ['$${x} ${'], c: { '${k}': '$' } };
      for (const placeholders of [true, false]) {
        const config = setUp('', { placeholders });
        const text = config.save(changes);
        expect(config.load().value).to.eql(changes);
        expect(config.save(changes)).to.equal(text);
      }
    });

    it('and refuses the marks that reach elsewhere', () => {
      const config = setUp('password: p');
      config.refuses({ $extends: 'base' }, 'USAGE', '$extends cannot be saved');
      config.refuses({ $schema: 'base' }, 'USAGE', '$schema');
      config.refuses({ a: [{ $ref: '#/password' }] }, 'USAGE', '$ref');
      config.refuses({ $replace: {} }, 'USAGE', 'needs a key');
      config.refuses([], 'USAGE', 'must be an object');
      const json = setUp('', { type: t.object({ a: t.json }) });
      json.save({ a: { $ref: 'x' } });
      expect(json.load().value).to.eql({ a: { $ref: 'x' } });
    });

    it('and refuses a change to a field with decode: false', () => {
      const config = setUp('', {
        type: t.object({ app: App, more: t.optional(t.array(App)) }),
        base: 'app {}',
      });
      config.refuses({ app: { id: 'b' } }, 'TYPE', 'app.id: this field cannot be saved');
      config.refuses({ more: [{ id: 'b' }] }, 'TYPE', 'more.0.id');
      expect(config.save({ app: { id: 'a1' }, more: [{ id: 'a1' }] })).to.not.include('id');
    });

    it('also in an unknown key, and in __proto__', () => {
      const config = setUp('', { type: App });
      config.save({ ulr: 'x' });
      expect(config.warnings).to.eql([
        'user.jsonex:1:1: ulr: unknown property; did you mean "url"?',
      ]);
      setUp('', { type: App, option: { strict: true } }).refuses({ ulr: 'x' }, 'UNKNOWN_PROPERTY');
      for (const type of [undefined, App]) {
        const plain = setUp('', { type });
        plain.save(JSON.parse('{"__proto__": {"admin": true}}'));
        expect([{}.admin, plain.load().value.admin]).to.eql([undefined, undefined]);
      }
    });
  });

  describe('with masks', () => {
    const text = 'url: "pg://u:${PW}@h/db"\nkey: k\nhash: h\n';
    const variables = { PW: 'hunter2' };

    it('changes nothing for a mask that comes back', () => {
      const config = setUp(text, { type: App, variables });
      expect(config.submit((form) => form.max_pool++)).to.equal(`${text}max_pool: 2\n`);
      expect(setUp('').save({ token: '[Masked]' })).to.equal('');
      const url = setUp('at: "pg://u:pw@h/db"', { type: t.object({ at: URL }) });
      expect(url.submit(() => {})).to.equal('at: "pg://u:pw@h/db"');
    });

    it("refuses a URL that is edited around a mask or a variable's password", () => {
      const config = setUp(text, { type: App, variables });
      config.refuses({ url: 'pg://u:[Masked]@other/db' }, 'TYPE', 'url: this has a mask in it');
      const { message } = config.refuses({ url: 'pg://u:hunter2@other/db' }, 'TYPE', 'would copy');
      expect(message).to.not.include('hunter2');
      expect(config.save({ url: 'pg://u:new@h/db' })).to.include('pg://u:new@h/db');
    });

    const lines = [
      '{name: a, password: "${PW}", pin: "1"} # A',
      '{name: b, password: pb} # B',
      '{name: c, password: pc} # C',
    ];
    const listOf = (...items) => `servers: [\n${items.map((each) => `  ${each}\n`).join('')}]\n`;
    const servers = () => setUp(listOf(...lines), { type: App, variables });

    it('keeps each secret with its item', () => {
      const [a, b, c] = lines;
      expect(servers().submit((form) => form.servers.splice(1, 1))).to.equal(listOf(a, c));
      expect(servers().submit((form) => (form.servers[0].name = 'z'))).to.equal(
        listOf(a.replace('name: a', 'name: z'), b, c),
      );
      const config = servers();
      config.submit((form) => {
        form.servers.reverse().forEach((server, index) => (server.port = index));
        form.servers.splice(1, 0, { name: 'n', password: 'pn' });
      });
      expect(config.load().value.servers.map((each) => Object.values(each).join())).to.eql([
        'c,0,pc,',
        'n,80,pn,',
        'b,1,pb,',
        'a,2,hunter2,1',
      ]);
      expect(config.read()).to.not.include('hunter2');
    });

    it('refuses a mask whose item cannot be told', () => {
      servers().refuses(
        { servers: [{ name: 'x', password: '[Masked]' }] },
        'TYPE',
        'servers.0.password',
      );
      const twins = setUp('a: [{token: x1}, {token: x2}]');
      twins.refuses({ a: [{ token: '[Masked]' }] }, 'TYPE', 'mask');
    });

    it("leaves a variable's value in an item to the variable", () => {
      const config = setUp('servers: [{name: a}]', {
        type: App,
        variables: { APP_SERVERS__0__PASSWORD: 'p' },
      });
      expect(config.submit((form) => (form.servers[0].port = 1))).to.equal(
        'servers: [{name: a, port: 1}]',
      );
      expect(config.warnings).to.eql([]);
    });
  });

  describe('over other layers', () => {
    it('appends to the list of a lower file, and else writes the list whole', () => {
      const config = setUp('', { base: 'a: [x, y]' });
      expect(config.save({ a: ['x', 'y', 'z'] }))
        .to.include('$append')
        .and.not.include('x');
      expect(config.save({ a: { $append: ['w'] } })).to.not.include('x');
      expect(config.load().value.a).to.eql(['x', 'y', 'z', 'w']);
      expect(config.save({ a: ['y'] })).to.not.include('$append');
      expect(config.load().value.a).to.eql(['y']);
    });

    it('copies no variable, placeholder or secret into a list', () => {
      const variables = { APP_A: '[x, y]', X: 'x' };
      setUp('a: [q]', { variables }).refuses({ a: ['x', 'z'] }, 'TYPE', 'from the variable APP_A');
      setUp('', { base: 'b: ["${X}", y]', variables }).refuses(
        { b: ['x'] },
        'TYPE',
        'a placeholder in',
      );
      const base = 'servers: [{name: a, pin: "1"}]';
      setUp('', { base, type: App }).refuses({ servers: [{ name: 'b' }] }, 'TYPE', 'servers.0.pin');
    });

    it("edits an item of a class's default list", () => {
      class Fleet {
        servers = [new Server()];
      }
      const config = setUp('', { type: Fleet });
      config.submit((form) => (form.servers[0].port = 1));
      expect(config.load().value.servers).to.eql([Object.assign(new Server(), { port: 1 })]);
    });

    it("appends to a class's default inside $replace", () => {
      class Group {
        tags = ['d'];
      }
      const config = setUp('group {$replace: {}}', { type: t.object({ group: Group }) });
      config.save({ group: { tags: { $append: ['a'] } } });
      expect(config.load().value.group.tags).to.eql(['d', 'a']);
    });

    it('leaves the items that a higher layer appends to that layer', () => {
      const config = setUp('a: [x]', { top: 'a {$append: [t]}' });
      expect(config.submit((form) => form.a.unshift('w'))).to.equal('a: ["w", x]');
      expect(config.warnings).to.eql([]);
    });

    it('appends only new items under mergeArray', () => {
      const config = setUp('', { base: 'a: [x]', option: { mergeArray: true } });
      config.submit((form) => form.a.push('y'));
      config.save({ a: ['z'] });
      expect(config.load().value.a).to.eql(['x', 'y', 'z']);
      config.refuses({ a: ['x', 'z'] }, 'TYPE', '$replace');
      config.save({ a: { $replace: ['z'] } });
      expect(config.load().value.a).to.eql(['z']);
    });

    it('writes the key and the edit of an item that merges by key', () => {
      const base = 'servers: [{name: a, password: pa}, {name: b}]';
      const config = setUp('{}', {
        base,
        name: 'user.json',
        type: App,
        option: { mergeArray: { key: 'name' } },
      });
      const saved = (text) => JSON.parse(text).servers;
      expect(saved(config.submit((form) => form.servers[0].port++))).to.eql([
        { name: 'a', port: 81 },
      ]);
      expect(saved(config.save({ servers: [{ name: 'c' }, { name: 'a', port: 2 }] }))).to.eql([
        { name: 'a', port: 2 },
        { name: 'c' },
      ]);
      expect(saved(config.save({ servers: [{ name: 'a', $delete: true }] }))).to.eql([
        { name: 'c' },
      ]);
    });

    it("works inside the file's directives, and brings back nothing that the file has cleared", () => {
      const base = 'db {a: 1, b: 2}';
      expect(setUp('db {$replace: {a: 5}}', { base }).save({ db: { a: 6 } })).to.equal(
        'db {$replace: {a: 6}}',
      );
      for (const [text, db] of [
        ['db: null', { a: 1 }],
        ['db {$delete: true}', { a: 1 }],
        ['db {c: 1}', { $replace: { a: 1 } }],
      ]) {
        const config = setUp(text, { base });
        config.save({ db });
        expect(config.load().value).to.eql({ db: { a: 1 } });
      }
    });

    it('replaces another alternative of a union, and a t.json value', () => {
      const store = t.union(
        t.object({ kind: t.literal('disk'), path: String, size: Number }),
        t.object({ kind: t.literal('s3'), size: Number }),
      );
      const config = setUp('store {path: p}\nraw {a: 1, b: 2}', {
        base: 'store {kind: disk, size: 1}',
        type: t.object({ store, raw: t.json }),
      });
      const changes = { store: { kind: 's3', size: 1 }, raw: { a: 1, c: [3] } };
      config.save(changes);
      expect(config.load().value).to.eql(changes);
    });

    it('edits a class that is written as a list', () => {
      class Point {
        x = 0;
        y = 0;
      }
      defineType(Point, { asArray: true });
      const config = setUp('at: [1, 2]', { type: t.object({ at: Point }) });
      expect(config.submit((form) => (form.at[1] = 3))).to.equal('at: [1, 3]');
      config.save({ at: { x: 4 } });
      expect({ ...config.load().value.at }).to.eql({ x: 4, y: 3 });
    });

    it('refuses to edit inside an object that a placeholder gives', () => {
      setUp('a {b: 1}\nc: ${a}').refuses(
        { c: { b: 2 } },
        'TYPE',
        'c: the file takes all of this from a placeholder',
      );
    });

    it('names the layer that hides a saved value', () => {
      const more = {
        top: 'a: 0\ne: null',
        variables: { APP_B: '0' },
        argv: ['--c=0'],
        overrides: { d: [0] },
      };
      const config = setUp('a: 5\nb: 5\nc: 5\n', more);
      const { warnings } = saveConfig(config.options, config.file, {
        a: 1,
        b: 1,
        c: 1,
        d: [1],
        e: { f: 1 },
        g: 1,
      });
      expect(warnings.map(({ reason }) => local(reason))).to.eql(
        ['top:1', 'the variable APP_B', 'the flag --c', 'the option overrides', 'top:2'].map(
          (layer) => `saved, but ${layer} overrides it`,
        ),
      );
      expect(config.warnings).to.have.length(5);
      expect(config.warnings[0]).to.match(/^user.jsonex:1:4: a: saved/);
    });
  });

  describe('writes to a file', () => {
    it('that another file extends, or that extends another', () => {
      const folder = folderWith({ 'a.jsonex': '$extends: b.jsonex\nx: 1\n', 'b.jsonex': 'y: 1\n' });
      const [a, b] = ['a.jsonex', 'b.jsonex'].map((name) => join(folder, name));
      saveConfig({ files: [a] }, a, { x: 2, y: 1 });
      expect(saveConfig({ files: [a] }, pathToFileURL(b), { y: 3 }).value).to.eql({ x: 2, y: 3 });
      expect(readFileSync(a, 'utf8')).to.equal('$extends: b.jsonex\nx: 2\n');
    });

    it('that is new in a dir, even if the dir is new too', () => {
      const dir = join(folderWith(), 'deep', 'config');
      const options = { dir, profile: 'test', type: t.object({ a: Number }) };
      failure(() => saveConfig(options, join(dir, 'test.json'), { a: 'x' }), 'TYPE');
      expect(existsSync(dir)).to.equal(false);
      saveConfig(options, join(dir, 'test.json'), { a: 1 });
      saveConfig(options, join(dir, 'local.jsonex'), { a: 2 });
      expect(loadConfig(options).value).to.eql({ a: 2 });
      failure(() => saveConfig(options, join(dir, 'other.json'), { a: 3 }), 'USAGE', 'no layer');
      failure(() => saveConfig(options, join(dir, 'local.json'), { a: 3 }), 'FILE', 'keep one');
      expect(readdirSync(dir)).to.eql(['local.jsonex', 'test.json']);
    });

    needs('symbolic links').it('behind a symbolic link, which may lead to no file yet', () => {
      const config = setUp(undefined);
      const real = join(config.folder, 'dotfiles', 'real.jsonex');
      symlinkSync(join('dotfiles', 'real.jsonex'), config.file);
      config.save({ a: 1 });
      saveConfig(config.options, real, { b: 2 });
      expect([lstatSync(config.file).isSymbolicLink(), config.read()]).to.eql([
        true,
        'a: 1\nb: 2\n',
      ]);
    });

    needs('POSIX permissions').it(
      'that only its owner can read, if it is new and holds a secret',
      () => {
        const umask = process.umask(0o022);
        const modeOf = (changes, text) => {
          const config = setUp(text, { base: 'token: t' });
          saveConfig(config.options, config.file, changes);
          return statSync(config.file).mode & 0o777;
        };
        try {
          for (const changes of [
            { password: 'p' },
            { a: new Secret('s') },
            { a: ['pg://u:p@h'] },
          ]) {
            expect(modeOf(changes)).to.equal(0o600);
          }
          expect([modeOf({ a: 1 }), modeOf({ password: 'p' }, '')]).to.eql([0o644, 0o644]);
        } finally {
          process.umask(umask);
        }
      },
    );

    it('but not in another format', () => {
      const parsers = { '.yaml': parseYaml };
      setUp('a: 1', { name: 'a.yaml', parsers }).refuses(
        { a: 2 },
        'USAGE',
        'a .yaml file cannot be edited',
      );
      setUp(undefined, { name: 'a.toml' }).refuses({ a: 2 }, 'USAGE', '.toml');
    });

    it('that other processes and threads save to', async () => {
      const config = setUp(undefined);
      const program = `import { Worker } from 'node:worker_threads';
        const work = \`import('jsonex/config').then(({ saveConfig }) => {
          const [file, name] = require('node:worker_threads').workerData;
          for (let i = 0; i < 5; i++) saveConfig({ files: [file] }, file, { [name + i]: i });
        })\`;
        const [file, name] = process.argv.slice(1);
        for (const n of 'xy') new Worker(work, { eval: true, execArgv: [], workerData: [file, name + n] });`;
      const run = (name) =>
        promisify(execFile)(
          process.execPath,
          ['--input-type=module', '-e', program, config.file, name],
          { cwd: ROOT },
        );
      await Promise.all(['a', 'b'].map(run));
      expect(Object.keys(config.load().value)).to.have.length(20);
    });
  });
});

describe('saveConfigAsync', () => {
  it('waits for resolvers and schemas, and saves in the order of the calls', async () => {
    let calls = 0;
    const vault = async () => (calls++, 'hunter2');
    const schema = z.looseObject({ n: z.number().refine(async (n) => n < 10) });
    const { options, file, read } = setUp('token: ${vault:x}\nn: 0\n', {
      resolvers: { vault },
      schema,
    });
    const saves = [1, 2, 99, 3].map((n) =>
      saveConfigAsync(options, file, { n, [`k${n}`]: n, token: 'hunter2' }),
    );
    const results = await Promise.allSettled(saves);
    expect(results.map(({ value, reason }) => value?.value.n ?? reason.code)).to.eql([
      1,
      2,
      'VALIDATION',
      3,
    ]);
    expect([read(), calls]).to.eql(['token: ${vault:x}\nn: 3\nk1: 1\nk2: 2\nk3: 3\n', 4]);
    failure(() => saveConfig(options, file, { n: 4 }), 'USAGE', 'Async');
  });

  it('starts again if the file changes while it waits', async () => {
    const config = setUp('a: 1\n', { base: 'token: ${vault:x}' });
    const vault = async () => {
      await null;
      saveConfig({ files: [config.file] }, config.file, { b: 1 });
      return 's';
    };
    const options = { ...config.options, resolvers: { vault } };
    await saveConfigAsync(options, config.file, { a: 2 });
    expect((await loadConfigAsync(options)).value).to.eql({ a: 2, b: 1, token: 's' });
  });

  it('writes nothing once it is cancelled', async () => {
    const controller = new AbortController();
    const vault = () => new Promise(() => controller.abort(new Error('stop')));
    const { options, file, read } = setUp('a: ${vault:x}', {
      resolvers: { vault },
      signal: controller.signal,
    });
    const error = await saveConfigAsync(options, file, { b: 1 }).catch((thrown) => thrown);
    expect([error.message, read()]).to.eql(['stop', 'a: ${vault:x}']);
  });
});
