// Runs StrykerJS on the code that protects data, and lists the mutants that survive.
// Usage: npm run mutate -- [group…] [--survivors]
// With --survivors, only the mutants that were not killed last time are run again.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Stryker } from '@stryker-mutator/core';
import { braceExpand } from 'minimatch';
import { isEquivalent, spell } from './equivalents.js';
import { GROUPS } from './groups.js';

const LEAST_KILLED = 90;
const REPORTS = 'test/mutation/reports';

const { values, positionals } = parseArgs({
  options: { survivors: { type: 'boolean' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(GROUPS);
if (!names.every((name) => name in GROUPS)) {
  throw new Error(`the groups are: ${Object.keys(GROUPS).join(', ')}`);
}

const reportOf = (name) => `${REPORTS}/${name}.json`;
const isKilled = ({ status }) => status === 'Killed' || status === 'Timeout';

// Stryker reuses the results that its report has, so all but the kills are taken out.
function keepOnlyKills(file) {
  const report = JSON.parse(readFileSync(file, 'utf8'));
  for (const each of Object.values(report.files)) each.mutants = each.mutants.filter(isKilled);
  writeFileSync(file, JSON.stringify(report));
}

// Each mutant gets a new process. Filters and cursors are cached, so in a shared process one mutant
// would leave its results to the next.
async function runGroup(name) {
  const { sources, tests } = GROUPS[name];
  const files = tests.flatMap((each) => braceExpand(`test/${each}.test.js`));
  const mocha =
    'node node_modules/mocha/bin/mocha.js --no-config --bail --timeout 0 --reporter dot';
  const incrementalFile = reportOf(name);
  if (values.survivors && existsSync(incrementalFile)) keepOnlyKills(incrementalFile);
  await new Stryker({
    mutate: sources.map((each) => `src/${each}.ts`),
    buildCommand: 'node test/mutation/build.js',
    symlinkNodeModules: false,
    commandRunner: {
      command: `${mocha} --require ./test/support/quiet.js --require ./test/mutation/examples-only.js ${files.join(' ')}`,
    },
    ignorePatterns: ['.released', 'dist', 'bench', 'editors', 'examples', REPORTS],
    disableTypeChecks: false,
    incremental: true,
    incrementalFile,
    force: !values.survivors,
    concurrency: availableParallelism(),
    // A timeout counts as a kill, so a busy machine must not cause one.
    timeoutFactor: 3,
    reporters: [],
    plugins: [],
    logLevel: 'error',
  }).runMutationTest();
}

function resultsOf(name) {
  const { files } = JSON.parse(readFileSync(reportOf(name), 'utf8'));
  return Object.entries(files).flatMap(([fileName, { mutants }]) =>
    mutants.map((each) => ({ ...each, fileName })),
  );
}

function printScore(name, mutants) {
  const killed = mutants.filter(isKilled).length;
  const equivalent = mutants.filter((each) => !isKilled(each) && isEquivalent(each)).length;
  const percent = (100 * killed) / (mutants.length - equivalent);
  console.log(
    `${name}: ${mutants.length} mutants, ${equivalent} equivalent, ${killed} killed: ${percent.toFixed(1)}% of the others`,
  );
  return percent;
}

// Reading certificates would be much of each process's time.
delete process.env.NODE_EXTRA_CA_CERTS;
mkdirSync(REPORTS, { recursive: true });
const all = [];
for (const name of names) {
  await runGroup(name);
  const mutants = resultsOf(name);
  for (const mutant of mutants.filter((each) => !isKilled(each) && !isEquivalent(each))) {
    console.log(`  line ${mutant.location.start.line} of ${spell(mutant)}`);
  }
  printScore(name, mutants);
  all.push(...mutants);
}
if (printScore('in all', all) < LEAST_KILLED) process.exitCode = 1;
