import { parseEnv } from 'node:util';
import { detailsAt } from '../../tree/issue.js';
import { Source } from '../../tree/source.js';
import type { LoadContext } from '../load-context.js';
import type { Variables } from '../options.js';

// An assignment, whose value may span lines in quotes, or else any line that is no comment.
const ENTRY =
  /^[^\S\n]*(?:((?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*(?:"[^"]*"|'[^']*'|`[^`]*`)?[^\n]*)|[^\s#][^\n]*)/gm;

/**
 * The variables of a `.env` file. Node gets one assignment at a time, since some releases make a
 * blank line, an indented comment or a stray word a part of the next name.
 */
export function readEnvFile(context: LoadContext, file: string): Variables {
  const source = new Source(context.readText(file).replace(/\r\n?/g, '\n'), { file });
  const entries = [...source.text.matchAll(ENTRY)].flatMap(({ 1: assignment, index }) => {
    if (assignment) return Object.entries(parseEnv(assignment));
    context.warn('SYNTAX', 'this line is no NAME=value, and is ignored', detailsAt(source, index));
    return [];
  });
  return Object.fromEntries(entries);
}
