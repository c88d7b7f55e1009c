import { createIssue, detailsAt, type Issue } from '../../errors/issue.js';
import { visitNodes, type TDNode } from '../../tree/node.js';
import type { Source } from '../../errors/source.js';
import { unicodePattern } from '../../util/unicode-pattern.js';
import { isQuote } from '../chars.js';
import { duplicateReason, groupByKey, hasDuplicates } from '../duplicates.js';
import { isBracketless } from '../gaps.js';
import type { ParseSettings } from '../parse-options.js';
import { Scanner } from '../scanner.js';
import { Tokens } from '../tokens.js';

const LOOKS_LIKE_PATH = /^.(?:[A-Za-z]:|\.\.?|%\w+%)\\[^\\"'`]/;
const NO_ESCAPE = unicodePattern(String.raw`[^\P{L}bfnrtuvx]`);
const COLOUR = /#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})(?=[ \t]*(?:[,;\]}]|$))/gim;

/** The warning for a bare string among records. */
export const BARE_RECORD = 'this bare text is read as a record of its own; quote it if it is one';

type Warn = (reason: string, offset: number, node?: TDNode) => void;

/**
 * What is valid in a document but probably not meant, in written order. Only a tree that has kept
 * its duplicate keys can show those.
 */
export function findWarnings(root: TDNode, settings: ParseSettings, maxIssues = Infinity): Issue[] {
  const source = root.source as Source;
  const { text } = source;
  const warnings: { offset: number; issue: Issue }[] = [];
  const warn: Warn = (reason, offset, node) => {
    if (warnings.length >= maxIssues) return;
    const details = { ...detailsAt(source, offset), path: node?.path };
    warnings.push({ offset, issue: createIssue('SYNTAX', reason, details) });
  };
  const holdsRecords =
    isBracketless(root) &&
    root.type === 'array' &&
    root.children.some(({ type }) => type === 'map');
  // Lenient reading collects the values of a repeated key on purpose, and under 'error' none is
  // left.
  const warnsOfDuplicates = !settings.lenient && settings.duplicateKeys !== 'error';
  visitNodes(root, (node) => {
    const { value, start, parent } = node;
    if (node.type === 'map' && warnsOfDuplicates && hasDuplicates(node.children)) {
      for (const [first, ...repeats] of groupByKey(node)) {
        for (const repeat of repeats) warn(duplicateReason(first), repeat.keyStart, repeat);
      }
    }
    if (typeof value !== 'string') return;
    if (isQuote(text.charCodeAt(start))) return doubtBackslash(node, warn);
    const reason = holdsRecords && parent === root ? BARE_RECORD : doubtBare(value, parent);
    if (reason) warn(reason, start, node);
  });
  for (const offset of colourComments(source, settings)) {
    warn('this # starts a comment; if it is a colour, quote the value', offset);
  }
  return warnings.sort((a, b) => a.offset - b.offset).map(({ issue }) => issue);
}

function doubtBare(text: string, parent: TDNode | undefined): string | undefined {
  const last = text.at(-1) as string;
  if (isQuote(text.charCodeAt(text.length - 1)) && text.split(last).length % 2 === 0) {
    return `this bare value ends in a ${last} that nothing opened; add the first, or quote the value`;
  }
  if (text.length <= 5 && /^(?:true|false|null)$/i.test(text)) {
    return 'this is a string, since true, false and null are in lower case; if it is meant, quote it';
  }
  const isLiteral = (word: string): boolean => /^(?:true|false|null|-?\d+(?:\.\d+)?)$/.test(word);
  return parent?.type === 'array' && /\s/.test(text) && text.split(/\s+/).every(isLiteral)
    ? 'this is one string; put commas between the items, or quote it'
    : undefined;
}

// `"C:\temp"` holds a tab, and in `"logs\data"` the backslash just vanishes.
function doubtBackslash(node: TDNode, warn: Warn): void {
  const spelling = (node.source as Source).text.slice(node.start, node.end);
  if (!spelling.includes('\\')) return;
  const isPath = LOOKS_LIKE_PATH.test(spelling);
  for (const { 1: letter, index } of spelling.matchAll(/\\([^])/g)) {
    if (!isPath && !NO_ESCAPE().test(letter)) continue;
    const reason = 'this backslash is read as an escape; in a Windows path, write \\\\ or use /';
    return warn(reason, node.start + index, node);
  }
}

function colourComments(source: Source, settings: ParseSettings): number[] {
  const candidates = [...source.text.matchAll(COLOUR)].map(({ index }) => index);
  if (candidates.length === 0) return [];
  const scanner = new Scanner(source, settings);
  const comments = (scanner.comments = new Set());
  scanner.detectRoot();
  while (!scanner.is(Tokens.TextEnd)) scanner.advance();
  return candidates.filter((offset) => comments.has(offset));
}
