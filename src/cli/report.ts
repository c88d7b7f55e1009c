import { JsonexError } from '../errors/error.js';
import type { Issue } from '../errors/issue.js';

/** The exit statuses other than 0. */
export const enum Exit {
  BadInput = 1,
  BadUsage = 2,
}

const COLOURS = { error: 31, warning: 33, hint: 36 };

/** Prints a problem on standard error, as `file:line:column: severity: reason`, with its frame. */
export function report(issue: Issue, severity: keyof typeof COLOURS, showFrame = true): void {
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
export function reportError(error: unknown, showFrames = true): void {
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
