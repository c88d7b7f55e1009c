import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { analyseGrammar } from './analyse-grammar.js';

const FOLDER = join(import.meta.dirname, 'stand-ins');
const STAND_INS = readdirSync(FOLDER);
const PACKAGES = { 'lodash-es': 'lodash.js', '@chevrotain/cst-dts-gen': 'cst-dts-gen.js' };

// For each choice in the grammar, what unmodified Chevrotain decides on each token.
async function computeDecisions() {
  const { lookAheadFuncsCache, tokensMap } = await analyseGrammar();
  return [...lookAheadFuncsCache].map(([key, decide]) => {
    const answers = Object.values(tokensMap).map((token) => [
      token.name,
      decide.call({ LA_FAST: () => token }),
    ]);
    return [key, Object.fromEntries(answers.filter(([, answer]) => answer !== false))];
  });
}

let decisions;

/** An esbuild plugin that gives Chevrotain a stand-in for each module that has one of the same name. */
export const chevrotainStandIns = {
  name: 'chevrotain-stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(\.|lodash-es$|@chevrotain\/)/ }, ({ path, importer }) => {
      const name = PACKAGES[path] ?? basename(path);
      const isReplaced =
        /node_modules[/\\]@?chevrotain[/\\]/.test(importer) && STAND_INS.includes(name);
      return isReplaced ? { path: join(FOLDER, name), sideEffects: false } : undefined;
    });
    onResolve({ filter: /^build:decisions$/ }, () => ({ path: 'decisions', namespace: 'build' }));
    onLoad({ filter: /^decisions$/, namespace: 'build' }, async () => ({
      contents: JSON.stringify(await (decisions ??= computeDecisions())),
      loader: 'json',
    }));
  },
};
