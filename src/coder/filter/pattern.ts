import { isRegExp } from '../../util/builtin-kinds.js';
import type { Key } from '../../util/key.js';
import { toSegments, type Path } from '../../tree/path.js';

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

// Each piece with brackets can be an index or part of a key, which doubles the ways to read the
// path.
const MOST_SPELLINGS = 16;

let lastId = 0;

/** A pattern that matches one key by a test. */
export function stepFor(matches: Step['matches'], glob = '', next?: Step): Step {
  const isForItems = /^(\d+|\*)$/.test(glob);
  return { id: ++lastId, isDeep: glob === '**', isForItems, matches, next };
}

/**
 * Compiles a pattern both as a name, which matches one whole key, and as each path that it can be
 * read as.
 */
export function compile(pattern: Pattern, ignoreCase: boolean): { name?: Step; paths: Step[] } {
  if (isRegExp(pattern)) {
    // The g and y flags would make a test depend on the one before it.
    const flags = new Set(pattern.flags.replace(/[gy]/g, '') + (ignoreCase ? 'i' : ''));
    const copy = new RegExp(pattern.source, [...flags].join(''));
    return { name: stepFor((key) => copy.test(key)), paths: [] };
  }
  const segments = toSegments(pattern);
  const name = typeof pattern === 'string' ? stepFor(globTest(pattern, ignoreCase)) : undefined;
  const link = (next: Step | undefined, key: Key): Step =>
    stepFor(globTest(String(key), ignoreCase), String(key), next);
  let paths: (Step | undefined)[] = [undefined];
  for (const { literal, bracketed } of segments.toReversed()) {
    const spelled = paths.slice(0, bracketed && MOST_SPELLINGS).map((next) => link(next, literal));
    paths = [
      ...(bracketed ? paths.map((next) => bracketed.reduceRight(link, next)) : []),
      ...spelled,
    ];
  }
  // The last path is the whole pattern as one key, which `name` already matches.
  const isOneKey = name && segments[0]?.literal === pattern;
  return {
    name,
    paths: (isOneKey ? paths.slice(0, -1) : paths).filter((path) => path !== undefined),
  };
}

// Matches a glob by finding each piece at its first occurrence. A regular expression could
// backtrack exponentially.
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
