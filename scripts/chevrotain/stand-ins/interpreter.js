// Only error recovery uses these walkers.
export const NextTerminalAfterAtLeastOneWalker = undefined;
export const NextTerminalAfterAtLeastOneSepWalker = undefined;
export const NextTerminalAfterManyWalker = undefined;
export const NextTerminalAfterManySepWalker = undefined;
