import type { TDNode } from '../../tree/node.js';
import type { Source } from '../../tree/source.js';
import type { TextInput } from '../bytes.js';
import { Char, commentEnd, isCommentStart, isLineEnd, isQuote } from '../chars.js';
import { Cursor } from '../cursor.js';
import { readKey } from '../key.js';
import {
  PARSE_RULES,
  withParseDefaults,
  type ParseOptions,
  type ParseSettings,
} from '../parse-options.js';
import { readTree, toSource } from '../parse.js';
import type { Rules } from '../../tree/rules.js';

/** How text that is to be rewritten is read. */
export type RewriteOptions = Omit<ParseOptions, 'lenient' | 'duplicateKeys' | 'bigIntegers'>;

const { file, rootType, encoding, maxInputLength, maxDepth, maxIntegerDigits } = PARSE_RULES;

/** What each of those options accepts. */
export const REWRITE_RULES: Rules<RewriteOptions> = {
  file,
  rootType,
  encoding,
  maxInputLength,
  maxDepth,
  maxIntegerDigits,
};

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

/** A parsed text in which every entry, even a duplicate, can be found with what surrounds it. */
export class Layout {
  readonly settings: ParseSettings;
  readonly source: Source;
  readonly text: string;
  readonly root: TDNode;

  constructor(input: TextInput, options: RewriteOptions) {
    this.settings = withParseDefaults(options);
    this.source = toSource(input, this.settings);
    this.text = this.source.text;
    this.root = readTree(this.source, this.settings, 'keep');
  }

  /** The text's line end. */
  get lineEnd(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
  }

  /** Whether a map or array is the root, written without brackets. */
  isBracketless(node: TDNode): boolean {
    if (node !== this.root || node.type === 'simple') return false;
    const [first] = node.children;
    return first ? entryStart(first) === node.start : node.start === node.end;
  }

  /** Whether a quote stands at an offset. */
  isQuotedAt(offset: number): boolean {
    return isQuote(this.text.charCodeAt(offset));
  }

  /** Whether a value is a bare string with an opener that nothing may follow on its line. */
  isOpenEnded({ value, start }: TDNode): boolean {
    if (typeof value !== 'string' || this.isQuotedAt(start)) return false;
    const outside = value.replace(/\$\{[^{}]*\}/g, '');
    return outside.split(/[[{]/).length !== outside.split(/[\]}]/).length || /\$\{/.test(outside);
  }

  /** The offset just past an entry's key. */
  keyEnd(node: TDNode): number {
    const cursor = new Cursor(this.source, this.settings);
    cursor.offset = node.keyStart;
    readKey(cursor);
    return cursor.offset;
  }

  /** The gap before a container's entry at an index; at its length, the gap after the last. */
  gapBefore(container: TDNode, index: number): Gap {
    const { children, start, end } = container;
    const [open, close] = this.isBracketless(container)
      ? [0, this.text.length]
      : [start + 1, end - 1];
    return this.gap(
      children[index - 1]?.end ?? open,
      index < children.length ? entryStart(children[index]) : close,
    );
  }

  /** What stands between two offsets that no token lies between. */
  gap(from: number, to: number): Gap {
    const { text } = this;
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
  lineAt(offset: number): { start: number; indent: string; isFirst: boolean } {
    const { text } = this;
    let start = offset;
    while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
    if (start === 0 && text.startsWith('\ufeff')) start++;
    const indent = /^[ \t]*/.exec(text.slice(start, offset))?.[0] as string;
    return { start, indent, isFirst: start + indent.length === offset };
  }
}

/** Where an entry starts: at its key, if it has one. */
export function entryStart(node: TDNode): number {
  return node.keyStart < 0 ? node.start : node.keyStart;
}

/** Whether a comment has a closer, rather than run to the line's end. */
export function isBlock(comment: Comment): boolean {
  return comment.text.startsWith('/*');
}
