import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { connect } from '../lsp/client.js';
import { folderWith, ROOT, writeFiles } from '../support/index.js';
import { APP, IMPORTS, install, pack, REQUIRES, run, tool, USE, USED } from './support.js';

const PRINT = `${USE}\nuse().then(console.log);`;
const TEST = `${USE}\ntest('works', async () => expect(await use()).toBe(${JSON.stringify(USED)}));`;

describe('the packed package', () => {
  let cwd;
  before(() => {
    const files = { ...APP, 'use.mjs': IMPORTS + PRINT, 'use.cjs': REQUIRES + PRINT };
    cwd = install(
      pack().tarball,
      ['jest', 'vitest', 'tsx', 'reflect-metadata', '@types/node'],
      files,
    );
  });

  it('loads in Jest with no settings', () => {
    writeFiles(cwd, { 'jest.test.js': REQUIRES + TEST });
    expect(JSON.parse(run(cwd, 'npx', '--no', '--', 'jest', '--json', 'jest.test.js'))).to.include({
      numPassedTests: 1,
    });
  });

  it('loads in Vitest with no settings', () => {
    writeFiles(cwd, {
      'vitest.spec.mjs': `import { expect, test } from 'vitest';${IMPORTS}${TEST}`,
    });
    expect(run(cwd, 'npx', '--no', '--', 'vitest', 'run', 'vitest.spec.mjs')).to.include(
      '1 passed',
    );
  });

  it('works under tsx, in a .cts file with the flag that the manual gives', () => {
    writeFiles(cwd, { 'use.mts': IMPORTS + PRINT, 'use.cts': IMPORTS + PRINT });
    for (const args of [['use.mts'], ['--no-experimental-require-module', 'use.cts']]) {
      expect(run(cwd, 'npx', '--no', '--', 'tsx', ...args)).to.equal(`${USED}\n`);
    }
  });

  it("reads a file through Vite's ?raw", () => {
    writeFiles(cwd, {
      'raw.js':
        "import { parse } from 'jsonex'; import text from './app.jsonex?raw'; console.log(parse(text).port);",
    });
    run(cwd, 'npx', '--no', '--', 'vite', 'build', '--ssr', 'raw.js', '--outDir', 'raw');
    expect(run(cwd, process.execPath, 'raw/raw.mjs')).to.equal('1\n');
  });

  it("works under a NestJS project's compiler settings", () => {
    const compilerOptions = {
      module: 'commonjs',
      target: 'es2021',
      strict: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      types: ['node'],
      outDir: 'out',
    };
    writeFiles(cwd, {
      'nest/tsconfig.json': JSON.stringify({ compilerOptions }),
      'nest/main.ts': `import 'reflect-metadata';
        import { JSONCoder } from 'jsonex';
        import { loadConfig } from 'jsonex/config';
        import { field } from 'jsonex/decorators';
        class Db { @field() port!: number; @field({ secret: true }) pin!: string; }
        class App { @field() db!: Db; }
        const { value } = loadConfig({ files: [], type: App, overrides: { db: { port: '1', pin: 2 } } });
        console.log(value.db.port + 1, JSONCoder.encode(value));`,
    });
    run(cwd, tool('tsc'), '-p', 'nest');
    expect(run(cwd, process.execPath, 'nest/out/main.js')).to.equal(
      '2 {"db":{"port":1,"pin":"[Masked]"}}\n',
    );
  });

  for (const format of ['cjs', 'esm']) {
    it(`works in a minified server bundle, as ${format}`, () => {
      const folder = folderWith(APP);
      const outfile = join(folder, format === 'cjs' ? 'out.cjs' : 'out.mjs');
      buildSync({
        entryPoints: [join(cwd, 'use.mjs')],
        outfile,
        format,
        bundle: true,
        minify: true,
        platform: 'node',
      });
      expect(run(folder, process.execPath, outfile)).to.equal(`${USED}\n`);
    });
  }

  it('is small in a bundle that uses a part of it', () => {
    expect(run(ROOT, process.execPath, 'scripts/size.js', cwd)).to.include('parse: ');
  });

  for (const version of ['22.11.0', '22', '24', '26']) {
    it(`works on Node ${version}, through import, require and the command`, () => {
      const node = join(
        install(`node-${process.platform}-${process.arch}@${version}`, []),
        `node_modules/node-${process.platform}-${process.arch}/bin/node`,
      );
      expect(run(cwd, node, '--version')).to.include(`v${version}`);
      for (const file of ['use.mjs', 'use.cjs']) expect(run(cwd, node, file)).to.equal(`${USED}\n`);
      const both =
        "import('./app.jsonex').then((app) => console.log(app.default.port, require('./app.jsonex').port))";
      expect(
        run(cwd, node, '--throw-deprecation', '--import', 'jsonex/register', '-e', both),
      ).to.equal('1 1\n');
      expect(
        run(cwd, node, 'node_modules/jsonex/dist/cli.js', 'get', 'app.jsonex', 'port'),
      ).to.equal('1\n');
    });
  }

  async function checkServer(args) {
    writeFiles(cwd, { 's.json': '{"properties": {"level": {"enum": ["debug"]}}}' });
    const client = await connect(args, cwd);
    const diagnostics = await client.notify('didOpen', 'a.jsonex', {
      text: '$schema: s.json\nlevel: x',
    });
    const items = await client.ask('completion', '$schema: s.json\nle|');
    expect([diagnostics[0].message, items[0].label, await client.close()]).to.eql([
      'level: expected "debug"',
      'level',
      0,
    ]);
  }

  it('serves an editor', () => checkServer(['node_modules/jsonex/dist/cli.js', 'lsp']));

  it('has an extension for VS Code that holds all that its manifest names', async () => {
    const folder = folderWith();
    run(ROOT, process.execPath, 'scripts/vscode.js', join(folder, 'a.vsix'));
    run(folder, 'unzip', '-q', 'a.vsix');
    const read = (name) => readFileSync(join(folder, 'extension', name), 'utf8');
    const { main, contributes } = JSON.parse(read('package.json'));
    expect(read(main)).to.include('language-server.cjs');
    expect(JSON.parse(read(contributes.grammars[0].path))).to.include({
      scopeName: contributes.grammars[0].scopeName,
    });
    expect(JSON.parse(read(contributes.languages[0].configuration))).to.have.property('brackets');
    expect(read('THIRD-PARTY-NOTICES.txt')).to.include('This copy of Chevrotain was modified');
    await checkServer([join(folder, 'extension/language-server.cjs'), '--stdio']);
  });
});
