import { entryStart, type TDNode } from '../../tree/node.js';
import { closeComments, isBracketless, lineAt, takeLeading, trailingComments } from '../gaps.js';
import type { Layout } from './layout.js';
import { insertion, type Splice } from './splice.js';

/** The splices that take an entry out, with its comma, its line and the comments on that line. */
export function removal(layout: Layout, container: TDNode, index: number): Splice[] {
  const { children } = container;
  const comma = commaToRemove(layout, container, index);
  const entry = withComments(layout, container, index);
  const { start } = entry;
  const splices = [entry];
  const isSpaceBetween = (from: number, to: number): boolean =>
    /^[ \t]*$/.test(layout.text.slice(from, to));
  if (comma >= entry.end && isSpaceBetween(entry.end, comma)) entry.end = comma + 1;
  else if (comma >= 0 && comma < entry.start && isSpaceBetween(comma + 1, entry.start)) {
    entry.start = comma;
  } else if (comma >= 0 && (comma < start || comma >= entry.end)) {
    splices.push({ start: comma, end: comma + 1, text: '' });
  }

  // Without brackets, nothing else would say that this is still a map or an array.
  const isTop = isBracketless(container) && !layout.dialect?.isLines;
  if (isTop && children.length === 1) {
    entry.text = container.type === 'map' ? '{}' : '[]';
    return splices;
  }
  widen(layout, entry, entry.start < start);
  if (isTop && container.type === 'array' && children.length === 2) {
    const commas = [1, 2].map((at) => layout.gapBefore(container, at).comma);
    if (commas.every((each) => each < 0 || each === comma)) {
      splices.unshift(insertion(children[1 - index].end, ','));
    }
  }
  return splices;
}

// On a line with other entries, a line comment or a comment past the comma may be about them, and stays.
function withComments(layout: Layout, container: TDNode, index: number): Splice {
  const { children } = container;
  const node = children[index];
  const [before, after] = [index, index + 1].map((at) => layout.gapBefore(container, at));
  const isAlone =
    (index === 0 || before.hasLineEnd) && (index === children.length - 1 || after.hasLineEnd);
  const [first] = takeLeading(before, index > 0);
  const close = closeComments(after);
  const trailing = trailingComments(after).filter(
    (comment) => isAlone || comment.end <= after.comma || close.includes(comment),
  );
  const isPlain = trailing.every(({ text, end }) => end > after.comma || !/[\r\n]/.test(text));
  return {
    start: first ? first.end - first.text.length : entryStart(node),
    end: (isPlain && trailing.at(-1)?.end) || node.end,
    text: '',
  };
}

function commaToRemove(layout: Layout, container: TDNode, index: number): number {
  const node = container.children[index];
  const before = layout.gapBefore(container, index).comma;
  const after = layout.gapBefore(container, index + 1).comma;
  const isOnItsLine = (from: number, to: number): boolean =>
    !/[\r\n]/.test(layout.text.slice(from, to));
  if (after >= 0 && isOnItsLine(node.end, after)) return after;
  // A last entry has no comma of its own, so the comma before it is removed. Otherwise strict JSON
  // would get a trailing comma.
  const isLast = index === container.children.length - 1 && after < 0;
  return before >= 0 && (isLast || isOnItsLine(before, entryStart(node))) ? before : after;
}

// Takes the whole line if nothing else is on it, and otherwise the space that the entry leaves.
function widen(layout: Layout, entry: Splice, tookCommaBefore: boolean): void {
  const [after, space, lineEnd] = /^([ \t]*)(\r\n?|\n|$)?/.exec(
    layout.text.slice(entry.end),
  ) as RegExpExecArray;
  const line = lineEnd === undefined ? undefined : lineAt(layout.text, entry.start);
  if (line?.isFirst) {
    entry.start = line.start;
    entry.end += after.length;
  } else if (!tookCommaBefore) {
    entry.end += space.length;
  }
}
