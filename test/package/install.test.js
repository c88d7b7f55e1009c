import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { folderWith, ROOT, writeFiles } from '../support/index.js';
import { APP, IMPORTS, install, pack, REQUIRES, run, tool, USE, USED } from './support.js';

describe('the installed package', () => {
  let copy, tarball;
  before(() => ({ copy, tarball } = pack()));

  it('is clean by publint and are-the-types-wrong', () => {
    expect(run(copy, tool('publint'), 'run', tarball, '--strict')).not.to.match(/Errors|Warnings/);
    expect(run(copy, tool('attw'), tarball, '--no-definitely-typed')).to.include(
      'No problems found',
    );
  });

  it('installs from its tarball with pnpm', () => {
    const cwd = folderWith({
      'package.json': '{}',
      ...APP,
      'use.mjs': `${IMPORTS}${USE} use().then(console.log);`,
    });
    run(cwd, tool('pnpm'), 'add', '--store-dir', folderWith(), tarball);
    expect(run(cwd, process.execPath, 'use.mjs')).to.equal(`${USED}\n`);
    expect(run(cwd, tool('pnpm'), 'exec', 'jsonex', 'get', 'app.jsonex', 'port')).to.equal('1\n');
  });

  for (const [origin, locate] of Object.entries({
    'a tarball': () => tarball,
    'a git URL': () => `git+${pathToFileURL(copy)}`,
  })) {
    describe(`from ${origin}`, () => {
      let cwd;
      before(() => {
        cwd = install(
          locate(),
          ['mocha', 'zod', 'valibot', '@types/node', '@standard-schema/spec'],
          APP,
        );
      });

      it('works through import and require, with one set of classes and types', () => {
        writeFiles(cwd, {
          'use.mjs': `${IMPORTS}${USE} use().then(console.log);`,
          'use.cjs': `${REQUIRES}${USE} use().then(console.log);
            import('jsonex').then(({ JSONCoder }) => require('node:assert')(JSONCoder === main.JSONCoder));`,
        });
        for (const file of ['use.mjs', 'use.cjs']) {
          expect(run(cwd, process.execPath, file)).to.equal(`${USED}\n`);
        }
      });

      it('runs the command and the mocha hook', () => {
        expect(run(cwd, 'npx', '--no', 'jsonex', 'get', 'app.jsonex', 'port')).to.equal('1\n');
        writeFiles(cwd, {
          'a.test.cjs': "it('works', () => require('jsonex/snapshot').assertMatchesSnapshot(1));",
        });
        run(
          cwd,
          join(cwd, 'node_modules/.bin/mocha'),
          '--require',
          'jsonex/snapshot',
          'a.test.cjs',
        );
        expect(readdirSync(join(cwd, '__snapshot__/a.test.cjs'))[0]).to.match(/^works-/);
      });

      it('gives a strict TypeScript user inferred types', () => {
        const source = readFileSync(join(ROOT, 'fixtures/consumer.ts'));
        writeFiles(cwd, { 'use.mts': source, 'use.cts': source });
        const compile = (...args) =>
          run(
            cwd,
            tool('tsc'),
            '--noEmit',
            '--strict',
            '--target',
            'es2022',
            '--types',
            'node',
            ...args,
          );
        compile('--module', 'nodenext', 'use.mts', 'use.cts');
        compile('--module', 'esnext', '--moduleResolution', 'bundler', 'use.mts');
      });
    });
  }
});
