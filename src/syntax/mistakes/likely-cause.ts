import { isCloser } from '../chars.js';
import { lineAt } from '../gaps.js';
import { Scanner } from '../scanner.js';
import { Tokens } from '../tokens.js';
import { CONFLICT_MARKER, isOtherSyntax, OTHER_SYNTAX } from './refusals.js';

// How much of the text around an error is looked at.
const REACH = 300;
const SECTION = /^[ \t]*\[\[?[a-z][\w. "-]*\]\]?[ \t]*$/im;
const KEYED = /^\s*["']?[\w$. -]+["']?\s*(?::(?:\s|$)|=)/;

/**
 * The reason for the error that has stopped a scanner, if the lines around it show a likelier cause
 * than the token does.
 */
export function likelyCause(scanner: Scanner, reason: string): string {
  return causeInLines(scanner) ?? (isOtherSyntax(reason) ? reason : reason + bracketHint(scanner));
}

function causeInLines({ text, failedAt, openers, rootIsMap }: Scanner): string | undefined {
  const above = text.slice(Math.max(0, failedAt - REACH), failedAt).split(/\r\n?|\n/);
  const [tail, ...below] = text.slice(failedAt, failedAt + REACH).split(/\r\n?|\n/);
  const head = above.pop() as string;
  const line = head + tail;
  const hasContent = (each: string): boolean => /^\s*[^\s#/]/.test(each);
  const [previous = '', next = ''] = [above.findLast(hasContent), below.find(hasContent)];
  const isMarker = (each: string): boolean => new RegExp(CONFLICT_MARKER).test(each);
  const isBlock = (owner: string, first: string): boolean =>
    /:\s*(?:#.*)?$/.test(owner) &&
    (/^\s*- /.test(first) || (KEYED.test(first) && first.search(/\S/) > owner.search(/\S/)));
  const triple = /'''|"""|```/.exec(head.slice(-2) + tail.slice(0, 3))?.[0];

  if (isMarker(line) || (/^:\s*$/.test(tail) && isMarker(next))) return OTHER_SYNTAX.conflict;
  if (line.includes('\x1b[')) return OTHER_SYNTAX.colours;
  if (triple === '```' || line.startsWith('```')) return OTHER_SYNTAX.fence;
  if (triple) return OTHER_SYNTAX.tripleQuotes;
  if (head.endsWith('{') && /^\{.*\}\}/.test(tail)) {
    return 'this {{ }} is a template that was not filled in; fill it in, or quote the value';
  }
  if (isBlock(line, next) || isBlock(previous, line)) return OTHER_SYNTAX.block;
  if (/: [|>][+-]?\s*$/.test(previous)) return OTHER_SYNTAX.blockText;
  const isInSection = !rootIsMap && KEYED.test(line) && SECTION.test(above.join('\n'));
  return openers.length === 0 && (SECTION.test(line) || isInSection)
    ? OTHER_SYNTAX.section
    : undefined;
}

// A missing or extra bracket causes an error only at the end of the text. The likely place is the
// first closer that is indented differently from its opener.
function bracketHint(failed: Scanner): string {
  const { source, text, start, openers, rootIsMap } = failed;
  const isAtBracket = start === text.length || isCloser(text.charCodeAt(start));
  const isPastRoot = openers.length === 0 && !rootIsMap;
  if (!isAtBracket && !isPastRoot) return '';
  const scanner = new Scanner(source, failed.settings);
  scanner.detectRoot();
  while (scanner.offset < start) {
    const opener = scanner.openers.at(-1);
    scanner.advance();
    if (scanner.is(Tokens.Misplaced) || scanner.offset > start) break;
    if (opener === undefined || scanner.openers.includes(opener)) continue;
    const closer = scanner.start;
    if (
      !scanner.crossedLine &&
      !/[\n\r][ \t]*$/.test(text.slice(Math.max(0, closer - REACH), closer))
    ) {
      continue;
    }
    const excess = lineAt(text, closer).indent.length - lineAt(text, opener).indent.length;
    const name = (offset: number): string =>
      `; by the indentation, the ${text[offset]} on line ${source.position(offset).line}`;
    if (excess > 0) return `${name(closer)} is one too many`;
    if (excess < 0 && isAtBracket) return `${name(opener)} is the one left open`;
  }
  return '';
}
