import { JsonexError } from '../errors/error.js';
import { quoted } from '../util/printable.js';
import { editDistance, foldName } from '../util/suggest.js';
import type { Field } from './field.js';
import type { Class } from './lineage.js';
import { isHiding } from './spec.js';

/** The key that a field's name in a spec is most likely a typo for, if instances lack that field. */
export function findMeant({ property, spec }: Field, keys: readonly string[]): string | undefined {
  // A spec that only gives a type may declare a field that is assigned later, such as `user` beside
  // `users`.
  const mayBeLater = Boolean(spec.type ?? spec.coder) && !isHiding(spec);
  return keys.find((key) => isTypo(property, key) && !(mayBeLater && areRelatives(property, key)));
}

/** Throws for a field of a spec that is a typo. */
export function failTypo(cls: Class, { property }: Field, meant: string): never {
  const reason =
    `the spec of ${cls.name} has the field ${quoted(property)}, which instances lack; ` +
    `did you mean ${quoted(meant)}? If both exist, list that one too: ${meant}: {}`;
  throw new JsonexError('USAGE', reason);
}

function isTypo(written: string, key: string): boolean {
  const [shorter, longer] = [foldName(written), foldName(key)].sort((a, b) => a.length - b.length);
  if (shorter === longer) return true;
  const gap = longer.length - shorter.length;
  const isNumbered = shorter.replace(/\d+/g, '') === longer.replace(/\d+/g, '');
  if (isNumbered || gap > 2 || longer.length < 3) return false;
  // Two differences count as a typo only if letters were dropped from the middle, as in `passwd`.
  const mayDropTwo = gap === 2 && shorter.length >= 6 && !longer.includes(shorter);
  return editDistance(shorter, longer) <= (mayDropTwo ? 2 : 1);
}

function areRelatives(a: string, b: string): boolean {
  const isShortWord =
    a.length === b.length && a.length < 6 && [...a].sort().join() !== [...b].sort().join();
  return a.includes(b) || b.includes(a) || (isShortWord && foldName(a) !== foldName(b));
}
