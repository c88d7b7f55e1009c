import { JsonexError } from '../../errors/error.js';
import { createIssue, detailsAt, type Issue, type IssueDetails } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { limitError } from '../../errors/limits.js';
import { TDNode } from '../../tree/node.js';
import { Source, type Position } from '../../errors/source.js';
import { Char, isCloser, isQuote } from '../chars.js';
import { diagnose } from '../mistakes/diagnose.js';
import { build, checkDialect, detach, readTree } from '../parse.js';
import type { ParseSettings } from '../parse-options.js';
import { failNeverClosed, PathSeeker } from './path-seeker.js';
import { EarlierOpener, Expecting, Scanner } from '../scanner.js';
import { Tokens } from '../tokens.js';
import { TreeBuilder } from '../tree-builder.js';
import { BARE_RECORD } from '../mistakes/warnings.js';

// Where the text that is still to be read starts.
type Stage = 'start' | 'before item' | 'after item' | 'done' | 'in object' | 'seeking' | 'lines';

// A bad line gives its error in place of an item.
type Step = { stage: Stage; item?: TDNode | JsonexError } | undefined;

/** Where the items of a stream are. */
export interface ItemOptions {
  maxItemLength: number;
  /** Whether a leading `[` starts the first of several documents, rather than the list of items. */
  isSequence: boolean;
  /** Where the list is in each document; empty for the top. */
  path: readonly Key[];
  /** Whether the items are the entries of a map at the path, and not those of a list. */
  isEntries: boolean;
  /** Whether each document is a line, so that reading can go on after a bad one. */
  isByLine: boolean;
  onWarning(warning: Issue): void;
}

const ONE_OBJECT =
  'this is read as one object without braces, in which only the last value of a key counts; each document should start with { or [';

const NEXT_DOCUMENT = /[ \t]*[{[]/y;
const LINE_END = /[\r\n]|$/g;

// Up to this size, an unfinished item is simply read again with each piece.
const CHEAP_TO_REREAD = 4096;

/**
 * Reads the items of a top-level array, or a sequence of documents, from text that comes in pieces.
 * An item that runs into the end of what has come is read again when there is more.
 */
export class ItemReader {
  private pending = '';
  private position: Position = { line: 1, column: 1 };
  private stage: Stage = 'start';
  /** Where the top-level array opened, if there is one. */
  private opener: IssueDetails | undefined = undefined;
  private triedLength = 0;

  private readonly seeker: PathSeeker | undefined;
  private followsBracket = false;
  private hasRecords = false;
  private firstBareWord: Issue | undefined = undefined;

  constructor(
    readonly settings: ParseSettings,
    private readonly options: ItemOptions,
  ) {
    this.seeker =
      options.path.length > 0 || options.isEntries
        ? new PathSeeker(options.path, options.isEntries)
        : undefined;
  }

  /**
   * Whether the buffer has grown enough since the last attempt. Waiting for that keeps the total
   * time linear.
   */
  get isWorthReading(): boolean {
    const { length } = this.pending;
    return (
      length < CHEAP_TO_REREAD ||
      length > Math.min(this.triedLength * 2, this.options.maxItemLength + CHEAP_TO_REREAD)
    );
  }

  /** The place where the text that has come so far ends. */
  get endDetails(): IssueDetails {
    return detailsAt(this.sourceOf(this.pending), this.pending.length);
  }

  /** Takes the next piece of text. */
  push(text: string): void {
    this.pending += text;
  }

  /**
   * Yields the complete items; only an entry of a map has a key. With `isFinal`, leftover text is
   * an error.
   */
  *read(isFinal: boolean): Generator<TDNode | JsonexError> {
    // The buffer is cut after a comma, a closing bracket or a line end, so that no escape, comment
    // marker or CRLF is split.
    const { pending } = this;
    const cut =
      Math.max(
        pending.lastIndexOf(','),
        pending.lastIndexOf('}'),
        pending.lastIndexOf(']'),
        pending.lastIndexOf('\n'),
        pending.slice(0, -1).lastIndexOf('\r'),
      ) + 1;
    const source = this.sourceOf(isFinal ? pending : pending.slice(0, cut));
    const scanner = this.scannerOf(source);
    if (this.seeker) this.seeker.resume(scanner);
    else if (this.opener && this.stage !== 'done') scanner.openers.push(EarlierOpener.Bracket);
    let consumed = 0;
    for (;;) {
      const step = this.attempt(scanner, isFinal);
      if (!step) break;
      [this.stage, consumed] = [step.stage, scanner.offset];
      const { item } = step;
      this.followsBracket = item instanceof TDNode && item.type !== 'simple';
      if (item) yield item instanceof JsonexError ? item : this.checked(item);
    }
    if (isFinal) this.seeker?.checkStarted(this.endDetails);
    this.position = source.position(consumed);
    this.pending = pending.slice(consumed);
    this.triedLength = this.pending.length;
    // The margin is for the space around an item that is just within the limit.
    if (this.pending.length > this.options.maxItemLength + CHEAP_TO_REREAD) {
      this.failTooLong(this.sourceOf(this.pending), 0);
    }
  }

  private scannerOf(source: Source): Scanner {
    const scanner = new Scanner(source, { ...this.settings, rootType: undefined });
    scanner.isList = this.hasRecords || this.options.isByLine || this.settings.rootType === 'array';
    return scanner;
  }

  private sourceOf(text: string): Source {
    return new Source(text, { file: this.settings.file, start: this.position });
  }

  // Undefined if there is nothing more, or if more text could change the answer.
  private attempt(scanner: Scanner, isFinal: boolean): Step {
    try {
      const step = this.step(scanner, isFinal);
      return scanner.reachedEnd && !isFinal ? undefined : step;
    } catch (error) {
      const mayBeCutShort = scanner.reachedEnd && !isFinal;
      if (mayBeCutShort && error instanceof JsonexError && error.code === 'SYNTAX') {
        return undefined;
      }
      throw error;
    }
  }

  private step(scanner: Scanner, isFinal: boolean): Step {
    if (this.stage === 'start') return this.start(scanner, isFinal);
    if (this.stage === 'seeking') return this.seek(scanner, isFinal);
    if (this.stage === 'lines') return this.line(scanner, isFinal);
    if (this.stage === 'in object') {
      if (!isFinal) return undefined;
      const item = readTree(scanner.source, { ...this.settings, dialect: undefined });
      scanner.offset = scanner.text.length;
      if (this.options.isSequence) {
        this.options.onWarning(
          createIssue('SYNTAX', ONE_OBJECT, detailsAt(scanner.source, item.start)),
        );
      }
      return { stage: 'done', item };
    }
    if (this.stage === 'done') {
      if (scanner.skipSpace() === Char.End) return undefined;
      return scanner.fail(
        'text after the top-level array; for a sequence of arrays, set documents: true',
      );
    }
    if (this.stage === 'after item') {
      const isConcatenated = !this.opener && this.followsBracket && isAtConcatenated(scanner);
      scanner.expecting = isConcatenated ? Expecting.Entry : Expecting.EntryEnd;
      if (!isConcatenated) {
        scanner.advance();
        if (!scanner.is(Tokens.EntryEnd)) diagnose(scanner);
      }
    }
    return this.item(scanner);
  }

  private item(scanner: Scanner): Step {
    const { isEntries } = this.options;
    scanner.advance();
    if (scanner.is(isEntries ? Tokens.CloseBrace : Tokens.CloseBracket)) {
      this.seeker?.leave();
      return { stage: this.seeker ? 'seeking' : 'done' };
    }
    const isAtEnd = scanner.is(Tokens.TextEnd);
    if (this.opener && (isAtEnd || isCloser(scanner.text.charCodeAt(scanner.start)))) {
      failNeverClosed(isEntries ? '{}' : '[]', this.opener);
    }
    if (isAtEnd) return undefined;
    if (!isEntries) return { stage: 'after item', item: this.value(scanner) };
    if (!scanner.is(Tokens.Key)) diagnose(scanner);
    const { key } = scanner;
    scanner.advance();
    return { stage: 'after item', item: Object.assign(this.value(scanner), { key }) };
  }

  private value(scanner: Scanner): TDNode {
    const { root } = build('value', scanner, new TreeBuilder(scanner, this.settings.duplicateKeys));
    return detach(root.children[0]);
  }

  private start(scanner: Scanner, isFinal: boolean): Step {
    const { seeker, options } = this;
    if (scanner.skipSpace() === Char.OpenBracket && !options.isSequence && !seeker) {
      this.opener = detailsAt(scanner.source, scanner.offset);
      scanner.advance();
      return { stage: 'before item' };
    }
    if (options.isByLine && !seeker) return { stage: 'lines' };
    scanner.detectRoot();
    if (scanner.reachedEnd && !isFinal) return undefined;
    if (seeker && scanner.rootIsMap && seeker.enterRoot(scanner)) return { stage: 'before item' };
    if (seeker || !scanner.rootIsMap) return { stage: seeker ? 'seeking' : 'before item' };
    // An object without top braces is a single document that lasts to the end of the input.
    scanner.offset = 0;
    return { stage: 'in object' };
  }

  private seek(scanner: Scanner, isFinal: boolean): Step {
    const seeker = this.seeker as PathSeeker;
    if (seeker.isBetweenDocuments && isAtConcatenated(scanner)) scanner.expecting = Expecting.Entry;
    scanner.advance();
    if (scanner.reachedEnd && !isFinal) return undefined;
    const isAtEnd = scanner.is(Tokens.TextEnd);
    if (isAtEnd || scanner.is(Tokens.Misplaced)) {
      const isCut =
        scanner.start === scanner.text.length || isCloser(scanner.text.charCodeAt(scanner.start));
      if (isCut) seeker.checkClosed(isAtEnd);
      return isAtEnd ? undefined : diagnose(scanner);
    }
    if (!seeker.take(scanner)) return { stage: 'seeking' };
    this.opener = detailsAt(scanner.source, scanner.start);
    return { stage: 'before item' };
  }

  private line(scanner: Scanner, isFinal: boolean): Step {
    const { text, source, offset: start } = scanner;
    LINE_END.lastIndex = start;
    const { index: end } = LINE_END.exec(text) as RegExpExecArray;
    if (end === text.length && (!isFinal || start === end)) return undefined;
    scanner.offset = Math.min(end + (text.startsWith('\r\n', end) ? 2 : 1), text.length);
    const line = this.scannerOf(source.slice(start, end));
    try {
      line.advance();
      if (line.is(Tokens.TextEnd)) return { stage: 'lines' };
      const item = this.value(line);
      line.advance();
      if (!line.is(Tokens.EntryEnd)) diagnose(line);
      if (line.skipSpace() !== Char.End) line.fail('a line holds one record; remove the rest');
      this.checkDialect(item);
      return { stage: 'lines', item };
    } catch (error) {
      if (error instanceof JsonexError) return { stage: 'lines', item: error };
      throw error;
    }
  }

  private checkDialect({ source, start, end }: TDNode): void {
    if (this.settings.dialect) checkDialect((source as Source).slice(start, end), this.settings);
  }

  private checked(item: TDNode): TDNode {
    const { type, value, start, end } = item;
    const source = item.source as Source;
    if (end - start > this.options.maxItemLength) this.failTooLong(source, start);
    if (this.stage !== 'lines') this.checkDialect(item);
    if (this.opener || this.seeker) return item;
    this.hasRecords ||= type === 'map';
    if (typeof value === 'string' && !isQuote(source.text.charCodeAt(start))) {
      this.firstBareWord ??= createIssue('SYNTAX', BARE_RECORD, detailsAt(source, start));
    }
    if ((this.hasRecords || this.options.isSequence) && this.firstBareWord) {
      this.options.onWarning(this.firstBareWord);
      this.firstBareWord = undefined;
    }
    return item;
  }

  private failTooLong(source: Source, offset: number): never {
    throw limitError(
      'maxItemLength',
      this.options.maxItemLength,
      'this item is too long',
      detailsAt(source, offset),
    );
  }
}

// Whether another document follows on the line of the last, as in `{"a":1}{"a":2}`.
function isAtConcatenated({ text, offset, settings }: Scanner): boolean {
  NEXT_DOCUMENT.lastIndex = offset;
  return settings.dialect !== 'jsonl' && NEXT_DOCUMENT.test(text);
}
