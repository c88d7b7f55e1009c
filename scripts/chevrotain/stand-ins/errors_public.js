// The grammar has its own messages, and errors in the grammar itself fail the build.
export const defaultParserErrorProvider = {};
export const defaultGrammarResolverErrorProvider = {};
export const defaultGrammarValidatorErrorProvider = {};
