import type { Command } from 'commander';
import { MergeContext } from '../../config/merge/merge-context.js';
import { listVariables, type ListedVariable } from '../../config/reporting/variables.js';
import { printable, printableJson } from '../../util/printable.js';
import type { ProgramFlags } from '../config-flags.js';
import { print } from '../report.js';
import { programOptions } from './options.js';

/** Prints the variables of a config. */
export async function runEnv(
  flags: ProgramFlags & { markdown?: true },
  command: Command,
): Promise<void> {
  const options = await programOptions(flags);
  if (!options.type && !options.schema && !options.env?.map) {
    command.error('error: give --type, or --options with a type, a schema or env.map');
  }
  const variables = listVariables(new MergeContext(options, {}));
  if (variables.length === 0) {
    command.error('error: no variable sets a value; give --env-prefix');
  }
  print(flags.markdown ? toTable(variables) : variables.map(toEntry).join('\n\n'));
}

function toEntry({
  name,
  type,
  initial,
  description,
  isRequired,
  isSecret,
  isHarmless,
}: ListedVariable): string {
  const facts = [type, isRequired && 'required', isSecret && 'secret'].filter(Boolean).join(', ');
  const comments = [...(description?.split('\n') ?? []), facts].map(
    (line) => `# ${printable(line)}`,
  );
  const value = initial === undefined ? undefined : spellValue(initial);
  // Copying the output to `.env` must change nothing, so any other line is commented out.
  const isActive = isHarmless && (value !== undefined || isRequired);
  return [...comments, `${isActive ? '' : '# '}${name}=${value ?? ''}`].join('\n');
}

// Quotes a value for a .env file. Undefined if no kind of quotes can hold the text.
function spellValue(text: string): string | undefined {
  if (/^[\w./:@+,-]*$/.test(text)) return text;
  const quote = ["'", '`'].find((each) => !text.includes(each));
  return quote && printableJson(text) === text ? quote + text + quote : undefined;
}

function toTable(variables: readonly ListedVariable[]): string {
  const code = (text: string): string => {
    const fence = '`'.repeat(
      Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
    );
    return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text || '""'}\``;
  };
  const plain = (text: string): string => text.replace(/[\\`*_~<>[\]&]/g, '\\$&');
  const rows = variables.map(({ name, type, initial, description = '', isRequired, isSecret }) => {
    const notes = [isRequired && 'required', isSecret && 'secret'].filter(Boolean).join(', ');
    return [
      code(name),
      plain(type),
      initial === undefined ? notes : code(initial),
      plain(description),
    ];
  });
  const cell = (text: string): string =>
    printable(text.replace(/\s*\n\s*/g, ' ')).replaceAll('|', '\\|');
  return [['Variable', 'Type', 'Default', 'Description'], Array<string>(4).fill('---'), ...rows]
    .map((cells) => `| ${cells.map(cell).join(' | ')} |`)
    .join('\n');
}
