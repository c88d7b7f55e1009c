// With `node --import jsonex/register`, a program can import or require a `.jsonex` file.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { parse } from '../index.js';
import { load } from './register-hooks.js';

// Node 26 deprecates `register`. Before that version, `registerHooks` is missing, or changes how other
// files are loaded.
if (parseInt(process.versions.node) >= 26 && 'registerHooks' in Module) {
  (Module.registerHooks as (hooks: object) => void)({ load });
} else {
  Module.register('./register-hooks.js', import.meta.url);
}

createRequire(import.meta.url).extensions['.jsonex'] = (module, file) => {
  module.exports = parse(readFileSync(file), { file });
};
