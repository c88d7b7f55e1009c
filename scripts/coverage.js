// Runs the tests at full depth on an instrumented build, child processes included, and fails below the floor.
// The source is instrumented because V8's own coverage, mapped back from a bundle, overstates it.
// With --list, it prints each branch that no test takes.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import istanbul from 'istanbul-lib-coverage';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { buildPackage } from './build-package.js';

const LEAST_BRANCHES = 95;

const folder = mkdtempSync(join(tmpdir(), 'jsonex-coverage-'));
// One test gives up its user's rights.
chmodSync(folder, 0o777);

const instrumenter = createInstrumenter({
  esModules: true,
  parserPlugins: ['typescript'],
  coverageGlobalScope: 'globalThis',
  coverageGlobalScopeFunc: false,
});
const instrument = {
  name: 'instrument',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: instrumenter.instrumentSync(readFileSync(path, 'utf8'), path),
      loader: 'ts',
    }));
  },
};
const saveOnExit = `globalThis.__saving ??= process.on('exit', () => globalThis.__coverage__ && process.getBuiltinModule('fs').writeFileSync(
  ${JSON.stringify(folder)} + '/' + process.pid + Math.random(), JSON.stringify(globalThis.__coverage__)));`;

const map = istanbul.createCoverageMap();
try {
  await buildPackage({ plugins: [instrument], banner: { js: saveOnExit } });
  execFileSync(process.execPath, ['node_modules/mocha/bin/mocha.js', '--reporter', 'dot'], {
    stdio: 'inherit',
    env: { ...process.env, FULL: '1' },
  });
  for (const name of readdirSync(folder)) {
    map.merge(JSON.parse(readFileSync(join(folder, name), 'utf8')));
  }
} finally {
  rmSync(folder, { recursive: true });
  await buildPackage();
}

for (const file of process.argv.includes('--list') ? map.files() : []) {
  const { b: counts, branchMap } = map.fileCoverageFor(file);
  const lines = Object.keys(counts)
    .filter((id) => counts[id].includes(0))
    .map((id) => branchMap[id].loc.start.line);
  if (lines.length > 0) console.log(`${relative('.', file)}: ${[...new Set(lines)].join(', ')}`);
}
const { branches, lines } = map.getCoverageSummary();
console.log(
  `Branches: ${branches.pct}% (${branches.covered} of ${branches.total}). Lines: ${lines.pct}%.`,
);
if (branches.pct < LEAST_BRANCHES) process.exitCode = 1;
