import { JsonexError } from '../errors/error.js';
import type { Key } from '../util/key.js';

/**
 * A dotted path (`db.hosts.0`, `db.hosts[0]`, `h["x.y"]`), a JSON Pointer (`/db/hosts/0`) or an
 * array of keys.
 */
export type Path = string | readonly Key[];

/** Whether a value is one of the three spellings of a path. */
export function isPath(path: unknown): path is Path {
  if (!Array.isArray(path)) return typeof path === 'string';
  return path.every((key) => typeof key === 'string' || typeof key === 'number');
}

/** A piece of a path. One with brackets has two readings, since a key may be spelled that way. */
export interface Segment {
  /** The piece as one key. */
  literal: Key;
  /** The keys that its brackets give, if it has any. */
  bracketed?: string[];
}

const BRACKET = /\[\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|`([^`]*)`|([^\s[\].'"`]+))\s*\]/g;
const BRACKETED = new RegExp(`([^.[]*)((?:${BRACKET.source})+)(?=\\.|$)`, 'y');

/** Splits a path into its pieces. The empty string is the root. */
export function toSegments(path: Path): Segment[] {
  if (!isPath(path)) {
    throw new JsonexError('USAGE', 'a path must be dotted, a JSON Pointer or an array of keys');
  }
  if (typeof path !== 'string') return path.map((literal) => ({ literal }));
  if (path.startsWith('/')) {
    const keys = path.slice(1).split('/');
    return keys.map((key) => ({ literal: key.replaceAll('~1', '/').replaceAll('~0', '~') }));
  }
  const segments: Segment[] = [];
  for (let offset = 0; path !== '' && offset <= path.length;) {
    const segment = segmentAt(path, offset);
    segments.push(segment);
    offset += String(segment.literal).length + 1;
  }
  return segments;
}

function segmentAt(path: string, offset: number): Segment {
  BRACKETED.lastIndex = offset;
  const [literal, head, brackets] = BRACKETED.exec(path) ?? [];
  if (literal === undefined) {
    const dot = path.indexOf('.', offset);
    return { literal: path.slice(offset, dot < 0 ? undefined : dot) };
  }
  const keys = [...brackets.matchAll(BRACKET)].map(
    ([, double, single, backQuoted, bare]) =>
      backQuoted ?? bare ?? (double ?? single).replace(/\\(.)/g, '$1'),
  );
  return { literal, bracketed: head === '' ? keys : [head, ...keys] };
}

/** Anything that has members by key. */
export interface Branch {
  getChild(key: Key): Branch | undefined;
}

/**
 * Splits a path into its keys. `a[0]` is an index, unless `root` has a key that is literally
 * `a[0]`.
 */
export function toKeys(path: Path, root?: Branch): Key[] {
  let at = root;
  return toSegments(path).flatMap(({ literal, bracketed }) => {
    const keys = !bracketed || at?.getChild(literal) ? [literal] : bracketed;
    for (const key of keys) at = at?.getChild(key);
    return keys;
  });
}
