// Decides which shared chunks the package has, and names them.
import { readFileSync } from 'node:fs';
import { basename, posix, relative, resolve, sep } from 'node:path';

/**
 * Entry points that are thrown away. They keep declaring types, parsing and rewriting in chunks of their
 * own, so that a user's bundler can drop the rest.
 */
export const CHUNK_SEPARATORS = {
  types: 'src/types/t.ts',
  syntax: 'src/syntax/parse.ts',
  rewrite: 'src/syntax/rewrite/edit.ts',
};

/** The entry point `src/config/index.ts`, but with saving and `helpText` loaded at their first use. This is no real file. */
export const LAZY_CONFIG = 'src/config/lazy-index.ts';

// esbuild makes a chunk for each set of entry points that share a file, and each chunk costs start-up
// time. So every entry point imports whole layers, even if it needs only a part of one.
const BASE = [
  // Types and syntax both warn, so this file would otherwise be a chunk of its own.
  'errors/emit-warning',
  'errors/setting-rules',
  'util/memo',
  'util/suggest',
  'util/secret',
  'util/unicode-pattern',
];
const TYPES = [...BASE, 'types/t', 'types/definitions'];
const SYNTAX = [
  ...BASE,
  'syntax/parse',
  'syntax/stringify',
  // The command needs these without the coder. A bundler drops them from a program that only parses.
  'coder/filter/secret-names',
  'schema/keywords',
  'schema/deprecation',
];
const FILES = ['files/read', 'files/path', 'syntax/mistakes/warnings'];
const CODER_FOR_CONFIG = [...TYPES, ...SYNTAX, 'coder/for-config'];
const CODER = [...CODER_FOR_CONFIG, 'coder/json-coder'];
const LAYERS = {
  'src/types/t.ts': TYPES,
  'src/decorators/index.ts': TYPES,
  'src/checking/validator/index.ts': BASE,
  'src/syntax/parse.ts': SYNTAX,
  'src/syntax/rewrite/edit.ts': SYNTAX,
  [LAZY_CONFIG]: [...CODER_FOR_CONFIG, ...FILES],
  'src/config/index.ts': [...CODER_FOR_CONFIG, ...FILES],
  'src/stream/index.ts': [...CODER, ...FILES],
  'src/snapshot/index.ts': [...CODER, ...FILES],
  'src/cli/main.ts': [...SYNTAX, ...FILES],
  'src/cli/program/index.ts': [...CODER, ...FILES, 'config/index', 'syntax/rewrite/edit'],
};

const fromRoot = (path) => relative('.', path).replaceAll(sep, '/');

function lazyConfigExports() {
  return readFileSync('src/config/index.ts', 'utf8')
    .replace(/(saving\/save|reporting\/help-text)\.js/g, 'lazy.js')
    .replaceAll("from './", "from './src/config/");
}

/** An esbuild plugin that makes each entry point import its layers. */
export const wholeLayers = {
  name: 'whole-layers',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /src/ }, ({ kind, path }) =>
      kind === 'entry-point' ? { path: posix.normalize(path), namespace: 'entry' } : undefined,
    );
    onResolve({ filter: /\/index\.js$/ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import'
        ? { path: fromRoot(resolve(resolveDir, path)).replace(/js$/, 'ts'), namespace: 'entry' }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => {
      const lines = [
        path === 'src/cli/main.ts' ? '#!/usr/bin/env node' : '',
        ...(LAYERS[path] ?? CODER).map((layer) => `import './src/${layer}.ts';`),
        path === LAZY_CONFIG ? lazyConfigExports() : `export * from './${path}';`,
      ];
      return { contents: lines.join('\n'), loader: 'ts', resolveDir: resolve('.') };
    });
  },
};

// A chunk is named after the first of these files that it holds.
const CHUNK_NAMES = {
  'errors/error': 'base',
  'types/t': 'types',
  'syntax/parse': 'syntax',
  'syntax/rewrite/edit': 'rewrite',
  'coder/decode/passes': 'coder',
  'coder/json-coder': 'json-coder',
  'files/read': 'read-files',
  'files/write': 'write-files',
  'config/load': 'config',
  'config/saving/save': 'saving',
  'schema/json-schema': 'schema',
  'checking/validator/index': 'validator',
  'cli/program/config': 'cli-program',
  'cli/report': 'cli-shared',
};

function nameOf({ inputs }) {
  const [, name] = Object.entries(CHUNK_NAMES).find(([file]) => `src/${file}.ts` in inputs) ?? [];
  // esbuild's own helpers come from no file.
  return name ?? basename(Object.keys(inputs)[0] ?? 'runtime').replace(/\.\w+$/, '');
}

/** The text of each output file by its path, with names in place of the hashes that esbuild gives to chunks. */
export function withNamedChunks({ metafile, outputFiles }) {
  const chunks = Object.entries(metafile.outputs).filter(([path]) => /chunks\/\w+\.js$/.test(path));
  const names = new Map(chunks.map(([path, output]) => [basename(path, '.js'), nameOf(output)]));
  if (new Set(names.values()).size < names.size) {
    throw new Error('two chunks have one name; add to CHUNK_NAMES');
  }
  const hashes = new RegExp(`\\b(${[...names.keys()].join('|')})(?=\\.js)`, 'g');
  const renamed = (text) => text.replace(hashes, (hash) => names.get(hash));
  return new Map(
    outputFiles
      .map(({ path, text }) => [renamed(fromRoot(path)), renamed(text)])
      .filter(
        ([path]) =>
          !Object.keys(CHUNK_SEPARATORS).some((name) => path.startsWith(`dist/${name}.js`)),
      ),
  );
}
