import { createIssue, detailsAt, type Issue } from '../tree/issue.js';
import { detailsOfKey, visitNodes, type TDNode } from '../tree/node.js';
import type { Source } from '../tree/source.js';
import { isQuote } from './chars.js';
import { duplicateReason, groupByKey } from './duplicates.js';
import { readTree } from './parse.js';
import type { ParseSettings } from './parse-options.js';

const LOOKS_LIKE_PATH = /^.(?:[A-Za-z]:|\.\.?|%\w+%)\\[^\\"'`]/;
const LOST_BACKSLASH =
  'this backslash is read as an escape; in a Windows path, write \\\\ or use /';

/** Parses a source, and returns what is valid in it but probably not meant, in written order. A tree of it
 * that is known to have had no duplicate keys saves the parsing. */
export function findWarnings(source: Source, settings: ParseSettings, unique?: TDNode): Issue[] {
  const warnings: { offset: number; issue: Issue }[] = [];
  visitNodes(unique ?? readTree(source, settings, 'keep'), (node) => {
    // Lenient reading collects the values of a repeated key on purpose.
    for (const [first, ...repeats] of node.type === 'map' && !settings.lenient && !unique
      ? groupByKey(node)
      : []) {
      for (const repeat of repeats) {
        warnings.push({
          offset: repeat.keyStart,
          issue: createIssue('SYNTAX', duplicateReason(first), detailsOfKey(repeat)),
        });
      }
    }
    const isQuoted = node.type === 'simple' && isQuote(source.text.charCodeAt(node.start));
    const index = isQuoted ? lostBackslash(source.text.slice(node.start, node.end)) : -1;
    if (index < 0) return;
    const offset = node.start + index;
    warnings.push({
      offset,
      issue: createIssue('SYNTAX', LOST_BACKSLASH, {
        ...detailsAt(source, offset),
        path: node.path,
      }),
    });
  });
  return warnings.sort((a, b) => a.offset - b.offset).map(({ issue }) => issue);
}

// `"C:\temp"` holds a tab, and in `"logs\data"` the backslash just vanishes.
function lostBackslash(spelling: string): number {
  if (LOOKS_LIKE_PATH.test(spelling)) return spelling.indexOf('\\');
  for (const { 1: letter, index } of spelling.matchAll(/\\([^])/g)) {
    if (/[^\P{L}bfnrtuvx]/u.test(letter)) return index;
  }
  return -1;
}
