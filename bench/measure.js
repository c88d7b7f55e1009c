// Measures one contender on one input, in a process of its own, and prints the figures as JSON.
import { readFileSync, writeFileSync } from 'node:fs';
import { median } from './median.js';
import { ROWS } from './rows.js';
import { isRight, runWork } from './work.js';

const WARM_UP_MS = 300;
const TIMED_MS = 400;

const [rowName, shape, name, textFile, jsonFile] = process.argv.slice(2);
const row = ROWS[rowName];
const contender = await row.contenders[name](readFileSync(textFile, 'utf8'), shape, textFile);

const run = () => runWork(contender);

// Linux can forget the peak that loading the input has left. Elsewhere it counts too.
function peakBytes({ reset = false } = {}) {
  try {
    if (reset) writeFileSync('/proc/self/clear_refs', '5');
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) * 1024;
  } catch {
    return process.resourceUsage().maxRSS * 1024;
  }
}

async function measureMemoryAndCheck() {
  globalThis.gc();
  const before = peakBytes({ reset: true });
  const result = run();
  const peak = peakBytes() - before;
  return {
    peak,
    agrees: await isRight(row, shape, readFileSync(jsonFile, 'utf8'), contender, result),
  };
}

function sample(leastMs, leastRuns) {
  const times = [];
  for (
    const start = performance.now();
    times.length < leastRuns || performance.now() - start < leastMs;
  ) {
    const before = performance.now();
    run();
    times.push(performance.now() - before);
  }
  return median(times);
}

const { peak, agrees } = await measureMemoryAndCheck();
globalThis.gc();
if (agrees) sample(WARM_UP_MS, 1);
console.log(JSON.stringify(agrees ? { ms: sample(TIMED_MS, 3), peak } : { disagrees: true }));
