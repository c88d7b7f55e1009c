import {
  CompletionItemKind,
  type CompletionItem,
  type MarkupKind,
  type Position,
} from 'vscode-languageserver';
import { commentEnd, isQuote } from '../syntax/chars.js';
import { dialectOfFile, DIALECTS, type DialectRules } from '../syntax/dialect.js';
import { lineAt } from '../syntax/gaps.js';
import { firstAnswer, quoteHabitsOf, type Habits } from '../syntax/rewrite/habits.js';
import { isIdentifier, isSafeBare, spellString } from '../syntax/spelling.js';
import { isObject } from '../util/plain.js';
import { completePlaceholder } from './placeholder-completion.js';
import { documentationOf, listedValues, memberSchemas } from './schema-facts.js';
import { DocumentView } from './view.js';

// What has been typed of an entry: perhaps a key and its colon, then the start of a key or value.
const TYPED =
  /(?:(?<key>"[^"]*"|'[^']*'|[^\s,:[\]{}"'`][^,:[\]{}"'`]*)\s*:\s*)?(?<word>"[^"]*|'[^']*|[^\s,:[\]{}"'`]*)$/y;

// The entry that the cursor is in.
interface Entry {
  /** Its key, if the cursor is past the colon. */
  key: string | undefined;
  start: number;
  /** The key or value that a completion replaces. */
  word: { start: number; end: number; quote: Habits['quoteChar'] | undefined };
}

/**
 * The keys, or the listed values, that the schema allows at a position, spelled as the file would.
 */
export async function complete(
  original: DocumentView,
  position: Position,
  markup: MarkupKind,
): Promise<CompletionItem[]> {
  const { text, document, comments } = original;
  const offset = document.offsetAt(position);
  const isInComment = (start: number): boolean =>
    start < offset && offset < commentEnd(text, start) + Number(text[start + 1] !== '*');
  if ([...comments].some(isInComment)) return [];
  const paths = await completePlaceholder(original, offset);
  if (paths) return paths;
  const entry = entryAt(text, offset);
  if (!entry) return [];
  // The unfinished entry is blanked out, so that the rest of the document selects the schema's
  // alternative.
  const { start, word } = entry;
  const hasColon =
    entry.key === undefined && /^[ \t]*[:{]/.test(text.slice(word.end, word.end + 80));
  const gap = hasColon ? '' : ' '.repeat(word.end - start);
  const view = hasColon
    ? original
    : new DocumentView(document, text.slice(0, start) + gap + text.slice(word.end));
  let owner = view.entryAt(start);
  while (owner.parent && (owner.type === 'simple' || start <= owner.start || start >= owner.end)) {
    owner = owner.parent;
  }
  const schemas = await view.schemasOf(owner);
  const habits = quotingOf(view, word.quote);
  const item = (
    label: string,
    kind: CompletionItemKind,
    spelling: string,
    after = '',
  ): CompletionItem => ({
    label,
    kind,
    // An editor matches what is typed, quote and all.
    filterText: word.quote ? word.quote + label + word.quote : label,
    textEdit: { range: view.range(word.start, word.end), newText: spelling + after },
  });

  if (owner.type === 'map' && entry.key === undefined) {
    const names = schemas.flatMap(({ properties = {} }) => Object.keys(properties));
    const isTaken = (name: string): boolean => (owner.getChild(name)?.keyStart ?? start) !== start;
    return [...new Set(names)]
      .filter((name) => !isTaken(name))
      .map((name) => {
        const spelling =
          habits.quotesKeys || !isIdentifier(name) ? spellString(name, habits.quote, false) : name;
        const documentation = documentationOf(memberSchemas(schemas, name), markup);
        return {
          ...item(name, CompletionItemKind.Property, spelling, hasColon ? '' : ': '),
          documentation,
        };
      });
  }
  const key = entry.key ?? owner.children.filter((child) => child.end <= start).length;
  const allowed = memberSchemas(schemas, key);
  const isFlag = allowed.some(({ type }) => [type].flat().includes('boolean'));
  const initial = allowed.flatMap((each): unknown[] => ('default' in each ? [each.default] : []));
  const values = new Set([...listedValues(allowed), ...(isFlag ? [true, false] : []), ...initial]);
  const space = text[word.start - 1] === ':' ? ' ' : '';
  return [...values]
    .filter((value) => !isObject(value))
    .map((value) => {
      const isBare = typeof value !== 'string' || (!habits.quotesValues && isSafeBare(value));
      const spelling = isBare ? String(value) : spellString(value, habits.quote, false);
      return item(String(value), CompletionItemKind.Value, space + spelling);
    });
}

// The first place on the line from which the rest, up to the cursor, is one unfinished entry.
function entryAt(text: string, offset: number): Entry | undefined {
  const lineStart = Math.max(lineAt(text, offset).start, offset - 500);
  const line = text.slice(lineStart, offset);
  const starts = [...line.matchAll(/"[^"]*"|'[^']*'|(?:^|[,[{]|\*\/)\s*/g)].filter(
    ([token]) => !/^["']/.test(token),
  );
  for (const index of [
    line.search(/\S|$/),
    ...starts.map((match) => match.index + match[0].length),
  ]) {
    TYPED.lastIndex = index;
    const { key, word } = TYPED.exec(line)?.groups ?? {};
    if (word === undefined) continue;
    const quote = /^["']/.exec(word)?.[0] as Habits['quoteChar'] | undefined;
    const rest = quote ? new RegExp(`^[^${quote}\\s,:\\]}]*${quote}?`) : /^[^\s,:[\]{}"'`]*/;
    const end = offset + (rest.exec(text.slice(offset, offset + 500)) as string[])[0].length;
    return {
      key: key?.trim().replace(/^(["'])(.*)\1$/, '$2'),
      start: lineStart + index,
      word: { start: offset - word.length, end, quote },
    };
  }
  return undefined;
}

function quotingOf(
  { root, text }: DocumentView,
  typed: Habits['quoteChar'] | undefined,
): { quote: Habits['quoteChar']; quotesKeys: boolean; quotesValues: boolean } {
  const isQuoted = (offset: number): boolean => isQuote(text.charCodeAt(offset));
  const { quoteChar, quotesKeys } = quoteHabitsOf(text, root, root);
  const dialect: DialectRules | undefined = DIALECTS[dialectOfFile(root.file) ?? 'jsonex'];
  // A path is often quoted in a file whose other values are not.
  const values = firstAnswer(root, ({ value, start, key }) =>
    typeof value === 'string' && isSafeBare(value) && !String(key).startsWith('$')
      ? isQuoted(start)
      : undefined,
  );
  return {
    quote: typed ?? quoteChar,
    quotesKeys: typed !== undefined || (quotesKeys ?? (dialect !== undefined && !dialect.isJson5)),
    quotesValues:
      typed !== undefined ||
      (values ??
        (dialect !== undefined ||
          quotesKeys === true ||
          isQuoted(root.getChild('$schema')?.start ?? -1))),
  };
}
