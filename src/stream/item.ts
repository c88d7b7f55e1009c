import { JsonexError } from '../tree/error.js';
import { changeIssue } from '../tree/issue.js';
import type { Key } from '../tree/key.js';

/** Codes one item, and puts its path before that of each problem. */
export function forItem<T>(path: readonly Key[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    const issues = error.issues.map((issue) =>
      changeIssue(issue, { path: [...path, ...(issue.path ?? [])] }),
    );
    throw new JsonexError(issues);
  }
}
