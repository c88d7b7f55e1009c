import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInProcess } from '../support/in-process.js';
import { folderWith, node, ROOT, UNSET } from '../support/index.js';

/** The built command. */
export const CLI = join(ROOT, 'dist/cli.js');

/**
 * Runs the command in the process of the tests. A user's module that it imports stays loaded, so that module must
 * not change between runs, give a type a name, or log.
 */
export const jsonex = (args, { cwd, env }) => runInProcess(CLI, args, cwd, { ...UNSET, ...env });

// The server reads its input, and so does a command without files.
const needsProcess = (args) => args.length < 2 || args.some((each) => /^(lsp|-)$/.test(each));

/**
 * A folder with these files, and a way to run the command in it. The command gets a process of its own only if it
 * needs one, or if `run` is given the options for one.
 */
export function inFolder(files) {
  const cwd = folderWith(files);
  const run = async (line, options) => {
    const args = Array.isArray(line) ? line : line.split(' ');
    if (!options && !needsProcess(args)) return jsonex(args, { cwd });
    const { status, stdout, stderr } = node([CLI, ...args], { cwd, ...options });
    return { status, stdout, stderr };
  };
  return { cwd, run, read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding) };
}

/** Like `map` for async work, but one item after the other, since runs share the process. */
export async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** The outcome of a run that prints this, and nothing else. */
export const fine = (stdout) => ({ status: 0, stdout, stderr: '' });
