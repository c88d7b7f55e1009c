/** The character codes that the syntax gives a meaning. */
export const enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  DoubleQuote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  SingleQuote = 0x27,
  OpenParenthesis = 0x28,
  Star = 0x2a,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  UpperI = 0x49,
  UpperN = 0x4e,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  BackQuote = 0x60,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerT = 0x74,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
  Delete = 0x7f,
  ParagraphSeparator = 0x2029,
  /** What reading past the text gives. */
  End = -1,
}

/** The code at an offset, or `Char.End`. Reading out of range would deoptimise the caller. */
export function charAt(text: string, offset: number): number {
  return offset < text.length ? text.charCodeAt(offset) : Char.End;
}

/** Whether a character is space in JSON5, whose list is that of JavaScript's `\s`. */
export function isSpace(char: number): boolean {
  if (char <= Char.Space) return char === Char.Space || (char >= Char.Tab && char <= Char.Return);
  return char >= 0xa0 && /\s/.test(String.fromCharCode(char));
}

/** Whether a character ends a line. */
export function isLineEnd(char: number): boolean {
  return char === Char.LineFeed || char === Char.Return;
}

/** Whether a character opens a quoted string. */
export function isQuote(char: number): boolean {
  return char === Char.DoubleQuote || char === Char.SingleQuote || char === Char.BackQuote;
}

/** Whether a character is `}` or `]`. */
export function isCloser(char: number): boolean {
  return char === Char.CloseBrace || char === Char.CloseBracket;
}

/** Whether a character is one of the quotes that word processors put in. */
export function isTypographicQuote(char: number): boolean {
  return (char >= 0x2018 && char <= 0x201f) || char === 0xab || char === 0xbb;
}

/** A lookup table that holds 1 for each of the given ASCII characters. */
export function charTable(chars: string): Uint8Array {
  const table = new Uint8Array(128);
  for (const char of chars) table[char.charCodeAt(0)] = 1;
  return table;
}

/** The end of a range without its trailing space. */
export function trimEnd(text: string, start: number, end: number): number {
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return end;
}

/** Whether `//`, `/*` or `#` stands at an offset. */
export function isCommentStart(text: string, offset: number): boolean {
  const char = charAt(text, offset);
  if (char !== Char.Slash) return char === Char.Hash;
  const next = charAt(text, offset + 1);
  return next === Char.Slash || next === Char.Star;
}

/** The end of the comment that starts at an offset, or -1 if it is never closed. */
export function commentEnd(text: string, start: number): number {
  if (text.charCodeAt(start) === Char.Slash && text.charCodeAt(start + 1) === Char.Star) {
    const closer = text.indexOf('*/', start + 2);
    return closer < 0 ? -1 : closer + 2;
  }
  let end = start + 1;
  for (; end < text.length; end++) {
    const char = text.charCodeAt(end);
    // JSON5 also ends a comment at the two Unicode separators.
    if (char <= Char.Return ? isLineEnd(char) : (char | 1) === Char.ParagraphSeparator) break;
  }
  return end;
}
