import { JsonexError } from '../../tree/error.js';
import type { Issue } from '../../tree/issue.js';
import { entryStart, type TDNode } from '../../tree/node.js';
import type { Rules } from '../../tree/rules.js';
import type { Source } from '../../tree/source.js';
import type { TextInput } from '../bytes.js';
import { Char, isQuote } from '../chars.js';
import { Cursor } from '../cursor.js';
import { COMMENTED_JSON, dialectOfFile, DIALECTS, type DialectRules } from '../dialect.js';
import { gapBetween, isBracketless, type Gap } from '../gaps.js';
import {
  PARSE_RULES,
  withParseDefaults,
  type ParseOptions,
  type ParseSettings,
} from '../parse-options.js';
import { findBeyond, readTree, toSource } from '../parse.js';

/** How text that is to be rewritten is read. */
export type RewriteOptions = Omit<ParseOptions, 'lenient' | 'duplicateKeys' | 'bigIntegers'>;

const { file, dialect, rootType, encoding, maxInputLength, maxDepth, maxIntegerDigits } =
  PARSE_RULES;

/** What each of those options accepts. */
export const REWRITE_RULES: Rules<RewriteOptions> = {
  file,
  dialect,
  rootType,
  encoding,
  maxInputLength,
  maxDepth,
  maxIntegerDigits,
};

/** JSON and what is written under its name, from the narrowest. */
export const JSON_FAMILY: readonly DialectRules[] = [DIALECTS.json, COMMENTED_JSON, DIALECTS.jsonc];

/** A parsed text in which every entry, even a duplicate, can be found with what surrounds it. */
export class Layout {
  readonly settings: ParseSettings;
  readonly source: Source;
  readonly text: string;
  readonly root: TDNode;

  /** The dialect that a rewrite must keep to. */
  readonly dialect: DialectRules | undefined;

  /** `guesses` are the dialects to try if neither the options nor the file's name give one. */
  constructor(
    input: TextInput,
    readonly options: RewriteOptions,
    guesses: readonly DialectRules[] = [],
  ) {
    const settings = withParseDefaults({ ...options, dialect: undefined });
    const source = (this.source = toSource(input, settings));
    this.text = source.text;
    const named = options.dialect ?? dialectOfFile(options.file);
    const isBlank = new Cursor(source, settings).skipSpace() === Char.End;
    const given = named && DIALECTS[named];
    const problems = (rules: DialectRules): Issue[] =>
      findBeyond({ ...rules, mayBeEmpty: true }, source, settings);
    let candidates = named === 'json' ? JSON_FAMILY : given ? [given] : [];
    // A .jsonex file that is strict JSON is probably read as that, too.
    if (!given && !isBlank) candidates = guesses.slice(0, named ? 1 : undefined);
    if (options.dialect) {
      const issues = given ? problems(given) : [];
      if (issues.length > 0) throw new JsonexError(issues);
    }
    this.dialect = options.dialect ? given : candidates.find((each) => problems(each).length === 0);
    this.settings = this.dialect?.isLines ? { ...settings, dialect: 'jsonl' } : settings;
    this.root = readTree(source, this.settings, 'keep');
  }

  /** The text's line end. */
  get lineEnd(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
  }

  /** Whether a quote stands at an offset. */
  isQuotedAt(offset: number): boolean {
    return isQuote(this.text.charCodeAt(offset));
  }

  /** Whether a value is a bare string with an opener that nothing may follow on its line. */
  isOpenEnded({ value, start }: TDNode): boolean {
    if (typeof value !== 'string' || this.isQuotedAt(start)) return false;
    const outside = value.replace(/\$\{[^{}]*\}/g, '');
    return outside.split(/[[{]/).length !== outside.split(/[\]}]/).length || /\$\{/.test(outside);
  }

  /** The gap before a container's entry at an index; at its length, the gap after the last. */
  gapBefore(container: TDNode, index: number): Gap {
    const { children, start, end } = container;
    const [open, close] = isBracketless(container) ? [0, this.text.length] : [start + 1, end - 1];
    return gapBetween(
      this.text,
      children[index - 1]?.end ?? open,
      index < children.length ? entryStart(children[index]) : close,
    );
  }
}
