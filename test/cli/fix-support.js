import { runInProcess } from '../support/in-process.js';
import { CLI, inFolder } from './support.js';

/** A text of these lines. */
export const lines = (...all) => `${all.join('\n')}\n`;

/** How a module in a temporary folder names a package. */
export const moduleOf = (name) => JSON.stringify(import.meta.resolve(name));

// Before the command imports a user's module, it takes the `write` of standard output and keeps it for good.
// So it is given a function that passes the text on to whichever run is under way.
let writeOfRun;
const forward = (chunk) => (writeOfRun ?? process.stdout.write)(chunk);

async function runWithModule(args, cwd) {
  const outcome = runInProcess(CLI, args, cwd);
  [writeOfRun, process.stdout.write] = [process.stdout.write, forward];
  try {
    return await outcome;
  } finally {
    writeOfRun = undefined;
  }
}

/**
 * A folder whose options.mjs has these options, and a way to run --fix in it. The command runs in this process,
 * so the module may define types only for its own classes.
 */
export function project(files, options, head = '') {
  const { cwd, read } = inFolder({
    ...files,
    'options.mjs': `${head}\nexport const options = { env: { source: {} }, ${options} };`,
  });
  const fix = (more = '') =>
    runWithModule(`config --options options.mjs#options --fix${more}`.split(' '), cwd);
  return { cwd, read, fix };
}
