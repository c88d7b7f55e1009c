// Which files `--fix` rewrites, when it refuses, and what it reports.
import assert from 'node:assert/strict';
import { native } from '../support/system.js';
import { lines, moduleOf, project } from './fix-support.js';
import { fine } from './support.js';

const MOVED = `moved: { verbose: 'debug' }`;
const report = (...all) => fine(native(lines(...all)));

describe('jsonex config --fix reports', () => {
  it('each change once, in the order of its file', async () => {
    const { fix } = project(
      {
        'c/default.jsonex': lines('a: ${verbose}', 'db { pool: 5 }', 'verbose: 1', 'title: t'),
        'c/test.jsonex': 'a: 1',
      },
      `dir: 'c', type: App, moved: { verbose: 'debug', 'db.pool': 'pool' }`,
      `import { defineType } from ${moduleOf('jsonex')};
      class App { a = 0; pool = 0; debug = 0; name = ''; }
      defineType(App, { fields: { name: { aliases: ['title'] } } });`,
    );
    assert.deepEqual(
      await fix(),
      report(
        'Fixed:',
        '  c/default.jsonex:1: ${verbose} -> ${debug}',
        '  c/default.jsonex:2: db.pool -> pool',
        '  c/default.jsonex:3: verbose -> debug',
        '  c/default.jsonex:4: title -> name',
      ),
    );
  });

  it("a package's file for renaming by hand, and leaves it alone", async () => {
    const names = ['node_modules/a/base.json', 'app/node_modules/b.json', 'my_node_modules/c.json'];
    const text = '{"verbose": 1}';
    const { fix, read } = project(
      Object.fromEntries(names.map((name) => [name, text])),
      `files: ${JSON.stringify(names.map(native))}, ${MOVED}`,
    );
    assert.deepEqual(
      await fix(),
      report(
        'Fixed:',
        '  my_node_modules/c.json:1: verbose -> debug',
        'Rename by hand:',
        '  node_modules/a/base.json:1: verbose -> debug',
        '  app/node_modules/b.json:1: verbose -> debug',
      ),
    );
    assert.deepEqual(
      names.map((name) => read(name)),
      [text, text, '{"debug": 1}'],
    );
  });

  it('an old key in the overrides, but no other warning', async () => {
    const { fix } = project(
      { 'a.jsonex': 'size: 1' },
      `files: ['a.jsonex'], type: App, ${MOVED}, overrides: { verbose: 1, size: 2 }`,
      `import { defineType } from ${moduleOf('jsonex')};
      class App { debug = 0; size = 0; }
      defineType(App, { fields: { size: { deprecated: 'it has no effect' } } });`,
    );
    const { status, stdout, stderr } = await fix(' --check');
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^No file needs a fix.\nRename by hand:\n {2}.*verbose.*debug.*\n$/);
  });

  it('a group and a placeholder of the overrides, which it cannot rewrite', async () => {
    const { fix } = project(
      { 'a.jsonex': 'a: 1' },
      "files: ['a.jsonex'], moved: { 'db.pool': 'pool' }, overrides: { db: { pool: 1 }, a: '${db.pool}' }",
    );
    const { status, stdout, stderr } = await fix();
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^No file needs a fix.\nRename by hand:\n {2}.*db.pool/);
  });

  it('a mistake in the options as bad usage, and blames no profile', async () => {
    const { fix } = project(
      { 'a.jsonex': 'verbose: 1' },
      `files: ['a.jsonex'], ${MOVED}, type: t.object({ level: Number })`,
      `import { t } from ${moduleOf('jsonex')};`,
    );
    const { status, stderr } = await fix();
    assert.match(stderr, /^error: .*"debug".*\n$/);
    assert.equal(status, 2);
  });

  it('only the variables and flags whose names change', async () => {
    const { fix } = project(
      { 'a.jsonex': 'a: 1' },
      `files: ['a.jsonex'], argv: true, env: { prefix: 'APP_', source: {} },
      moved: { max_pool: 'maxPool', a0: 'b0' }`,
    );
    const { stdout } = await fix();
    assert.doesNotMatch(stdout, /MAX_POOL/);
    assert.match(stdout, /\n {2}APP_A0 -> APP_B0\n {2}--a0 -> --b0\n$/);
  });

  it('that no file needs a fix if nothing has moved', async () => {
    const { fix } = project(
      { 'a.jsonex': 'a: 1' },
      `files: ['a.jsonex'], env: { prefix: 'APP_', source: {} }`,
    );
    assert.deepEqual(await fix(), report('No file needs a fix.'));
  });
});

describe('jsonex config --fix rewrites', () => {
  it('the files of all profiles, even if the options name some', async () => {
    const { fix, read } = project(
      { 'c/a.jsonex': 'verbose: 1', 'c/b.jsonex': 'x: ${verbose:-0}', 'c/c.jsonex': 'verbose: 3' },
      `dir: 'c', profile: 'a', ${MOVED}`,
    );
    assert.equal((await fix()).status, 0);
    assert.deepEqual([read('c/a.jsonex'), read('c/c.jsonex')], ['debug: 1', 'debug: 3']);
  });

  it('a file that only the profile of the options loads', async () => {
    const { fix, read } = project(
      { 'c/default.jsonex': 'a: 1', 'c/local-eu.jsonex': 'verbose: 1' },
      `dir: 'c', profile: 'local-eu', ${MOVED}`,
    );
    assert.equal((await fix()).status, 0);
    assert.equal(read('c/local-eu.jsonex'), 'debug: 1');
  });

  it('the base of a folder without profiles, whatever NODE_ENV says', async () => {
    const { fix, read } = project(
      { 'c/default.jsonex': 'verbose: 1' },
      `dir: 'c', ${MOVED}, env: { source: { NODE_ENV: 'local-eu' } }`,
    );
    assert.equal((await fix()).status, 0);
    assert.equal(read('c/default.jsonex'), 'debug: 1');
  });

  it('a file of any name, and with a BOM only at its start', async () => {
    const { fix, read } = project(
      { 'app.conf': "verbose: '\ufeff'" },
      `files: ['app.conf'], ${MOVED}`,
    );
    assert.equal((await fix()).status, 0);
    assert.equal(read('app.conf'), "debug: '\ufeff'");
  });

  it('a placeholder whose name has an escape', async () => {
    const { fix, read } = project(
      { 'a.jsonex': 'debug: 1, a: "x ${v\\u0065rbose}"' },
      `files: ['a.jsonex'], ${MOVED}`,
    );
    assert.equal((await fix()).status, 0);
    assert.equal(read('a.jsonex'), 'debug: 1, a: "x ${debug}"');
  });

  it('an alias at the offset of a moved key of another file, and beside a moved key', async () => {
    const { fix, read } = project(
      { 'a.jsonex': 'verbose: 1, title: a', 'b.jsonex': 'title: b' },
      `files: ['a.jsonex', 'b.jsonex'], type: App, ${MOVED}`,
      `import { defineType } from ${moduleOf('jsonex')};
      class App { debug = 0; name = ''; }
      defineType(App, { fields: { name: { aliases: ['title'] } } });`,
    );
    assert.equal((await fix()).status, 0);
    assert.deepEqual([read('a.jsonex'), read('b.jsonex')], ['debug: 1, name: a', 'name: b']);
  });

  it("a key that moves into a group named by an alias, with the group's current name", async () => {
    const { fix, read } = project(
      { 'a.jsonex': 'verbose: 1, addr: h' },
      `files: ['a.jsonex'], type: App, moved: { addr: 'srv.host', verbose: 'debug' }`,
      `import { defineType } from ${moduleOf('jsonex')};
      class Server { host = ''; }
      class App { debug = 0; server = new Server(); }
      defineType(App, { fields: { server: { aliases: ['srv'] } } });`,
    );
    assert.deepEqual(
      await fix(),
      report('Fixed:', '  a.jsonex:1: verbose -> debug', '  a.jsonex:1: addr -> srv.host'),
    );
    assert.equal(read('a.jsonex'), 'debug: 1\nserver: {\n  host: h\n}');
  });
});

describe('jsonex config --fix changes no file', () => {
  const refuses = async (files, options, message, head) => {
    const { fix, read } = project(files, options, head);
    const { status, stdout, stderr } = await fix();
    assert.match(stderr, message);
    assert.deepEqual([status, stdout], [1, '']);
    for (const [name, text] of Object.entries(files)) assert.equal(read(name), text);
  };

  it('if the config does not load, and says why', () =>
    refuses(
      { 'a.jsonex': 'verbose: 1', 'b.jsonex': 'a: [' },
      `files: ['a.jsonex', 'b.jsonex'], ${MOVED}`,
      /^b.jsonex:1:.*\nerror: no file is changed, since the config does not load\n$/,
    ));

  it('if the base does not load without a profile', () =>
    refuses(
      { 'c/default.jsonex': 'verbose: 1, a: x', 'c/test.jsonex': 'a: 1' },
      `dir: 'c', ${MOVED}, type: t.object({ debug: Number, a: Number })`,
      /since the config does not load\n$/,
      `import { t } from ${moduleOf('jsonex')};`,
    ));

  it('if the folder has no config', () =>
    refuses({ 'c/notes.txt': 'verbose: 1' }, `dir: 'c', ${MOVED}`, /no config file here/));

  it('if a profile would no longer load', () =>
    refuses(
      { 'c/test.jsonex': 'verbose: 1' },
      `dir: 'c', ${MOVED}, schema`,
      /no file is changed, since the profile test would no longer load\n$/,
      `let loads = 0;
      const validate = (value) => (loads++ ? { issues: [{ message: 'no' }] } : { value });
      const schema = { '~standard': { version: 1, vendor: 'test', validate } };`,
    ));

  it('if values would change, and names them all', () =>
    refuses(
      { 'c/default.jsonex': 'a: ${PORT:-1}, b { c: ${PORT:-1} }', 'c/test.jsonex': 'PORT: 2' },
      `dir: 'c', moved: { PORT: 'port' }, env: { source: { PORT: '3' } }`,
      /^error: no file is changed, since the config would change at a, b.c\n$/,
    ));

  it('that someone else changes in the meantime', async () => {
    const { fix, read } = project(
      { 'a.jsonex': 'verbose: 1' },
      `files: ['a.jsonex'], ${MOVED}, schema`,
      `import { writeFileSync } from 'node:fs';
      const validate = (value) => {
        writeFileSync(new URL('a.jsonex', import.meta.url), 'verbose: 2');
        return { value };
      };
      const schema = { '~standard': { version: 1, vendor: 'test', validate } };`,
    );
    const { status, stderr } = await fix();
    assert.equal(stderr, 'a.jsonex: error: this file has just been changed; run --fix again\n');
    assert.deepEqual([status, read('a.jsonex')], [1, 'verbose: 2']);
  });

  it('if a later file can no longer be written', async () => {
    const { fix, read } = project(
      { 'a.jsonex': 'verbose: 1', 'b.jsonex': 'verbose: 2' },
      `files: ['a.jsonex', 'b.jsonex'], ${MOVED}, schema`,
      `import { rmSync } from 'node:fs';
      let loads = 0;
      const validate = (value) => {
        if (loads++) rmSync(new URL('b.jsonex', import.meta.url));
        return { value };
      };
      const schema = { '~standard': { version: 1, vendor: 'test', validate } };`,
    );
    const { status, stderr } = await fix();
    assert.match(stderr, /^b.jsonex: error: cannot write/);
    assert.deepEqual([status, read('a.jsonex')], [1, 'verbose: 1']);
  });
});
