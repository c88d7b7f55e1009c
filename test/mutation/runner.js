// Stryker's test runner for this project. Stryker's own Mocha runner would keep the modules from mutant to mutant,
// with the filters and cursors that they have cached. What Stryker calls a test is a test file here.
import childProcess from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { isSoAnyway } from './conditions.js';
import { runTestFile } from './test-file.js';

// Both are in the sandbox. The first carries the dry run's findings to the other workers.
const REACHED = 'reached.json';
const CHILD_HITS = 'child-hits.jsonl';

// A mutant that only loses a cache may be hit far more often than the original, and must not pass for an endless loop.
const SPARE_HITS = 100_000;
const MOST_LIKELY = 6;
const MOST_UNMOVED = 4;

// Stryker's numbers for the outcome of a test.
const [PASSED, FAILED] = [0, 1];

const stryker = (globalThis.__stryker__ ??= {});

const ENDLESS = Symbol('hit limit');

const timeOf = (tests) => tests.reduce((sum, { ms }) => sum + ms, 0);
const byTime = (a, b) => a.ms - b.ms;

// A run for each file of some tests.
function runsOf(tests) {
  return [...new Set(tests.map(({ file }) => file))].map((file) => {
    const own = tests.filter((test) => test.file === file);
    return { file, ms: timeOf(own), titles: own.map(({ title }) => title) };
  });
}

// Each write asks `ls` for access lists, and a process as large as this is slow to start another.
function assumeNoAccessLists() {
  const { spawnSync } = childProcess;
  childProcess.spawnSync = (command, ...rest) =>
    command === '/bin/ls'
      ? { status: 0, stdout: '-rw-r--r-- \n'.repeat(2) }
      : spawnSync(command, ...rest);
}

function activate(id = '', hitLimit = Infinity) {
  Object.assign(stryker, { activeMutant: id, hitCount: 0, hitLimit });
  Object.assign(process.env, { __STRYKER_ACTIVE_MUTANT__: id, MUTATION_HIT_LIMIT: hitLimit });
}

function takeChildHits() {
  const lines = readFileSync(CHILD_HITS, 'utf8').split('\n').slice(0, -1);
  writeFileSync(CHILD_HITS, '');
  return lines.map((line) => JSON.parse(line));
}

// Runs a file without a mutant. `lasting` has the mutants whose effect may outlast a test, which are all but those
// that only a test's child process reached. In code without a cache, they are only those reached outside a test.
async function survey(file, { hasNoCache, skipped }) {
  const own = (stryker.mutantCoverage = { static: {}, perTest: {} });
  const [hits, tests, lasting] = [{}, [], {}];
  const count = (all) => {
    const sums = {};
    for (const [id, times] of all.flatMap((each) => Object.entries(each))) {
      for (const counts of [hits, sums]) counts[id] = (counts[id] ?? 0) + times;
    }
    return sums;
  };
  const noteHooks = () => Object.assign(lasting, count(takeChildHits()));
  const start = performance.now();
  let testStart;
  const failure = await runTestFile(file, undefined, {
    skipped,
    onStart(title) {
      noteHooks();
      stryker.currentTestId = title;
      testStart = performance.now();
    },
    onEnd() {
      const title = stryker.currentTestId;
      if (title === undefined) return;
      const ms = performance.now() - testStart;
      const here = own.perTest[title] ?? {};
      tests.push({ file, title, ms, reached: count([here, ...takeChildHits()]) });
      if (!hasNoCache) Object.assign(lasting, here);
      stryker.currentTestId = undefined;
    },
  });
  noteHooks();
  Object.assign(lasting, count([own.static]));
  return { file, failure, ms: performance.now() - start, hits, tests, lasting };
}

class Runner {
  // The tests that have killed a mutant, the latest first.
  killers = [];
  hasTriedMutant = false;

  constructor({ freshMocha }) {
    this.group = freshMocha;
    if (!freshMocha.testsAccessLists) assumeNoAccessLists();
    // Fresh modules are gone before optimizing them has paid off.
    setFlagsFromString('--no-opt');
    const preload = fileURLToPath(new URL('child.cjs', import.meta.url));
    process.env.NODE_OPTIONS = `--require ${JSON.stringify(preload)}`;
  }

  capabilities() {
    return { reloadEnvironment: true };
  }

  async dryRun() {
    writeFileSync(CHILD_HITS, '');
    process.env.MUTATION_COVERAGE_FILE = resolve(CHILD_HITS);
    const surveys = [];
    stryker.isSurveying = true;
    for (const file of this.group.files) surveys.push(await survey(file, this.group));
    stryker.isSurveying = false;
    delete process.env.MUTATION_COVERAGE_FILE;
    writeFileSync(REACHED, JSON.stringify(surveys));
    const tests = surveys.map(({ file, failure, ms }) => ({
      id: file,
      name: file,
      timeSpentMs: ms,
      status: failure ? FAILED : PASSED,
      failureMessage: failure?.message,
    }));
    const perTest = Object.fromEntries(surveys.map(({ file, hits }) => [file, hits]));
    return { status: 'complete', tests, mutantCoverage: { static: {}, perTest } };
  }

  // The runs that may kill a mutant, the most promising first. A test that does not reach the mutant may still read
  // what an earlier test has cached, so whole files come last.
  runsFor(mutant) {
    const { id } = mutant;
    this.surveys ??= JSON.parse(readFileSync(REACHED, 'utf8'));
    const surveys = this.surveys.filter(({ hits }) => id in hits);
    const reaching = surveys.flatMap(({ tests }) => tests.filter(({ reached }) => id in reached));
    // A forced condition also loses its side effects and its exact value, which a few tests are enough to show.
    const unmoved = reaching.filter(({ reached }) => isSoAnyway(mutant, reached)).sort(byTime);
    const moved = reaching.filter((test) => !unmoved.includes(test));
    // Neighbouring mutants are often killed by the same test.
    const likely = this.killers.filter((test) => moved.includes(test)).slice(0, MOST_LIKELY);
    const rest = moved.filter((test) => !likely.includes(test));
    const wholes = surveys
      .filter(({ lasting }) => id in lasting)
      .map(({ file, tests }) => ({ file, ms: timeOf(tests) }));
    // A large part is not worth running before the whole.
    const parts = runsOf(rest).map(
      (part) => wholes.find(({ file, ms }) => file === part.file && part.ms > ms / 3) ?? part,
    );
    return new Set([
      ...likely.flatMap((test) => runsOf([test])),
      ...parts.sort(byTime),
      ...runsOf(unmoved.slice(0, MOST_UNMOVED)),
      ...wholes.sort(byTime),
    ]);
  }

  async mutantRun({ activeMutant, hitLimit = 0 }) {
    const run = (file, titles) => runTestFile(file, titles, { skipped: this.group.skipped });
    const isNewProcess = !this.hasTriedMutant;
    this.hasTriedMutant = true;
    const runMutated = async (file, titles) => {
      activate(activeMutant.id, hitLimit + SPARE_HITS);
      const failure = await run(file, titles);
      const isEndless = stryker.hitCount > stryker.hitLimit;
      activate();
      return isEndless ? ENDLESS : failure;
    };
    const runs = [...this.runsFor(activeMutant)];
    for (const { file, titles } of runs) {
      const failure = await runMutated(file, titles);
      if (failure === ENDLESS) return { status: 'timeout', reason: 'hit limit' };
      if (!failure) continue;
      // A kill counts only if the same tests pass without the mutant. They may need a test that was left out, or an earlier
      // mutant may have changed what all runs share, such as a prototype. The failed test alone is the quickest proof.
      const passes = async (some) => !(await run(file, some));
      const alone = failure.titles?.length > 1 && failure.titles.slice(-1);
      const isConfirmed =
        (alone && (await runMutated(file, alone)) && (await passes(alone))) ||
        (await passes(failure.titles));
      // The dry run has shown that a whole file passes in a new process.
      if (isConfirmed || (isNewProcess && !titles)) return this.killedBy(file, failure);
      // Stryker then tries this mutant again in a new process.
      if (!isNewProcess) throw new Error(`a test fails without a mutant: ${failure.message}`);
      if (!runs.some((each) => each.file === file && !each.titles)) runs.push({ file });
    }
    return { status: 'survived', nrOfTests: runs.length };
  }

  killedBy(file, { message, titles }) {
    const { tests } = this.surveys.find((each) => each.file === file);
    const killer = tests.find(({ title }) => title === titles?.at(-1));
    if (killer) this.killers = [...new Set([killer, ...this.killers])];
    return {
      status: 'killed',
      killedBy: [file],
      failureMessage: message.slice(0, 300),
      nrOfTests: 1,
    };
  }
}

const factory = Object.assign((options) => new Runner(options), { inject: ['options'] });

/** What Stryker looks for in a plug-in. */
export const strykerPlugins = [{ kind: 'TestRunner', name: 'fresh-mocha', factory }];
