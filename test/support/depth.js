// How far the tests search. By default they try a seeded part of their cases, and with FULL=1 all of them.
import fc from 'fast-check';

// A quick run tries one case in ten.
const SHARE = 0.1;
const FEWEST_RUNS = 50;

const seed = () => Number(process.env.SEED ?? 1);

/** Whether this run tries all cases. */
export const isFull = () => process.env.FULL === '1';

/** This run's share of a count that is meant for the full depth. It is at least `fewest`, unless the count is less. */
export const scaled = (count, fewest = 1) =>
  isFull() ? count : Math.min(count, Math.max(fewest, Math.floor(count * SHARE)));

/** The settings of fast-check for a property that has `runs` cases at full depth, and at least `fewest` otherwise. */
export const searchOf = (runs, fewest = FEWEST_RUNS) => ({
  seed: seed(),
  numRuns: Number(process.env.RUNS ?? scaled(runs, fewest)),
});

/** The cases of a sweep that this run tries, in their order. */
export function sampled(cases, fewest) {
  const count = scaled(cases.length, fewest);
  if (count === cases.length) return cases;
  const parts = fc.subarray(cases, { minLength: count, maxLength: count });
  return fc.sample(fc.noBias(parts), { seed: seed(), numRuns: 1 })[0];
}
