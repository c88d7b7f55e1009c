import { createToken, type TokenType } from 'chevrotain';

// No token has a pattern: what a character means depends on its place, so the scanner decides.
function token(name: string, label: string = name): TokenType {
  return createToken({ name, label });
}

/** The terminals of the grammar. */
export const Tokens = {
  OpenBrace: token('OpenBrace', '{'),
  CloseBrace: token('CloseBrace', '}'),
  OpenBracket: token('OpenBracket', '['),
  CloseBracket: token('CloseBracket', ']'),
  /** A key with its colon. As one token, it saves a step for every entry. */
  Key: token('Key'),
  QuotedString: token('QuotedString'),
  Literal: token('Literal'),
  BareString: token('BareString'),
  EntryEnd: token('EntryEnd'),
  TextEnd: token('TextEnd'),
  /** Something that cannot stand where it does. No rule accepts it. */
  Misplaced: token('Misplaced'),
};
