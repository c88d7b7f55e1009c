// Runs the commands of the manual's `console` blocks, which are written for a POSIX shell.
import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { minimatch } from 'minimatch';
import { isFull } from './depth.js';
import { folderWith, ROOT } from './index.js';
import { has } from './system.js';

const CLI = join(ROOT, 'dist/cli.js');
const WORD = String.raw`(?:'[^']*'|"[^"$\\]*"|[^\s'"$\\|&;<>()\x60#][^\s'"$\\|&;<>()\x60]*)`;
// For example: APP_PORT=1 npx jsonex get app.jsonex 'a b' > out.txt # A comment
const SIMPLE = new RegExp(
  String.raw`^((?:\w+=${WORD} )*)(?:npx )?(jsonex|node|cat)((?: ${WORD})*)(?: > (\S+))?(?: +#.*)?$`,
);

const unquoted = (word) => word.replace(/^(['"])(.*)\1$/, '$2');

/** Whether a command can be run on a system without a POSIX shell. */
export const isSimple = (command) => SIMPLE.test(command);

/** Gives a project the `jsonex` command, and returns a function that runs commands and gives all that they print. */
export function shellOf(project) {
  if (!has('a POSIX shell')) return runSimple;
  const bin = join(project, 'node_modules/.bin');
  mkdirSync(bin);
  symlinkSync(CLI, join(bin, 'jsonex'));
  // Starting npm takes longer than the command does, so only a run at full depth uses the real npx.
  if (!isFull()) writeFileSync(join(bin, 'npx'), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
  const PATH = [bin, process.env.PATH].join(delimiter);
  const env = { PATH, npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  return (commands, cwd) =>
    spawnSync('sh', ['-c', `exec 2>&1\n${commands.join('\n')}`], { cwd, env, encoding: 'utf8' })
      .stdout;
}

function runSimple(commands, cwd) {
  const log = join(folderWith(), 'output');
  const shown = openSync(log, 'w');
  for (const command of commands) {
    const [, variables, program, rest, target] = SIMPLE.exec(command);
    const args = (rest.match(new RegExp(WORD, 'g')) ?? []).map(unquoted);
    const pairs = [...variables.matchAll(new RegExp(`(\\w+)=(${WORD})`, 'g'))];
    const env = Object.fromEntries(pairs.map(([, name, value]) => [name, unquoted(value)]));
    const output = target
      ? openSync(target === '/dev/null' ? `${log}-unused` : join(cwd, target), 'w')
      : shown;
    if (program === 'cat') {
      const names = readdirSync(cwd, { recursive: true });
      for (const name of args.flatMap((glob) => minimatch.match(names, glob))) {
        writeSync(output, readFileSync(join(cwd, name)));
      }
    } else {
      const options = { cwd, env, stdio: ['ignore', output, shown] };
      spawnSync(process.execPath, program === 'node' ? args : [CLI, ...args], options);
    }
    if (target) closeSync(output);
  }
  closeSync(shown);
  return readFileSync(log, 'utf8');
}
