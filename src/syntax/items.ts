import { JsonexError } from '../tree/error.js';
import { detailsAt, type IssueDetails } from '../tree/issue.js';
import { limitError } from '../tree/limits.js';
import type { TDNode } from '../tree/node.js';
import { Source, type Position } from '../tree/source.js';
import { Char } from './chars.js';
import { diagnose } from './diagnose.js';
import type { ParseSettings } from './parse-options.js';
import { build, detach, readTree } from './parse.js';
import { Expecting, Scanner } from './scanner.js';
import { Tokens } from './tokens.js';
import { TreeBuilder } from './tree-builder.js';

// Where the text that is still to be read starts.
type Stage = 'start' | 'before item' | 'after item' | 'done' | 'in object';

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

  constructor(
    private readonly settings: ParseSettings,
    private readonly maxItemLength: number,
    private readonly isSequence: boolean,
  ) {}

  /** Whether enough has come since the last try to keep the total time linear. */
  get isWorthReading(): boolean {
    const { length } = this.pending;
    return (
      length < CHEAP_TO_REREAD ||
      length > Math.min(this.triedLength * 2, this.maxItemLength + CHEAP_TO_REREAD)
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
   * Gives the items that are whole. After the last piece, `isFinal` makes what is left an error.
   */
  *read(isFinal: boolean): Generator<TDNode> {
    // Cut after a comma or a line end, no escape, comment marker or CRLF is ever split.
    const { pending } = this;
    const cut =
      Math.max(
        pending.lastIndexOf(','),
        pending.lastIndexOf('\n'),
        pending.slice(0, -1).lastIndexOf('\r'),
      ) + 1;
    const source = this.sourceOf(isFinal ? pending : pending.slice(0, cut));
    const scanner = new Scanner(source, { ...this.settings, rootType: undefined });
    if (this.opener && this.stage !== 'done') scanner.openers.push(-1);
    let consumed = 0;
    for (;;) {
      const step = this.attempt(scanner, isFinal);
      if (!step) break;
      [this.stage, consumed] = [step.stage, scanner.offset];
      if (step.item) yield this.checkSize(step.item);
    }
    this.position = source.position(consumed);
    this.pending = pending.slice(consumed);
    this.triedLength = this.pending.length;
    // The margin is for the space around an item that is just within the limit.
    if (this.pending.length > this.maxItemLength + CHEAP_TO_REREAD) {
      this.failTooLong(this.sourceOf(this.pending), 0);
    }
  }

  private sourceOf(text: string): Source {
    return new Source(text, { file: this.settings.file, start: this.position });
  }

  // Undefined if there is nothing more, or if more text could change the answer.
  private attempt(scanner: Scanner, isFinal: boolean): { stage: Stage; item?: TDNode } | undefined {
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

  private step(scanner: Scanner, isFinal: boolean): { stage: Stage; item?: TDNode } | undefined {
    if (this.stage === 'start') return this.start(scanner);
    if (this.stage === 'in object') {
      if (!isFinal) return undefined;
      const item = readTree(scanner.source, this.settings);
      scanner.offset = scanner.text.length;
      return { stage: 'done', item };
    }
    if (this.stage === 'done') {
      if (scanner.skipSpace() === Char.End) return undefined;
      return scanner.fail(
        'text after the top-level array; for a sequence of arrays, set documents: true',
      );
    }
    const is = (token: keyof typeof Tokens): boolean =>
      scanner.tokenTypeIdx === Tokens[token].tokenTypeIdx;
    if (this.stage === 'after item') {
      scanner.expecting = Expecting.EntryEnd;
      scanner.advance();
      if (!is('EntryEnd')) diagnose(scanner);
    }
    scanner.advance();
    if (is('CloseBracket')) return { stage: 'done' };
    if (this.opener && (is('TextEnd') || scanner.text[scanner.start] === '}')) {
      throw new JsonexError(
        'SYNTAX',
        `the [ on line ${this.opener.line} is never closed; add a ]`,
        this.opener,
      );
    }
    if (is('TextEnd')) return undefined;
    const { root } = build('value', scanner, new TreeBuilder(scanner, this.settings.duplicateKeys));
    return { stage: 'after item', item: detach(root.children[0]) };
  }

  private start(scanner: Scanner): { stage: Stage } {
    if (scanner.skipSpace() === Char.OpenBracket && !this.isSequence) {
      this.opener = detailsAt(scanner.source, scanner.offset);
      scanner.advance();
      return { stage: 'before item' };
    }
    // An object without top braces is one document, which only the end of the input ends.
    scanner.detectRoot();
    if (!scanner.rootIsMap) return { stage: 'before item' };
    scanner.offset = 0;
    return { stage: 'in object' };
  }

  private checkSize(item: TDNode): TDNode {
    if (item.end - item.start > this.maxItemLength) {
      this.failTooLong(item.source as Source, item.start);
    }
    return item;
  }

  private failTooLong(source: Source, offset: number): never {
    throw limitError(
      'maxItemLength',
      this.maxItemLength,
      'this item is too long',
      detailsAt(source, offset),
    );
  }
}
