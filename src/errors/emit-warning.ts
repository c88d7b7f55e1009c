import type { Issue } from './issue.js';

/** Emits an issue as a process warning, or where there is no process, on the console. */
export function emitWarning({ message, code }: Pick<Issue, 'message' | 'code'>): void {
  const { process: host } = globalThis as { process?: Partial<NodeJS.Process> };
  if (host?.emitWarning) host.emitWarning(message, { type: 'JsonexWarning', code });
  else console.warn(`JsonexWarning: ${message}`);
}
