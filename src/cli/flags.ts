import { InvalidArgumentError, Option, type Command } from 'commander';
import { DIALECTS } from '../syntax/dialect.js';
import type { ParseOptions } from '../syntax/parse-options.js';

/** The flags that say how a file is read. */
export type ReadFlags = Pick<
  ParseOptions,
  'dialect' | 'encoding' | 'lenient' | 'maxDepth' | 'maxInputLength' | 'maxIntegerDigits'
>;

/** Reads the value of a flag that counts something. */
export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

/** Adds the flags that every command has. */
export function withReadFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--dialect <name>', 'refuse what this dialect does not have').choices(
        Object.keys(DIALECTS),
      ),
    )
    .option('--encoding <name>', 'the code page of a file that is not UTF-8 or UTF-16')
    .option('--max-depth <n>', 'the limit maxDepth', wholeNumber)
    .option('--max-input-length <n>', 'the limit maxInputLength', wholeNumber)
    .option('--max-integer-digits <n>', 'the limit maxIntegerDigits', wholeNumber);
}

/**
 * Adds the common flags and `--lenient`, which only commands that never write the file may take.
 */
export function withLenientFlags(command: Command): Command {
  return withReadFlags(command).option('--lenient', 'also read what the Java JSONCoder takes');
}

/** The parse options among a command's flags. */
export function readOptionsOf({
  dialect,
  encoding,
  lenient,
  maxDepth,
  maxInputLength,
  maxIntegerDigits,
}: ReadFlags): ParseOptions {
  return {
    dialect,
    encoding,
    maxDepth,
    maxInputLength,
    maxIntegerDigits,
    ...(lenient && { lenient }),
  };
}
