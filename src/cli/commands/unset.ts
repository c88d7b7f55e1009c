import type { Command } from 'commander';
import { removeValue } from '../../syntax/rewrite/edit.js';
import { Document } from '../document.js';
import { withReadFlags, type ReadFlags } from '../flags.js';

/** Adds `jsonex unset`. */
export function addUnset(program: Command): void {
  withReadFlags(program.command('unset <file> <path>'))
    .description('remove one value, and leave the rest of the file as it is')
    .addHelpText('after', '\nExample:\n  jsonex unset app.jsonex db.password')
    .action(async (file: string, path: string, flags: ReadFlags) => {
      const document = await Document.read(file, flags);
      // A mistyped path must not pass for a value that is gone.
      document.valueAt(path);
      document.save(removeValue(document.text, path, document.options));
    });
}
