// The mutants that change no result, and so that no test can kill. The files of `equivalent` list them under their reasons.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const FOLDER = join(import.meta.dirname, 'equivalent');
const listed = new Set(
  readdirSync(FOLDER).flatMap((name) => readFileSync(join(FOLDER, name), 'utf8').split(/\r?\n/)),
);

const shortened = (code, length) => code.replace(/\s+/g, ' ').slice(0, length).trim();

/** A mutant as those files spell it: its file, the code from its start on, and its replacement. No line number is in it. */
export function spell({ fileName, source, location: { start }, replacement }) {
  const lines = source.split('\n').slice(start.line - 1);
  const code = lines.join('\n').slice(start.column - 1, start.column + 200);
  return `${basename(fileName)}: ${shortened(code, 50)} ==> ${shortened(replacement, 50)}`;
}

/** Whether a mutant is listed as equivalent. */
export const isEquivalent = (mutant) => listed.has(spell(mutant));
