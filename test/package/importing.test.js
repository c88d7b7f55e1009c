// A .jsonex file is imported and required as a .json file is, in each real tool.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { encodings, writeFiles } from '../support/index.js';
import { attempt, filesOf, install, pack, run, tool } from './support.js';

const TOOLS = [
  '@rollup/plugin-commonjs@29',
  '@rspack/core@2',
  '@types/node',
  'esbuild',
  'jest',
  'next@16',
  'react@19',
  'react-dom@19',
  'rollup@4',
  'vite@8',
  'vite7@npm:vite@7',
  'vitest',
  'webpack@5',
];

// Each file's text, and its value as JSON.
const FILES = {
  map: ['title: Shop, db { port: 1 }', '{"title":"Shop","db":{"port":1}}'],
  list: ['[a, b]', '["a","b"]'],
  proto: ['__proto__ { a: 1 }', '{"__proto__":{"a":1}}'],
  marked: ['__esModule: true, a: 1', '{"__esModule":true,"a":1}'],
  script: ['code: "export default 1"', '{"code":"export default 1"}'],
  keyed: ['default: 1, a: 2', '{"default":1,"a":2}'],
  string: ['"text"', '"text"'],
  nothing: ['null', 'null'],
};
const NAMES = Object.keys(FILES);
const VALUES = `{${NAMES.map((name) => `"${name}":${FILES[name][1]}`).join()}}`;

// The error is at line 2, column 11, after a letter of two bytes.
const BAD = 'a: 1\nb: ["ö", 1}';

const SOURCES = {
  ...Object.fromEntries(NAMES.map((name) => [`${name}.jsonex`, FILES[name][0]])),
  'bad.jsonex': BAD,
  'imported.mjs': `${NAMES.map((name) => `import ${name} from './${name}.jsonex';`).join('\n')}
    export default { ${NAMES.join()} };`,
  'required.cjs': `module.exports = { ${NAMES.map((name) => `${name}: require('./${name}.jsonex')`).join()} };`,
  'both.mjs':
    "export { default as imported } from './imported.mjs'; export { default as required } from './required.cjs';",
  'print.mjs': `import { imported, required } from './both.mjs';
    console.log(JSON.stringify(imported)); console.log(JSON.stringify(required));`,
  'bad.mjs': "import value from './bad.jsonex'; console.log(value);",
  'bad.cjs': "console.log(require('./bad.jsonex'));",
};
// A CommonJS model in an ES program. With two copies of jsonex, the pin would not be masked.
const MIXED = {
  'model.cjs': `const { defineType } = require('jsonex');
    exports.App = defineType(class { pin = '1234'; }, { fields: { pin: { secret: true } } });`,
  'mixed.mjs': `import { loadConfig } from 'jsonex/config'; import { App } from './model.cjs';
    export const logged = JSON.stringify(loadConfig({ files: [], type: App }));
    console.log(logged);`,
};
const MASKED = '{"pin":"[Masked]"}';
const PRINTED = `${VALUES}\n${VALUES}\n`;

// Defines `check`, for the exports of a bundle in which `require(…).default` is the whole value.
const CHECK_BUNDLE = `import assert from 'node:assert';
  function check({ imported, required }) {
    const values = JSON.parse(${JSON.stringify(VALUES)});
    assert.deepStrictEqual(imported, values);
    assert.deepStrictEqual([imported.map.default, required.map.title, required.keyed.a], [undefined, 'Shop', 2]);
    for (const [name, value] of Object.entries(values)) {
      assert.deepStrictEqual(required[name].default, value);
      if (!['keyed', 'string', 'nothing'].includes(name)) assert.deepStrictEqual(required[name], value);
    }
  }`;

describe('importing a file', () => {
  let cwd;
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  const node = (...args) => run(cwd, process.execPath, ...args);
  const script = (text, ...flags) => {
    writeFiles(cwd, { 'script.mjs': text });
    return node(...flags, 'script.mjs');
  };
  before(() => {
    cwd = install(pack().tarball, TOOLS, {
      ...filesOf('docs/plugins.md'),
      ...SOURCES,
      ...MIXED,
      'package.json': '{"type": "module"}',
    });
  });

  describe('with jsonex/register', () => {
    const REGISTER = ['--import', 'jsonex/register'];

    it('gives the value to import and to require', () => {
      expect(node(...REGISTER, 'main.js')).to.equal('Shop 20\n');
      expect(node(...REGISTER, 'print.mjs')).to.equal(PRINTED);
    });

    it('works through --require, also where Node cannot require an ES module', () => {
      for (const flags of [[], ['--no-experimental-require-module']]) {
        expect(node(...flags, '--require', 'jsonex/register', 'print.mjs')).to.equal(PRINTED);
      }
    });

    it('reads UTF-16, and a name that a URL escapes', () => {
      writeFiles(cwd, { 'a b#ö.jsonex': encodings('n: 12345678901234567890')['UTF-16LE'] });
      const text = `import { createRequire } from 'node:module'; import value from './a%20b%23ö.jsonex?v=1';
        console.log(value.n, createRequire(import.meta.url)('./a b#ö.jsonex').n);`;
      expect(script(text, ...REGISTER)).to.equal('12345678901234567890n 12345678901234567890n\n');
    });

    it('reports the place of an error', () => {
      for (const file of ['bad.mjs', 'bad.cjs']) {
        const { status, output } = attempt(cwd, process.execPath, ...REGISTER, file);
        expect(status).to.equal(1);
        expect(output).to.include(`${join(cwd, 'bad.jsonex')}:2:11: `);
      }
    });
  });

  for (const name of ['webpack', '@rspack/core']) {
    describe(`in ${name}`, () => {
      const start = `import bundler from '${name}'; import { promisify } from 'node:util'; import config from './webpack.config.mjs';
        const settings = (entry, more) => ({ ...config, mode: 'production', optimization: { minimize: false }, target: 'node', entry, output: { filename: '[name].cjs', clean: true }, ...more });
        const errorsOf = (stats) => stats.toJson().errors.map(({ message }) => message).join();
        const build = async (...args) => errorsOf(await promisify(bundler)(settings(...args)));`;

      it('gives the value to import and to require, and the file to a URL', () => {
        writeFiles(cwd, { 'url.mjs': "console.log(new URL('./app.jsonex', import.meta.url));" });
        const text = `${start} console.log(await build({ print: './print.mjs', main: './main.js', url: './url.mjs' }));`;
        expect(script(text)).to.equal('\n');
        expect(node('dist/print.cjs')).to.equal(PRINTED);
        expect(node('dist/main.cjs')).to.equal('Shop 20\n');
        const asset = readdirSync(join(cwd, 'dist')).find((file) => file.endsWith('.jsonex'));
        expect(readFileSync(join(cwd, 'dist', asset), 'utf8')).to.match(/^title: Shop/);
      });

      it('bundles one jsonex for import and require', () => {
        expect(script(`${start} console.log(await build('./mixed.mjs'));`)).to.equal('\n');
        expect(node('dist/main.cjs')).to.equal(`${MASKED}\n`);
      });

      it('takes options, and reports the place of an error', () => {
        const text = `${start} console.log(await build('./bad.mjs'));
          const rules = [{ ...config.module.rules[0], options: { dialect: 'json' } }];
          console.log(await build('./main.js', { module: { rules } }));`;
        expect(script(text))
          .to.include('bad.jsonex:2:11: ')
          .and.include('2 | b: ["ö", 1}')
          .and.include('app.jsonex:1:1: ');
      });

      it('builds again when a broken file is corrected', () => {
        writeFiles(cwd, {
          'watched.jsonex': BAD,
          'watched.mjs': "import value from './watched.jsonex'; console.log(value.a);",
        });
        script(`${start} import { writeFileSync } from 'node:fs';
          const watching = bundler(settings('./watched.mjs')).watch({}, (error, stats) =>
            errorsOf(stats) ? writeFileSync('watched.jsonex', 'a: corrected') : watching.close(() => {}));
          setTimeout(() => process.exit(1), 60000).unref();`);
        expect(node('dist/main.cjs')).to.equal('corrected\n');
      });
    });
  }

  describe('in Next.js with Turbopack', () => {
    it('gives the value to import and to require, and one jsonex to both', () => {
      writeFiles(cwd, {
        'app/mixed/route.js': `import { logged } from '../../mixed.mjs';
          export const dynamic = 'force-static';
          export const GET = () => new Response(logged);`,
        'app/values/route.js': `import { imported, required } from '../../both.mjs';
          export const dynamic = 'force-static';
          export const GET = () => new Response([imported, required].map((each) => JSON.stringify(each) + '\\n').join(''));`,
      });
      expect(run(cwd, bin('next'), 'build')).to.include('Turbopack');
      expect(readFileSync(join(cwd, '.next/server/app/values.body'), 'utf8')).to.equal(PRINTED);
      expect(readFileSync(join(cwd, '.next/server/app/mixed.body'), 'utf8')).to.equal(MASKED);
    });

    it('reports the place of an error', () => {
      writeFiles(cwd, { 'app/values/route.js': "import '../../bad.mjs';" });
      const { status, output } = attempt(cwd, bin('next'), 'build');
      expect(status).to.equal(1);
      expect(output).to.include('bad.jsonex:2:11: ');
    });
  });

  describe('in Jest', () => {
    const jest = (...args) =>
      attempt(
        cwd,
        process.execPath,
        '--experimental-vm-modules',
        'node_modules/jest/bin/jest.js',
        ...['--runInBand', '--no-watchman', '--cacheDirectory', join(cwd, 'node_modules/.jest')],
        ...args,
      );
    const testOf = (values) => `test('values', () => {
      expect(JSON.stringify(${values})).toBe(${JSON.stringify(VALUES)});
      expect(${values}.map).toStrictEqual({ title: 'Shop', db: { port: 1 } });
    });`;
    before(() => {
      writeFiles(cwd, {
        'required.test.cjs': testOf("require('./required.cjs')"),
        'imported.test.js': `import values from './imported.mjs'; ${testOf('values')}`,
      });
    });

    it('gives the value in CommonJS and in ES modules', () => {
      expect(jest('required.test', 'imported.test').output).to.match(/Tests: +2 passed, 2 total/);
    });

    it('refuses a CommonJS model with a secret in an ES module, where it has two copies of jsonex', () => {
      writeFiles(cwd, { 'mixed.test.js': "test('mixed', () => import('./mixed.mjs'));" });
      expect(jest('mixed.test').output)
        .to.include('another copy of jsonex')
        .and.not.include('"pin":"1234"');
    });

    it('gives the value where a file is treated as an ES module', () => {
      writeFiles(cwd, {
        'esm.config.mjs':
          "import config from './jest.config.mjs'; export default { ...config, extensionsToTreatAsEsm: ['.jsonex'] };",
      });
      expect(jest('-c', 'esm.config.mjs', 'imported.test').output).to.match(/Tests: +1 passed/);
    });

    it('finds the tests of a changed file, caches no old value, and reports the place of an error', () => {
      writeFiles(cwd, {
        'changed.test.cjs': "test('a', () => expect(require('./changed.jsonex').a).toBe(1));",
      });
      const outputFor = (text) => {
        writeFiles(cwd, { 'changed.jsonex': text });
        return jest('--findRelatedTests', 'changed.jsonex').output;
      };
      expect(outputFor('a: 2')).to.include('Received: 2');
      expect(outputFor('a: 1')).to.match(/Tests: +1 passed/);
      expect(outputFor(BAD)).to.include('changed.jsonex:2:11: ');
    });
  });

  describe('in esbuild', () => {
    const start = `import { build } from 'esbuild'; import jsonex from 'jsonex/esbuild';
      const bundle = (entry, plugins) => build({ entryPoints: [entry], bundle: true, format: 'esm', outfile: 'out/esbuild.mjs', logLevel: 'silent', plugins });`;

    it('gives the value to import and to require, and warns where .default is in the way', () => {
      const output = script(`${CHECK_BUNDLE} ${start}
        const { warnings } = await bundle('both.mjs', [jsonex(), jsonex()]);
        check(await import('./out/esbuild.mjs'));
        console.log(warnings.map(({ text }) => /\\w+(?=\\.jsonex)/.exec(text)).sort().join());`);
      expect(output).to.equal('keyed,nothing,string\n');
    });

    it('bundles one jsonex for import and require', () => {
      run(
        cwd,
        bin('esbuild'),
        'mixed.mjs',
        '--bundle',
        '--platform=node',
        '--outfile=out/mixed.cjs',
      );
      expect(node('out/mixed.cjs')).to.equal(`${MASKED}\n`);
    });

    it("shows an error's line, and counts its column in bytes", () => {
      const output = script(`${start}
        const { errors } = await bundle('bad.cjs', [jsonex()]).catch((error) => error);
        console.log(JSON.stringify(errors[0].location));`);
      expect(JSON.parse(output)).to.include({ line: 2, column: 11, lineText: 'b: ["ö", 1}' });
    });
  });

  describe('in Rollup', () => {
    const start = `import { rollup } from 'rollup'; import commonjs from '@rollup/plugin-commonjs'; import jsonex from 'jsonex/vite';`;

    it('gives the value to require, before or after the CommonJS plug-in', () => {
      const output = script(`${CHECK_BUNDLE} ${start}
        for (const [index, plugins] of [[jsonex(), commonjs()], [commonjs(), jsonex()]].entries()) {
          const warnings = [];
          const bundle = await rollup({ input: 'both.mjs', plugins, onwarn: (each) => warnings.push(each) });
          await bundle.write({ file: 'out/rollup' + index + '.mjs' });
          check(await import('./out/rollup' + index + '.mjs'));
          console.log(warnings.length);
        }`);
      expect(output).to.equal('3\n3\n');
    });

    it('parses the JSONEX that another plug-in supplies or has changed', () => {
      const output = script(`${start}
        const other = {
          resolveId: (id) => (id === 'made.jsonex' ? '\\0made.jsonex' : null),
          load: (id) => (id === '\\0made.jsonex' ? 'title: Made' : null),
          transform: (text) => text.replace('Shop', 'Changed'),
        };
        for (const input of ['made.jsonex', 'app.jsonex']) {
          const { output } = await (await rollup({ input, plugins: [other, jsonex()] })).generate({});
          console.log(output[0].code);
        }`);
      expect(output).to.include('{"title":"Made"}').and.include('{"title":"Changed",');
    });
  });

  for (const name of ['vite', 'vite7']) {
    describe(`in ${name}`, () => {
      const start = `import * as vite from '${name}'; import jsonex from 'jsonex/vite';
        const base = { configFile: false, logLevel: 'silent', plugins: [jsonex()] };
        const build = (entry, more, watch) => vite.build({ ...base, ...more,
          build: { watch, emptyOutDir: !watch, outDir: 'out', commonjsOptions: { include: /\\.cjs$/ }, lib: { entry, formats: ['es'], fileName: 'vite' } } });`;

      it('gives the value to import and to require, with the plug-in listed twice', () => {
        script(`${CHECK_BUNDLE} ${start}
          await build('both.mjs', vite.mergeConfig(base, { plugins: [jsonex()] }));
          check(await import('./out/vite.js'));`);
      });

      it('builds again when a required file changes', () => {
        writeFiles(cwd, {
          'watched.jsonex': 'a: old',
          'watched.cjs': "console.log(require('./watched.jsonex').a);",
        });
        script(`${start} import { readFileSync, writeFileSync } from 'node:fs'; import { setTimeout as wait } from 'node:timers/promises';
          const watcher = await build('watched.cjs', {}, {});
          await new Promise((done) => watcher.on('event', ({ code }) => code === 'END' && done()));
          for (let tries = 0; tries < 100 && !readFileSync('out/vite.js', 'utf8').includes('changed'); tries++) {
            writeFileSync('watched.jsonex', 'a: changed');
            await wait(300);
          }
          await watcher.close();`);
        expect(node('out/vite.js')).to.equal('changed\n');
      });

      it('leaves an asset alone', () => {
        const output = script(`${start}
          await build('imported.mjs', { assetsInclude: ['**/*.jsonex'] });
          console.log((await import('./out/vite.js')).default.list);`);
        expect(output).to.match(/^data:.*;base64,W2EsIGJd\n$/);
      });

      it('gives the exact place of an error', () => {
        const output = script(`${start}
          const error = await build('bad.mjs').catch((thrown) => thrown);
          console.log(JSON.stringify((error.errors?.[0] ?? error).loc));`);
        // Vite counts columns from 0.
        expect(JSON.parse(output)).to.include({ line: 2, column: 10 });
      });

      it('bundles a worker', () => {
        writeFiles(cwd, {
          'spawn.mjs': "new Worker(new URL('./main.js', import.meta.url), { type: 'module' });",
        });
        script(`${start} await build('spawn.mjs');`);
        const [worker] = readdirSync(join(cwd, 'out/assets'));
        expect(node(join('out/assets', worker))).to.equal('Shop 20\n');
      });

      it('prepares a dependency for the dev server', () => {
        writeFiles(cwd, {
          ...Object.fromEntries(
            Object.entries(SOURCES).map(([file, text]) => [`node_modules/shop/${file}`, text]),
          ),
          'node_modules/shop/package.json': '{"name": "shop", "main": "both.mjs"}',
          'site/index.html': '<script type="module" src="/page.js"></script>',
          'site/page.js': "import * as shop from 'shop'; console.log(shop);",
        });
        script(`${CHECK_BUNDLE} ${start}
          const server = await vite.createServer({ ...base, root: 'site', cacheDir: '../${name}-cache', server: { middlewareMode: true, ws: false } });
          const { code } = await server.transformRequest('/page.js');
          await server.transformRequest(/"(.*shop\\.js.*?)"/.exec(code)[1]);
          await server.close();
          check(await import('./${name}-cache/deps/shop.js'));`);
      });
    });
  }

  it('Vitest requires a file through jsonex/register', () => {
    writeFiles(cwd, {
      'vitest.config.mjs': `import { mergeConfig } from 'vite'; import jsonex from 'jsonex/vite'; import config from './vite.config.mjs';
        export default mergeConfig(config, { plugins: [jsonex()], test: { execArgv: ['--import', 'jsonex/register'] } });`,
      'both.spec.mjs': `import { expect, test } from 'vitest'; import list from './list.jsonex';
        test('list', () => expect([list, require('./list.jsonex')]).toEqual([['a', 'b'], ['a', 'b']]));`,
    });
    expect(run(cwd, bin('vitest'), 'run', 'both.spec.mjs')).to.include('1 passed');
  });

  describe('a plug-in that is required', () => {
    const USE = `const vite = require('jsonex/vite'), esbuild = require('jsonex/esbuild'), webpack = require('jsonex/webpack');
      console.log(vite().name, vite.default().name, esbuild().name, esbuild.default().name, typeof webpack, typeof webpack.default);`;

    it('is the function, and its own default', () => {
      for (const flags of [[], ['--no-experimental-require-module']]) {
        expect(node(...flags, '--input-type=commonjs', '-e', USE)).to.equal(
          'jsonex jsonex jsonex jsonex function function\n',
        );
      }
    });

    it('has types that say so', () => {
      writeFiles(cwd, {
        'required.cts': `import vite = require('jsonex/vite'); import esbuild from 'jsonex/esbuild'; import prettier from 'jsonex/prettier';
          import { createTransformer } from 'jsonex/jest'; import webpack = require('jsonex/webpack'); import 'jsonex/register';
          export const names: string[] = [vite().name, vite.default({ lenient: true }).name, esbuild().name, prettier.languages[0].name, webpack.name];
          export const transformer: import('@jest/transform').SyncTransformer = createTransformer();`,
      });
      const flags = '--noEmit --strict --skipLibCheck --ignoreConfig --module nodenext'.split(' ');
      run(cwd, tool('tsc'), ...flags, 'required.cts');
    });
  });
});
