import { formatPath, type Key } from '../util/key.js';
import { printable } from '../util/printable.js';
import type { Source } from './source.js';

/** What kind of problem it is. Codes are stable; the wording of messages is not. */
export type ErrorCode =
  | 'SYNTAX'
  | 'ENCODING'
  | 'LIMIT'
  | 'TYPE'
  | 'REQUIRED'
  | 'UNKNOWN_PROPERTY'
  | 'REFERENCE'
  | 'PATH'
  | 'CALLBACK'
  | 'PLACEHOLDER'
  | 'VALIDATION'
  | 'FILE'
  | 'SNAPSHOT'
  | 'DEPRECATED'
  | 'MOVED'
  | 'USAGE';

/** Where a problem is, as far as that is known, and what caused it. */
export interface IssueDetails {
  file?: string;
  /** Counts from 1. */
  line?: number;
  /** Counts from 1, in UTF-16 units. */
  column?: number;
  /** The environment variable that gave the value. */
  env?: string;
  /** The command-line flag that gave the value. */
  flag?: string;
  /** The keys from the root to the value. */
  path?: readonly Key[];
  /** The rule that the value breaks, such as `minLength`, or `check` for a function of yours. */
  rule?: string;
  /** That rule's setting, such as 8. For `pattern`, it is the pattern's source. */
  limit?: number | string | boolean;
  /** The source line with a caret. It may hold secrets, so it is never enumerable. */
  frame?: string;
  /** What a coder, getter, setter, filter or constructor threw. */
  cause?: unknown;
  /** @internal Builds `frame` on demand, since few callers read it. */
  showFrame?: () => string | undefined;
}

/** One problem. */
export interface Issue extends Readonly<IssueDetails> {
  /** The kind of problem. Codes are stable; the wording of messages is not. */
  readonly code: ErrorCode;
  /** The place and the reason: `prod.jsonex:4:9: db.port: expected a number, got "54x2"`. */
  readonly message: string;
  /** The message without the place. */
  readonly reason: string;
}

/** The details that point at an offset of a source. */
export function detailsAt(source: Source | undefined, offset: number): IssueDetails {
  if (!source) return {};
  const { file, env, flag, isForeign } = source.origin;
  if ((env ?? flag) !== undefined || isForeign) return { file, env, flag };
  return { file, ...source.position(offset), showFrame: () => source.frame(offset) };
}

const DETAILS = [
  'file',
  'line',
  'column',
  'env',
  'flag',
  'path',
  'rule',
  'limit',
  'frame',
  'cause',
] as const;

/** Copies the known details, keeping those that may hold secrets out of enumeration. */
export function copyDetails(from: IssueDetails, to: IssueDetails): void {
  for (const name of DETAILS) {
    if (from[name] !== undefined) setDetail(to, name, from[name]);
  }
  const { showFrame } = from;
  if (!showFrame) return;
  const set = (frame: unknown): unknown => setDetail(to, 'frame', frame);
  Object.defineProperty(to, 'frame', { get: () => set(showFrame()), set, configurable: true });
}

function setDetail(to: IssueDetails, name: string, value: unknown): unknown {
  const enumerable = name !== 'frame' && name !== 'cause';
  Object.defineProperty(to, name, { value, enumerable, writable: true, configurable: true });
  return value;
}

/** Describes a problem. Unlike an error it has no stack, so a document may have very many. */
export function createIssue(code: ErrorCode, reason: string, details: IssueDetails = {}): Issue {
  const { file, line, column, env, flag, path } = details;
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  const parts = [place, env, flag, path && abridge(formatPath(path.map(abridge))), reason];
  const issue = { code, message: printable(parts.filter(Boolean).join(': ')), reason };
  copyDetails(details, issue as Issue);
  return issue;
}

function abridge(key: Key): string {
  const text = String(key);
  return text.length > 200 ? `${text.slice(0, 95)}…${text.slice(-95)}` : text;
}

/** An issue with some of its details, or its reason, changed. */
export function changeIssue(
  issue: Issue,
  changes: IssueDetails,
  reason: string = issue.reason,
): Issue {
  const changed = createIssue(issue.code, reason, {
    ...issue,
    cause: issue.cause,
    showFrame: () => issue.frame,
    ...changes,
  });
  if (lastListed.has(issue)) lastListed.add(changed);
  return changed;
}

/** The last issue of each list that `maxIssues` has cut short. */
export const lastListed = new WeakSet<Issue>();

/** Cuts a list of issues to `maxIssues`. The error's message then says that there were more. */
export function limitIssues(issues: readonly Issue[], maxIssues: number): readonly Issue[] {
  const count = Math.max(1, maxIssues);
  if (issues.length > count) lastListed.add(issues[count - 1]);
  return issues.slice(0, count);
}
