// Stryker's test runner for this project. Stryker's own Mocha runner would keep the modules from mutant to mutant,
// with the filters and cursors that they have cached. What Stryker calls a test is a test file here.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runTestFile } from './test-file.js';

// Both are in the sandbox. The first carries the dry run's findings to the other workers.
const REACHED = 'reached.json';
const CHILD_HITS = 'child-hits.jsonl';

// A mutant that only loses a cache may be hit far more often than the original, and must not pass for an endless loop.
const SPARE_HITS = 100_000;
const MOST_RECENT_KILLERS = 8;

// Stryker's numbers for the outcome of a test.
const [PASSED, FAILED] = [0, 1];

const stryker = (globalThis.__stryker__ ??= {});

const ENDLESS = Symbol('hit limit');

const timeOf = (tests) => tests.reduce((sum, { ms }) => sum + ms, 0);
const byTime = (a, b) => a.ms - b.ms;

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
// that only a test's child process reached.
async function survey(file) {
  const own = (stryker.mutantCoverage = { static: {}, perTest: {} });
  const [hits, tests, lasting] = [{}, [], {}];
  const count = (all) => {
    const entries = all.flatMap((each) => Object.entries(each));
    for (const [id, times] of entries) hits[id] = (hits[id] ?? 0) + times;
    return Object.fromEntries(entries);
  };
  const noteHooks = () => Object.assign(lasting, count(takeChildHits()));
  const start = performance.now();
  let testStart;
  const failure = await runTestFile(file, undefined, {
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
      tests.push({ title, ms, reached: count([here, ...takeChildHits()]) });
      Object.assign(lasting, here);
      stryker.currentTestId = undefined;
    },
  });
  noteHooks();
  Object.assign(lasting, count([own.static]));
  return { file, failure, ms: performance.now() - start, hits, tests, lasting };
}

class Runner {
  recentKillers = [];
  hasTriedMutant = false;

  constructor({ freshMocha }) {
    this.files = freshMocha.files;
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
    for (const file of this.files) surveys.push(await survey(file));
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

  // The runs that may kill a mutant, the cheapest first. A test that does not reach the mutant may still read what
  // an earlier test has cached, so whole files come last.
  runsFor(id) {
    this.surveys ??= JSON.parse(readFileSync(REACHED, 'utf8'));
    const plans = this.surveys
      .filter(({ hits }) => id in hits)
      .map(({ file, tests, lasting }) => {
        const reaching = tests.filter(({ reached }) => id in reached);
        const part = { file, ms: timeOf(reaching), titles: reaching.map(({ title }) => title) };
        const whole = { file, ms: timeOf(tests) };
        // A large part is not worth running before the whole.
        const isPartUseful = reaching.length > 0 && (!(id in lasting) || part.ms < whole.ms / 3);
        return {
          part,
          first: isPartUseful ? part : whole,
          last: isPartUseful && id in lasting ? [whole] : [],
        };
      });
    // Neighbouring mutants are often killed by the same test.
    const likely = this.recentKillers.filter(({ file, titles: [title] }) =>
      plans.some(({ part }) => part.file === file && part.titles.includes(title)),
    );
    return [
      ...likely,
      ...plans.map(({ first }) => first).sort(byTime),
      ...plans.flatMap(({ last }) => last).sort(byTime),
    ];
  }

  async mutantRun({ activeMutant: { id }, hitLimit = 0 }) {
    const isNewProcess = !this.hasTriedMutant;
    this.hasTriedMutant = true;
    const runMutated = async (file, titles) => {
      activate(id, hitLimit + SPARE_HITS);
      const failure = await runTestFile(file, titles);
      const isEndless = stryker.hitCount > stryker.hitLimit;
      activate();
      return isEndless ? ENDLESS : failure;
    };
    const runs = this.runsFor(id);
    for (const { file, titles } of runs) {
      const failure = await runMutated(file, titles);
      if (failure === ENDLESS) return { status: 'timeout', reason: 'hit limit' };
      if (!failure) continue;
      // A kill counts only if the same tests pass without the mutant. They may need a test that was left out, or an earlier
      // mutant may have changed what all runs share, such as a prototype. The failed test alone is the quickest proof.
      const passes = async (some) => !(await runTestFile(file, some));
      const alone = failure.titles?.length > 1 && failure.titles.slice(-1);
      const isConfirmed =
        (alone && (await runMutated(file, alone)) && (await passes(alone))) ||
        (await passes(failure.titles));
      // The dry run has shown that a whole file passes in a new process.
      if (isConfirmed || (isNewProcess && !titles)) return this.killedBy(file, failure);
      // Stryker then tries this mutant again in a new process.
      if (!isNewProcess) throw new Error(`a test fails without a mutant: ${failure.message}`);
      if (!runs.some((run) => run.file === file && !run.titles)) runs.push({ file });
    }
    return { status: 'survived', nrOfTests: runs.length };
  }

  killedBy(file, { message, titles }) {
    const title = titles?.at(-1);
    const others = this.recentKillers.filter((each) => each.titles[0] !== title);
    if (title) {
      this.recentKillers = [{ file, titles: [title] }, ...others].slice(0, MOST_RECENT_KILLERS);
    }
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
