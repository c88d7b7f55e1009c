// Our scanner replaces the lexer. `NA` marks a token that has no pattern.
export const Lexer = { NA: /NOT_APPLICABLE/ };
export const LexerDefinitionErrorType = {};
