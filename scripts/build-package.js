// Builds dist: one bundle per entry point over shared chunks, the same as CommonJS, the language
// server, type declarations and licence notices.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, posix } from 'node:path';
import { promisify } from 'node:util';
import { build, transform } from 'esbuild';
import { chevrotainStandIns } from './chevrotain/plugin.js';
import { CHUNK_SEPARATORS, LAZY_CONFIG, wholeLayers, withNamedChunks } from './chunks.js';
import { formatPatterns } from './format-patterns.js';
import { noticesOf } from './notices.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const standIns = process.env.CHEVROTAIN === 'unmodified' ? [] : [chevrotainStandIns];

const COMMON_JS = '{ "type": "commonjs" }\n';

const libraries = {
  index: 'src/index.ts',
  'config-whole': 'src/config/index.ts',
  stream: 'src/stream/index.ts',
  snapshot: 'src/snapshot/index.ts',
  schema: 'src/schema/index.ts',
  decorators: 'src/decorators/index.ts',
};

// `require` gives the function that each of these exports, which is also its own `default`.
const FUNCTION_PLUGINS = ['vite', 'esbuild', 'webpack'];
const PLUGINS = [...FUNCTION_PLUGINS, 'prettier', 'jest', 'register', 'register-hooks'];

const isFunctionPlugin = (file) => FUNCTION_PLUGINS.some((name) => file === `dist/${name}.js`);

// Node's `require` of an ES module gives the export of this name. It is added here, since TypeScript
// before 5.6 could not read it in a declaration file.
const EXPORT_FOR_REQUIRE = `var required = Object.assign(NAME, { default: NAME });
export { required as "module.exports" };
`;

const FILE_URL = `var fileUrl = require("node:url").pathToFileURL(__filename).href;`;

// Only dotenv's `parse` is used. The rest of it requires Node's modules, which an ES module cannot do.
// The bundled `require` runs dotenv only once there is a .env file to read.
const dotenvParser = {
  name: 'dotenv-parser',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^dotenv$/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'lazy' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "export default { parse: (text) => require('dotenv').parse(text) };",
      resolveDir: '.',
    }));
    onResolve({ filter: /^\w+$/ }, ({ path, importer }) =>
      /node_modules[/\\]dotenv[/\\]/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

// Shared chunks keep classes and registered types the same objects in every entry point.
async function bundleLibraries({ plugins = [], banner }) {
  const result = await build({
    entryPoints: { ...libraries, ...CHUNK_SEPARATORS, config: LAZY_CONFIG, cli: 'src/cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: Object.keys(dependencies),
    plugins: [wholeLayers, dotenvParser, formatPatterns, ...standIns, ...plugins],
    banner,
    sourcemap: true,
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const files = new Map([
    ...withNamedChunks(result),
    ...(await bundlePlugins({ plugins, banner })),
  ]);
  for (const [file, text] of files) writeFile(file, text);
  chmodSync('dist/cli.js', 0o755);
  return { ...result, files };
}

// A plug-in imports the main entry point as users do, and so has no say in the chunks.
async function bundlePlugins({ plugins = [], banner }) {
  const mainEntryPoint = {
    name: 'main-entry-point',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\.\/index\.js$/ }, () => ({ path: './index.js', external: true })),
  };
  const { outputFiles } = await build({
    entryPoints: PLUGINS.map((name) => `src/plugins/${name}.ts`),
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    plugins: [mainEntryPoint, ...plugins],
    banner,
    write: false,
    logLevel: 'warning',
  });
  return outputFiles.map(({ path, text }) => {
    const file = `dist/${basename(path)}`;
    if (!isFunctionPlugin(file)) return [file, text];
    const [, name] = /(\w+) as default\b/.exec(text);
    return [file, text + EXPORT_FOR_REQUIRE.replaceAll('NAME', name)];
  });
}

function writeFile(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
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
    plugins: [...standIns, ...plugins],
    banner,
    metafile: true,
    logLevel: 'warning',
  });
}

// Jest, and Node 22 before 22.12, cannot require an ES module. The chunks stay as they are, so that
// the entry points share their classes here too.
async function writeCommonJs(files) {
  const needed = new Set([...Object.keys(libraries), ...PLUGINS].map((name) => `dist/${name}.js`));
  for (const file of needed) {
    const { code } = await transform(files.get(file), {
      format: 'cjs',
      platform: 'node',
      ...(file === 'dist/register.js' && {
        define: { 'import.meta.url': 'fileUrl' },
        banner: FILE_URL,
      }),
      ...(isFunctionPlugin(file) && { footer: 'module.exports = module.exports.default;' }),
    });
    for (const [, path] of code.matchAll(/require\("(\.[^"]+)"\)/g)) {
      needed.add(posix.join(posix.dirname(file), path));
    }
    writeFile(file.replace('dist', 'dist/cjs').replace('config-whole', 'config'), code);
  }
  writeFile('dist/cjs/package.json', COMMON_JS);
}

async function writeTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [tsc, '--noCheck']);
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', COMMON_JS);
  for (const name of FUNCTION_PLUGINS) {
    const file = `dist/types-cjs/plugins/${name}.d.ts`;
    const declared = readFileSync(file, 'utf8')
      .replace('export default function', 'declare function')
      .replace(/^export \{\};\s*/m, '');
    const exported =
      'declare namespace jsonex { export { jsonex as default }; }\nexport = jsonex;\n';
    writeFileSync(file, declared + exported);
  }
}

/**
 * Builds dist. The options are more of esbuild's `plugins`, its `banner`, and `isQuick`, which renews
 * only the ES modules and the command.
 */
export async function buildPackage(options = {}) {
  if (options.isQuick) return void (await bundleLibraries(options));
  rmSync('dist', { recursive: true, force: true });
  const [main, server] = await Promise.all([
    bundleLibraries(options),
    bundleServer(options),
    writeTypes(),
  ]);
  await writeCommonJs(main.files);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf([main, server]));
}
