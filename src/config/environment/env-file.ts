import dotenv from 'dotenv';
import { detailsAt } from '../../errors/issue.js';
import { Source } from '../../errors/source.js';
import type { LoadContext } from '../load-context.js';
import type { Variables } from '../options.js';

/** The variables of a `.env` file. */
export interface EnvFile {
  variables: Variables;
  /** The names whose values are in single quotes, in which nothing is expanded. */
  literal: ReadonlySet<string>;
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
  context.noteInput(file, file, source.text.trim() === '' ? 'empty' : 'content');
  const literal = new Set<string>();
  for (const match of source.text.matchAll(ENTRY)) {
    const [, name, inQuotes, bare] = match as (string | undefined)[];
    const warn = (reason: string): void =>
      context.warn('SYNTAX', reason, detailsAt(source, match.index));
    if (name === undefined) warn('this line is no NAME=value, and is ignored');
    else if (inQuotes?.startsWith("'")) literal.add(name);
    else {
      literal.delete(name);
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
  return { variables, literal };
}
