import { secretLinesOf, showsSecret } from '../checking/secrets.js';
import { JsonexError } from '../errors/error.js';
import type { Issue } from '../errors/issue.js';
import { Source } from '../errors/source.js';
import type { TDNode } from '../tree/node.js';

/** The exit statuses other than 0. */
export const enum Exit {
  BadInput = 1,
  BadUsage = 2,
}

const COLOURS = { error: 31, warning: 33, hint: 36 };

// A frame alone may lack a secret's key, which can be far to the left or on an earlier line.
let current: { file: string; isSecretLine: (line: number) => boolean } | undefined;

/** Names the text that the next problems are about. Its secrets are sought only if there is a problem. */
export function reportOn(file: string, text: string, findSecrets?: () => TDNode[]): void {
  let test: ((line: number) => boolean) | undefined;
  const isSecretLine = (line: number): boolean =>
    (test ??= secretLinesOf(new Source(text), findSecrets?.() ?? []))(line);
  current = { file, isSecretLine };
}

function hasSecretFrame({ file, line, frame }: Issue): boolean {
  if (frame === undefined || line === undefined) return false;
  return current && file === current.file ? current.isSecretLine(line) : showsSecret(frame);
}

/**
 * Prints a problem on standard error, as `file:line:column: severity: reason`. By default, its frame
 * follows unless that line holds a secret.
 */
export function report(
  issue: Issue,
  severity: keyof typeof COLOURS,
  showFrame = !hasSecretFrame(issue),
): void {
  const { message, file, line, frame } = issue;
  const name = issue.env ?? issue.flag ?? file;
  const hasColour = process.stderr.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const label = hasColour ? `\x1b[1;${COLOURS[severity]}m${severity}\x1b[0m: ` : `${severity}: `;
  const hasPlace = (name ?? line) !== undefined;
  const split = hasPlace ? message.indexOf(': ', (name ?? '').length) + 2 : 0;
  const lines = [message.slice(0, split) + label + message.slice(split)];
  if (frame !== undefined && showFrame) lines.push(frame);
  process.stderr.write(`${lines.join('\n')}\n`);
}

/** Prints every problem of an error, and sets the exit status. */
export function reportError(error: unknown, showFrames?: boolean): void {
  if (!(error instanceof JsonexError)) throw error;
  for (const issue of error.issues) report(issue, 'error', showFrames);
  process.exitCode = error.code === 'USAGE' ? Exit.BadUsage : Exit.BadInput;
}

// Set once other code can no longer write to standard output.
let writeOutput: ((text: string) => void) | undefined;

/**
 * Sends what other code writes to standard output, such as a user's log lines, to standard error.
 */
export function divertOtherOutput(): void {
  writeOutput ??= process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Prints a line on standard output. */
export function print(text: string): void {
  if (writeOutput) writeOutput(`${text}\n`);
  else process.stdout.write(`${text}\n`);
}
