// Builds dist: one bundle per entry point over shared chunks, type declarations, licence notices.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });

// Chevrotain is bundled because importing its hundreds of modules takes ten times as long.
// Shared chunks keep classes and registered types the same objects in every entry point.
const { metafile } = await build({
  entryPoints: {
    index: 'src/index.ts',
    config: 'src/config/index.ts',
    stream: 'src/stream/index.ts',
    snapshot: 'src/snapshot/index.ts',
    decorators: 'src/decorators/index.ts',
    cli: 'src/cli/main.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
});

const bundledPackages = new Set(
  Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@.*?\/)?[^/]+/.exec(path)?.[0] ?? [],
  ),
);
const notices = [...bundledPackages].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, 'utf8').trim()}\n`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });
