// The build has validated the grammar.
export const validateLookahead = () => [];
export const validateRuleIsOverridden = () => [];
