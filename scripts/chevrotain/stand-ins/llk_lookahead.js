// The build has computed the lookahead.
export const LLkLookaheadStrategy = undefined;
