import { Option, type Command } from 'commander';
import { format } from '../../syntax/rewrite/format.js';
import { printable } from '../../util/printable.js';
import { Document } from '../document.js';
import { wholeNumber, withReadFlags, type ReadFlags } from '../flags.js';
import { forEachInput, withIgnoreFlag } from '../inputs.js';
import { Exit, print } from '../report.js';

type Flags = ReadFlags & {
  write?: true;
  check?: true;
  indent?: number | 'tab' | 'keep';
  width?: number;
};

/** Adds `jsonex fmt`. */
export function addFmt(program: Command): void {
  withIgnoreFlag(withReadFlags(program.command('fmt [file...]')))
    .description('format files, folders or globs, keeping every comment')
    .option('--write', 'rewrite the files rather than print them')
    .addOption(
      new Option('--check', 'list the files that would change, and fail if any would').conflicts(
        'write',
      ),
    )
    .option(
      '--indent <n|tab|keep>',
      'spaces per level, tabs, or what each file has (default: tabs if the file has them, else 2)',
      (text) => (text === 'tab' || text === 'keep' ? text : wholeNumber(text)),
    )
    .option('--width <n>', 'the column up to which a line stays whole (default: 100)', wholeNumber)
    .addHelpText('after', '\nExample:\n  jsonex fmt --write .')
    .action((_files: string[], flags: Flags, command: Command) =>
      forEachInput(command, async (file) => {
        const { indent, width } = flags;
        const indentation =
          typeof indent === 'number'
            ? { indentFactor: indent }
            : { useTabs: indent === 'tab' || ('keep' as const), keepIndent: indent === 'keep' };
        const change = ({ text, options }: Document): string =>
          format(text, { ...options, ...indentation, width });
        if (flags.write) return Document.rewrite(file, flags, 'format', change);
        const document = await Document.read(file, flags);
        const formatted = change(document);
        if (!flags.check) return void process.stdout.write(formatted);
        if (formatted === document.text) return;
        print(printable(document.options.file));
        process.exitCode = Exit.BadInput;
      }),
    );
}
