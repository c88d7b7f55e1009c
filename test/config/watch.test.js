import { chmodSync, rmSync, writeFileSync, mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { watchConfig } from 'jsonex/config';
import { z } from 'zod';
import { folderWith, node, projectWith, writeFiles } from '../support/index.js';
import { needs } from '../support/system.js';
import { local } from './support.js';

describe('a watcher', () => {
  let watcher;
  afterEach(() => watcher.close());

  // Gives `after`, which makes a change and waits for the next call of a handler.
  function watch(files, optionsOf = () => ({})) {
    const dir = folderWith(files);
    const path = (name) => join(dir, name);
    const news = [];
    watcher = watchConfig(
      { dir, profile: 'production', onWarning() {}, ...optionsOf(path) },
      {
        interval: 5,
        onChange: ({ value }, changed) => news.push({ value, changed }),
        onError: ({ message }) => news.push(local(message)),
      },
    );
    const after = async (change) => {
      change();
      for (let looks = 0; news.length === 0 && looks < 2000; looks++) await sleep(5);
      return news.shift();
    };
    return {
      path,
      after,
      news,
      write: (name, text) => () => writeFileSync(path(name), text),
      remove: (name) => () => rmSync(path(name)),
    };
  }
  const LAYERS = {
    'default.jsonex': 'requireAuth: false',
    'production.jsonex': 'requireAuth: true',
  };

  it('keeps the last good config when a file loses its content', async () => {
    const env = { source: { NODE_ENV: 'production' } };
    const { after, write, remove } = watch(LAYERS, () => ({ profile: undefined, env }));
    expect(await after(write('production.jsonex', ''))).to.match(
      /^production.jsonex: this file had content and is now empty/,
    );
    expect(await after(write('production.jsonex', '# generated\n'))).to.include('is now empty');
    expect(await after(remove('production.jsonex'))).to.match(/^production.jsonex: .* is now gone/);
    expect(watcher.current.value).to.eql({ requireAuth: true });
    expect(await after(write('production.json', '{}'))).to.eql({
      value: { requireAuth: false },
      changed: ['requireAuth'],
    });
  });

  it('gives advice that suits the file that has lost its content', async () => {
    const files = {
      ...LAYERS,
      'local.txt': '{}',
      'default.jsonex': 'a: ${file:a}, b: ${B}',
      a: 'x',
      b: 'y',
      '.env': 'C=z',
    };
    const optionsOf = (path) => ({
      parsers: { '.txt': (text) => JSON.parse(text || 'null') },
      env: { files: [path('.env')], fileSuffix: '_FILE', source: { B_FILE: path('b') } },
    });
    for (const [name, advice] of [
      ['a', /^a: .*; put the secret back, or restart the program to go on without it$/m],
      ['b', /^b: .*; put the secret back/m],
      ['.env', /^\.env: .*, write a # comment$/m],
      ['local.txt', /^local.txt: .*, write an empty object in the file's format$/m],
      ['production.jsonex', /^production.jsonex: .*, write \{\}$/m],
    ]) {
      const { after, write } = watch(files, optionsOf);
      expect(await after(write(name, ''))).to.match(advice);
      watcher.close();
    }
  });

  it('does the same for a secret file and a .env file', async () => {
    const files = {
      ...LAYERS,
      'local.jsonex': 'a: ${file:a:-dev}, b: ${B:-dev}',
      a: 'x',
      '.env': 'B=y',
    };
    const { after, write, remove } = watch(files, (path) => ({
      env: { files: [path('.env')], source: {} },
    }));
    expect(await after(write('a', ''))).to.match(/^a: .* is now empty/);
    expect(await after(remove('a'))).to.match(/^a: .* is now gone/);
    expect((await after(write('a', 'z'))).changed).to.eql(['a']);
    expect(await after(write('.env', ''))).to.match(/^\.env: .* is now empty/);
  });

  it('takes the deletion of local, or of an optional file, as an edit', async () => {
    const files = { ...LAYERS, 'local.jsonex': 'a: 1', '.env': 'APP_B=1' };
    const { after, remove } = watch(files, (path) => ({
      env: { prefix: 'APP_', files: [{ path: path('.env'), optional: true }], source: {} },
    }));
    expect((await after(remove('local.jsonex'))).changed).to.eql(['a']);
    expect((await after(remove('.env'))).changed).to.eql(['b']);
  });

  it('tries again after an error that passes, and reports that error once', async () => {
    let failures = 0;
    const flaky = (text) => {
      if (failures-- > 0) throw new Error('busy');
      return text;
    };
    const { after, write } = watch(LAYERS, () => ({ resolvers: { flaky } }));
    failures = 3;
    expect(await after(write('local.jsonex', 'a: ${flaky:x}'))).to.include('busy');
    expect((await after(() => {})).changed).to.eql(['a']);
  });

  it('reloads while other files keep appearing in its folder', async () => {
    const { path, after, write } = watch(LAYERS);
    let count = 0;
    const noise = setInterval(() => writeFileSync(path(`noise-${count++}.log`), ''), 1);
    try {
      expect((await after(write('local.jsonex', 'a: 1'))).changed).to.eql(['a']);
    } finally {
      clearInterval(noise);
    }
  });

  it('sees a change behind a transform that gives a function or private state', async () => {
    class Key {
      #text;
      constructor(text) {
        this.#text = text;
      }
      read() {
        return this.#text;
      }
    }
    const schema = z.object({
      requireAuth: z.boolean(),
      port: z.coerce.number(),
      prefix: z.string().transform((text) => (name) => text + name),
      key: z.string().transform((text) => new Key(text)),
    });
    const { path, after, write } = watch(
      { ...LAYERS, 'local.jsonex': 'port: 1, prefix: a, key: a' },
      () => ({ schema }),
    );
    expect((await after(write('local.jsonex', 'port: "1", prefix: b, key: a'))).changed).to.eql([
      'prefix',
    ]);
    chmodSync(path('local.jsonex'), 0o600);
    expect((await after(write('local.jsonex', 'port: 1, prefix: b, key: b'))).changed).to.eql([
      'key',
    ]);
  });
});

describe('watchConfig', () => {
  needs('symbolic links', 'POSIX paths').it(
    'follows edits, renames, new files, bases and swapped links, and keeps the last good config',
    async () => {
      const folder = folderWith({ 'v2/default.jsonex': 'db { port: 5 }' });
      const dir = join(folder, 'config');
      mkdirSync(dir);
      writeFiles(folder, {
        'base.jsonex': 'a: 1',
        'v1/default.jsonex': '$extends: ../base.jsonex, db { port: 1, password: a }',
      });
      symlinkSync('../v1', join(dir, '..data'));
      symlinkSync('..data/default.jsonex', join(dir, 'default.jsonex'));
      let tell;
      const watcher = watchConfig(
        { dir, env: { source: {} } },
        {
          interval: 5,
          onChange: (config, changed) => tell([config.value, changed]),
          onError: (error) => tell(error.code),
        },
      );
      const after = (change) =>
        new Promise((resolve) => {
          const timer = setTimeout(resolve, 10_000);
          tell = (news) => (clearTimeout(timer), resolve(news));
          change();
        });
      const replace = (name, text) => () => (
        writeFileSync(join(dir, 'new'), text),
        renameSync(join(dir, 'new'), join(dir, name))
      );
      try {
        expect(await after(replace('../base.jsonex', 'a: 2'))).to.eql([
          { a: 2, db: { port: 1, password: 'a' } },
          ['a'],
        ]);
        expect((await after(replace('local.jsonex', 'db { password: b }')))[1]).to.eql([
          'db.password',
        ]);
        expect(await after(replace('local.jsonex', 'db {'))).to.equal('SYNTAX');
        expect(watcher.current.value.db.password).to.equal('b');
        expect((await after(replace('local.jsonex', 'list: [1]')))[1]).to.eql([
          'db.password',
          'list',
        ]);
        const swap = () => (
          symlinkSync('../v2', join(dir, '..new')),
          renameSync(join(dir, '..new'), join(dir, '..data'))
        );
        expect(await after(swap)).to.eql([
          { db: { port: 5 }, list: [1] },
          ['a', 'db.port', 'db.password'],
        ]);
      } finally {
        watcher.close();
      }
    },
  );

  it('keeps no process alive', () => {
    const cwd = projectWith({
      'default.json': '{}',
      'main.js':
        "import { watchConfig } from 'jsonex/config'; watchConfig({ dir: '.', profile: 'default' });",
    });
    expect(node(['main.js'], { cwd, timeout: 20_000 }).status).to.equal(0);
  });
});
