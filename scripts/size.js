// Bundles small programs from the package in a folder, as a user's bundler would, and fails if one
// has outgrown its limit.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

// Kilobytes, minified and gzipped, with the dependencies.
const LIMITS = { 't, defineType, Secret': 12, parse: 25, 'format, setValue': 33, JSONCoder: 136 };

for (const [names, limit] of Object.entries(LIMITS)) {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from 'jsonex';`, resolveDir: process.argv[2] ?? '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  });
  const size = gzipSync(outputFiles[0].contents).length / 1000;
  console.log(`${names}: ${size.toFixed(1)} KB, of ${limit} allowed`);
  if (size > limit) process.exitCode = 1;
}
