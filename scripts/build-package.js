// Builds dist: one bundle per entry point over shared chunks, the same as CommonJS, the language
// server, type declarations and licence notices.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, posix, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build, transform } from 'esbuild';
import { hastenConfig } from './hasten-config.js';
import { slimChevrotain } from './slim-chevrotain.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const COMMON_JS = '{ "type": "commonjs" }\n';

const libraries = {
  index: 'src/index.ts',
  config: 'src/config/index.ts',
  stream: 'src/stream/index.ts',
  snapshot: 'src/snapshot/index.ts',
  schema: 'src/schema/index.ts',
  decorators: 'src/decorators/index.ts',
};

// esbuild makes a chunk for each set of entry points that share a file, and each chunk costs start-up
// time. So every entry point imports whole layers. `parts` are entry points that are thrown away:
// they keep the layers in separate chunks, so that a bundler can drop those that it does not need.
const parts = { syntax: 'src/syntax/parse.ts', rewrite: 'src/syntax/rewrite/edit.ts' };
const SYNTAX = [parts.syntax, 'src/syntax/stringify.ts'];
const CODER_FOR_CONFIG = [...SYNTAX, 'src/coder/for-config.ts'];
const CODER = [...CODER_FOR_CONFIG, 'src/coder/json-coder.ts'];
const LAYERS = {
  [parts.syntax]: SYNTAX,
  [parts.rewrite]: [...SYNTAX, 'src/syntax/rewrite/format.ts'],
  [libraries.config]: CODER_FOR_CONFIG,
};
const COMMAND = 'src/cli/main.ts';
const wholeLayers = {
  name: 'whole-layers',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /src/ }, ({ kind, path }) =>
      kind === 'entry-point' ? { path: posix.normalize(path), namespace: 'entry' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => {
      const lines = [
        path === COMMAND ? '#!/usr/bin/env node' : '',
        ...(LAYERS[path] ?? CODER).map((layer) => `import './${layer}';`),
        `export * from './${path}';`,
      ];
      return { contents: lines.join('\n'), resolveDir: resolve('.') };
    });
  },
};

// Only dotenv's `parse` is used. The rest of it requires Node's modules, which an ES module cannot do.
const dotenvParser = {
  name: 'dotenv-parser',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\w+$/ }, ({ path, importer }) =>
      /node_modules[/\\]dotenv[/\\]/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

// Chevrotain is bundled because importing its hundreds of modules takes ten times as long, and
// deepmerge and diff so that users need not install or resolve them.
const OUTPUT = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  sourcemap: true,
  logLevel: 'warning',
};

// Shared chunks keep classes and registered types the same objects in every entry point.
function bundle({ plugins = [], banner }) {
  return build({
    ...OUTPUT,
    entryPoints: { ...libraries, ...parts, cli: COMMAND },
    outdir: 'dist',
    chunkNames: 'chunks/[hash]',
    splitting: true,
    plugins: [wholeLayers, dotenvParser, slimChevrotain, ...plugins],
    banner,
    metafile: true,
  });
}

// The language server holds all that it needs, so that an editor's extension can carry it alone.
function bundleServer({ plugins = [], banner }) {
  return build({
    entryPoints: ['src/lsp/server.ts'],
    outfile: 'dist/language-server.cjs',
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    plugins: [slimChevrotain, ...plugins],
    banner,
    minify: true,
    metafile: true,
    logLevel: 'warning',
  });
}

/** The licences of the packages in some of esbuild's results. */
export function noticesOf(results) {
  const bundledPackages = new Set(
    results
      .flatMap(({ metafile }) => Object.keys(metafile.inputs))
      .flatMap((path) => /^.*node_modules\/(@.*?\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...bundledPackages].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(
      readFileSync(`${folder}/package.json`, 'utf8'),
    );
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    const text = licence
      ? readFileSync(`${folder}/${licence}`, 'utf8').trim()
      : `${license} licence, by ${author.name ?? author}`;
    return `${name} ${version}\n\n${text}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

// Jest, and Node 22 before 22.12, cannot require an ES module. The chunks stay as they are, so that
// the entry points share their classes here too.
async function writeCommonJs({ metafile: { outputs } }) {
  const files = new Set(Object.keys(libraries).map((name) => `dist/${name}.js`));
  for (const file of files) {
    for (const { path, external } of outputs[file].imports) if (!external) files.add(path);
    const options = { format: 'cjs', platform: 'node', minifyWhitespace: true, lineLimit: 120 };
    const { code } = await transform(readFileSync(file, 'utf8'), options);
    const target = file.replace('dist', 'dist/cjs');
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, code);
  }
  writeFileSync('dist/cjs/package.json', COMMON_JS);
}

async function bundleLibraries(options) {
  const result = await bundle(options);
  for (const name of Object.keys(parts)) {
    for (const ending of ['js', 'js.map']) rmSync(`dist/${name}.${ending}`);
  }
  await writeCommonJs(result);
  await hastenConfig(result, OUTPUT);
  return result;
}

async function writeTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [tsc, '--noCheck']);
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', COMMON_JS);
}

/** Builds dist. The options are more of esbuild's `plugins`, and its `banner`. */
export async function buildPackage(options = {}) {
  rmSync('dist', { recursive: true, force: true });
  const [main, server] = await Promise.all([
    bundleLibraries(options),
    bundleServer(options),
    writeTypes(),
  ]);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf([main, server]));
}
