import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';

/**
 * Runs npm without a shell, and gives its output. On Windows, `npm` is a batch file, which only a
 * shell can start, so Node runs the script that is installed beside it.
 */
export function npm(args, options) {
  if (process.platform !== 'win32') return execFileSync('npm', args, options);
  const script = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  return execFileSync(process.execPath, [script, ...args], options);
}
