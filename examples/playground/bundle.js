// How the page's code is bundled. The tests bundle the Config tab in the same way.
import { join } from 'node:path';
import { build } from 'esbuild';

const HOME = import.meta.dirname;
const STAND_INS = { 'node:fs': './src/node/fs.js', 'node:path': './src/node/path.js' };

// `jsonex/config` also imports what only saving, watching or a schema needs. Each name that no
// stand-in has becomes a function that throws, so that it can never give a wrong answer.
async function moduleFor(name) {
  const standIn = STAND_INS[name];
  const given = standIn ? await import(standIn) : {};
  const missing = Object.keys(await import(name)).filter(
    (key) => key !== 'default' && !(key in given),
  );
  return [
    standIn ? `export * from '${standIn}';` : '',
    ...missing.map(
      (key) => `export const ${key} = () => { throw new Error('${key} needs Node'); };`,
    ),
  ].join('\n');
}

const nodeStandIns = {
  name: 'node-stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'stand-in' }));
    onLoad({ filter: /^/, namespace: 'stand-in' }, async ({ path }) => ({
      contents: await moduleFor(path),
      resolveDir: HOME,
    }));
  },
};

/** Bundles for a browser, in memory. `options` are esbuild's, and name the entry points. */
export function bundle(options) {
  return build({
    absWorkingDir: HOME,
    alias: {
      jsonex: join(HOME, '../../dist/index.js'),
      'jsonex/config': join(HOME, '../../dist/config-whole.js'),
    },
    plugins: [nodeStandIns],
    define: { 'process.env': '{}' },
    outdir: 'dist',
    bundle: true,
    minify: true,
    // The names of classes show in results and in errors.
    keepNames: true,
    write: false,
    logOverride: { 'ignored-bare-import': 'silent' },
    ...options,
  });
}
