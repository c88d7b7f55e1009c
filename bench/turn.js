// Times one turn of a contender. Contenders take short turns, so a slow spell of the machine falls on all.
import { runWork } from './work.js';

// A turn should include its share of minor garbage collections.
const LEAST_TURN_MS = 20;

/** The mean time of one run, in a turn of a contender. */
export function takeTurn(contender) {
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < LEAST_TURN_MS; runs++) runWork(contender);
  return (performance.now() - start) / runs;
}
