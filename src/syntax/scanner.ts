import type { TokenType } from 'chevrotain';
import { JsonexError } from '../errors/error.js';
import { detailsAt } from '../errors/issue.js';
import { limitError } from '../errors/limits.js';
import type { SimpleValue } from '../tree/node.js';
import { checkBareString, findBareEnd } from './bare-value.js';
import { Char, isCloser, isQuote } from './chars.js';
import { Cursor } from './cursor.js';
import { checkKeyStart, followsKey, isAtKey, readKey } from './key.js';
import { readLiteral } from './literal.js';
import {
  checkConflictMarker,
  checkTopLine,
  failControl,
  OTHER_SYNTAX,
} from './mistakes/refusals.js';
import { readQuoted } from './quoted.js';
import { Tokens } from './tokens.js';

/** What may come next. The same characters are a key in one place and a value in another. */
export const enum Expecting {
  Entry,
  Value,
  ValueWithoutColon,
  EntryEnd,
}

/** Replaces the offset of an open bracket that was in an earlier, discarded piece of a stream. */
export const enum EarlierOpener {
  Bracket = -1,
  Brace = -2,
}

/**
 * Reads one token at a time. The scanner itself serves as the current token, so no token objects
 * are allocated.
 */
export class Scanner extends Cursor {
  /** The current token's type, under the name that Chevrotain reads. */
  tokenTypeIdx = 0;
  /** Where the current token starts; it ends at `offset`. */
  start = 0;
  value: SimpleValue = undefined;
  key = '';
  /** Where the latest key starts. */
  keyStart = -1;
  /** The offset just past the latest colon. */
  colonEnd = -1;
  expecting = Expecting.Entry;
  /** Whether entries have keys here. */
  inMap = false;
  /** Whether the text is an object without top braces. */
  rootIsMap = false;
  /** Whether a comma stands between top values, which makes even one value an array. */
  hasRootComma = false;
  /**
   * Whether the top values are known to be a list, so that they need not be checked for YAML, TOML
   * and other syntaxes.
   */
  isList = this.settings.rootType === 'array';
  /** The offsets of the brackets that are open, or an `EarlierOpener`. */
  readonly openers: number[] = [];
  // Under `lenient`, a value without a key gets its position as its key.
  private readonly entryCounts = [0];

  /** Decides whether the text is an object without top braces. */
  detectRoot(): void {
    const first = this.skipSpace();
    const { offset, settings } = this;
    try {
      this.rootIsMap = settings.rootType !== 'array' && isAtKey(this);
    } catch (error) {
      // Text that fails as a key, such as `src/*.ts`, is scanned again as a value, which may fail too.
      if (!(error instanceof JsonexError)) throw error;
      this.offset = offset;
      this.failedAt = -1;
    }
    this.inMap = this.rootIsMap ||= settings.rootType === 'map' && first !== Char.OpenBrace;
  }

  /** Moves on to the next token. */
  advance(): void {
    this.tokenTypeIdx = this.scan().tokenTypeIdx as number;
  }

  /** @internal Whether the current token has a type. */
  is(token: TokenType): boolean {
    return this.tokenTypeIdx === token.tokenTypeIdx;
  }

  private scan(): TokenType {
    const char = this.skipSpace();
    this.start = this.offset;
    switch (this.expecting) {
      case Expecting.Entry:
        return this.scanEntry(char);
      case Expecting.ValueWithoutColon:
      case Expecting.Value:
        return this.scanValue(char);
      case Expecting.EntryEnd:
        return this.scanEntryEnd(char);
    }
  }

  private scanEntry(char: number): TokenType {
    if (isCloser(char)) return this.close(char);
    if (char === Char.End) return Tokens.TextEnd;
    const mayMarkConflict = char === Char.Bar || (char >= Char.Less && char <= Char.Greater);
    if (mayMarkConflict && !this.lenient) checkConflictMarker(this);
    if (!this.inMap) return this.scanValue(char);
    checkKeyStart(this, char);
    this.keyStart = this.offset;
    if (this.lenient) {
      const position = this.entryCounts[this.openers.length]++;
      if (!isAtKey(this)) return this.foundKey(String(position));
    } else if (
      char === Char.Minus &&
      this.openers.length === 0 &&
      /[ {]/.test(this.text.charAt(this.offset + 1))
    ) {
      this.fail(OTHER_SYNTAX.dashes);
    }
    const key = readKey(this);
    if (key === undefined || !followsKey(this)) return Tokens.Misplaced;
    if (this.controlInKey >= this.keyStart && !this.lenient) failControl(this, this.controlInKey);
    return this.foundKey(key);
  }

  private foundKey(key: string): TokenType {
    this.key = key;
    const hasColon = this.text.charCodeAt(this.offset) === Char.Colon;
    if (hasColon) this.colonEnd = ++this.offset;
    this.expecting = hasColon ? Expecting.Value : Expecting.ValueWithoutColon;
    return Tokens.Key;
  }

  private scanValue(char: number): TokenType {
    const isOnLaterLine = this.crossedLine && this.expecting === Expecting.Value;
    const isMissing = char === Char.Comma || char === Char.End || isCloser(char);
    if (this.lenient && (isMissing || (isOnLaterLine && isAtKey(this)))) return this.foundNothing();
    if (isMissing) return Tokens.Misplaced;
    if (char === Char.OpenBrace || char === Char.OpenBracket) return this.open(char);
    if (isQuote(char)) {
      const text = readQuoted(this);
      return this.found(Tokens.QuotedString, this.lenient ? this.joinAdjacent(text) : text);
    }
    const { start } = this;
    const end = findBareEnd(this);
    const literal = readLiteral(this, start, end);
    if (literal === undefined) {
      if (isOnLaterLine && !this.lenient) return Tokens.Misplaced;
      checkBareString(this, start, end, this.inMap);
      if (this.openers.length === 0 && !this.inMap && !this.isList && !this.lenient) {
        checkTopLine(this, start, end);
      }
    }
    this.offset = end;
    if (literal !== undefined) return this.found(Tokens.Literal, literal);
    return this.found(Tokens.BareString, this.text.slice(start, end));
  }

  private found(token: TokenType, value: SimpleValue): TokenType {
    this.value = value;
    this.expecting = Expecting.EntryEnd;
    return token;
  }

  private foundNothing(): TokenType {
    if (this.expecting === Expecting.Value) this.start = this.offset = this.colonEnd;
    return this.found(Tokens.BareString, '');
  }

  private joinAdjacent(text: string): string {
    let end = this.offset;
    while (isQuote(this.skipSpace()) && !isAtKey(this)) {
      text += readQuoted(this);
      end = this.offset;
    }
    this.offset = end;
    return text;
  }

  private scanEntryEnd(char: number): TokenType {
    const atRoot = this.openers.length === 0;
    const mustBeAlone = atRoot && !this.rootIsMap && this.settings.rootType === 'map';
    if (mustBeAlone && char !== Char.End) return Tokens.Misplaced;
    if (char === Char.Comma) {
      this.offset++;
      this.hasRootComma ||= atRoot;
    } else if (!this.crossedLine && !isCloser(char) && char !== Char.End && !this.lenient) {
      return Tokens.Misplaced;
    }
    this.expecting = Expecting.Entry;
    return Tokens.EntryEnd;
  }

  private open(char: number): TokenType {
    const { maxDepth } = this.settings;
    const depth = this.openers.push(this.offset);
    if (depth + Number(this.rootIsMap) > maxDepth) {
      const details = detailsAt(this.source, this.offset);
      throw limitError('maxDepth', maxDepth, 'nested too deeply', details);
    }
    this.entryCounts[depth] = 0;
    this.offset++;
    this.expecting = Expecting.Entry;
    this.inMap = char === Char.OpenBrace;
    if (depth === 1 && this.inMap) this.isList = true;
    return this.inMap ? Tokens.OpenBrace : Tokens.OpenBracket;
  }

  private close(char: number): TokenType {
    const { openers } = this;
    const closesMap = char === Char.CloseBrace;
    if (openers.length === 0 || closesMap !== this.inMap) return Tokens.Misplaced;
    openers.pop();
    this.offset++;
    this.expecting = Expecting.EntryEnd;
    const outer = openers.length === 0 ? undefined : openers[openers.length - 1];
    if (outer === undefined) this.inMap = this.rootIsMap;
    else if (outer < 0) this.inMap = outer === EarlierOpener.Brace;
    else this.inMap = this.text.charCodeAt(outer) === Char.OpenBrace;
    return closesMap ? Tokens.CloseBrace : Tokens.CloseBracket;
  }
}
