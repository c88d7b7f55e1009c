import { JsonexError } from '../errors/error.js';
import { changeIssue } from '../errors/issue.js';
import type { Key } from '../util/key.js';

/** Encodes or decodes one item, and adds the item's path in front of each issue's path. */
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
