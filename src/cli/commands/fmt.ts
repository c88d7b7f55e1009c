import { Option, type Command } from 'commander';
import { format } from '../../syntax/rewrite/format.js';
import { printable } from '../../tree/printable.js';
import { Document, wholeNumber, withReadFlags, type ReadFlags } from '../document.js';
import { Exit, forEachFile, print } from '../report.js';

type Flags = ReadFlags & { write?: true; check?: true; indent: number };

/** Adds `jsonex fmt`. */
export function addFmt(program: Command): void {
  withReadFlags(program.command('fmt <file...>'))
    .description('format files, keeping every comment')
    .option('--write', 'rewrite the files rather than print them')
    .addOption(
      new Option('--check', 'list the files that would change, and fail if any would').conflicts(
        'write',
      ),
    )
    .option('--indent <n>', 'spaces per level', wholeNumber, 2)
    .addHelpText('after', '\nExample:\n  jsonex fmt --write config/*.jsonex')
    .action((files: string[], flags: Flags) =>
      forEachFile(files, async (file) => {
        const document = await Document.read(file, flags);
        const formatted = format(document.text, {
          ...document.options,
          indentFactor: flags.indent,
        });
        if (flags.write) return document.save(formatted);
        if (!flags.check) return void process.stdout.write(formatted);
        if (formatted === document.text) return;
        print(printable(document.options.file));
        process.exitCode = Exit.BadInput;
      }),
    );
}
