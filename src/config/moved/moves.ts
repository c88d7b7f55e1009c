import { JsonexError } from '../../errors/error.js';
import { toKeys } from '../../tree/path.js';
import { formatPath } from '../../util/key.js';
import { quoted } from '../../util/printable.js';
import { foldName } from '../../util/suggest.js';

/** An old path and its new path. */
export interface Move {
  from: readonly string[];
  to: readonly string[];
}

// How often one path may move, for each entry of the option, before that counts as a circle.
const STEPS_PER_MOVE = 4;

/** The option `moved`: which path stands for which. */
export class Moves {
  /** The moves, the longest old path first, so that a value's own move wins over its group's. */
  readonly all: readonly Move[];
  // `APP_MAX_POOL` spells both `max_pool` and `maxPool`, so such a move says nothing about a name.
  private readonly forNames: readonly Move[];

  constructor(moved: Readonly<Record<string, string>>) {
    this.all = Object.entries(moved)
      .map(([from, to]) => ({ from: keysOf(from), to: keysOf(to) }))
      .sort((a, b) => b.from.length - a.from.length);
    this.forNames = this.all.filter(
      ({ from, to }) => from.length !== to.length || !startsWith(to, from, foldName),
    );
    for (const { from } of this.all) this.follow(from);
  }

  /** The current path for a path. If nothing has moved, it is the very list that was given. */
  follow(keys: readonly string[]): readonly string[] {
    return followBy(this.all, keys, String);
  }

  /** Like `follow`, for the keys of a variable or a flag, which may have any case style. */
  followName(keys: readonly string[]): readonly string[] {
    return followBy(this.forNames, keys, foldName);
  }

  /** Whether some old path lies below the keys of a variable or a flag. */
  leadsToOld(keys: readonly string[]): boolean {
    return this.all.some(
      ({ from }) => from.length > keys.length && startsWith(from, keys, foldName),
    );
  }
}

/** Whether a path starts with some keys, once each key is normalized. */
export function startsWith(
  path: readonly string[],
  head: readonly string[],
  normalize: (key: string) => string,
): boolean {
  return (
    head.length <= path.length && head.every((key, at) => normalize(key) === normalize(path[at]))
  );
}

// A key may have moved more than once: from `a` to `b`, and in a later version from `b` to `c`.
function followBy(
  moves: readonly Move[],
  keys: readonly string[],
  normalize: (key: string) => string,
): readonly string[] {
  let current = keys;
  for (let steps = 0; ; steps++) {
    const move = moves.find(({ from }) => startsWith(current, from, normalize));
    if (!move) return current;
    if (steps > moves.length * STEPS_PER_MOVE) {
      const reason = `moved: ${quoted(formatPath(move.from))} leads back to itself; a new path cannot be an old path, or lie inside one`;
      throw new JsonexError('USAGE', reason);
    }
    current = [...move.to, ...current.slice(move.from.length)];
  }
}

function keysOf(path: string): string[] {
  const keys = toKeys(path).map(String);
  if (keys.length === 0 || keys.some((key) => key === '' || key === '*') || /\[\d+\]/.test(path)) {
    const reason = `moved: ${quoted(path)} must be the path of one value or group, outside any list; for the fields of a list's items, use aliases`;
    throw new JsonexError('USAGE', reason);
  }
  return keys;
}
