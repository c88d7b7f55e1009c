import { toKeys, type Path } from '../../tree/path.js';

/** What a filter matches: a name, a glob, a regular expression, or a path of names and globs. */
export type Pattern = Path | RegExp;

/** One key of a compiled pattern, linked to the rest. */
export interface Step {
  readonly id: number;
  /** Whether this is `**`, which spans any number of keys. */
  readonly isDeep: boolean;
  /** Whether this is written as an index or `*`, and so is meant for the items of a list. */
  readonly isForItems: boolean;
  readonly matches: (key: string) => boolean;
  readonly next: Step | undefined;
}

let lastId = 0;

/** A pattern that matches one key by a test. */
export function stepFor(matches: Step['matches'], glob = '', next?: Step): Step {
  const isForItems = /^(\d+|\*)$/.test(glob);
  return { id: ++lastId, isDeep: glob === '**', isForItems, matches, next };
}

/** A pattern as a name, which one key must match whole, and as a path, if it can be read as one. */
export function compile(pattern: Pattern, ignoreCase: boolean): { name?: Step; path?: Step } {
  if (pattern instanceof RegExp) {
    // The g and y flags would make a test depend on the one before it.
    const flags = new Set(pattern.flags.replace(/[gy]/g, '') + (ignoreCase ? 'i' : ''));
    const copy = new RegExp(pattern.source, [...flags].join(''));
    return { name: stepFor((key) => copy.test(key)) };
  }
  const keys = toKeys(pattern).map(String);
  const isName = typeof pattern === 'string';
  const name = isName ? stepFor(globTest(pattern, ignoreCase)) : undefined;
  if (isName && keys.join('') === pattern) return { name };
  const link = (next: Step | undefined, key: string): Step =>
    stepFor(globTest(key, ignoreCase), key, next);
  return { name, path: keys.reduceRight(link, undefined) };
}

// Takes each piece at its first occurrence. A regular expression could backtrack for ever.
function globTest(glob: string, ignoreCase: boolean): (key: string) => boolean {
  const [head, ...pieces] = (ignoreCase ? glob.toLowerCase() : glob).split('*');
  const tail = pieces.pop();
  return (given) => {
    const key = ignoreCase ? given.toLowerCase() : given;
    if (tail === undefined) return key === head;
    if (!key.startsWith(head)) return false;
    let offset = head.length;
    for (const piece of pieces) {
      offset = key.indexOf(piece, offset);
      if (offset < 0) return false;
      offset += piece.length;
    }
    return key.length - tail.length >= offset && key.endsWith(tail);
  };
}
