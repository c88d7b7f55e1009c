import type { Command } from 'commander';
import { withParseDefaults } from '../../syntax/parse-options.js';
import { toSource } from '../../syntax/parse.js';
import { findWarnings } from '../../syntax/warnings.js';
import { Document, withLenientFlags, type ReadFlags } from '../document.js';
import { forEachFile, report } from '../report.js';

/** Adds `jsonex check`. */
export function addCheck(program: Command): void {
  withLenientFlags(program.command('check <file...>'))
    .description('report errors, and warn of duplicate keys and lost backslashes')
    .addHelpText('after', '\nExample:\n  jsonex check config/*.jsonex')
    .action((files: string[], flags: ReadFlags) =>
      forEachFile(files, async (file) => {
        const { text, options } = await Document.read(file, flags);
        const settings = withParseDefaults(options);
        for (const warning of findWarnings(toSource(text, settings), settings)) {
          report(warning, 'warning');
        }
      }),
    );
}
