import { entryStart, visitNodes, type TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isBracketless, lineAt, takeLeading, type Comment } from '../gaps.js';
import { habitsOf } from './habits.js';
import type { Layout } from './layout.js';
import { insertion, type Splice } from './splice.js';

/** A piece of text, with the indentation of the line where it started. */
export interface Piece {
  text: string;
  indent: string;
  /** The offsets of the line ends that lie inside a string, after which nothing may be indented. */
  fixed?: ReadonlySet<number>;
}

/** Where a comment starts. */
export function startOf({ text, end }: Comment): number {
  return end - text.length;
}

/** The comments on the lines right above an entry that starts its line. An empty line ends them. */
export function commentsAbove(layout: Layout, container: TDNode, index: number): Comment[] {
  const gap = layout.gapBefore(container, index);
  const [leading] = takeLeading(gap, index > 0);
  const above: Comment[] = [];
  let lines = leading?.linesBefore ?? gap.linesAfter;
  for (const comment of gap.comments.toReversed()) {
    if (lines !== 1 || !lineAt(layout.text, startOf(comment)).isFirst) break;
    if (startOf(comment) < gap.comma) break;
    above.unshift(comment);
    lines = comment.linesBefore;
  }
  return above;
}

/** The text between two offsets. `value` is the node that it holds, if any. */
export function pieceOf({ text }: Layout, start: number, end: number, value?: TDNode): Piece {
  const fixed = new Set<number>();
  const noteLineEnds = (node: TDNode): void => {
    if (node.type !== 'simple') return;
    for (const { index } of text.slice(node.start, node.end).matchAll(/\n/g)) {
      fixed.add(node.start + index - start);
    }
  };
  if (value) visitNodes(value, noteLineEnds);
  return { text: text.slice(start, end), indent: lineAt(text, start).indent, fixed };
}

/** A piece's text for a line with another indentation. */
export function reindented({ text, indent, fixed }: Piece, newIndent: string): string {
  return text.replace(/\n([ \t]*)(?=[^\r\n \t])/g, (whole, space: string, offset: number) =>
    fixed?.has(offset) || !space.startsWith(indent)
      ? whole
      : `\n${newIndent}${space.slice(indent.length)}`,
  );
}

/** The splices that give each entry of a map a line of its own, if the entry at a path shares its line. */
export function lineBreaks(layout: Layout, path: readonly Key[]): Splice[] {
  const { text, lineEnd } = layout;
  const node = layout.root.getByPath(path) as TDNode;
  const map = node.parent as TDNode;
  const { children } = map;
  const isTop = isBracketless(map);
  const isOpen = (index: number): boolean =>
    layout.gapBefore(map, index).hasLineEnd || (isTop && index % children.length === 0);
  const index = children.indexOf(node);
  if (isOpen(index) && isOpen(index + 1)) return [];
  const outer = lineAt(text, entryStart(map)).indent;
  const inner = isTop ? '' : outer + habitsOf(layout, map).indent;
  return [...children.keys(), children.length]
    .filter((at) => !isOpen(at))
    .map((at) => {
      const isCloser = at === children.length;
      const [leading] = takeLeading(layout.gapBefore(map, at), at > 0);
      const end = isCloser ? map.end - 1 : leading ? startOf(leading) : entryStart(children[at]);
      const start = text.slice(0, end).trimEnd().length;
      return { start, end, text: lineEnd + (isCloser ? outer : inner) };
    });
}

/** The splices that put comments above an entry that has its line to itself, and after it. */
export function commentsAround(
  layout: Layout,
  node: TDNode,
  above: readonly Piece[],
  after: readonly Piece[],
): Splice[] {
  const map = node.parent as TDNode;
  const { indent, start } = lineAt(layout.text, entryStart(node));
  const { comma } = layout.gapBefore(map, map.children.indexOf(node) + 1);
  const lines = above.map((each) => indent + reindented(each, indent) + layout.lineEnd);
  const trailing = after.map((each) => ` ${reindented(each, indent)}`);
  const isCommaNext = comma >= 0 && layout.text.slice(node.end, comma).trim() === '';
  return [
    insertion(start, lines.join('')),
    insertion(isCommaNext ? comma + 1 : node.end, trailing.join('')),
  ];
}
