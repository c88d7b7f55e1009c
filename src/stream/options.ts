import { JsonexError } from '../tree/error.js';
import { changeIssue } from '../tree/issue.js';
import { checkSettings, is, rule } from '../tree/rules.js';

/** The shape of a stream. */
export interface StreamOptions {
  /**
   * The items are documents, one after another, as in JSON Lines, and not one array. Reading needs
   * this only if the first document may be an array itself.
   */
  documents?: boolean;
}

/** Accepts what `for await` does. */
export const ITERABLE_RULE = rule('a stream or an iterable', (value) =>
  [Symbol.asyncIterator, Symbol.iterator].some((symbol) => symbol in Object(value)),
);

/** Whether the options ask for a sequence of documents. */
export function isSequence(options: StreamOptions): boolean {
  return checkSettings(options, { documents: is.boolean }, 'stream option').documents ?? false;
}

/** Codes one item, and puts its index before the path of each problem. */
export function forItem<T>(index: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    const issues = error.issues.map((issue) =>
      changeIssue(issue, { path: [index, ...(issue.path ?? [])] }),
    );
    throw new JsonexError(issues);
  }
}
