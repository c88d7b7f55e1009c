import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { folderWith, ROOT, writeFiles } from '../support/index.js';

function run(cwd, command, ...args) {
  // What npm tells its scripts would steer the npm that is run here.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_|^CI$/.test(name)),
  );
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).to.equal(0);
  return stdout;
}

const USE = `
  class Db { port = 0; }
  class Sub extends Db {}
  main.defineType(Sub, { name: 'sub' });
  const loaded = config.loadConfig({ files: ['app.jsonex'], type: Db }).value;
  let error;
  try { snapshot.assertMatchesSnapshot(1); } catch (thrown) { error = thrown; }
  stream.decodeStream('{$type: sub}').next().then(({ value }) => {
    console.log(loaded instanceof Sub, loaded.port, value instanceof Sub, error instanceof main.JsonexError, typeof decorators.field);
  });`;
const ENTRIES = {
  main: 'jsonex',
  config: 'jsonex/config',
  stream: 'jsonex/stream',
  snapshot: 'jsonex/snapshot',
  decorators: 'jsonex/decorators',
};
const imports = (spell) => Object.entries(ENTRIES).map(spell).join('\n');

describe('the installed package', function () {
  this.timeout(600_000);
  const tool = (name) => join(ROOT, 'node_modules/.bin', name);
  let copy, tarball;

  // Packing builds, so it happens in a copy, and not under the other tests.
  before(() => {
    copy = folderWith();
    cpSync(ROOT, copy, {
      recursive: true,
      filter: (path) => !/^(node_modules|dist|\.git)$/.test(basename(path)),
    });
    run(copy, 'git', 'init', '--quiet');
    run(copy, 'git', 'add', '.');
    run(
      copy,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.org',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '--quiet',
      '--message=test',
    );
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    run(copy, 'npm', 'pack');
    tarball = join(
      copy,
      readdirSync(copy).find((name) => name.endsWith('.tgz')),
    );
  });

  it('is clean by publint and are-the-types-wrong', () => {
    expect(run(copy, tool('publint'), 'run', tarball, '--strict')).not.to.match(/Errors|Warnings/);
    expect(run(copy, tool('attw'), tarball, '--no-definitely-typed')).to.include(
      'No problems found',
    );
  });

  for (const [origin, locate] of Object.entries({
    'a tarball': () => tarball,
    'a git URL': () => `git+${pathToFileURL(copy)}`,
  })) {
    describe(`from ${origin}`, () => {
      let cwd;
      before(() => {
        const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
        const others = ['mocha', 'zod', 'valibot', '@types/node'].map(
          (name) => `${name}@${devDependencies[name]}`,
        );
        cwd = folderWith({ 'package.json': '{}', 'app.jsonex': '$type: sub, port: "1"' });
        run(cwd, 'npm', 'install', '--prefer-offline', locate(), ...others);
      });

      it('works through import and require, with one set of classes and types', () => {
        writeFiles(cwd, {
          'use.mjs': imports(([name, path]) => `import * as ${name} from '${path}';`) + USE,
          'use.cjs': `${imports(([name, path]) => `const ${name} = require('${path}');`)}${USE}
            import('jsonex').then(({ JSONCoder }) => require('node:assert')(JSONCoder === main.JSONCoder));`,
        });
        for (const file of ['use.mjs', 'use.cjs']) {
          expect(run(cwd, process.execPath, file)).to.equal('true 1 true true function\n');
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
