// Tells the tests in which a mutant that makes a condition `true` or `false` changes nothing, since the condition is
// so anyway. The dry run counts each expression's outcomes beside Stryker's hits, under ids such as "12 true".

const stryker = (globalThis.__stryker__ ??= {});

stryker.noteOutcome = (cover, ids, ...values) => {
  const value = values.at(-1);
  if (stryker.isSurveying) cover(...ids.map((id) => `${id} ${Boolean(value)}`));
  return value;
};

/** Instrumented code in which each `(stryCov(ids), expression)` also counts the expression's outcome. */
export const withOutcomes = (code) =>
  code.replace(
    /: \((stryCov_\w+)\(([^()]*)\), /g,
    ': __stryker__.noteOutcome($1, [$2], __stryker__.isSurveying && $1($2), ',
  );

/** Whether a test with these hits saw, each time, the outcome that a mutant forces. */
export const isSoAnyway = ({ id, replacement }, hits) => hits[`${id} ${replacement}`] === hits[id];
