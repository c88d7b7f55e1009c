// Only error recovery needs the follow sets.
export const computeAllProdsFollows = () => ({});
