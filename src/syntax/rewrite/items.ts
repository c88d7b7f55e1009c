import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { lineAt } from '../gaps.js';
import {
  commentsAbove,
  commentsAround,
  lineBreaks,
  pieceOf,
  reindented,
  startOf,
  type Piece,
} from './comments.js';
import { keepingFormat, removeValue, setValue, verified } from './edit.js';
import { Layout, type RewriteOptions } from './layout.js';
import { removal } from './removal.js';
import { applySplices } from './splice.js';

/** An item that has been cut out of a list. */
export interface CutItem {
  node: TDNode;
  spelling: Piece;
  above: Piece[];
  after: Piece[];
}

/** Takes an item out of its list, with the comments above it and on its line. */
export function cutItem(
  text: string,
  path: readonly Key[],
  options: RewriteOptions,
): [string, CutItem] {
  const layout = new Layout(text, options);
  const node = layout.root.getByPath(path) as TDNode;
  const [list, index] = [node.parent as TDNode, node.key as number];
  const splices = removal(layout, list, index);
  const [before, after] = [index, index + 1].map((at) =>
    layout
      .gapBefore(list, at)
      .comments.filter((comment) =>
        splices.some(({ start, end }) => start < comment.end && comment.end <= end),
      ),
  );
  // On a line with other items, the comments above may be about those too, and stay.
  const isAlone =
    index === list.children.length - 1 || layout.gapBefore(list, index + 1).hasLineEnd;
  const above = isAlone ? commentsAbove(layout, list, index) : [];
  const start = above.length > 0 ? lineAt(text, startOf(above[0])).start : 0;
  const end = above.length > 0 ? lineAt(text, node.start).start : 0;
  const [abovePieces, afterPieces] = [[...above, ...before], after].map((comments) =>
    comments.map((each) => pieceOf(layout, startOf(each), each.end)),
  );
  const spelling = pieceOf(layout, node.start, node.end, node);
  return [
    removeValue(applySplices(text, [{ start, end, text: '' }]), path, options),
    { node, spelling, above: abovePieces, after: afterPieces },
  ];
}

/** Inserts an item that has been cut, in its old spelling and with its comments. */
export function pasteItem(
  text: string,
  path: readonly Key[],
  item: CutItem,
  options: RewriteOptions,
): string {
  const { spelling, above, after } = item;
  return keepingFormat(new Layout(text, options), () => {
    let layout = new Layout(setValue(text, path, item.node, { ...options, insert: true }), options);
    if (above.length + after.length > 0) layout = verified(layout, lineBreaks(layout, path));
    const node = layout.root.getByPath(path) as TDNode;
    const { start, end } = node;
    const [lead, trail] = commentsAround(layout, node, above, after);
    const own = { start, end, text: reindented(spelling, lineAt(layout.text, start).indent) };
    return verified(layout, [lead, own, trail]);
  });
}
