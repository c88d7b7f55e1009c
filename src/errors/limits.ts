import { isError } from '../util/builtin-kinds.js';
import { JsonexError } from './error.js';
import type { IssueDetails } from './issue.js';

/** Every limit and its default. Each is a setting of the functions that it bounds. */
export const DEFAULT_LIMITS = {
  maxInputLength: 256 * 2 ** 20,
  maxDepth: 128,
  maxIntegerDigits: 4096,
  maxObjects: 1_000_000,
  maxValues: 5_000_000,
  maxIssues: 1000,
  maxExpansion: 4 * 2 ** 20,
  maxExtends: 256,
  maxItemLength: 16 * 2 ** 20,
};

/** The error for passing a limit. It names the setting. */
export function limitError(
  setting: keyof typeof DEFAULT_LIMITS,
  limit: number,
  what: string,
  details?: IssueDetails,
): JsonexError {
  return new JsonexError('LIMIT', `${what} (${setting} is ${limit})`, details);
}

/** The limits on how much of a caller's objects one call writes. */
export interface SizeLimits {
  /** The most objects and lists that one call writes. Default: 1,000,000. */
  maxObjects?: number;
  /** The most values of any kind that one call writes. Default: 5,000,000. */
  maxValues?: number;
}

/** Counts what one call writes, since a small graph of shared objects can unfold exponentially. */
export class Budget {
  /** The deepest nesting, for a caller that checks it. Unbounded unless the settings have it. */
  readonly maxDepth: number;
  private readonly maxObjects: number;
  private readonly maxValues: number;
  private objects = 0;
  private values = 0;

  constructor({ maxDepth, maxObjects, maxValues }: SizeLimits & { maxDepth?: number } = {}) {
    this.maxDepth = maxDepth ?? Infinity;
    this.maxObjects = maxObjects ?? DEFAULT_LIMITS.maxObjects;
    this.maxValues = maxValues ?? DEFAULT_LIMITS.maxValues;
  }

  /** Counts an object or a list. */
  countObject(place: Pick<IssueDetails, 'path'>): void {
    if (++this.objects > this.maxObjects) this.fail('maxObjects', place);
  }

  /** Counts a value of any kind. */
  countValue(place: Pick<IssueDetails, 'path'>): void {
    if (++this.values > this.maxValues) this.fail('maxValues', place);
  }

  private fail(setting: keyof SizeLimits, { path }: Pick<IssueDetails, 'path'>): never {
    const what = 'too much to write; with dedupWithRef, the coder writes shared objects only once';
    throw limitError(setting, this[setting], what, { path });
  }
}

/** Whether the engine ran out of stack. Firefox calls that an InternalError. */
export function isStackOverflow(error: unknown): boolean {
  if (!isError(error) || error instanceof JsonexError) return false;
  return /^Maximum call stack|^too much recursion|Stack overflow$/.test(error.message);
}

/**
 * Runs recursive work, and reports a stack overflow or a too long string as a LIMIT error.
 * Afterwards the engine holds no reference to the input.
 */
export function withinEngineLimits<T>(work: () => T, locate?: () => IssueDetails): T {
  try {
    return work();
  } catch (error) {
    if (isStackOverflow(error)) {
      const reason =
        'nested more deeply than the call stack allows, whatever maxDepth is; ' +
        'deep object graphs can be encoded with flatten: true';
      throw new JsonexError('LIMIT', reason, locate?.());
    }
    if (isError(error) && error.message === 'Invalid string length') {
      throw new JsonexError('LIMIT', 'the text is too long for one string; use jsonex/stream');
    }
    throw error;
  } finally {
    // The engine keeps the subject of the latest match alive, as RegExp.input.
    /^/.test('');
  }
}
