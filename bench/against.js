// Measures this build against the build of a commit on one input, and prints the figures as JSON.
// Both run in this process and take turns, so a slow spell of the machine falls on both.
import { readFileSync } from 'node:fs';
import { importReleased } from '../scripts/released.js';
import { useBuild } from './library.js';
import { median } from './median.js';
import { ROWS } from './rows.js';
import { takeTurn } from './turn.js';
import { isRight, runWork } from './work.js';

const WARM_UP_ROUNDS = 20;

const [rowName, shape, commit, rounds, textFile, jsonFile] = process.argv.slice(2);
const row = ROWS[rowName];

async function setUp() {
  const contender = await row.contenders.jsonex(readFileSync(textFile, 'utf8'), shape, textFile);
  const json = readFileSync(jsonFile, 'utf8');
  if (await isRight(row, shape, json, contender, runWork(contender))) return contender;
  throw new Error(`wrong result: ${rowName} ${shape}`);
}

function playRound(current, earlier) {
  const order = Math.random() < 0.5 ? [current, earlier] : [earlier, current];
  const times = new Map(order.map((each) => [each, takeTurn(each)]));
  return { ms: times.get(current), speed: times.get(earlier) / times.get(current) };
}

const current = await setUp();
useBuild((entry) => importReleased(entry, commit));
const earlier = await setUp();
const results = Array.from({ length: WARM_UP_ROUNDS + Number(rounds) }, () =>
  playRound(current, earlier),
).slice(WARM_UP_ROUNDS);
const medianOf = (name) => median(results.map((result) => result[name]));
console.log(JSON.stringify({ ms: medianOf('ms'), speed: medianOf('speed') }));
