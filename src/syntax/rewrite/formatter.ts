import { entryStart, type TDNode } from '../../tree/node.js';
import {
  closeComments,
  gapBetween,
  isBracketless,
  isShortBlock,
  keyEndOf,
  lineAt,
  takeLeading,
  type Comment,
  type Gap,
} from '../gaps.js';
import { spellString } from '../spelling.js';
import type { FormatOptions } from './format.js';
import { commasBetween, commasOf, habitsOf, type Commas } from './habits.js';
import type { Layout } from './layout.js';

const TAB_WIDTH = 4;

/** Lays out the entries and comments of a text, line by line. */
export class Formatter {
  private readonly lines: string[] = [];
  private readonly indent: string;
  private readonly commas: Commas;
  private readonly width: number;

  constructor(
    private readonly layout: Layout,
    private readonly options: FormatOptions,
  ) {
    const { between, afterLast } = commasOf(layout);
    const { trailingComma: wanted } = options;
    const { width = 100 } = options;
    this.indent = indentOf(layout, options);
    this.width = layout.dialect?.isLines ? Infinity : width;
    this.commas = { between: between || wanted === true, afterLast: wanted ?? afterLast };
  }

  formatDocument(): string[] {
    const { layout } = this;
    const { root, text } = layout;
    if (isBracketless(root)) {
      // The comma is what makes a single top value an array.
      const afterLast =
        root.type === 'array' && root.children.length === 1 && !layout.dialect?.isLines;
      const between =
        !layout.dialect?.isLines &&
        (commasBetween(layout, root) ?? (root.type === 'map' && layout.dialect !== undefined));
      this.entries(root.children, (index) => layout.gapBefore(root, index), '', {
        between,
        afterLast,
      });
    } else {
      const values = root.type === 'simple' && root.value === undefined ? [] : [root];
      const gapAt = (index: number): Gap =>
        gapBetween(
          layout.text,
          index === 0 ? 0 : root.end,
          index < values.length ? root.start : text.length,
        );
      this.entries(values, gapAt, '', { between: false, afterLast: false });
    }
    return this.lines;
  }

  // Writes entries one to a line, with the comments of the gaps around them.
  private entries(
    nodes: readonly TDNode[],
    gapAt: (index: number) => Gap,
    indent: string,
    commas: Commas,
    isPacked = false,
  ): void {
    const firstLine = this.lines.length;
    const startLine = (text: string, linesBefore: number): void => {
      if (linesBefore > 1 && this.lines.length > firstLine) this.lines.push('');
      this.lines.push(indent + text);
    };
    for (let index = 0; index <= nodes.length; index++) {
      const node = nodes[index] as TDNode | undefined;
      const gap = gapAt(index);
      const inner =
        node && node.keyStart >= 0
          ? gapBetween(this.layout.text, keyEndOf(node), node.start).comments
          : [];
      const staysInside = inner.every(isShortBlock);
      const leading = node && staysInside ? takeLeading(gap, index > 0) : [];
      for (const comment of gap.comments.slice(index > 0 ? beforeComma(gap).length : 0)) {
        const isTrailing = comment.linesBefore === 0 && this.lines.length > 0;
        if (isTrailing) this.append(' ');
        else startLine('', comment.linesBefore);
        this.comment(comment);
      }
      if (!node) return;
      let linesBefore = leading[0]?.linesBefore ?? gap.linesAfter;
      for (const comment of staysInside ? [] : inner) {
        startLine('', linesBefore);
        this.comment(comment);
        linesBefore = 1;
      }
      const joinsLine = isPacked && index > 0 && isPlain(gap) && leading.length === 0;
      if (joinsLine && node.end - node.start + (commas.between ? 2 : 3) <= this.room) {
        this.append(commas.between ? ' ' : ', ');
      } else {
        startLine(
          spaced(leading) + this.key(node) + (staysInside ? spaced(inner) : ''),
          linesBefore,
        );
      }
      this.value(node, indent);
      const wantsComma = index < nodes.length - 1 ? commas.between : commas.afterLast;
      const after = gapAt(index + 1);
      this.append(trailing(beforeComma(after)));
      if (wantsComma && !this.endsBare(node, after)) this.append(',');
    }
  }

  // Whether to omit the comma after a bare string. Hjson and similar readers would take the comma
  // as part of the string.
  private endsBare(node: TDNode, after: Gap): boolean {
    return this.isBare(node) && after.comma < 0 && after.hasLineEnd && !this.options.trailingComma;
  }

  private isBare(node: TDNode): boolean {
    const { layout } = this;
    return (
      typeof node.value === 'string' && !layout.isQuotedAt(node.start) && !this.needsQuotes(node)
    );
  }

  private needsQuotes(node: TDNode): boolean {
    const { value, parent, key } = node;
    // In a top list without brackets, a bare word above a `{` would be read as a key without its
    // colon.
    const isAboveMap =
      typeof key === 'number' && parent?.children[key + 1]?.type === 'map' && isBracketless(parent);
    return this.layout.isOpenEnded(node) || (isAboveMap && typeof value === 'string');
  }

  // Writes a comment. The later lines of a block comment are shifted as far as its first line was.
  private comment({ text, end }: Comment): void {
    const [first, ...rest] = text.trimEnd().split(/\r\n?|\n/);
    if (rest.length === 0) return this.append(first);
    const line = this.lines[this.lines.length - 1];
    const from = lineAt(this.layout.text, end - text.length).indent;
    const to = lineAt(line, line.length).indent;
    const moved = rest.map((each) =>
      each !== '' && each.startsWith(from) ? to + each.slice(from.length) : each,
    );
    this.append([first, ...moved].join('\n'));
  }

  private get room(): number {
    const line = this.lines[this.lines.length - 1];
    return this.width - line.length - line.search(/[^\t]|$/) * (TAB_WIDTH - 1);
  }

  private append(text: string): void {
    this.lines[this.lines.length - 1] += text;
  }

  private value(node: TDNode, indent: string): void {
    if (node.type === 'simple') return this.append(this.simple(node));
    const inline = this.inline(node, this.room);
    if (inline !== undefined) return this.append(inline);
    // A record of JSON Lines is never spread over more lines, whatever it holds.
    if (this.layout.dialect?.isLines) {
      return this.append(this.layout.text.slice(node.start, node.end));
    }
    const [opener, closer] = node.type === 'map' ? '{}' : '[]';
    this.append(opener);
    this.entries(
      node.children,
      (index) => this.layout.gapBefore(node, index),
      indent + this.indent,
      this.commas,
      node.type === 'array' &&
        node.children.every(({ value }) => typeof value === 'number' || typeof value === 'bigint'),
    );
    this.lines.push(indent + closer);
  }

  // Keeps a value on one line if the value was written on one line and fits the width.
  private inline(node: TDNode, room: number): string | undefined {
    const { layout } = this;
    const { children, type } = node;
    if (type === 'simple') return /[\r\n]/.test(this.simple(node)) ? undefined : this.simple(node);
    const last = layout.gapBefore(node, children.length);
    if (children.length === 0 && last.comments.length === 0) return type === 'map' ? '{}' : '[]';
    let text = type === 'map' ? '{ ' : '[';
    for (const [index, child] of children.entries()) {
      const gap = layout.gapBefore(node, index);
      const keyGap = gapBetween(
        layout.text,
        type === 'map' ? keyEndOf(child) : entryStart(child),
        child.start,
      );
      if (text.length > room || !this.staysInline(gap) || !this.staysInline(keyGap)) {
        return undefined;
      }
      const closing = index > 0 ? beforeComma(gap) : [];
      if (index > 0) text += `${trailing(closing)}, `;
      text +=
        spaced(gap.comments.slice(closing.length)) + this.key(child) + spaced(keyGap.comments);
      const value = this.inline(child, room - text.length);
      if (value === undefined) return undefined;
      text += value;
    }
    text += children.length > 0 ? trailing(last.comments) : spaced(last.comments).trimEnd();
    text += type === 'map' ? ' }' : ']';
    return text.length <= room && this.staysInline(last) ? text : undefined;
  }

  // A record of JSON Lines that holds a comment is copied as it is written.
  private staysInline(gap: Gap): boolean {
    if (this.layout.dialect?.isLines) return isPlain(gap);
    return !gap.hasLineEnd && gap.comments.every(isShortBlock);
  }

  private key(node: TDNode): string {
    if (node.keyStart < 0) return '';
    const { layout, options } = this;
    const keyEnd = keyEndOf(node);
    const isRespelled = layout.isQuotedAt(node.keyStart)
      ? options.quoteChar
      : options.alwaysQuoteName;
    const key = isRespelled
      ? spellString(node.key as string, options.quoteChar, false)
      : layout.text.slice(node.keyStart, keyEnd);
    const omitsColon = /^[ \t]*$/.test(layout.text.slice(keyEnd, node.start));
    return key + (omitsColon ? ' ' : ': ');
  }

  private simple(node: TDNode): string {
    const { layout, options } = this;
    const isRespelled = layout.isQuotedAt(node.start) ? options.quoteChar : this.needsQuotes(node);
    return isRespelled
      ? spellString(node.value as string, options.quoteChar, true)
      : layout.text.slice(node.start, node.end);
  }
}

function indentOf(
  layout: Layout,
  { indentFactor = 2, useTabs, keepIndent }: FormatOptions,
): string {
  const own = keepIndent || useTabs === 'keep' ? habitsOf(layout, layout.root).indent : '';
  if (useTabs === true || own.startsWith('\t')) return '\t';
  return keepIndent ? own : ' '.repeat(indentFactor);
}

function beforeComma(gap: Gap): Comment[] {
  return gap.comma < 0 ? [] : closeComments(gap);
}

function isPlain(gap: Gap): boolean {
  return !gap.hasLineEnd && gap.comments.length === 0;
}

function spaced(comments: readonly Comment[]): string {
  return comments.map(({ text }) => `${text} `).join('');
}

function trailing(comments: readonly Comment[]): string {
  return comments.map(({ text }) => ` ${text}`).join('');
}
