import type { Command } from 'commander';
import { hasSecretName } from '../../coder/filter/secret-names.js';
import { setValues, type Assignment } from '../../syntax/rewrite/edit.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { Document, type OpenFlags } from '../document.js';
import { withReadFlags } from '../flags.js';
import { report, reportError } from '../report.js';
import { readSetArgument } from '../set-argument.js';

type Flags = OpenFlags & { string?: true; insert?: true; root?: true };

const HELP = `
The value is JSONEX if it is a literal or starts with a bracket or a quote, and else a string.
Several pairs are one edit: the file gets all of them, or none.

Examples:
  jsonex set app.jsonex db.host db1 db.port 5433
  jsonex set app.jsonex db.hosts.- '{name: b}'
  jsonex set --insert app.jsonex db.hosts.0 first
  jsonex set --string app.jsonex version 2`;

/** Adds `jsonex set`. */
export function addSet(program: Command): void {
  withReadFlags(program.command('set <file> <path> <value> [more...]'))
    .description('set values, and leave the rest of the file as it is')
    .option('--string', 'take each value as a string, whatever it looks like')
    .option('--insert', 'put the value before the list item at the path')
    .option('--create', 'create the file if it is not there')
    .option('--root', "allow the empty path '', which replaces the whole document")
    .addHelpText('after', HELP)
    .action(async function (this: Command) {
      const flags = this.opts<Flags>();
      const [file, ...operands] = this.args;
      if (operands.length % 2 === 1) this.error('error: the last path has no value');
      const pairs = operands.flatMap((path, at) => (at % 2 ? [] : [[path, operands[at + 1]]]));
      // An empty path is most often a shell variable that is not set.
      if (!flags.root && pairs.some(([path]) => path === '')) {
        this.error('error: the path is empty; to replace the whole document, add --root');
      }
      const warnings: Issue[] = [];
      const edit = ({ text, options }: Document): string => {
        const assignments = pairs.map(([path, given]): Assignment => [
          path,
          (old, keys) => {
            const replacesString = !flags.insert && typeof old?.value === 'string';
            const { value, warning } = flags.string
              ? { value: given }
              : readSetArgument(given, replacesString);
            if (warning) {
              warnings.push(createIssue('TYPE', warning, { file: options.file, path: keys }));
            }
            return value;
          },
        ]);
        return setValues(text, assignments, { ...options, insert: flags.insert });
      };
      try {
        await Document.rewrite(file, flags, 'edit', edit);
      } catch (error) {
        // The frame of a malformed value shows that value without its key.
        return reportError(error, pairs.some(([path]) => hasSecretName(path)) ? false : undefined);
      }
      for (const warning of warnings) report(warning, 'warning');
    });
}

/** Reorders the arguments of `set` so that a value such as `-Verbose` is not parsed as flags. */
export function protectValue(program: Command, args: readonly string[]): string[] {
  if (args[0] !== 'set' || args.includes('--')) return [...args];
  const { options } = program.commands.find((each) => each.name() === 'set') as Command;
  const [flags, operands]: string[][] = [[], []];
  for (let at = 1; at < args.length; at++) {
    const arg = args[at];
    const option = options.find(({ long }) => long === arg.split('=')[0]);
    const isValue = operands.length > 0 && operands.length % 2 === 0;
    const isFlag = option || arg === '--help' || (!isValue && /^-[^\d.]/.test(arg));
    (isFlag ? flags : operands).push(arg);
    if (option?.required && !arg.includes('=')) flags.push(...args.slice(++at, at + 1));
  }
  return ['set', ...flags, '--', ...operands];
}
