// The plug-ins and recipes of the manual, with the real tools.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { defineType, format, parse, t } from 'jsonex';
import { toStandardSchema } from 'jsonex/schema';
import { encodings, writeFiles } from '../support/index.js';
import { attempt, filesOf, install, pack, run, tool, TOOLS } from './support.js';

const AWKWARD = String.raw`big: 123456789012345678901234567890, nan: NaN, low: -Infinity, zero: -0, list: [null, true]
  __proto__ { polluted: 1 }, 'a"+globalThis.x+"': '"}; throw 1; //\u2028\ud800 größe', url: '${'$'}{HOST}', env: 'process.env.NODE_ENV'`;

describe('from the packed package', () => {
  let cwd;
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  before(() => {
    const tools = [
      'prettier',
      'vitest',
      'vite@8',
      'rollup@4',
      'esbuild',
      'bun@1',
      'lint-staged@16',
      '@types/node',
    ];
    cwd = install(pack().tarball, tools, {
      ...filesOf('docs/plugins.md'),
      ...filesOf('docs/snapshots.md'),
      'package.json': '{"type": "module"}',
    });
  });

  describe('jsonex/prettier', () => {
    const UGLY = 'a:1 # c\ndb{hosts:[first,second],note:`one  \n two`\n}';

    it('checks and writes files and Markdown blocks', () => {
      writeFiles(cwd, {
        'p/a.jsonex': UGLY,
        'p/b.md': '- Item\n\n  ```jsonex\n  a:1\n  b{\n  c:2}\n  ```\n',
      });
      const { status, output } = attempt(cwd, bin('prettier'), '--check', 'p');
      expect(status).to.equal(1);
      expect(output).to.include('p/a.jsonex').and.include('p/b.md');
      run(cwd, bin('prettier'), '--write', 'p');
      run(cwd, bin('prettier'), '--check', 'p');
      expect(read('p/a.jsonex')).to.equal(format(UGLY));
      expect(read('p/b.md')).to.equal(
        '- Item\n\n  ```jsonex\n  a: 1\n  b {\n    c: 2\n  }\n  ```\n',
      );
    });

    it("follows Prettier's options", () => {
      writeFiles(cwd, { 'o.jsonex': UGLY, 'crlf.jsonex': UGLY.replaceAll('\n', '\r\n') });
      const print = (...args) => run(cwd, bin('prettier'), ...args);
      expect(print('o.jsonex', '--tab-width', '4', '--print-width', '20')).to.equal(
        format(UGLY, { indentFactor: 4, width: 20 }),
      );
      expect(print('o.jsonex', '--use-tabs')).to.equal(format(UGLY, { useTabs: true }));
      expect(print('crlf.jsonex')).to.equal(format(UGLY));
      for (const args of [
        ['o.jsonex', '--end-of-line', 'crlf'],
        ['crlf.jsonex', '--end-of-line', 'auto'],
      ]) {
        expect(print(...args)).to.equal(format(UGLY).replaceAll('\n', '\r\n'));
      }
    });

    it('follows pragmas, and leaves a file as it is for a range', () => {
      const plugin = `import { format } from 'prettier'; import jsonex from 'jsonex/prettier';
        const cases = JSON.parse(process.argv[1]);
        const results = cases.map(([options, text]) => format(text, { parser: 'jsonex', plugins: [jsonex], ...options }));
        console.log(JSON.stringify(await Promise.all(results)));`;
      const cases = [
        [{ requirePragma: true }, 'a:1 // @format', 'a:1 // @format'],
        [{ requirePragma: true }, '// @formatter\na:1', '// @formatter\na:1'],
        [{ requirePragma: true }, '# x\n# @prettier\na:1', '# x\n# @prettier\na: 1\n'],
        [{ requirePragma: true }, '/**\n * @format\n */\na:1', '/**\n * @format\n */\na: 1\n'],
        [{ insertPragma: true }, 'a:1', '// @format\n\na: 1\n'],
        [{ insertPragma: true }, '// @format\na:1', '// @format\na: 1\n'],
        [{ insertPragma: true }, '#!/bin/x\na:1', '#!/bin/x\n// @format\n\na: 1\n'],
        [{ insertPragma: true, endOfLine: 'crlf' }, 'a:1', '// @format\r\n\r\na: 1\r\n'],
        [{ checkIgnorePragma: true }, '// @noformat\na:1', '// @noformat\na:1'],
        [{ checkIgnorePragma: true }, 'a:1', 'a: 1\n'],
        [{ rangeStart: 4, rangeEnd: 7 }, 'a:1\nb:2\nc:3', 'a:1\nb:2\nc:3'],
      ];
      const args = ['--input-type=module', '-e', plugin, JSON.stringify(cases)];
      expect(JSON.parse(run(cwd, process.execPath, ...args))).to.eql(cases.map((each) => each[2]));
    });

    it('passes --debug-check', () => {
      writeFiles(cwd, { 'd/a.jsonex': UGLY, 'd/b.jsonex': AWKWARD, 'd/c.jsonex': '#only' });
      run(cwd, bin('prettier'), '--debug-check', '--insert-pragma', 'd');
    });

    it('reports a syntax error with its place, and leaves the file', () => {
      writeFiles(cwd, { 'bad.jsonex': 'a: 1\nb: ]' });
      const { status, output } = attempt(cwd, bin('prettier'), '--write', 'bad.jsonex');
      expect([status, read('bad.jsonex')]).to.eql([2, 'a: 1\nb: ]']);
      expect(output).to.match(/bad\.jsonex: SyntaxError: .* \(2:2\)[^]*> 2 \| b: \]/);
    });
  });

  // Each bundles `entry.js` into `out/NAME.js`.
  const bundlers = {
    vite: () => [bin('vite'), 'build', '--config', 'library.mjs'],
    rollup: () => [bin('rollup'), '--config', 'rollup.config.mjs'],
    esbuild: () => [process.execPath, 'with-esbuild.mjs'],
    bun: () => [bin('bun'), '--no-install', 'with-bun.mjs'],
  };
  const CONFIGS = {
    'entry.js': "export { default } from './data.jsonex';",
    'library.mjs': `import jsonex from 'jsonex/vite';
      export default { plugins: [jsonex()], build: { outDir: 'out', lib: { entry: 'entry.js', formats: ['es'], fileName: 'vite' } } };`,
    'rollup.config.mjs':
      "import jsonex from 'jsonex/vite'; export default { input: 'entry.js', output: { file: 'out/rollup.js' }, plugins: [jsonex()] };",
    'with-esbuild.mjs': `import { build } from 'esbuild'; import jsonex from 'jsonex/esbuild';
      await build({ entryPoints: ['entry.js'], outfile: 'out/esbuild.js', bundle: true, minify: true, format: 'esm', target: 'es2018', plugins: [jsonex()] });`,
    'with-bun.mjs':
      "import jsonex from 'jsonex/esbuild'; await Bun.build({ entrypoints: ['entry.js'], outdir: 'out', naming: 'bun.js', minify: true, plugins: [jsonex()] });",
  };

  for (const [name, command] of Object.entries(bundlers)) {
    describe(`a bundle by ${name}`, () => {
      it('has the value of a file as parse reads it, and no parser', async () => {
        for (const encoding of ['UTF-8 with a BOM', ...(name === 'vite' ? [] : ['UTF-16LE'])]) {
          writeFiles(cwd, { ...CONFIGS, 'data.jsonex': encodings(AWKWARD)[encoding] });
          run(cwd, ...command());
          const { default: value } = await import(
            `${pathToFileURL(join(cwd, `out/${name}.js`))}?${encoding}`
          );
          expect(value).to.eql(parse(AWKWARD));
          expect([Object.hasOwn(value, '__proto__'), value.polluted]).to.eql([true, undefined]);
          expect(read(`out/${name}.js`)).to.have.length.below(1500);
        }
      });

      it('fails with the place of a syntax error, and for bytes that are no text', () => {
        for (const [content, message] of [
          ['a: 1\nb: ]', /data\.jsonex:2:[12]/],
          [Buffer.from('a: größe', 'latin1'), /UTF-8/],
        ]) {
          writeFiles(cwd, { ...CONFIGS, 'data.jsonex': content });
          const { status, output } = attempt(cwd, ...command());
          expect(status).not.to.equal(0);
          expect(output).to.match(message);
        }
      });
    });
  }

  it("the manual's setups for Vite, esbuild and Bun work", () => {
    run(cwd, bin('vite'), 'build', '--ssr', 'main.js', '--outDir', 'out');
    expect(run(cwd, process.execPath, 'out/main.js')).to.equal('Shop 20\n');
    run(cwd, process.execPath, 'build.mjs');
    expect(run(cwd, process.execPath, 'out/main.js')).to.equal('Shop 20\n');
    expect(run(cwd, bin('bun'), '--no-install', '--preload', './preload.mjs', 'main.js')).to.equal(
      'Shop 20\n',
    );
  });

  it('esbuild gives no parsed value for ?raw', () => {
    writeFiles(cwd, { ...CONFIGS, 'entry.js': "export { default } from './app.jsonex?raw';" });
    expect(attempt(cwd, ...bundlers.esbuild()).output).to.include('No loader');
  });

  it('Vitest imports a file, or its text with ?raw', () => {
    writeFiles(cwd, {
      'import.spec.mjs': `import { expect, test } from 'vitest'; import app from './app.jsonex'; import text from './app.jsonex?raw';
        test('imports', () => expect([app.pageSize, text.slice(0, 6)]).toEqual([20, 'title:']));`,
    });
    expect(run(cwd, bin('vitest'), 'run', 'import.spec.mjs')).to.include('1 passed');
  });

  it('TypeScript takes an imported file, and each plug-in where its tool wants one', () => {
    const compilerOptions = {
      strict: true,
      module: 'preserve',
      target: 'es2022',
      noEmit: true,
      skipLibCheck: true,
      types: ['node'],
    };
    writeFiles(cwd, {
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['typed.mts', 'plugins.mts'] }),
      'plugins.mts': `import forVite from 'jsonex/vite'; import forEsbuild from 'jsonex/esbuild'; import * as forPrettier from 'jsonex/prettier';
        export const plugins: [import('vite').Plugin, import('rollup').Plugin, import('esbuild').Plugin, import('prettier').Plugin] =
          [forVite(), forVite({ lenient: true }), forEsbuild(), forPrettier];`,
    });
    run(cwd, tool('tsc'));
  });

  it('a snapshot under Vitest is named after its test, and vitest -u updates it', () => {
    const vitest = (...args) => attempt(cwd, bin('vitest'), 'run', 'user.spec.mjs', ...args).status;
    const stored = () => read('__snapshots__/user.spec.mjs.snap');
    expect(vitest()).to.equal(0);
    expect(stored()).to.include('makes a user').and.include('"id": "[Masked]"');
    writeFiles(cwd, { 'user.spec.mjs': read('user.spec.mjs').replace('ann', 'bob') });
    expect([vitest(), vitest('-u'), vitest()]).to.eql([1, 0, 0]);
    expect(stored()).to.include('bob');
  });

  it('lint-staged formats a staged file, and refuses a broken one', () => {
    writeFiles(cwd, {
      '.lintstagedrc.json': filesOf('docs/toolchains.md')['.lintstagedrc.json'],
      'staged.jsonex': 'a:1',
    });
    run(cwd, 'git', 'init', '--quiet');
    const lint = () => (
      run(cwd, 'git', 'add', 'staged.jsonex'),
      attempt(cwd, bin('lint-staged')).status
    );
    expect([lint(), run(cwd, 'git', 'show', ':staged.jsonex')]).to.eql([0, 'a: 1\n']);
    writeFiles(cwd, { 'staged.jsonex': 'a: ]' });
    expect(lint()).to.equal(1);
  });
});

describe('a schema for openapi-3.0', () => {
  it("passes OpenAPI's own schema", async () => {
    class Address {
      city = '';
    }
    class User {
      home = new Address();
      work = null;
      born = new Date(0);
      password = '';
      id = 0;
    }
    defineType(User, {
      fields: {
        work: {
          type: t.nullable(Address),
          description: 'The office.',
          aliases: ['office'],
          required: true,
        },
        password: { secret: true },
        id: { decode: false },
        role: t.nullable(t.enum(['admin', 'guest'])),
        pet: t.union(
          t.object({ kind: t.literal('cat') }),
          t.object({ kind: t.literal('dog') }),
          t.literal(null),
        ),
        pair: t.tuple(String, Number),
        scores: t.map(Number, t.number({ min: 0 })),
        photo: ArrayBuffer,
        extra: { type: t.record(String), unwrap: 'x-' },
      },
    });
    const { input, output } = toStandardSchema(User)['~standard'].jsonSchema;
    const schemas = {
      Input: input({ target: 'openapi-3.0' }),
      Output: output({ target: 'openapi-3.0' }),
    };
    const parser = createRequire(join(TOOLS, 'package.json'))('@apidevtools/swagger-parser');
    const api = {
      openapi: '3.0.3',
      info: { title: '', version: '1' },
      paths: {},
      components: { schemas },
    };
    await parser.validate(api, { resolve: { external: false } });
    expect(schemas.Input.properties.role).to.include({ nullable: true });
  });
});
