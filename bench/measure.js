// Runs one contender on one input, in a process of its own. It reports its memory and whether its
// result is right, and then answers each message with the time of a turn.
import { readFileSync, writeFileSync } from 'node:fs';
import { ROWS } from './rows.js';
import { takeTurn } from './turn.js';
import { isRight, runWork } from './work.js';

const WARM_UP_MS = 500;

const [rowName, shape, name, textFile, jsonFile] = process.argv.slice(2);
const row = ROWS[rowName];
const contender = await row.contenders[name](readFileSync(textFile, 'utf8'), shape, textFile);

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
  const result = runWork(contender);
  const peak = peakBytes() - before;
  return {
    peak,
    agrees: await isRight(row, shape, readFileSync(jsonFile, 'utf8'), contender, result),
  };
}

const { peak, agrees } = await measureMemoryAndCheck();
globalThis.gc();
for (const start = performance.now(); performance.now() - start < WARM_UP_MS;) takeTurn(contender);
process.on('message', () => process.send(takeTurn(contender)));
process.send({ peak, disagrees: !agrees });
