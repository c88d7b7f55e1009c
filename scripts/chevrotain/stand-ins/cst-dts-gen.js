// Generates types for syntax trees, which our parser does not build.
export const generateCstDts = undefined;
