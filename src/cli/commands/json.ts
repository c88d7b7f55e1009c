import type { Command } from 'commander';
import { writeStrictJson } from '../../syntax/strict-output.js';
import { Document } from '../document.js';
import { wholeNumber, withLenientFlags, type ReadFlags } from '../flags.js';
import { print } from '../report.js';
import { namedOrPiped } from '../standard-input.js';

/** Adds `jsonex json`. */
export function addJson(program: Command): void {
  withLenientFlags(program.command('json [file]'))
    .description('print a file as strict JSON')
    .option('--indent <n>', 'spaces per level; 0 for one line', wholeNumber, 2)
    .addHelpText('after', '\nExample:\n  jsonex json app.jsonex | jq .db')
    .action(async (_file: unknown, flags: ReadFlags & { indent: number }, command: Command) => {
      const [file] = await namedOrPiped(command);
      print(writeStrictJson((await Document.read(file, flags)).valueAt(''), flags.indent));
    });
}
