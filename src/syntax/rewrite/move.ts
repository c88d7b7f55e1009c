import { entryStart, visitNodes, type TDNode } from '../../tree/node.js';
import { isSameList } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { gapBetween, isBracketless, keyEndOf, lineAt, type Gap } from '../gaps.js';
import { isIdentifier } from '../spelling.js';
import {
  commentsAbove,
  commentsAround,
  lineBreaks,
  pieceOf,
  reindented,
  startOf,
  type Piece,
} from './comments.js';
import { keepingFormat, setInLayout } from './edit.js';
import { JSON_FAMILY, Layout, type RewriteOptions } from './layout.js';
import { removal } from './removal.js';
import { applySplices, type Splice } from './splice.js';

/** Changes to the keys of a text. An entry is known by the offset of its key. */
export interface KeyChanges {
  /** The new keys of entries that stay where they are. */
  renamed: ReadonlyMap<number, string>;
  /** The new paths of entries that go elsewhere. */
  moved: ReadonlyMap<number, readonly Key[]>;
  /** The maps that go, once the moved entries have left them. */
  emptied: ReadonlySet<number>;
  /** New spellings of simple values. */
  values: readonly Splice[];
}

// An entry that leaves its map. Without a new path, it is an emptied map.
interface Leaver {
  from: Key[];
  to: readonly Key[] | undefined;
  /** The comments of the emptied maps that it was in. */
  inherited: Piece[];
}

// An entry that has been cut out of a text.
interface Cut {
  /** All that follows its key, to the end of its value. */
  rest: Piece;
  above: Piece[];
  /** For an empty map: the comments between its key and its end. */
  inside: Piece[];
  after: Piece[];
}

/**
 * Returns the text with keys renamed or moved. An entry keeps its spelling, and takes along the
 * comments above it and on its line. No comment is lost. The caller must check what the text now means.
 */
export function changeKeys(text: string, changes: KeyChanges, options: RewriteOptions): string {
  const original = new Layout(text, options, JSON_FAMILY);
  const splices = [...changes.values];
  const leaving: Leaver[] = [];
  visitNodes(original.root, (node) => {
    const { keyStart } = node;
    const [key, to] = [changes.renamed.get(keyStart), changes.moved.get(keyStart)];
    if (key !== undefined) splices.push(renaming(original, node, key));
    // A map is visited before its entries, so their paths have its new key.
    node.key = key ?? node.key;
    if (to ?? changes.emptied.has(keyStart)) leaving.push({ from: node.path, to, inherited: [] });
  });
  return keepingFormat(new Layout(text, options), () => {
    let layout = spliced(original, splices);
    const cuts = new Map<Leaver, Cut>();
    for (const each of leaving.toSorted((a, b) => b.from.length - a.from.length)) {
      const [rest, entry] = cut(layout, each.from);
      layout = rest;
      cuts.set(each, entry);
    }
    // The comments of an emptied map go with the first entry that has left it.
    for (const group of leaving.filter(({ to }) => !to)) {
      const { above, inside, after } = cuts.get(group) as Cut;
      const heir = leaving.find(
        ({ from, to }) => to && isSameList(from.slice(0, group.from.length), group.from),
      );
      heir?.inherited.push(...above, ...inside, ...after);
    }
    layout = new Layout(layout.text, options, [], original);
    // A map must have arrived before an entry can move into it.
    for (const each of leaving.toSorted((a, b) => (a.to?.length ?? 0) - (b.to?.length ?? 0))) {
      if (each.to) layout = paste(layout, each.to, cuts.get(each) as Cut, each.inherited);
    }
    return layout;
  });
}

function spliced({ text, options, model }: Layout, splices: readonly Splice[]): Layout {
  return new Layout(applySplices(text, splices), options, [], model);
}

function renaming(layout: Layout, node: TDNode, key: string): Splice {
  const quote = layout.isQuotedAt(node.keyStart) ? layout.text[node.keyStart] : '';
  const isPlain = quote || !layout.dialect ? /^\w[\w-]*$/.test(key) : isIdentifier(key);
  const text = isPlain ? quote + key + quote : JSON.stringify(key);
  return { start: node.keyStart, end: keyEndOf(node), text };
}

function cut(layout: Layout, path: readonly Key[]): [Layout, Cut] {
  const { text } = layout;
  const node = layout.root.getByPath(path) as TDNode;
  const map = node.parent as TDNode;
  const index = map.children.indexOf(node);
  // The top level needs no `{}` in the meantime, since an entry will be added to it.
  const splices = removal(layout, map, index).map((each) => ({ ...each, text: '' }));
  const entry = splices.find(({ start, end }) => start <= node.start && node.start < end) as Splice;
  const isOnlyEntry = isBracketless(map) && map.children.length === 1;
  if (isOnlyEntry) {
    entry.end += (/^[ \t]*(\r\n?|\n)?/.exec(text.slice(entry.end)) as string[])[0].length;
  }
  const [first] = commentsAbove(layout, map, index);
  // On a line with other entries, the comments above may be about those too, and stay.
  const isWholeLine = entry.end === text.length || lineAt(text, entry.end).start === entry.end;
  if (first && isWholeLine) entry.start = lineAt(text, startOf(first)).start;
  // An entry will come back at the end of the text, and must stay apart from the file's header.
  if (!isOnlyEntry || entry.end < text.length) closeGap(text, entry);
  const taken = ({ comments }: Gap): Piece[] =>
    comments
      .filter(({ end }) => entry.start < end && end <= entry.end)
      .map((each) => pieceOf(layout, startOf(each), each.end));
  const isEmpty = node.type === 'map' && node.children.length === 0;
  const inside = isEmpty ? taken(gapBetween(text, keyEndOf(node), node.end)) : [];
  const [above, after] = [index, index + 1].map((at) => taken(layout.gapBefore(map, at)));
  const rest = pieceOf(layout, keyEndOf(node), node.end, node);
  return [spliced(layout, splices), { rest, above, inside, after }];
}

// Widens a removal of whole lines, so that it leaves no second empty line, and none at the edge of a map.
function closeGap(text: string, entry: Splice): void {
  const [before, after] = [text.slice(0, entry.start), text.slice(entry.end)];
  if (before !== '' && !before.endsWith('\n')) return;
  const [emptyAbove] = /(?<=\n)\r?\n$/.exec(before.slice(-3)) ?? [''];
  const [emptyBelow] = /^\r?\n/.exec(after) ?? [''];
  if (emptyBelow && (emptyAbove || /(^|\{)$/.test(before.trimEnd().slice(-1)))) {
    entry.end += emptyBelow.length;
  } else if (/^\s*(\}|$)/.test(after)) entry.start -= emptyAbove.length;
}

function paste(given: Layout, to: readonly Key[], entry: Cut, inherited: readonly Piece[]): Layout {
  const { rest, above, after } = entry;
  const firstNew = to.findIndex((_, at) => !given.root.getByPath(to.slice(0, at + 1)));
  // Setting a value makes the missing maps and spells the key, each in the text's style.
  let layout = new Layout(setInLayout(given, [[to, () => 0]]), given.options, [], given.model);
  const nodeAt = (length: number): TDNode => layout.root.getByPath(to.slice(0, length)) as TDNode;
  if (above.length + after.length + inherited.length > 0 || rest.text.includes('\n')) {
    for (let length = 1; length <= to.length; length++) {
      layout = spliced(layout, lineBreaks(layout, to.slice(0, length)));
    }
  }
  const node = nodeAt(to.length);
  const text = reindented(rest, lineAt(layout.text, entryStart(node)).indent);
  return spliced(layout, [
    ...commentsAround(layout, nodeAt(firstNew + 1), inherited, []),
    { start: keyEndOf(node), end: node.end, text },
    ...commentsAround(layout, node, above, after),
  ]);
}
