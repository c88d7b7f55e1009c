import { fstatSync } from 'node:fs';
import type { Command } from 'commander';
import { checkInputLength } from '../syntax/bytes.js';
import {
  withParseDefaults,
  type ParseOptions,
  type ParseSettings,
} from '../syntax/parse-options.js';

let input: Promise<Uint8Array> | undefined;

/** All of standard input. */
export function readStandardInput(settings: ParseSettings): Promise<Uint8Array> {
  return (input ??= (async () => {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of process.stdin as AsyncIterable<Uint8Array>) {
      checkInputLength((length += chunk.length), settings);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  })());
}

/** The files that were named; with none, `-` if something is piped into standard input. */
export async function orStandardInput(
  files: readonly string[],
  options: ParseOptions,
): Promise<string[]> {
  if (files.length > 0 || fstatSync(0).isCharacterDevice()) return [...files];
  const { length } = await readStandardInput(withParseDefaults({ ...options, file: '<stdin>' }));
  return length > 0 ? ['-'] : [];
}

/**
 * The files that a command's arguments name, or `-` if input is piped in. With neither, it is a
 * usage error.
 */
export async function namedOrPiped(command: Command): Promise<string[]> {
  const { maxInputLength } = command.opts<ParseOptions>();
  const names = await orStandardInput(command.args, { maxInputLength });
  return names.length > 0 ? names : command.error("error: missing required argument 'file'");
}
