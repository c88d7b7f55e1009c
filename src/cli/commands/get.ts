import type { Command } from 'commander';
import { exactDigits, writeStrictJson } from '../../syntax/strict-output.js';
import { writeTree } from '../../syntax/stringify.js';
import { Document } from '../document.js';
import { withLenientFlags, type ReadFlags } from '../flags.js';
import { print } from '../report.js';

/** Adds `jsonex get`. */
export function addGet(program: Command): void {
  withLenientFlags(program.command('get <file> <path>'))
    .description('print one value; a string without its quotes')
    .option('--json', 'print it as strict JSON')
    .addHelpText('after', '\nExample:\n  jsonex get app.jsonex db.hosts.0')
    .action(async (file: string, path: string, flags: ReadFlags & { json?: true }) => {
      const node = (await Document.read(file, flags)).valueAt(path);
      print(
        flags.json
          ? writeStrictJson(node)
          : (node.text ?? writeTree(node, { maxDepth: Infinity }, exactDigits)),
      );
    });
}
