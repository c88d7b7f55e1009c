import type { Command } from 'commander';
import { parseArgument } from '../../syntax/argument.js';
import { setValue } from '../../syntax/rewrite/edit.js';
import { Document, withReadFlags, type ReadFlags } from '../document.js';

const HELP = `
The value is JSONEX if it is a literal or starts with a bracket or a quote, and else a string.

Examples:
  jsonex set app.jsonex db.port 5433
  jsonex set app.jsonex db.hosts.- '{name: b}'
  jsonex set --string app.jsonex version 2`;

/** Adds `jsonex set`. */
export function addSet(program: Command): void {
  withReadFlags(program.command('set <file> <path> <value>'))
    .description('set one value, and leave the rest of the file as it is')
    .option('--string', 'take the value as a string, whatever it looks like')
    .addHelpText('after', HELP)
    .action(
      async (file: string, path: string, text: string, flags: ReadFlags & { string?: true }) => {
        const value = flags.string ? text : parseArgument(text);
        const document = await Document.read(file, flags);
        document.save(setValue(document.text, path, value, document.options));
      },
    );
}
