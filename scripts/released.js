// Builds the latest release from git history, to compare with or to write fixtures.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
// Version 0.2.0, which writes format 2.
const RELEASE = '0797619';
const DROPPED = ['@cfworker/json-schema', 'picomatch', 'terser'];

function build(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', RELEASE], { cwd: ROOT, maxBuffer: 2 ** 26 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  // The release finds our node_modules above it, so only the packages that we have dropped are installed.
  const { devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const dropped = DROPPED.map((name) => `${name}@${devDependencies[name]}`);
  execFileSync('npm', ['install', '--no-save', '--prefix', dirname(folder), ...dropped]);
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
}

/** Imports an entry point, such as `index` or `config`, of the latest release. */
export function importReleased(entry) {
  const folder = join(ROOT, '.released', RELEASE);
  if (!existsSync(join(folder, 'dist/types-cjs'))) build(folder);
  return import(pathToFileURL(join(folder, `dist/${entry}.js`)));
}
