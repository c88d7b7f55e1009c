import { withOwnErrors } from '../../errors/callback.js';
import { unlessRefused } from '../../errors/error.js';
import { stringify } from '../../syntax/stringify.js';
import { printable } from '../../util/printable.js';
import { Environment } from '../environment/environment.js';
import { LoadContext } from '../load-context.js';
import { checkAsyncOptions, type AsyncConfigOptions, type ConfigOptions } from '../options.js';
import { takenBy } from '../sources/flags.js';
import { asOptional } from './defaults-in-force.js';
import { factsOf, listSettings, notesOf, type Setting } from './settings.js';

/**
 * The flags of a config, for a program's `--help`: each with its description, type, default and variable.
 * It shows no secret, needs no variable, and calls no resolver.
 */
export function helpText(options: AsyncConfigOptions): string {
  const checked = checkAsyncOptions(options);
  // People ask for help when the config is broken, too. The load will report the problem.
  const { settings } = withOwnErrors(
    () =>
      unlessRefused(() => listSettings(checked, nodeEnvOf(checked))) ??
      listSettings({ ...checked, dir: undefined, files: [] }),
  );
  return settings.flatMap(toLines).map(printable).join('\n');
}

function nodeEnvOf(options: ConfigOptions): string | undefined {
  const env = { ...options.env, files: asOptional(options.env?.files) };
  return new Environment(new LoadContext({ ...options, env }, {})).rawText('NODE_ENV');
}

function toLines(setting: Setting): string[] {
  const { place, flag, initial, variable } = setting;
  if (flag === undefined) return [];
  const usage = takenBy(place) === 'flag' ? `${flag}, --no-${flag.slice(2)}` : `${flag} <value>`;
  const facts = [
    factsOf(setting).join(', '),
    initial !== undefined && `default: ${stringify(initial, { indentFactor: 0 })}`,
    variable !== undefined && `variable: ${variable}`,
  ];
  const details = [...notesOf(setting), facts.filter(Boolean).join('; ')];
  return [`  ${usage}`, ...details.map((line) => `      ${line}`.trimEnd())];
}
