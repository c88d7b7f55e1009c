import { JsonexError } from '../../errors/error.js';
import { changeIssue, type Issue } from '../../errors/issue.js';
import { entryStart, type TDNode } from '../../tree/node.js';
import type { Rules } from '../../errors/setting-rules.js';
import { Source } from '../../errors/source.js';
import type { TextInput } from '../bytes.js';
import { Char, isQuote } from '../chars.js';
import { Cursor } from '../cursor.js';
import {
  COMMENTED_JSON,
  dialectOfFile,
  DIALECTS,
  rulesOfFile,
  type DialectRules,
} from '../dialect.js';
import { gapBetween, isBracketless, type Gap } from '../gaps.js';
import {
  PARSE_RULES,
  withParseDefaults,
  type ParseOptions,
  type ParseSettings,
} from '../parse-options.js';
import { findBeyond, readTree, toSource } from '../parse.js';
import { asRecords } from '../records.js';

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

/** The dialects that are found in `.json` files, strictest first. */
export const JSON_FAMILY: readonly DialectRules[] = [DIALECTS.json, COMMENTED_JSON, DIALECTS.jsonc];

/** A parsed text in which every entry, even a duplicate, can be found with what surrounds it. */
export class Layout {
  readonly settings: ParseSettings;
  readonly source: Source;
  readonly text: string;
  readonly root: TDNode;

  /** The dialect that new text must keep to, even if the old text does not. */
  readonly dialect: DialectRules | undefined;

  /** `guesses` are the dialects to try if neither the options nor the file's name give one. */
  constructor(
    input: TextInput,
    readonly options: RewriteOptions,
    guesses: readonly DialectRules[] = [],
    /** An earlier state of the text, whose style holds although the entries that showed it are gone. */
    readonly model?: Layout,
  ) {
    const settings = (this.settings = withParseDefaults({ ...options, dialect: undefined }));
    const source = (this.source = toSource(input, settings));
    this.text = source.text;
    const given = options.dialect ? DIALECTS[options.dialect] : rulesOfFile(options.file);
    const problems = (rules: DialectRules): Issue[] =>
      findBeyond({ ...rules, mayBeEmpty: true }, source, settings);
    const issues = options.dialect && given ? problems(given) : [];
    if (issues.length > 0) throw new JsonexError(issues);

    const isBlank = new Cursor(source, settings).skipSpace() === Char.End;
    // A .jsonex file that is strict JSON is probably also read by JSON parsers, so it stays strict.
    const candidates = guesses.slice(0, dialectOfFile(options.file) ? 1 : undefined);
    this.dialect =
      given ??
      model?.dialect ??
      (options.dialect || isBlank
        ? undefined
        : candidates.find((each) => problems(each).length === 0));
    this.root = this.readRoot();
  }

  /** Parses the text into a new tree. */
  readRoot(): TDNode {
    const root = readTree(this.source, this.settings, 'keep');
    return this.dialect?.isLines ? asRecords(root) : root;
  }

  /** Throws if a rewritten text goes beyond the dialect in more places than this text does. */
  checkRewrite(text: string): void {
    const { dialect, settings } = this;
    if (!dialect || text === this.text) return;
    const problemsOf = (source: Source): Issue[] =>
      findBeyond({ ...dialect, mayBeEmpty: true }, source, settings, Infinity);
    const after = problemsOf(new Source(text, { file: settings.file }));
    const before = after.length > 0 ? problemsOf(this.source) : [];
    if (after.length <= before.length) return;
    const [first] = [...before, ...after];
    const reason = `${first.reason}; this rewrite would add more such errors, so correct this first`;
    throw new JsonexError([changeIssue(first, {}, reason)]);
  }

  /** The text's line end. */
  get lineEnd(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? this.model?.lineEnd ?? '\n';
  }

  /** Whether a quote stands at an offset. */
  isQuotedAt(offset: number): boolean {
    return isQuote(this.text.charCodeAt(offset));
  }

  /**
   * Whether a value is a bare string with an unclosed bracket, after which no comma or comment may
   * follow on its line.
   */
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
