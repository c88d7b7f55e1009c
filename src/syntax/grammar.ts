import { EmbeddedActionsParser, type IOrAlt, type IToken, type TokenType } from 'chevrotain';
import type { Builder } from './builder.js';
import { diagnose } from './mistakes/diagnose.js';
import type { Scanner } from './scanner.js';
import { Tokens } from './tokens.js';

// Chevrotain runs each rule once, without input, to record the grammar.
const IDLE_BUILDER: Builder = { open() {}, close() {}, simple() {} };

/** The grammar of JSONEX. It pulls tokens from a scanner and tells a builder what it finds. */
class Grammar extends EmbeddedActionsParser {
  private scanner: Scanner | undefined = undefined;
  private builder = IDLE_BUILDER;
  // Holds the scanner as long as the scanner's current token has not been consumed.
  private lookahead: Scanner | undefined = undefined;
  private consumed = 0;

  // Repetitions and alternatives are built once, not on every call of their rule.
  private readonly member = (): void => {
    this.CONSUME(Tokens.Key);
    this.SUBRULE(this.value);
    this.CONSUME(Tokens.EntryEnd);
  };

  private readonly element = (): void => {
    this.SUBRULE2(this.value);
    this.CONSUME2(Tokens.EntryEnd);
  };

  private readonly values: IOrAlt<void>[] = [
    { ALT: () => this.simple(Tokens.QuotedString) },
    { ALT: () => this.simple(Tokens.Literal) },
    { ALT: () => this.simple(Tokens.BareString) },
    { ALT: () => this.SUBRULE(this.object) },
    { ALT: () => this.SUBRULE(this.array) },
  ];

  private readonly contents: IOrAlt<void>[] = [
    { ALT: () => this.AT_LEAST_ONE(this.member) },
    { ALT: () => this.MANY(this.element) },
  ];

  private readonly document = this.RULE('document', (): void => {
    this.OR(this.contents);
    this.CONSUME(Tokens.TextEnd);
  });

  private readonly value = this.RULE('value', (): void => this.OR(this.values));

  private readonly object = this.RULE('object', (): void => {
    this.CONSUME(Tokens.OpenBrace);
    this.builder.open(true);
    this.MANY(this.member);
    this.CONSUME(Tokens.CloseBrace);
    this.builder.close();
  });

  private readonly array = this.RULE('array', (): void => {
    this.CONSUME(Tokens.OpenBracket);
    this.builder.open(false);
    this.MANY(this.element);
    this.CONSUME(Tokens.CloseBracket);
    this.builder.close();
  });

  constructor() {
    const explain = (): never => diagnose(this.scanner as Scanner);
    super(Object.values(Tokens), {
      maxLookahead: 1,
      errorMessageProvider: {
        buildMismatchTokenMessage: explain,
        buildNoViableAltMessage: explain,
        buildEarlyExitMessage: explain,
        buildNotAllInputParsedMessage: explain,
      },
    });
    // In the built package, this call only loads the analysis that the build has stored.
    this.performSelfAnalysis();
  }

  /** Reads a whole document, or the one value that starts at the scanner's current token. */
  read(rule: 'document' | 'value', scanner: Scanner, builder: Builder): void {
    this.reset();
    this.scanner = scanner;
    this.builder = builder;
    this.lookahead = rule === 'value' ? scanner : undefined;
    this.consumed = 0;
    try {
      this[rule]();
    } finally {
      this.scanner = this.lookahead = undefined;
      this.builder = IDLE_BUILDER;
    }
  }

  private simple(token: TokenType): void {
    this.CONSUME(token);
    this.builder.simple();
  }

  // The rest replaces Chevrotain's token array. A token is scanned only when it is looked at, so
  // the scanner still describes a token just after it was consumed.

  protected override LA_FAST(): IToken {
    return (this.lookahead ?? this.scan()) as unknown as IToken;
  }

  private scan(): Scanner {
    const scanner = this.scanner as Scanner;
    scanner.advance();
    return (this.lookahead = scanner);
  }

  protected override LA(): IToken {
    return this.LA_FAST();
  }

  protected consumeToken(): void {
    this.lookahead = undefined;
    this.consumed++;
  }

  protected exportLexerState(): number {
    return this.consumed;
  }

  protected onBeforeParse(): void {}

  protected onAfterParse(): void {}
}

let shared: Grammar | undefined;

/** The one parser. No user code runs while it reads, so it is never entered twice. */
export function grammar(): Grammar {
  return (shared ??= new Grammar());
}
