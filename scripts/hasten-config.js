// A program loads its config at every start, and most of that time goes to reading and compiling us.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { minify } from 'terser';

// esbuild would rename top-level functions and classes too, which stack traces show.
async function shortenLocalNames(file, lineLimit) {
  const { code, map } = await minify(readFileSync(file, 'utf8'), {
    compress: false,
    keep_classnames: true,
    // One other character would have the engine hold the whole file at two bytes each.
    format: { ascii_only: true, max_line_len: lineLimit },
    sourceMap: {
      content: readFileSync(`${file}.map`, 'utf8'),
      includeSources: true,
      url: `${basename(file)}.map`,
    },
  });
  writeFileSync(file, code);
  writeFileSync(`${file}.map`, map);
}

/**
 * Leaves dist/config.js with fewer and smaller files to load. It gets its own copy of the chunks
 * that the main entry point does not have, which hold no state. `options` are esbuild's.
 */
export async function hastenConfig({ metafile: { outputs } }, options) {
  const shared = outputs['dist/index.js'].imports.map(({ path }) => path);
  await build({
    ...options,
    entryPoints: ['dist/config.js'],
    outdir: 'dist',
    allowOverwrite: true,
    external: [...options.external, ...shared.map((path) => `./${path}`)],
    ignoreAnnotations: true,
    // Named here, Luxon is read while the chunks are.
    banner: { js: 'import "luxon";' },
  });
  for (const file of ['dist/config.js', ...shared]) {
    await shortenLocalNames(file, options.lineLimit);
  }
}
