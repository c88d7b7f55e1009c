import { JsonexError, messageOf } from '../tree/error.js';
import type { IssueDetails } from '../tree/issue.js';
import { isStackOverflow } from '../tree/limits.js';

/** Rethrows what ends a whole call, even when it passes through a user's code. */
function rethrowIfFatal(thrown: unknown): void {
  const isLimit = thrown instanceof JsonexError && thrown.code === 'LIMIT';
  if (isLimit || isStackOverflow(thrown)) throw thrown;
}

/**
 * The error for something that a user's code threw. Of a secret it keeps nothing, as it may quote
 * it.
 */
export function callbackError(
  who: string,
  cause: unknown,
  details: IssueDetails,
  isSecret = false,
): JsonexError {
  rethrowIfFatal(cause);
  if (isSecret) return new JsonexError('CALLBACK', `${who} threw on this secret value`, details);
  return new JsonexError('CALLBACK', `${who} threw: ${messageOf(cause)}`, { ...details, cause });
}

/**
 * Runs work in which user code can hide, in a proxy or an iterator, so that only our errors escape.
 */
export function withOwnErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof JsonexError ? thrown : callbackError('an object', thrown, {});
  }
}
