// Builds dist: one bundle per entry point over shared chunks, type declarations, licence notices.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const libraries = {
  index: 'src/index.ts',
  config: 'src/config/index.ts',
  stream: 'src/stream/index.ts',
  snapshot: 'src/snapshot/index.ts',
  schema: 'src/schema/index.ts',
  decorators: 'src/decorators/index.ts',
};

// The scanner stands in for Chevrotain's lexer, of which the parser needs one constant. Compiling
// the rest, about 60 KB, would only slow start-up.
const withoutLexer = {
  name: 'without-lexer',
  setup({ onLoad }) {
    onLoad({ filter: /chevrotain.lib.src.scan.lexer_public\.js$/ }, () => ({
      contents: 'export const Lexer = { NA: /NOT_APPLICABLE/ }, LexerDefinitionErrorType = {};',
    }));
  },
};

// Chevrotain is bundled because importing its hundreds of modules takes ten times as long, and
// deepmerge and diff so that users need not install or resolve them. Luxon is not, so that users'
// dates are ours.
// Shared chunks keep classes and registered types the same objects in every entry point.
function bundle({ plugins = [], banner }) {
  return build({
    entryPoints: { ...libraries, cli: 'src/cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: Object.keys(dependencies),
    plugins: [withoutLexer, ...plugins],
    banner,
    // Names are kept, so that stack traces can be read without the source maps.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 120,
    sourcemap: true,
    metafile: true,
    logLevel: 'warning',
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
    plugins: [withoutLexer, ...plugins],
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

function writeTypesAndShims() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });

  // `require` gets the same modules as `import`, which Node allows from 20.19, so there is one copy
  // of every class. TypeScript wants declarations of its own for that.
  for (const name of Object.keys(libraries)) {
    writeFileSync(`dist/${name}.cjs`, `module.exports = require('./${name}.js');\n`);
  }
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
}

/** Builds dist. The options are more of esbuild's `plugins`, and its `banner`. */
export async function buildPackage(options = {}) {
  rmSync('dist', { recursive: true, force: true });
  const results = await Promise.all([bundle(options), bundleServer(options)]);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(results));
  writeTypesAndShims();
}
