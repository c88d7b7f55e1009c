import { withinEngineLimits } from '../../tree/limits.js';
import type { TDNode } from '../../tree/node.js';
import { checkSettings } from '../../tree/rules.js';
import type { TextInput } from '../bytes.js';
import { spellString } from '../spelling.js';
import { WRITE_RULES, type WriteOptions } from '../write-options.js';
import { commasBetween, commasOf, type Commas } from './habits.js';
import {
  entryStart,
  isBlock,
  Layout,
  REWRITE_RULES,
  type Comment,
  type Gap,
  type RewriteOptions,
} from './layout.js';

/** How `format` reads and writes. What is not set stays as the text has it; indentation is 2. */
export type FormatOptions = RewriteOptions & Omit<WriteOptions, 'omitRootBrackets'>;

const { indentFactor, quoteChar, alwaysQuoteName, trailingComma } = WRITE_RULES;
const RULES = { ...REWRITE_RULES, indentFactor, quoteChar, alwaysQuoteName, trailingComma };

// A map or array that was written on one line stays there, up to this column.
const WIDTH = 100;

/** Lays a text out evenly. Comments, blank-line groups, key order and spellings are kept. */
export function format(input: TextInput, options: FormatOptions = {}): string {
  const checked = checkSettings(options, RULES, 'format option');
  const layout = new Layout(input, checked);
  return withinEngineLimits(() => {
    const lines = new Formatter(layout, checked).formatDocument();
    const bom = layout.text.startsWith('\ufeff') ? '\ufeff' : '';
    return bom + [...lines, ''].join('\n').replace(/\r\n?|\n/g, layout.lineEnd);
  });
}

class Formatter {
  private readonly lines: string[] = [];
  private readonly indent: string;
  private readonly commas: Commas;

  constructor(
    private readonly layout: Layout,
    private readonly options: FormatOptions,
  ) {
    const { between, afterLast } = commasOf(layout);
    const { trailingComma: wanted } = options;
    this.indent = ' '.repeat(options.indentFactor ?? 2);
    this.commas = { between: between || wanted === true, afterLast: wanted ?? afterLast };
  }

  formatDocument(): string[] {
    const { layout } = this;
    const { root, text } = layout;
    if (layout.isBracketless(root)) {
      // The comma is what makes a single top value an array.
      const afterLast = root.type === 'array' && root.children.length === 1;
      const between = commasBetween(layout, root) ?? false;
      this.entries(root.children, (index) => layout.gapBefore(root, index), '', {
        between,
        afterLast,
      });
    } else {
      const values = root.type === 'simple' && root.value === undefined ? [] : [root];
      const gapAt = (index: number): Gap =>
        layout.gap(index === 0 ? 0 : root.end, index < values.length ? root.start : text.length);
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
          ? this.layout.gap(this.layout.keyEnd(node), node.start).comments
          : [];
      const staysInside = inner.every(isShortBlock);
      const leading = node && staysInside ? takeLeading(gap, index > 0) : [];
      for (const { text, linesBefore } of gap.comments) {
        if (linesBefore === 0 && this.lines.length > 0) this.append(` ${text.trimEnd()}`);
        else startLine(text.trimEnd(), linesBefore);
      }
      if (!node) return;
      let linesBefore = leading[0]?.linesBefore ?? gap.linesAfter;
      for (const { text } of staysInside ? [] : inner) {
        startLine(text.trimEnd(), linesBefore);
        linesBefore = 1;
      }
      startLine(spaced(leading) + this.key(node) + (staysInside ? spaced(inner) : ''), linesBefore);
      this.value(node, indent);
      if (index < nodes.length - 1 ? commas.between : commas.afterLast) this.append(',');
    }
  }

  private append(text: string): void {
    this.lines[this.lines.length - 1] += text;
  }

  private value(node: TDNode, indent: string): void {
    if (node.type === 'simple') return this.append(this.simple(node));
    const inline = this.inline(node, WIDTH - this.lines[this.lines.length - 1].length);
    if (inline !== undefined) return this.append(inline);
    const [opener, closer] = node.type === 'map' ? '{}' : '[]';
    this.append(opener);
    this.entries(
      node.children,
      (index) => this.layout.gapBefore(node, index),
      indent + this.indent,
      this.commas,
    );
    this.lines.push(indent + closer);
  }

  // A value on one line, if it was written so, holds no comment, and fits.
  private inline(node: TDNode, room: number): string | undefined {
    const { layout } = this;
    const { children, type } = node;
    if (type === 'simple') return /[\r\n]/.test(this.simple(node)) ? undefined : this.simple(node);
    if (children.length === 0) {
      return layout.gapBefore(node, 0).comments.length > 0
        ? undefined
        : type === 'map'
          ? '{}'
          : '[]';
    }
    const isPlain = (gap: Gap): boolean => !gap.hasLineEnd && gap.comments.length === 0;
    let text = type === 'map' ? '{ ' : '[';
    for (const [index, child] of children.entries()) {
      const keyGap = layout.gap(
        type === 'map' ? layout.keyEnd(child) : entryStart(child),
        child.start,
      );
      if (text.length > room || !isPlain(layout.gapBefore(node, index)) || !isPlain(keyGap)) {
        return undefined;
      }
      text += (index > 0 ? ', ' : '') + this.key(child);
      const value = this.inline(child, room - text.length);
      if (value === undefined) return undefined;
      text += value;
    }
    text += type === 'map' ? ' }' : ']';
    return text.length <= room && isPlain(layout.gapBefore(node, children.length))
      ? text
      : undefined;
  }

  private key(node: TDNode): string {
    if (node.keyStart < 0) return '';
    const { layout, options } = this;
    const keyEnd = layout.keyEnd(node);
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
    const isRespelled = layout.isQuotedAt(node.start)
      ? options.quoteChar
      : layout.isOpenEnded(node);
    return isRespelled
      ? spellString(node.value as string, options.quoteChar, true)
      : layout.text.slice(node.start, node.end);
  }
}

function isShortBlock(comment: Comment): boolean {
  return isBlock(comment) && !/[\r\n]/.test(comment.text);
}

function spaced(comments: readonly Comment[]): string {
  return comments.map(({ text }) => `${text} `).join('');
}

// Takes from a gap the block comments that stand before the next entry on its line, and belong to
// it.
function takeLeading(gap: Gap, hasPrevious: boolean): Comment[] {
  const { comments, comma, linesAfter } = gap;
  let first = comments.length;
  for (let lines = linesAfter; lines === 0 && first > 0; lines = comments[first].linesBefore) {
    const comment = comments[first - 1];
    if (!isShortBlock(comment) || (hasPrevious && comment.end <= comma)) break;
    first--;
  }
  return comments.splice(first);
}
