// Runs one test file with Mocha, on fresh modules.
import { resolve } from 'node:path';
import Mocha from 'mocha';
import { freshLoader } from './fresh-modules.js';

// A property test would make each mutant take many seconds. These are `check`, `fc.assert` and `fc.sample`, compiled.
const isProperty = (test) => /\bcheck\)?\(|fast_check\.default\.(assert|sample)\(/.test(test.body);

// The sandbox has only the quick build, which has no CommonJS.
const isRunnable = (test) => !isProperty(test) && !test.body.includes('dist/cjs');

function keepTests(suite, isWanted) {
  suite.tests = suite.tests.filter(isWanted);
  for (const inner of suite.suites) keepTests(inner, isWanted);
}

/**
 * Runs the tests that have these titles, or else all, up to the first failure, but none that is `skipped`. `onStart` gets
 * each title, and `onEnd` follows. A failure has a `message`, and the `titles` that it takes to repeat the run.
 */
export async function runTestFile(file, titles, { skipped = [], onStart, onEnd } = {}) {
  const exitListeners = process.listeners('exit');
  const mocha = new Mocha({ bail: true, timeout: 0, reporter: class {} });
  const started = [];
  let failure;
  try {
    const load = freshLoader();
    mocha.rootHooks(load(resolve('test/support/quiet.js')).mochaHooks);
    mocha.suite.emit('pre-require', globalThis, file, mocha);
    load(resolve(file));
    keepTests(
      mocha.suite,
      (test) =>
        isRunnable(test) &&
        !skipped.includes(test.title) &&
        (titles?.includes(test.fullTitle()) ?? true),
    );
    await new Promise((done) => {
      mocha
        .run(done)
        .on('test', (test) => {
          started.push(test.fullTitle());
          onStart?.(test.fullTitle());
        })
        .on('test end', () => onEnd?.())
        .on('fail', (test, error) => {
          const message = `${test.fullTitle()}: ${error.message}`;
          failure ??= { message, titles: test.type === 'test' ? started : titles };
        });
    });
  } catch (error) {
    failure = { message: `loading ${file}: ${error?.stack}`, titles: [] };
  }
  mocha.dispose();
  // The tests remove their temporary folders when the process ends, which is much later here.
  for (const listener of process.listeners('exit')) {
    if (exitListeners.includes(listener)) continue;
    process.off('exit', listener);
    listener();
  }
  return failure;
}
