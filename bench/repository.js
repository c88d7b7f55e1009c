// Times the command on a repository of small files, beside Prettier.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { textsOf } from './data.js';
import { median } from './median.js';

const FILES = 1000;
const RUNS = 5;
const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [JSONEX, PRETTIER] = ['dist/cli.js', 'node_modules/prettier/bin/prettier.cjs'].map(fromRoot);

/** The median milliseconds of each command. Each tool gets files in its own format, so that its check passes. */
export function measureRepository(folder) {
  const { items } = JSON.parse(textsOf('service', 1e6)('json'));
  const run = (tool, ...args) =>
    execFileSync(process.execPath, [tool, ...args, '.'], {
      cwd: join(folder, tool === JSONEX ? 'ours' : 'theirs'),
    });
  for (const copy of ['ours', 'theirs']) {
    for (let i = 0; i < FILES; i++) {
      const home = join(folder, copy, `package-${Math.floor(i / 5)}`);
      mkdirSync(home, { recursive: true });
      writeFileSync(
        join(home, `${i}.json`),
        `${JSON.stringify({ services: items.slice(i, i + 2) }, null, 2)}\n`,
      );
    }
  }
  run(JSONEX, 'fmt', '--write');
  run(PRETTIER, '--write');
  const commands = Object.entries({
    'jsonex check .': [JSONEX, 'check'],
    'jsonex fmt --check .': [JSONEX, 'fmt', '--check'],
    'prettier --check .': [PRETTIER, '--check'],
  });
  const times = commands.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    commands.forEach(([, args], i) => {
      const start = performance.now();
      run(...args);
      times[i].push(performance.now() - start);
    });
  }
  return Object.fromEntries(commands.map(([name], i) => [name, median(times[i])]));
}
