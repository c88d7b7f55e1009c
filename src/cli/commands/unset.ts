import type { Command } from 'commander';
import { removeValue } from '../../syntax/rewrite/edit.js';
import { Document } from '../document.js';
import { withReadFlags, type ReadFlags } from '../flags.js';

/** Adds `jsonex unset`. */
export function addUnset(program: Command): void {
  withReadFlags(program.command('unset <file> <path>'))
    .description('remove one value, and leave the rest of the file as it is')
    .option('--if-present', 'do nothing if the path is not there')
    .addHelpText('after', '\nExample:\n  jsonex unset app.jsonex db.password')
    .action(async (file: string, path: string, flags: ReadFlags & { ifPresent?: true }) => {
      await Document.rewrite(file, flags, 'edit', (document) => {
        // A mistyped path must not pass for a value that is gone.
        if (!flags.ifPresent) document.valueAt(path);
        return removeValue(document.text, path, document.options);
      });
    });
}
