import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { watchConfig } from 'jsonex/config';
import { folderWith, node, projectWith, writeFiles } from '../support/index.js';

describe('watchConfig', () => {
  it('follows edits, renames, new files, bases and swapped links, and keeps the last good config', async () => {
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
  });

  it('keeps no process alive', () => {
    const cwd = projectWith({
      'default.json': '{}',
      'main.js':
        "import { watchConfig } from 'jsonex/config'; watchConfig({ dir: '.', profile: 'default' });",
    });
    expect(node(['main.js'], { cwd, timeout: 20_000 }).status).to.equal(0);
  });
});
