import type { Key } from '../../util/key.js';
import { toKeys, type Branch } from '../../tree/path.js';
import { isObject } from '../../util/plain.js';

/** One `${…}` of a text. */
export interface Placeholder {
  /** As it is written. */
  text: string;
  /** A config path, a variable's name or a file's path. */
  name: string;
  /** What `env:` or `file:` restricts it to. */
  kind: 'env' | 'file' | undefined;
  /** What follows `:-`; it may hold placeholders of its own. */
  fallback: string | undefined;
}

/** Splits a text into plain pieces and placeholders. Undefined if a `${` is never closed. */
export function splitTemplate(text: string): (string | Placeholder)[] | undefined {
  const parts: (string | Placeholder)[] = [];
  let offset = 0;
  for (let start = text.indexOf('${'); start >= 0; start = text.indexOf('${', offset)) {
    if (start > offset && text[start - 1] === '$') {
      parts.push(`${text.slice(offset, start)}{`);
      offset = start + 2;
      continue;
    }
    if (start > offset) parts.push(text.slice(offset, start));
    offset = closerOf(text, start + 1) + 1;
    if (offset === 0) return undefined;
    parts.push(toPlaceholder(text.slice(start, offset)));
  }
  if (offset < text.length) parts.push(text.slice(offset));
  return parts;
}

/** A text as it must be written so that `splitTemplate` finds no placeholder in it. */
export function escapeTemplate(text: string): string {
  return text.replaceAll('${', () => '$${');
}

/** The placeholder, if a value is exactly one placeholder. */
export function wholePlaceholder(value: unknown): Placeholder | undefined {
  const [only, second] = (typeof value === 'string' && splitTemplate(value)) || [];
  return isObject(only) && second === undefined ? only : undefined;
}

/** The keys that a placeholder's name means in a config. A key with dots comes before a path. */
export function keysOfName(name: string, root: Branch): Key[] {
  return root.getChild(name) ? [name] : toKeys(name, root);
}

function closerOf(text: string, brace: number): number {
  for (let offset = brace, depth = 0; offset < text.length; offset++) {
    if (text[offset] === '{') depth++;
    else if (text[offset] === '}' && --depth === 0) return offset;
  }
  return -1;
}

function toPlaceholder(text: string): Placeholder {
  // A file's path may hold placeholders, with defaults of their own.
  let split = 2;
  while (split < text.length - 1 && !text.startsWith(':-', split)) {
    split = text.startsWith('${', split) ? closerOf(text, split + 1) + 1 : split + 1;
  }
  const subject = text.slice(2, split).trim();
  const kind = (['env', 'file'] as const).find((each) => subject.startsWith(`${each}:`));
  const fallback = split < text.length - 1 ? text.slice(split + 2, -1) : undefined;
  return { text, name: kind ? subject.slice(kind.length + 1) : subject, kind, fallback };
}
