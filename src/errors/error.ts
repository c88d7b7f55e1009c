import { isError } from '../util/builtin-kinds.js';
import {
  copyDetails,
  createIssue,
  lastListed,
  type ErrorCode,
  type Issue,
  type IssueDetails,
} from './issue.js';
import type { Key } from '../util/key.js';

const ISSUES_IN_MESSAGE = 100;

/**
 * Everything that jsonex throws, except that a cancelled load rejects with its signal's reason. With
 * several problems, the fields describe the first.
 */
export class JsonexError extends Error {
  /** The kind of problem. Codes are stable; the wording of messages is not. */
  declare readonly code: ErrorCode;
  declare readonly file?: string;
  /** Counts from 1. */
  declare readonly line?: number;
  /** Counts from 1, in UTF-16 units. */
  declare readonly column?: number;
  /** The environment variable that gave the value. */
  declare readonly env?: string;
  /** The command-line flag that gave the value. */
  declare readonly flag?: string;
  /** The keys from the root to the value. */
  declare readonly path?: readonly Key[];
  /** The rule that the value breaks, such as `minLength`, and that rule's setting. */
  declare readonly rule?: string;
  declare readonly limit?: number | string | boolean;
  /** The source line with a caret. It may hold secrets, so it is not enumerable. */
  declare readonly frame?: string;
  /** Every problem found; at least one. */
  declare readonly issues: readonly Issue[];

  constructor(code: ErrorCode, reason: string, details?: IssueDetails);
  constructor(issues: readonly Issue[]);
  constructor(first: ErrorCode | readonly Issue[], reason = '', details?: IssueDetails) {
    const issues = typeof first === 'string' ? [createIssue(first, reason, details)] : first;
    super(summarize(issues));
    this.code = issues[0].code;
    copyDetails(issues[0], this);
    Object.defineProperty(this, 'issues', { value: issues });
  }

  override get name(): string {
    return 'JsonexError';
  }
}

function summarize(issues: readonly Issue[]): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map((issue) => issue.message);
  const rest = issues.length - lines.length;
  if (rest > 0) lines.push(`… and ${rest} more, listed in error.issues`);
  if (lastListed.has(issues[issues.length - 1])) {
    lines.push(`… and others that are not listed (maxIssues is ${issues.length})`);
  }
  return lines.join('\n');
}

/** The text of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  if (isError(thrown)) return thrown.message;
  return typeof thrown === 'string' ? thrown : 'a value that is not an Error';
}

/**
 * Runs work, and returns undefined if that throws a JsonexError. With `code`, only an error of that
 * code is caught.
 */
export function unlessRefused<T>(work: () => T, code?: ErrorCode): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof JsonexError && (!code || error.code === code)) return undefined;
    throw error;
  }
}
