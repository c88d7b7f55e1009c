import { JsonexError } from '../errors/error.js';
import { detailsAt } from '../errors/issue.js';
import type { Source } from '../errors/source.js';
import { Char, charAt, commentEnd, isCommentStart, isLineEnd, isSpace } from './chars.js';
import type { ParseSettings } from './parse-options.js';

const BREAKS = ['\\', '\n', '\r'];

/** A position in a text, which the token readers move forward. */
export class Cursor {
  readonly text: string;
  readonly lenient: boolean;
  offset = 0;
  /** Whether the latest `skipSpace` passed a line end. */
  crossedLine = false;
  /** Whether a reader ran into the end of the text, so that more text could change its answer. */
  reachedEnd = false;
  /** The offset of the syntax error that was thrown, or -1. */
  failedAt = -1;
  /** The offset of the latest control character that was read as a part of a bare key, or -1. */
  controlInKey = -1;
  /** If set, it gathers the offsets of comments. */
  comments: Set<number> | undefined = undefined;

  // For each of BREAKS, the latest search and its answer.
  private readonly searchedFrom = [0, 0, 0];
  private readonly breaks = [-1, -1, -1];

  constructor(
    readonly source: Source,
    readonly settings: ParseSettings,
  ) {
    this.text = source.text;
    this.lenient = settings.lenient;
  }

  /** Moves past space and comments, and returns the character that follows. */
  skipSpace(): number {
    const { text } = this;
    this.crossedLine = false;
    for (let offset = this.offset; offset < text.length; offset++) {
      const char = text.charCodeAt(offset);
      if (char === Char.Space) continue;
      if (isLineEnd(char)) {
        this.crossedLine = true;
      } else if ((char === Char.Slash || char === Char.Hash) && isCommentStart(text, offset)) {
        offset = this.skipComment(offset) - 1;
      } else if (!isSpace(char)) {
        this.offset = offset;
        return char;
      }
    }
    this.offset = text.length;
    this.reachedEnd = true;
    return Char.End;
  }

  /** The first backslash or line end from an offset, or the text's length. */
  findBreak(from: number): number {
    const { text, breaks } = this;
    // `indexOf` is many times faster than a loop. Caching its results keeps the total time linear.
    for (let i = 0; i < BREAKS.length; i++) {
      if (breaks[i] >= from && from >= this.searchedFrom[i]) continue;
      const offset = text.indexOf(BREAKS[i], from);
      breaks[i] = offset < 0 ? text.length : offset;
      this.searchedFrom[i] = from;
    }
    return Math.min(breaks[0], breaks[1], breaks[2]);
  }

  /** Throws a SYNTAX error. Source text may be secret, so a reason never quotes a value. */
  fail(reason: string, offset: number = this.offset): never {
    this.failedAt = offset;
    throw new JsonexError('SYNTAX', reason, detailsAt(this.source, offset));
  }

  private skipComment(start: number): number {
    const { text } = this;
    const end = commentEnd(text, start);
    this.comments?.add(start);
    if (end < 0) {
      this.reachedEnd = true;
      this.fail('this comment is never closed; end it with */, or quote text that holds /*', start);
    }
    if (charAt(text, start + 1) === Char.Star) {
      for (let i = start; i < end && !this.crossedLine; i++) {
        this.crossedLine = isLineEnd(text.charCodeAt(i));
      }
    }
    return end;
  }
}
