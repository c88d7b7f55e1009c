// Evaluates the package and its tests anew, so that no cache or registered type outlives a run.
// Node cannot forget an ES module, so each file is compiled once into a function, and that is called again.
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { withOutcomes } from './conditions.js';

const nodeRequire = createRequire(import.meta.url);

// Other packages are loaded once. Luxon is not, since jsonex changes Luxon's settings.
const isShared = (file) => isBuiltin(file) || /node_modules[/\\](?!luxon[/\\])/.test(file);

function remembered(compute) {
  const results = new Map();
  return (key) => results.get(key) ?? results.set(key, compute(key)).get(key);
}

// As in Node, the default import of compiled CommonJS that has no default is the whole module.
const sharedModule = remembered((file) => {
  const exports = nodeRequire(file);
  return exports.__esModule && !('default' in exports)
    ? { ...exports, __esModule: false }
    : exports;
});

const resolverOf = remembered((importer) =>
  remembered((name) => {
    const path = name.startsWith('file:') ? fileURLToPath(name) : name;
    // config.js would load saving through Node's own `require`, and so only once.
    return createRequire(importer)
      .resolve(path)
      .replace(/(?<=dist[/\\])config\.js$/, 'config-whole.js');
  }),
);

const toCommonJs = (text) =>
  transformSync(text, {
    format: 'cjs',
    define: { 'import.meta': 'importMeta' },
    supported: { 'dynamic-import': false },
  }).code;

const compiled = remembered((file) => {
  const text = withOutcomes(readFileSync(file, 'utf8'));
  const isProgram = text.startsWith('#!');
  // esbuild refuses the command's top-level `await` in CommonJS, so another operator stands in.
  const body = isProgram
    ? toCommonJs(text.replace(/^#!.*/, '').replace(/\bawait (?!\()/g, '~~~')).replaceAll(
        '~~~',
        'await ',
      )
    : toCommonJs(text);
  const head = `${isProgram ? 'async ' : ''}function (module, exports, require, importMeta)`;
  return { isProgram, evaluate: runInThisContext(`(${head} {'use strict';${body}\n})`, file) };
});

/** Gives a function that loads a file. It shares no module with another such function. */
export function freshLoader() {
  const modules = new Map();
  return function load(file) {
    if (isShared(file)) return sharedModule(file);
    if (modules.has(file)) return modules.get(file).exports;
    const { isProgram, evaluate } = compiled(file);
    const resolve = resolverOf(file);
    const module = { exports: {} };
    if (!isProgram) modules.set(file, module);
    const finished = evaluate(module, module.exports, (name) => load(resolve(name)), {
      url: pathToFileURL(file).href,
      resolve: (name) => pathToFileURL(resolve(name)).href,
    });
    // A program runs at each import, and the import waits for its end.
    return isProgram ? { then: (...handlers) => finished.then(...handlers) } : module.exports;
  };
}
