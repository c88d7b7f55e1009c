// The mutants that change no result, and so that no test can kill. equivalent.txt lists them under their reasons.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const listed = new Set(
  readFileSync(new URL('equivalent.txt', import.meta.url), 'utf8').split(/\r?\n/),
);

const shortened = (code, length) => code.replace(/\s+/g, ' ').slice(0, length).trim();

/** A mutant as that file spells it: its file, the code from its start on, and its replacement. No line number is in it. */
export function spell({ fileName, source, location: { start }, replacement }) {
  const lines = source.split('\n').slice(start.line - 1);
  const code = lines.join('\n').slice(start.column - 1, start.column + 200);
  return `${basename(fileName)}: ${shortened(code, 50)} ==> ${shortened(replacement, 50)}`;
}

/** Whether a mutant is listed as equivalent. */
export const isEquivalent = (mutant) => listed.has(spell(mutant));
