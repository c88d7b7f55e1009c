// Runs a contender's work, and checks the result.
import { isDeepStrictEqual } from 'node:util';

/** Does the work once. */
export function runWork({ work }) {
  const result = work();
  // A string may be a rope of pieces, which whoever uses it pays to join. That is part of the work.
  if (typeof result === 'string') Buffer.byteLength(result);
  return result;
}

/** Whether a contender's result has the data that the row expects of a JSON text. */
export async function isRight(row, shape, json, { toPlain = (each) => each }, result) {
  const actual = JSON.parse(JSON.stringify(await toPlain(result)));
  return isDeepStrictEqual(actual, (row.expected ?? JSON.parse)(json, shape));
}
