// Runs the benchmarks and prints them as Markdown. See docs/performance.md for the method.
// Usage: npm run bench -- [row…] [--size 1MB] [--shape service] [--peer hjson] [--rounds 5]
//        npm run bench -- --against COMMIT [row…] [--size 1MB] [--shape service] [--rounds 150]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { releasedFolder } from '../scripts/released.js';
import { sizesOf, textsOf } from './data.js';
import { median } from './median.js';
import { measureRepository } from './repository.js';
import { playRound } from './round.js';
import { ROWS } from './rows.js';
import { compareStartup, measureStartup } from './startup.js';

const list = { type: 'string', multiple: true };
const { values: only, positionals } = parseArgs({
  options: {
    size: list,
    shape: list,
    peer: list,
    rounds: { type: 'string' },
    against: { type: 'string' },
  },
  allowPositionals: true,
});
const known = [...Object.keys(ROWS), 'startup', 'repository', 'stream'];
if (positionals.some((name) => !known.includes(name))) {
  throw new Error(`the rows are: ${known.join(', ')}`);
}
const chosen = (all, wanted) => all.filter((each) => !wanted?.length || wanted.includes(each));

const folder = mkdtempSync(join(tmpdir(), 'jsonex-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function inNewProcess(flag, script, ...args) {
  return JSON.parse(
    execFileSync(process.execPath, [
      flag,
      fileURLToPath(new URL(script, import.meta.url)),
      ...args,
    ]),
  );
}

const figure = (number) => String(Number(number.toPrecision(number < 10 ? 2 : 3)));
const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
const isHeadline = (size) => /1MB|items/.test(size);
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

// Writes a contender's input, and the same data as JSON. Returns the two files.
function writeInputs(name, shape, size, contender) {
  const { dialect, dialects } = ROWS[name];
  const textIn = textsOf(shape, sizesOf(shape)[size]);
  return [dialects?.[contender] ?? dialect, 'json'].map((each) => {
    writeFileSync(join(folder, each), textIn(each));
    return join(folder, each);
  });
}

async function measure(name, shape, size, contenders) {
  const inputs = contenders.map((each) => writeInputs(name, shape, size, each));
  // Only the headline sizes have several rounds, or a run would take an hour.
  const results = contenders.map(() => []);
  for (let round = 0; round < (isHeadline(size) ? Number(only.rounds ?? 5) : 1); round++) {
    const played = await playRound(contenders.map((each, i) => [name, shape, each, ...inputs[i]]));
    played.forEach((result, i) => results[i].push(result));
  }
  if (results[0][0].disagrees) throw new Error(`wrong result: ${name} ${shape} ${size}`);
  return results.map((rounds) => ({
    ...rounds[0],
    ms: median(rounds.map(({ ms }) => ms)),
    peak: median(rounds.map(({ peak }) => peak)),
    ratios: rounds.map(({ ratio }) => ratio),
  }));
}

function spreadOf(ratios) {
  const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(
    (each) => each.toFixed(2),
  );
  return ratios.length > 1 ? `${middle}x (${least} to ${most})` : `${middle}x`;
}

async function runRow(name) {
  const { title, shapes, contenders } = ROWS[name];
  const peers = chosen(Object.keys(contenders).slice(1), only.peer);
  const header = ['Shape', 'Size', 'jsonex', ...peers, 'Growth from 1MB'];
  console.log(`\n### ${title}\n`);
  printRow(header);
  printRow(header.map(() => '---'));
  for (const shape of chosen(shapes, only.shape)) {
    const ours = {};
    for (const size of chosen(Object.keys(sizesOf(shape)), only.size)) {
      const [own, ...others] = await measure(name, shape, size, ['jsonex', ...peers]);
      ours[size] = own;
      // At 5 KB the peak is that of compiling the code.
      const cell = (text, { peak }) => (size === '5KB' ? text : `${text}, ${megabytes(peak)}`);
      const base = size === '10MB' && ours['1MB'];
      printRow([
        shape,
        size,
        cell(`${figure(own.ms)} ms`, own),
        ...others.map((peer) =>
          peer.disagrees ? 'wrong result' : cell(spreadOf(peer.ratios), peer),
        ),
        base ? `${figure(own.ms / base.ms)}x time, ${figure(own.peak / base.peak)}x memory` : '',
      ]);
    }
  }
}

function compareRow(name) {
  for (const shape of chosen(ROWS[name].shapes, only.shape)) {
    const sizes = Object.keys(sizesOf(shape));
    for (const size of only.size ? chosen(sizes, only.size) : sizes.filter(isHeadline)) {
      const inputs = writeInputs(name, shape, size, 'jsonex');
      const args = [name, shape, only.against, only.rounds ?? '150', ...inputs];
      const { ms, speed } = inNewProcess('--expose-gc', 'against.js', ...args);
      printRow([name, shape, size, `${figure(ms)} ms`, `${speed.toFixed(2)}x`]);
    }
  }
}

console.log(
  `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} cores of ${cpus()[0].model}.`,
);
if (only.against) {
  const header = ['Row', 'Shape', 'Size', 'jsonex', `Speed over ${only.against}`];
  console.log();
  [header, header.map(() => '---')].forEach(printRow);
}
for (const name of chosen(only.against ? [...Object.keys(ROWS), 'startup'] : known, positionals)) {
  if (only.against && name === 'startup') {
    for (const each of compareStartup(folder, releasedFolder(only.against))) {
      printRow([name, each.name, '8KB', `${figure(each.ms)} ms`, `${each.speed.toFixed(2)}x`]);
    }
  } else if (only.against) {
    compareRow(name);
  } else if (name === 'startup') {
    const times = measureStartup(folder);
    const parts = Object.entries(times).map(
      ([program, ms]) =>
        `- ${program}: ${figure(ms)} ms, ${(ms / times.config).toFixed(2)}x the time of config`,
    );
    console.log(`\n### A new process that loads three files\n\n${parts.join('\n')}`);
  } else if (name === 'repository') {
    const times = measureRepository(folder);
    const parts = Object.entries(times).map(
      ([command, ms]) =>
        `- \`${command}\`: ${figure(ms)} ms, ${(times['prettier --check .'] / ms).toFixed(2)}x`,
    );
    console.log(`\n### The command, on 1,000 small files\n\n${parts.join('\n')}`);
  } else if (name === 'stream') {
    const { bytes, count, ms, peak } = inNewProcess('--max-old-space-size=128', 'stream.js');
    console.log(
      `\n### \`decodeStream\` under a 128 MB heap\n\n${megabytes(bytes)}, ${count} items, in ${figure(ms / 1000)} s; the process peaked at ${megabytes(peak)}.`,
    );
  } else {
    await runRow(name);
  }
}
