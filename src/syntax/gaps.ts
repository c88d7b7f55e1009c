import { entryStart, type TDNode } from '../tree/node.js';
import type { Source } from '../errors/source.js';
import { Char, commentEnd, isCommentStart, isLineEnd } from './chars.js';
import { Cursor } from './cursor.js';
import { readKey } from './key.js';
import { withParseDefaults } from './parse-options.js';

const KEY_SETTINGS = withParseDefaults({});

/** A comment between two tokens. */
export interface Comment {
  text: string;
  end: number;
  /** How many line ends lie between it and whatever comes before it. */
  linesBefore: number;
}

/** What stands between two tokens. */
export interface Gap {
  comments: Comment[];
  /** The offset of its comma, or -1. */
  comma: number;
  /** How many line ends follow the last comment, or lie in the gap if it has none. */
  linesAfter: number;
  hasLineEnd: boolean;
}

/** The comments, comma and line ends between two tokens. */
export function gapBetween(text: string, from: number, to: number): Gap {
  const gap: Gap = { comments: [], comma: -1, linesAfter: 0, hasLineEnd: false };
  for (let offset = from; offset < to; offset++) {
    const char = text.charCodeAt(offset);
    if (char === Char.Comma) {
      gap.comma = offset;
    } else if (isCommentStart(text, offset)) {
      const end = commentEnd(text, offset);
      gap.comments.push({ text: text.slice(offset, end), end, linesBefore: gap.linesAfter });
      // A line comment may end at a Unicode separator, which is no line end otherwise.
      gap.linesAfter = Number(
        !text.startsWith('/*', offset) && /[\u2028\u2029]/.test(text.charAt(end)),
      );
      offset = end - 1;
    } else if (isLineEnd(char) && !text.startsWith('\r\n', offset)) {
      gap.linesAfter++;
      gap.hasLineEnd = true;
    }
  }
  return gap;
}

/**
 * The space that the line of an offset starts with, and whether nothing else precedes the offset.
 */
export function lineAt(
  text: string,
  offset: number,
): { start: number; indent: string; isFirst: boolean } {
  let start = offset;
  while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
  if (start === 0 && text.startsWith('\ufeff')) start++;
  const indent = /^[ \t]*/.exec(text.slice(start, offset))?.[0] as string;
  return { start, indent, isFirst: start + indent.length === offset };
}

/** Whether a map or array is the root, written without brackets. */
export function isBracketless(node: TDNode): boolean {
  if (node.parent || node.type === 'simple') return false;
  const [first] = node.children;
  return first ? entryStart(first) === node.start : node.start === node.end;
}

/** Whether a comment is a block comment on a single line. */
export function isShortBlock({ text }: Comment): boolean {
  return text.startsWith('/*') && !/[\r\n]/.test(text);
}

/** The comments of a gap that stand on the line where it starts. */
export function trailingComments({ comments }: Gap): Comment[] {
  const endOfLine = comments.findIndex((comment) => comment.linesBefore > 0);
  return comments.slice(0, endOfLine < 0 ? undefined : endOfLine);
}

/** The block comments that follow an entry on its line, before any comma. They are about that entry. */
export function closeComments(gap: Gap): Comment[] {
  const trailing = trailingComments(gap);
  const count = trailing.findIndex(
    (comment) => !isShortBlock(comment) || (gap.comma >= 0 && comment.end > gap.comma),
  );
  return count < 0 ? trailing : trailing.slice(0, count);
}

/** Takes from a gap the block comments that stand before the next entry on its line. */
export function takeLeading(gap: Gap, hasPrevious: boolean): Comment[] {
  const { comments, comma, linesAfter } = gap;
  let first = comments.length;
  for (let lines = linesAfter; lines === 0 && first > 0; lines = comments[first].linesBefore) {
    const comment = comments[first - 1];
    if (!isShortBlock(comment) || (hasPrevious && comment.end <= comma)) break;
    first--;
  }
  return comments.splice(first);
}

/** The offset just past an entry's key. */
export function keyEndOf(node: TDNode): number {
  const cursor = new Cursor(node.source as Source, KEY_SETTINGS);
  cursor.offset = node.keyStart;
  readKey(cursor);
  return cursor.offset;
}
