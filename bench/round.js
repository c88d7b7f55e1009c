// One round of a row: each contender gets a new process, and the processes take turns.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { median } from './median.js';

const MOST_TURNS = 30;
const LEAST_TURNS = 3;
const ROUND_MS = 2000;

async function answerOf({ child, failure }) {
  const [answer] = await Promise.race([once(child, 'message'), failure]);
  return answer;
}

async function start(args) {
  const child = fork(new URL('measure.js', import.meta.url), args, { execArgv: ['--expose-gc'] });
  const failure = new Promise((_, reject) => {
    child.on('exit', (code) => code && reject(new Error(`failed: ${args.join(' ')}`)));
  });
  return { child, failure, times: [], ...(await answerOf({ child, failure })) };
}

/**
 * Measures a contender for each list of arguments to measure.js. A `ratio` is the first contender's
 * speed as a multiple of this contender's: the median over their turns.
 */
export async function playRound(argumentLists) {
  const players = [];
  for (const args of argumentLists) players.push(await start(args));
  const end = performance.now() + ROUND_MS * players.length;
  for (let turn = 0; turn < LEAST_TURNS || (turn < MOST_TURNS && performance.now() < end); turn++) {
    for (const player of players) {
      player.child.send('turn');
      player.times.push(await answerOf(player));
    }
  }
  for (const { child } of players) child.disconnect();
  return players.map(({ times, peak, disagrees }) => ({
    ms: median(times),
    ratio: median(times.map((ms, turn) => ms / players[0].times[turn])),
    peak,
    disagrees,
  }));
}
