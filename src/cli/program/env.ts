import type { Command } from 'commander';
import { checkAsyncOptions } from '../../config/options.js';
import { printable, printableJson } from '../../util/printable.js';
import type { EnvFlags } from '../config-flags.js';
import { print } from '../report.js';
import { programOptions } from './options.js';
import { listVariables, type ListedVariable } from './variables.js';

/** Prints the variables of a config. */
export async function runEnv(flags: EnvFlags, command: Command): Promise<void> {
  const { dir, profile } = flags;
  if ((flags.type ?? flags.options ?? dir) === undefined) {
    command.error('error: give --type, --options or --dir');
  }
  const options = checkAsyncOptions({
    ...(await programOptions(flags)),
    ...(dir !== undefined && { dir, files: undefined }),
    ...(profile !== undefined && { profile }),
  });
  const variables = listVariables(options);
  if (variables.length === 0) {
    command.error('error: no variable sets a value; give --env-prefix');
  }
  print(flags.markdown ? toTable(variables) : variables.map(toEntry).join('\n\n'));
}

function toEntry(variable: ListedVariable): string {
  const { name, type, marks, notes, initial, isRequired, isHarmless } = variable;
  const comments = [...notes, [type, ...marks].join(', ')].map((line) => `# ${printable(line)}`);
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
  const rows = variables.map(({ name, type, marks, notes, initial }) => [
    code(name),
    plain(type),
    initial === undefined ? plain(marks.join(', ')) : code(initial),
    plain(notes.join('\n')),
  ]);
  const cell = (text: string): string =>
    printable(text.replace(/\s*\n\s*/g, ' ')).replaceAll('|', '\\|');
  return [['Variable', 'Type', 'Default', 'Description'], Array<string>(4).fill('---'), ...rows]
    .map((cells) => `| ${cells.map(cell).join(' | ')} |`)
    .join('\n');
}
