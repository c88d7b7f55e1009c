import type { Command } from 'commander';
import { LoadContext } from '../../config/load-context.js';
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
  if (!options.type && !options.schema) {
    command.error('error: give --type, or --options with a type or a schema');
  }
  const variables = listVariables(new LoadContext(options, {}));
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
}: ListedVariable): string {
  const facts = [type, isRequired && 'required', isSecret && 'secret'].filter(Boolean).join(', ');
  const comments = [...(description?.split('\n') ?? []), facts].map(
    (line) => `# ${printable(line)}`,
  );
  const value = initial === undefined ? undefined : spellValue(initial);
  // An empty variable would replace the default, so a variable without a value to show is commented
  // out.
  return [
    ...comments,
    `${value === undefined && !isRequired ? '# ' : ''}${name}=${value ?? ''}`,
  ].join('\n');
}

// Quotes a value for a .env file. Undefined if no kind of quotes can hold the text.
function spellValue(text: string): string | undefined {
  if (/^[\w./:@+,-]*$/.test(text)) return text;
  const quote = ["'", '`'].find((each) => !text.includes(each));
  return quote && printableJson(text) === text ? quote + text + quote : undefined;
}

function toTable(variables: readonly ListedVariable[]): string {
  const code = (text: string): string =>
    text.includes('`') ? `\`\` ${text} \`\`` : `\`${text || '""'}\``;
  const rows = variables.map(({ name, type, initial, description = '', isRequired, isSecret }) => {
    const notes = [isRequired && 'required', isSecret && 'secret'].filter(Boolean).join(', ');
    return [code(name), type, initial === undefined ? notes : code(initial), description];
  });
  const cell = (text: string): string =>
    printable(text.replace(/\s*\n\s*/g, ' ')).replaceAll('|', '\\|');
  return [['Variable', 'Type', 'Default', 'Description'], Array<string>(4).fill('---'), ...rows]
    .map((cells) => `| ${cells.map(cell).join(' | ')} |`)
    .join('\n');
}
