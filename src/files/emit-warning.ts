import type { Issue } from '../errors/issue.js';

/** Emits an issue as a Node process warning. */
export function emitWarning({ message, code }: Pick<Issue, 'message' | 'code'>): void {
  process.emitWarning(message, { type: 'JsonexWarning', code });
}
