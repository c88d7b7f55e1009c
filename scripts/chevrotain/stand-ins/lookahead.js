// At run time, these only list the expected tokens for Chevrotain's own messages.
export const PROD_TYPE = {};
export const getLookaheadPathsForOptionalProd = () => [];
export const getLookaheadPathsForOr = () => [];
export const getLookaheadPaths = () => [];
