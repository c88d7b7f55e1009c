import type { Command } from 'commander';
import { examine, type Finding } from '../../checking/examine.js';
import { loadSchema, localPath } from '../../checking/schema-file.js';
import { withParseDefaults } from '../../syntax/parse-options.js';
import { toSource } from '../../syntax/parse.js';
import { JsonexError } from '../../errors/error.js';
import { Document } from '../document.js';
import { withLenientFlags, type ReadFlags } from '../flags.js';
import { forEachInput, withIgnoreFlag } from '../inputs.js';
import { Exit, print, report, reportError, reportOn } from '../report.js';

type Flags = ReadFlags & { json?: true; strict?: true; schema?: string | false };

const HELP = `
Examples:
  jsonex check .
  jsonex check --strict 'config/**/*.jsonex'
  jsonex check --dialect json --json package.json`;

/** Adds `jsonex check`. */
export function addCheck(program: Command): void {
  withIgnoreFlag(withLenientFlags(program.command('check [file...]')))
    .description('report errors in files, folders or globs, and warn of likely mistakes')
    .option('--strict', 'fail on a warning too')
    .option('--schema <file>', 'validate against this JSON Schema, in place of $schema')
    .option('--no-schema', 'validate against no schema')
    .option('--json', 'print the problems as a JSON list, on standard output')
    .addHelpText('after', HELP)
    .action(async (_files: string[], flags: Flags, command: Command) => {
      if (typeof flags.schema === 'string' && localPath(flags.schema) === undefined) {
        command.error('error: only a local schema is read');
      }
      const listed: object[] = [];
      let unvalidated = 0;
      const tell = ({ issue, severity }: Finding): void => {
        const { file, line, column, code, path, reason: message } = issue;
        if (flags.json) listed.push({ file, line, column, severity, code, path, message });
        else report(issue, severity);
        if (severity === 'error' || (flags.strict && severity === 'warning')) {
          process.exitCode ??= Exit.BadInput;
        }
      };
      const tellError = (error: unknown): void => {
        if (!(error instanceof JsonexError) || error.code === 'USAGE') return reportError(error);
        for (const issue of error.issues) tell({ issue, severity: 'error' });
      };
      const checkFile = async (file: string): Promise<void> => {
        const { text, options } = await Document.read(file, flags);
        const settings = withParseDefaults(options);
        const { findings, hasRemoteSchema, findSecrets } = await examine(
          toSource(text, settings),
          settings,
          flags.schema,
        );
        reportOn(options.file, text, findSecrets);
        findings.forEach(tell);
        if (hasRemoteSchema) unvalidated++;
      };
      // An unusable schema is reported once, rather than for each file.
      const schema = flags.schema ? loadSchema(flags.schema) : Promise.resolve();
      await schema.then(() => forEachInput(command, checkFile, tellError), tellError);
      if (unvalidated > 0) {
        const subject = unvalidated === 1 ? '1 file was' : `${unvalidated} files were`;
        process.stderr.write(
          `note: ${subject} not validated, since only local schemas are read; --schema names a local copy\n`,
        );
      }
      if (flags.json) print(JSON.stringify(listed, null, 2));
    });
}
