import { formatPath, type Key } from './key.js';
import { printable } from './printable.js';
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
  path?: readonly Key[];
  /** The source line with a caret. It may hold secrets, so it is never enumerable. */
  frame?: string;
  /** What a coder, getter, setter, filter or constructor threw. */
  cause?: unknown;
}

/** One problem. */
export interface Issue extends Readonly<IssueDetails> {
  readonly code: ErrorCode;
  /** The place and the reason: `prod.jsonex:4:9: db.port: expected a number, got "54x2"`. */
  readonly message: string;
  /** The message without the place. */
  readonly reason: string;
}

/** The details that point at an offset of a source. */
export function detailsAt(source: Source | undefined, offset: number): IssueDetails {
  if (!source) return {};
  const { file, env } = source.origin;
  if (env !== undefined) return { env };
  return { file, ...source.position(offset), frame: source.frame(offset) };
}

/** Copies the known details, keeping those that may hold secrets out of enumeration. */
export function copyDetails(from: IssueDetails, to: IssueDetails): void {
  for (const name of ['file', 'line', 'column', 'env', 'path', 'frame', 'cause'] as const) {
    if (from[name] === undefined) continue;
    const enumerable = name !== 'frame' && name !== 'cause';
    const property = { value: from[name], enumerable, writable: true, configurable: true };
    Object.defineProperty(to, name, property);
  }
}

/** Describes a problem. Unlike an error it has no stack, so a document may have very many. */
export function createIssue(code: ErrorCode, reason: string, details: IssueDetails = {}): Issue {
  const { file, line, column, env, path } = details;
  const place = [env ?? file, line, column].filter((part) => part !== undefined).join(':');
  const parts = [place, path && abridge(formatPath(path)), reason];
  const issue = { code, message: printable(parts.filter(Boolean).join(': ')), reason };
  copyDetails(details, issue as Issue);
  return issue;
}

function abridge(path: string): string {
  return path.length > 200 ? `${path.slice(0, 95)}…${path.slice(-95)}` : path;
}
