// Fails a test that prints to the console or emits a process warning. Use `warningsOf` to expect one.
import { format } from 'node:util';

const OUTPUTS = [
  ...['log', 'info', 'warn', 'error', 'debug'].map((name) => [console, name]),
  [process, 'emitWarning'],
];
const originals = OUTPUTS.map(([owner, name]) => owner[name]);
const printed = [];

/** Mocha's hooks around every test. */
export const mochaHooks = {
  beforeEach() {
    for (const [owner, name] of OUTPUTS) {
      owner[name] = (...args) => void printed.push(format(...args));
    }
  },
  afterEach() {
    OUTPUTS.forEach(([owner, name], i) => (owner[name] = originals[i]));
    if (printed.length > 0) throw new Error(`stray output:\n${printed.splice(0).join('\n')}`);
  },
};
