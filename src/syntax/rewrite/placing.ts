import type { TDNode } from '../../tree/node.js';
import { emitNode } from '../../tree/output.js';
import { checkFinite } from '../strict-output.js';
import { TextStyle } from '../text-output.js';
import { commasBetween, commasOf, habitsOf, type Habits } from './habits.js';
import { entryStart, type Layout } from './layout.js';
import { insertion, type Splice } from './splice.js';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const SAFE_BARE = /^(?!(?:true|false|null|NaN|Infinity)$)[a-z][\w./-]*$/i;

/** Puts new values into a text in the way that its author would have written them. */
export class Placer {
  private readonly isJson: boolean;
  private readonly habits: Habits;

  /** `near` is the container whose habits count first. */
  constructor(
    private readonly layout: Layout,
    near: TDNode,
  ) {
    this.isJson = isStrictJson(layout.text);
    this.habits = habitsOf(layout, near, this.isJson);
  }

  /** Replaces a node's value. */
  replace(old: TDNode, value: TDNode): Splice[] {
    const { layout } = this;
    const { text } = layout;
    if (old.type === 'simple' && old.value === undefined) {
      return [this.lastLine(this.spell(value, ''))];
    }
    const wasOneLine = old.children.length > 0 && !/[\r\n]/.test(text.slice(old.start, old.end));
    const line = layout.lineAt(entryStart(old));
    const indent = line.isFirst && !wasOneLine ? line.indent : undefined;
    const isBare = typeof old.value === 'string' && !layout.isQuotedAt(old.start);
    const staysBare = isBare && typeof value.value === 'string' && SAFE_BARE.test(value.value);
    const quote =
      layout.isQuotedAt(old.start) && !layout.isBracketless(old)
        ? (text[old.start] as Habits['quoteChar'])
        : undefined;
    const splices = [
      {
        start: old.start,
        end: old.end,
        text: staysBare ? (value.value as string) : this.spell(value, indent, quote),
      },
    ];
    if (old.keyStart >= 0 && value.type !== 'map') {
      const keyEnd = layout.keyEnd(old);
      const between = layout
        .gap(keyEnd, old.start)
        .comments.reduce(
          (rest, each) => rest.replace(each.text, ''),
          text.slice(keyEnd, old.start),
        );
      if (!between.includes(':')) splices.unshift(insertion(keyEnd, ':'));
    }
    const comma = layout.isBracketless(old) ? layout.gapBefore(old, old.children.length).comma : -1;
    return comma < 0 ? splices : [...splices, { start: comma, end: comma + 1, text: '' }];
  }

  /** Adds an entry at the end of a map or an array, or as the first of an empty text. */
  append(container: TDNode, key: string | undefined, value: TDNode): Splice[] {
    const { layout } = this;
    const name = key === undefined ? '' : this.style(undefined).writeKey(key);
    const entry = (indent: string | undefined): string => name + this.spell(value, indent);
    const { children } = container;
    if (container.start === container.end) return [this.lastLine(entry(''))];
    if (children.length === 0) return this.fillEmpty(container, entry);
    const last = children[children.length - 1];
    const line = layout.lineAt(entryStart(last));
    const isBracketless = layout.isBracketless(container);
    const before = layout.gapBefore(container, children.length - 1);
    if (!line.isFirst && !before.hasLineEnd && !layout.isOpenEnded(last)) {
      const isTight =
        children.length > 1 ? before.comma + 1 === entryStart(last) : this.habits.colon === ':';
      return [insertion(last.end, (isTight ? ',' : ', ') + entry(undefined))];
    }
    const gap = layout.gapBefore(container, children.length);
    const endOfLine = gap.comments.findIndex((comment) => comment.linesBefore > 0);
    const trailing = gap.comments.slice(0, endOfLine < 0 ? undefined : endOfLine).at(-1);
    const offset = Math.max(last.end, gap.comma + 1, trailing?.end ?? 0);
    // In JSON Lines, each value keeps to its line.
    const indent = isBracketless && container.type === 'array' ? undefined : line.indent;
    const added = insertion(
      offset,
      layout.lineEnd + line.indent + entry(indent) + (gap.comma < 0 ? '' : ','),
    );
    const usesCommas =
      commasBetween(layout, container) ?? (!isBracketless && commasOf(layout).between);
    const needsComma = gap.comma < 0 && usesCommas && !layout.isOpenEnded(last);
    return needsComma ? [insertion(last.end, ','), added] : [added];
  }

  private fillEmpty(container: TDNode, entry: (indent: string | undefined) => string): Splice[] {
    const { layout } = this;
    const gap = layout.gapBefore(container, 0);
    const line = layout.lineAt(entryStart(container));
    const offset = gap.comments.at(-1)?.end ?? container.start + 1;
    if (!line.isFirst && !gap.hasLineEnd && gap.linesAfter === 0) {
      return [insertion(offset, entry(undefined))];
    }
    const indent = line.indent + this.habits.indent;
    const comma = commasOf(layout).afterLast ? ',' : '';
    const closerLine = gap.linesAfter > 0 ? '' : layout.lineEnd + line.indent;
    return [insertion(offset, layout.lineEnd + indent + entry(indent) + comma + closerLine)];
  }

  private lastLine(content: string): Splice {
    const { text, lineEnd } = this.layout;
    const startsLine = this.layout.lineAt(text.length).isFirst;
    return insertion(text.length, (startsLine ? '' : lineEnd) + content + lineEnd);
  }

  // `indent` is that of the line where the value starts; without one, it is written on that line.
  private spell(
    value: TDNode,
    indent: string | undefined,
    quoteChar = this.habits.quoteChar,
  ): string {
    const { lineEnd } = this.layout;
    if (this.isJson) checkFinite(value);
    const keepsSpelling =
      typeof value.value === 'number' && (!this.isJson || JSON_NUMBER.test(value.text as string));
    if (keepsSpelling && value.source) return value.text as string;
    const written = this.style(indent, quoteChar).write(
      (output) => emitNode(output, value),
      indent === undefined ? '' : `\n${indent}`,
    );
    return written.replaceAll('\n', lineEnd);
  }

  private style(indent: string | undefined, quoteChar = this.habits.quoteChar): TextStyle {
    const { colon, quotesKeys } = this.habits;
    const { between, afterLast } = commasOf(this.layout);
    const options = {
      quoteChar,
      alwaysQuoteName: quotesKeys,
      trailingComma: afterLast,
      maxDepth: this.layout.settings.maxDepth,
    };
    if (indent === undefined) {
      return new TextStyle(options, '', colon, colon.endsWith(' ') ? ', ' : ',');
    }
    return new TextStyle(options, this.habits.indent, colon, between ? ',' : '');
  }
}

function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text.replace(/^\ufeff/, ''));
    return true;
  } catch {
    return false;
  }
}
