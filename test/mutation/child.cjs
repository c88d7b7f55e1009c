// Preloaded into each process that a test starts. It limits the mutant's hits, or reports what the process reached.
const { appendFileSync } = process.getBuiltinModule('node:fs');

const { MUTATION_HIT_LIMIT, MUTATION_COVERAGE_FILE } = process.env;
const stryker = (globalThis.__stryker__ = { hitCount: 0, hitLimit: Number(MUTATION_HIT_LIMIT) });

if (MUTATION_COVERAGE_FILE) {
  process.on('exit', () => {
    const hits = stryker.mutantCoverage?.static ?? {};
    appendFileSync(MUTATION_COVERAGE_FILE, `${JSON.stringify(hits)}\n`);
  });
}
