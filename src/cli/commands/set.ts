import type { Command } from 'commander';
import { parseTree } from '../../syntax/parse.js';
import { setValue } from '../../syntax/rewrite/edit.js';
import type { TDNode } from '../../tree/node.js';
import { Document } from '../document.js';
import { withReadFlags, type ReadFlags } from '../flags.js';

const HELP = `
The value is JSONEX if it is a literal or starts with a bracket or a quote, and else a string.

Examples:
  jsonex set app.jsonex db.port 5433
  jsonex set app.jsonex db.hosts.- '{name: b}'
  jsonex set --insert app.jsonex db.hosts.0 first
  jsonex set --string app.jsonex version 2`;

/** Adds `jsonex set`. */
export function addSet(program: Command): void {
  withReadFlags(program.command('set <file> <path> <value>'))
    .description('set one value, and leave the rest of the file as it is')
    .option('--string', 'take the value as a string, whatever it looks like')
    .option('--insert', 'put the value before the list item at the path')
    .addHelpText('after', HELP)
    .action(
      async (
        file: string,
        path: string,
        text: string,
        flags: ReadFlags & { string?: true; insert?: true },
      ) => {
        const value = flags.string ? text : parseArgument(text);
        const document = await Document.read(file, flags);
        document.save(
          setValue(document.text, path, value, { ...document.options, insert: flags.insert }),
        );
      },
    );
}

// The shell has taken its quotes, so anything but a literal, a quoted string or something in
// brackets is a string, commas and `#` included.
function parseArgument(text: string): TDNode | string {
  if (!/^[[{"'`]|^[\w.+-]+$/.test(text)) return text;
  return parseTree(text, { file: '<value>', duplicateKeys: 'error' });
}

/** The arguments of the program, with a value of `set` such as `-Verbose` kept from being flags. */
export function protectValue(program: Command, args: readonly string[]): string[] {
  if (args[0] !== 'set' || args.includes('--')) return [...args];
  const { options } = program.commands.find((each) => each.name() === 'set') as Command;
  const [flags, operands]: string[][] = [[], []];
  for (let at = 1; at < args.length; at++) {
    const arg = args[at];
    const option = options.find(({ long }) => long === arg.split('=')[0]);
    const isFlag = option || arg === '--help' || (operands.length !== 2 && /^-\D/.test(arg));
    (isFlag ? flags : operands).push(arg);
    if (option?.required && !arg.includes('=')) flags.push(...args.slice(++at, at + 1));
  }
  return ['set', ...flags, '--', ...operands];
}
