import { inFolder, jsonex } from './support.js';

/** A text of these lines. */
export const lines = (...all) => `${all.join('\n')}\n`;

/** How a module in a temporary folder names a package. */
export const moduleOf = (name) => JSON.stringify(import.meta.resolve(name));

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
    jsonex(`config --options options.mjs#options --fix${more}`.split(' '), { cwd });
  return { cwd, read, fix };
}
