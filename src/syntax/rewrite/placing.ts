import { JsonexError } from '../../errors/error.js';
import { detailsOf, entryStart, visitNodes, type TDNode } from '../../tree/node.js';
import { emitNode } from '../../tree/output.js';
import { hasLiteral } from '../dialect.js';
import {
  closeComments,
  gapBetween,
  takeLeading,
  isBracketless,
  keyEndOf,
  lineAt,
  trailingComments,
  type Gap,
} from '../gaps.js';
import { isSafeBare } from '../spelling.js';
import { jsonDigits } from '../strict-output.js';
import { TextStyle } from '../text-output.js';
import { commasBetween, commasOf, habitsOf, type Commas, type Habits } from './habits.js';
import type { Layout } from './layout.js';
import { insertion, type Splice } from './splice.js';

// Spells new entries, each as `spell` does for `indent`, with a separator between them.
type Entries = (indent: string | undefined, separator: string) => string;

/** Puts new values into a text in the way that its author would have written them. */
export class Placer {
  private readonly habits: Habits;
  private readonly commas: Commas;

  /** `near` is the container whose habits count first. */
  constructor(
    private readonly layout: Layout,
    near: TDNode,
  ) {
    this.habits = habitsOf(layout, near);
    this.commas = commasOf(layout);
  }

  /** Replaces a node's value. */
  replace(old: TDNode, value: TDNode): Splice[] {
    const { layout } = this;
    const { text } = layout;
    if (old.type === 'simple' && old.value === undefined) {
      return [this.lastLine(this.spell(value, ''))];
    }
    if (layout.dialect?.isLines && old === layout.root) return [this.allRecords(value)];
    const wasOneLine = old.children.length > 0 && !/[\r\n]/.test(text.slice(old.start, old.end));
    const line = lineAt(layout.text, entryStart(old));
    const indent = line.isFirst && !wasOneLine ? line.indent : undefined;
    const isBare =
      !layout.dialect && typeof old.value === 'string' && !layout.isQuotedAt(old.start);
    const staysBare = isBare && typeof value.value === 'string' && isSafeBare(value.value);
    const quote =
      layout.isQuotedAt(old.start) &&
      !isBracketless(old) &&
      (!layout.dialect || layout.dialect.isJson5)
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
      const keyEnd = keyEndOf(old);
      const between = gapBetween(layout.text, keyEnd, old.start).comments.reduce(
        (rest, each) => rest.replace(each.text, ''),
        text.slice(keyEnd, old.start),
      );
      if (!between.includes(':')) splices.unshift(insertion(keyEnd, ':'));
    }
    const comma = isBracketless(old) ? layout.gapBefore(old, old.children.length).comma : -1;
    return comma < 0 ? splices : [...splices, { start: comma, end: comma + 1, text: '' }];
  }

  /** Adds entries at the end of a map or an array, or as the first of an empty text. */
  append(container: TDNode, nodes: readonly TDNode[]): Splice[] {
    const { layout } = this;
    const nameOf = ({ key }: TDNode): string =>
      typeof key === 'string' ? this.style(undefined, [key]).writeKey(key) : '';
    const entries: Entries = (indent, separator) =>
      nodes.map((node) => nameOf(node) + this.spell(node, indent)).join(separator);
    const { children } = container;
    if (container.start === container.end) return [this.lastLine(entries('', layout.lineEnd))];
    if (children.length === 0) return this.fillEmpty(container, entries);
    const last = children[children.length - 1];
    const line = lineAt(layout.text, entryStart(last));
    const isTop = isBracketless(container);
    const before = layout.gapBefore(container, children.length - 1);
    const gap = layout.gapBefore(container, children.length);
    const close = closeComments(gap);
    // On the same line, the new entry would take over a comment that ends the line.
    const isLineTaken = trailingComments(gap).length > close.length || layout.isOpenEnded(last);
    if (!line.isFirst && !before.hasLineEnd && !isLineTaken) {
      const isTight =
        children.length > 1 ? before.comma + 1 === entryStart(last) : this.habits.colon === ':';
      const comma = isTight ? ',' : ', ';
      return [insertion(close.at(-1)?.end ?? last.end, comma + entries(undefined, comma))];
    }
    const isBesideOpener = !isTop && line.start <= container.start;
    const lineIndent = line.indent + (isBesideOpener ? this.habits.indent : '');
    // In JSON Lines, a record must stay on one line.
    const indent = isTop && container.type === 'array' ? undefined : lineIndent;
    const usesCommas = gap.comma >= 0 || this.usesCommas(container);
    const newLine = layout.lineEnd + lineIndent;
    const added = insertion(
      endOfLine(gap, last.end),
      newLine + entries(indent, (usesCommas ? ',' : '') + newLine) + (gap.comma < 0 ? '' : ','),
    );
    const needsComma = gap.comma < 0 && usesCommas && !layout.isOpenEnded(last);
    return needsComma ? [insertion(last.end, ','), added] : [added];
  }

  /** Adds an item before the one at an index, and above the comments that lead to that. */
  insert(list: TDNode, index: number, value: TDNode): Splice[] {
    const { layout } = this;
    const [leading] = takeLeading(layout.gapBefore(list, index), index > 0);
    const start = leading ? leading.end - leading.text.length : list.children[index].start;
    const line = lineAt(layout.text, start);
    if (!line.isFirst) {
      const { comma } = layout.gapBefore(list, index || 1);
      const isTight = comma < 0 ? this.habits.colon === ':' : !/\s/.test(layout.text[comma + 1]);
      return [insertion(start, this.spell(value, undefined) + (isTight ? ',' : ', '))];
    }
    const isTop = isBracketless(list);
    const item =
      this.spell(value, isTop ? undefined : line.indent) + (this.usesCommas(list) ? ',' : '');
    if (isTop && index === 0) return [insertion(start, item + layout.lineEnd + line.indent)];
    const offset = endOfLine(
      layout.gapBefore(list, index),
      list.children[index - 1]?.end ?? list.start + 1,
    );
    return [insertion(offset, layout.lineEnd + line.indent + item)];
  }

  private usesCommas(container: TDNode): boolean {
    const { layout } = this;
    if (layout.dialect && !isBracketless(container)) return true;
    return commasBetween(layout, container) ?? (!isBracketless(container) && this.commas.between);
  }

  private allRecords(records: TDNode): Splice {
    const { root, text, lineEnd } = this.layout;
    if (records.type !== 'array') {
      throw new JsonexError(
        'PATH',
        'JSON Lines is a list of records; start the path with an index',
        detailsOf(root),
      );
    }
    const lines = records.children.map((record) => this.spell(record, undefined) + lineEnd);
    return { start: root.start, end: text.length, text: lines.join('') };
  }

  private fillEmpty(container: TDNode, entries: Entries): Splice[] {
    const { layout } = this;
    const gap = layout.gapBefore(container, 0);
    const line = lineAt(layout.text, entryStart(container));
    const offset = gap.comments.at(-1)?.end ?? container.start + 1;
    if (layout.dialect?.isLines || (!line.isFirst && !gap.hasLineEnd && gap.linesAfter === 0)) {
      return [insertion(offset, entries(undefined, this.habits.colon === ':' ? ',' : ', '))];
    }
    const indent = line.indent + this.habits.indent;
    const newLine = layout.lineEnd + indent;
    const lines = entries(indent, (this.commas.between ? ',' : '') + newLine);
    const comma = this.commas.afterLast ? ',' : '';
    const closerLine = gap.linesAfter > 0 ? '' : layout.lineEnd + line.indent;
    return [insertion(offset, newLine + lines + comma + closerLine)];
  }

  private lastLine(content: string): Splice {
    const { text, lineEnd } = this.layout;
    const startsLine = lineAt(this.layout.text, text.length).isFirst;
    return insertion(text.length, (startsLine ? '' : lineEnd) + content + lineEnd);
  }

  // Spells a value. `indent` is the indentation of the line where the value starts; if undefined,
  // the value is written on one line.
  private spell(
    value: TDNode,
    indent: string | undefined,
    quoteChar = this.habits.quoteChar,
  ): string {
    const { lineEnd, dialect } = this.layout;
    const lineIndent = dialect?.isLines ? undefined : indent;
    const spell = (node: TDNode): string | undefined => {
      if (typeof node.value !== 'number') return undefined;
      if (node.source && hasLiteral(dialect, node.text as string)) return node.text;
      return dialect && !dialect.isJson5 ? jsonDigits(node) : undefined;
    };
    const keys: unknown[] = [];
    visitNodes(value, ({ key }) => keys.push(key));
    const written = this.style(lineIndent, keys, quoteChar).write(
      (output) => emitNode(output, value, { spell }),
      lineIndent === undefined ? '' : `\n${lineIndent}`,
    );
    return written.replaceAll('\n', lineEnd);
  }

  private style(
    indent: string | undefined,
    keys: unknown[],
    quoteChar = this.habits.quoteChar,
  ): TextStyle {
    // Readers of JSON5 differ in the letters that they take in a bare key.
    const isRisky = this.layout.dialect?.isJson5 && /[^\p{ASCII}]/u.test(keys.join(''));
    const { colon, quotesKeys } = this.habits;
    const { between, afterLast } = this.commas;
    const options = {
      quoteChar,
      alwaysQuoteName: quotesKeys || isRisky,
      trailingComma: afterLast,
      maxDepth: this.layout.settings.maxDepth,
    };
    if (indent === undefined) {
      return new TextStyle(options, '', colon, colon.endsWith(' ') ? ', ' : ',');
    }
    return new TextStyle(options, this.habits.indent, colon, between ? ',' : '');
  }
}

// Where the line of an entry ends: past its comma and its comments.
function endOfLine(gap: Gap, entryEnd: number): number {
  return Math.max(entryEnd, gap.comma + 1, trailingComments(gap).at(-1)?.end ?? 0);
}
