// Runs StrykerJS on the groups of groups.js, and lists the mutants that survive.
// Usage: npm run mutate -- [group | src/file.ts | src/file.ts:10-40]… [--survivors] [--concurrency N]
// With --survivors, the mutants that were killed last time, or are listed as equivalent, are not run again.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Stryker } from '@stryker-mutator/core';
import { isEquivalent, spell } from './equivalents.js';
import { GROUPS, sourcesOf, testsOf } from './groups.js';

const LEAST_KILLED = 90;
const REPORTS = 'test/mutation/reports';
const IN_MEMORY = '/dev/shm';
const LEAST_ROOM = 2 ** 30;

const { values, positionals } = parseArgs({
  options: { survivors: { type: 'boolean' }, concurrency: { type: 'string' } },
  allowPositionals: true,
});
const concurrency = Number(values.concurrency ?? availableParallelism());
if (!Number.isInteger(concurrency) || concurrency < 1) {
  throw new Error('--concurrency takes a whole number from 1 up');
}

// What an argument asks for: a group, one of a group's files, or some lines of that file.
function targetOf(name) {
  const groups = Object.keys(GROUPS);
  if (groups.includes(name)) {
    const files = sourcesOf(name);
    return {
      name,
      group: name,
      mutate: files,
      tests: testsOf(name),
      has: (mutant) => files.includes(mutant.fileName),
    };
  }
  const [, path, lines = '', first = 1, last = Infinity] = /^(.*?)(:(\d+)-(\d+))?$/.exec(name);
  const file = relative('.', path).replaceAll('\\', '/');
  const group = groups.find((each) => sourcesOf(each).includes(file));
  if (!group) {
    throw new Error(
      `${name} is no group, and no file of a group. The groups are: ${groups.join(', ')}`,
    );
  }
  const has = ({ fileName, location: { start, end } }) =>
    fileName === file && start.line >= Number(first) && end.line <= Number(last);
  return { name, group, mutate: [file + lines], tests: testsOf(group), has };
}

const reportOf = (group) => `${REPORTS}/${group}.json`;
const readReport = (group) => JSON.parse(readFileSync(reportOf(group), 'utf8'));
const isKilled = ({ status }) => status === 'Killed' || status === 'Timeout';
const isSettled = (mutant) => isKilled(mutant) || isEquivalent(mutant);

// Stryker reuses the results that its report has, so the survivors are taken out.
function forgetSurvivors(group) {
  const report = readReport(group);
  for (const [fileName, file] of Object.entries(report.files)) {
    file.mutants = file.mutants.filter((each) =>
      isSettled({ ...each, fileName, source: file.source }),
    );
  }
  writeFileSync(reportOf(group), JSON.stringify(report));
}

async function run({ group, mutate, tests, has }) {
  if (values.survivors && existsSync(reportOf(group))) forgetSurvivors(group);
  await new Stryker({
    mutate,
    buildCommand: `node ${resolve('test/mutation/build.js').replaceAll(' ', '\\ ')}`,
    tempDirName: join(scratch, 'stryker'),
    symlinkNodeModules: false,
    plugins: [import.meta.resolve('./runner.js')],
    testRunner: 'fresh-mocha',
    freshMocha: { ...GROUPS[group], files: tests },
    coverageAnalysis: 'perTest',
    ignorePatterns: ['.released', 'dist', 'bench', 'editors', 'examples', REPORTS],
    disableTypeChecks: false,
    incremental: true,
    incrementalFile: reportOf(group),
    force: !values.survivors,
    concurrency,
    // A timeout counts as a kill, so a busy machine must not cause one.
    timeoutFactor: 5,
    timeoutMS: 10_000,
    reporters: [],
    logLevel: 'error',
  }).runMutationTest();
  return Object.entries(readReport(group).files)
    .flatMap(([fileName, { source, mutants }]) =>
      mutants.map((each) => ({ ...each, fileName, source })),
    )
    .filter(has);
}

function printSurvivors(mutants) {
  const lineOf = ({ location }) => location.start.line;
  const survivors = mutants.filter((each) => !isSettled(each));
  survivors.sort((a, b) => a.fileName.localeCompare(b.fileName) || lineOf(a) - lineOf(b));
  for (const mutant of survivors) {
    const { fileName, status, location } = mutant;
    console.log(
      `  ${fileName}:${lineOf(mutant)}:${location.start.column} ${status}\n    ${spell(mutant)}`,
    );
  }
}

function printScore(name, mutants) {
  const killed = mutants.filter(isKilled).length;
  const timeouts = mutants.filter(({ status }) => status === 'Timeout').length;
  const equivalent = mutants.filter((each) => !isKilled(each) && isEquivalent(each)).length;
  const percent =
    mutants.length === equivalent ? 100 : (100 * killed) / (mutants.length - equivalent);
  console.log(
    `${name}: ${mutants.length} mutants, ${equivalent} equivalent, ${killed} killed (${timeouts} by a timeout): ${percent.toFixed(1)}% of the others`,
  );
  return percent;
}

// Tests write, flush and remove files by the thousand, which costs least in memory.
function fastestFolder() {
  const { bavail = 0, bsize = 0 } = existsSync(IN_MEMORY) ? statfsSync(IN_MEMORY) : {};
  return bavail * bsize > LEAST_ROOM ? IN_MEMORY : tmpdir();
}

const targets = (positionals.length > 0 ? positionals : Object.keys(GROUPS)).map(targetOf);

// The sandbox and the tests' folders are all in here, since a worker that is killed removes nothing.
const scratch = realpathSync(mkdtempSync(join(fastestFolder(), 'jsonex-mutation-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
Object.assign(process.env, { TMPDIR: scratch, TEMP: scratch });
// Reading certificates would be much of each process's time.
delete process.env.NODE_EXTRA_CA_CERTS;
mkdirSync(REPORTS, { recursive: true });

const all = [];
let least = 100;
for (const target of targets) {
  const mutants = await run(target);
  printSurvivors(mutants);
  least = Math.min(least, printScore(target.name, mutants));
  all.push(...mutants);
}
if (targets.length > 1) printScore('in all', all);
if (least < LEAST_KILLED) process.exitCode = 1;
