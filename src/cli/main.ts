import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { addCheck } from './commands/check.js';
import { addConfig } from './commands/config.js';
import { addEnv } from './commands/env.js';
import { addFmt } from './commands/fmt.js';
import { addGet } from './commands/get.js';
import { addJson } from './commands/json.js';
import { addLsp } from './commands/lsp.js';
import { addSchema } from './commands/schema.js';
import { addSet, protectValue } from './commands/set.js';
import { addTemplate } from './commands/template.js';
import { addUnset } from './commands/unset.js';
import { Exit, reportError } from './report.js';

const EXAMPLES = `
Examples:
  jsonex json app.jsonex | jq .db
  jsonex check .
  jsonex fmt --write app.jsonex
  jsonex set app.jsonex db.port 5433
  jsonex config --dir config --profile production --explain db.port

A FILE of - is standard input. A PATH is dotted (db.hosts.0) or a JSON Pointer.
The exit status is 0 if all is well, 1 for bad input and 2 for bad usage.`;

// EPIPE means that the reader, such as `head`, has closed the pipe. That is no error.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    if (stream === process.stdout) {
      console.error(`error: cannot write the output: ${error.message}`);
    }
    process.exit(Exit.BadInput);
  });
}

const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
const program = new Command('jsonex')
  .description('Reads, checks, formats and edits JSONEX, JSON5, JSONC and JSON files.')
  .version((JSON.parse(manifest) as { version: string }).version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();
for (const add of [
  addJson,
  addCheck,
  addFmt,
  addGet,
  addSet,
  addUnset,
  addConfig,
  addEnv,
  addTemplate,
  addSchema,
  addLsp,
]) {
  add(program);
}

try {
  await program.parseAsync(protectValue(program, process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (!(error instanceof CommanderError)) reportError(error);
  else if (error.exitCode !== 0) process.exitCode = Exit.BadUsage;
}
