import dotenv from 'dotenv';
import { detailsAt, type IssueDetails } from '../../errors/issue.js';
import { Source } from '../../errors/source.js';
import type { LoadContext } from '../load-context.js';

/** The variables of a `.env` file. */
export interface EnvFile {
  variables: Record<string, string>;
  /** The place of each variable whose value may be expanded: it has a `$`, and no single quotes. */
  templates: ReadonlyMap<string, IssueDetails>;
  /** The line that sets a variable. */
  lineOf: (name: string) => number | undefined;
}

// dotenv gives the values but not their lines, so the warnings find those again. A match is an
// assignment, whose value may span lines in quotes, or else any line that is no comment.
const QUOTED = ['"', "'", '`']
  .map((quote) => `${quote}(?:\\\\${quote}|[^${quote}])*${quote}`)
  .join('|');
const ENTRY = new RegExp(
  String.raw`^[^\S\n]*(?:(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=\s))(?:\s*(${QUOTED})[^\S\n]*(?:#.*)?$|(.*))|[^\s#].*)`,
  'gm',
);

/** Reads a `.env` file as dotenv does, and warns of what that drops or leaves as text. */
export function readEnvFile(context: LoadContext, file: string): EnvFile {
  const source = new Source(context.readText(file).replace(/\r\n?/g, '\n'), { file });
  const variables = dotenv.parse(source.text);
  context.noteInput(file, file, source.text.trim() === '' ? 'empty' : 'content', 'variables');
  const templates = new Map<string, IssueDetails>();
  const offsets = new Map<string | undefined, number>();
  for (const match of source.text.matchAll(ENTRY)) {
    const [, name, inQuotes, bare] = match as (string | undefined)[];
    offsets.set(name, match.index);
    const warn = (reason: string): void =>
      context.warn('SYNTAX', reason, detailsAt(source, match.index));
    if (name === undefined) warn('this line is no NAME=value, and is ignored');
    else if (inQuotes?.startsWith("'")) templates.delete(name);
    else {
      if (variables[name]?.includes('$')) templates.set(name, detailsAt(source, match.index));
      const value = inQuotes ?? bare?.split('#')[0] ?? '';
      if (bare?.includes('#') && !/\s$/.test(value)) {
        warn(
          `the value of ${name} ends at its #; quote the value, or put a space before a comment`,
        );
      }
      if (/(?<![$\\])\$\{/.test(value) && !context.options.env?.expand) {
        warn(
          `the \${…} in ${name} is left as text; set env.expand, or put the value in single quotes`,
        );
      }
    }
  }
  const lineOf = (name: string): number | undefined =>
    offsets.has(name) ? source.position(offsets.get(name) as number).line : undefined;
  return { variables, templates, lineOf };
}

const SHELL_FORM = /\\\$\{?|(?<!\$)\$(?:([A-Za-z_]\w*)|\{((\w+)(-|:?\+)[^}]*)\})/g;

/**
 * A value of a `.env` file as a text with placeholders. The other forms that dotenv-expand has stay
 * text, with a warning. A name is quoted only if it is set, since it may be a part of a password.
 */
export function toTemplate(
  value: string,
  isSet: (name: string) => boolean,
  warn: (reason: string) => void,
): string {
  return value.replace(
    SHELL_FORM,
    (form: string, bare?: string, braced?: string, name = '', operator?: string) => {
      if (form === '\\${') return '$${';
      if (braced !== undefined && isSet(braced)) return form;
      if (bare !== undefined) {
        const shown = isSet(bare) ? bare : 'NAME';
        if (isSet(bare) || /^[A-Z_][A-Z_\d]*$/.test(bare)) {
          warn(`$${shown} is left as text; write \${${shown}}, or put the value in single quotes`);
        }
      } else if (operator === undefined) {
        warn('\\$ keeps its backslash; write $ alone, or put the value in single quotes');
      } else {
        const shown = isSet(name as string) ? (name as string) : 'NAME';
        const advice =
          operator === '-'
            ? `write \${${shown}:-default}`
            : `only \${${shown}} and \${${shown}:-default} are expanded`;
        warn(`\${${shown}${operator}…} is left as text; ${advice}`);
      }
      return operator === undefined ? form : `$${form}`;
    },
  );
}
