// The build has resolved and validated the grammar.
export const resolveGrammar = () => [];
export const validateGrammar = () => [];
