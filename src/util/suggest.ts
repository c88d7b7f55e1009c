import { quoted } from './printable.js';

// Comparing two names takes time that grows with the square of their length.
const LONGEST_NAME = 100;

/** A name without its case style: `max_pool`, `MAX-POOL` and `maxPool` fold to the same. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, '');
}

/** Bounds the search for suggestions in one document, which may have thousands of unknown names. */
export class SuggestionBudget {
  /** How many more names may be compared. */
  left = 50_000;
}

/** `; did you mean "x"?` for the nearest known name, or nothing if none is near. */
export function didYouMean(
  name: string,
  known: Iterable<string>,
  budget?: SuggestionBudget,
): string {
  const best = nearestName(name, known, budget);
  return best === undefined ? '' : `; did you mean ${quoted(best)}?`;
}

/** The known name that a name is most likely a typo for, if any is near enough. */
export function nearestName(
  name: string,
  known: Iterable<string>,
  budget = new SuggestionBudget(),
): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const typed = foldName(name);
  let best: string | undefined;
  let bound = typed.length > 4 ? 3 : 2;
  for (const candidate of known) {
    if (budget.left-- <= 0) break;
    const folded = foldName(candidate);
    if (Math.abs(folded.length - typed.length) >= bound) continue;
    const distance = editDistance(typed, folded);
    if (distance < bound && distance < typed.length) [best, bound] = [candidate, distance];
  }
  return best;
}

/**
 * The edit distance of two texts. Swapping two neighbouring characters, the commonest typo, counts
 * as one edit.
 */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(replace, swap, rows[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** The words of a name in any case style: `max` and `Pool` for `maxPool`. */
export function splitWords(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .split(/[-_. ]+/)
    .filter(Boolean);
}
