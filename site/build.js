// Builds the site into site/dist, or into the new folder that `--out` names. `--base docs/jsonex` is the
// path at which it will be hosted, and `--serve` shows it on this machine.
import { existsSync, rmSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'vitepress';
import config from './.vitepress/config.js';
import { gather } from './pages.js';
import { serve } from './serve.js';

const { values } = parseArgs({
  options: {
    base: { type: 'string', default: '/' },
    out: { type: 'string' },
    serve: { type: 'boolean' },
  },
});
function refuse(message) {
  console.error(message);
  process.exit(2);
}
if (!/^[\w./~-]*$/.test(values.base) || /(^|\/)\.\.?(\/|$)/.test(values.base)) {
  refuse(`--base takes the path from the host's root, such as docs/jsonex, but got ${values.base}`);
}
const outDir = resolve(values.out ?? join(import.meta.dirname, 'dist'));
// VitePress deletes whatever the folder holds.
if (values.out !== undefined && existsSync(outDir)) {
  refuse(`--out takes a new folder, but ${outDir} exists`);
}
const base = posix.join('/', values.base, '/');

const sources = join(import.meta.dirname, config.srcDir);
const clear = () => rmSync(sources, { recursive: true, force: true });
clear();
try {
  gather(sources);
  await build(import.meta.dirname, { base, outDir });
} finally {
  clear();
}

console.log(`Host ${outDir} at the path ${base}`);
if (values.serve) console.log(`Open ${(await serve(outDir, base)).url}`);
