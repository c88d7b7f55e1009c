import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, node, ROOT } from '../support/index.js';

/** The built command. */
export const CLI = join(ROOT, 'dist/cli.js');

/** A folder with these files, and a way to run the command in it. */
export function inFolder(files) {
  const cwd = folderWith(files);
  const run = (line, options) => {
    const { status, stdout, stderr } = node(
      [CLI, ...(Array.isArray(line) ? line : line.split(' '))],
      { cwd, ...options },
    );
    return { status, stdout, stderr };
  };
  return { cwd, run, read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding) };
}

/** The outcome of a run that prints this, and nothing else. */
export const fine = (stdout) => ({ status: 0, stdout, stderr: '' });
