// Builds the latest release, or any other commit, from git history, to compare with.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { npm } from './npm.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
// Version 0.4.0, which writes format 2.
const RELEASE = '27aaf63';

const git = (...args) => execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 26 });

function packagesOf(folder) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json')));
  return { ...dependencies, ...devDependencies };
}

function build(commit, home) {
  const folder = join(home, 'jsonex');
  if (existsSync(join(folder, 'dist/THIRD-PARTY-NOTICES.txt'))) return folder;
  rmSync(home, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-xf', '-'], { cwd: folder, input: git('archive', commit) });
  // The commit uses our packages. Those that we have dropped are installed in the folder above it.
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const ours = packagesOf(ROOT);
  const dropped = Object.entries(packagesOf(folder))
    .filter(([name]) => !(name in ours))
    .map((entry) => entry.join('@'));
  if (dropped.length > 0) {
    npm(['install', '--no-save', '--prefix', home, ...dropped]);
  }
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}

/** The folder of a built copy of the latest release, or of a commit. */
export function releasedFolder(revision = RELEASE) {
  const commit = String(git('rev-parse', '--short=12', `${revision}^{commit}`)).trim();
  return build(commit, join(ROOT, '.released', commit));
}

/** Imports an entry point, such as `index` or `config`, of the latest release or of a commit. */
export function importReleased(entry, revision) {
  return import(pathToFileURL(join(releasedFolder(revision), `dist/${entry}.js`)));
}
