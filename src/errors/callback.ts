import { JsonexError, messageOf } from './error.js';
import type { IssueDetails } from './issue.js';
import { isStackOverflow } from './limits.js';

/**
 * Rethrows a limit error or a stack overflow. These end the whole call, even if they pass through a
 * user's code.
 */
function rethrowIfFatal(thrown: unknown): void {
  const isLimit = thrown instanceof JsonexError && thrown.code === 'LIMIT';
  if (isLimit || isStackOverflow(thrown)) throw thrown;
}

/**
 * Wraps what a user's code threw in a CALLBACK error. For a secret value the cause is dropped,
 * since its message may quote the secret.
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
 * Runs work that may trigger user code through a proxy or an iterator, and wraps whatever that
 * throws in a JsonexError.
 */
export function withOwnErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof JsonexError ? thrown : callbackError('an object', thrown, {});
  }
}
