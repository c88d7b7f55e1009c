/** One `${…}` of a text. */
export interface Placeholder {
  /** As it is written. */
  text: string;
  /** A config path or a variable's name. */
  name: string;
  /** Whether `env:` restricts it to the environment. */
  isEnvOnly: boolean;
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

function closerOf(text: string, brace: number): number {
  for (let offset = brace, depth = 0; offset < text.length; offset++) {
    if (text[offset] === '{') depth++;
    else if (text[offset] === '}' && --depth === 0) return offset;
  }
  return -1;
}

function toPlaceholder(text: string): Placeholder {
  const split = text.indexOf(':-');
  const subject = text.slice(2, split).trim();
  const isEnvOnly = subject.startsWith('env:');
  const fallback = split < 0 ? undefined : text.slice(split + 2, -1);
  return { text, name: isEnvOnly ? subject.slice(4) : subject, isEnvOnly, fallback };
}
