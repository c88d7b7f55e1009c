import type { Issue } from '../tree/issue.js';

/** Tells of a problem in Node's own way. */
export function emitWarning({ message, code }: Pick<Issue, 'message' | 'code'>): void {
  process.emitWarning(message, { type: 'JsonexWarning', code });
}
