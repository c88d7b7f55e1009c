import { isCommentStart } from '../chars.js';

/** One replacement in a text. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** A splice that only adds. */
export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** Applies splices that do not overlap. Those at one offset keep their order. */
export function applySplices(original: string, splices: readonly Splice[]): string {
  const pieces: string[] = [];
  let offset = 0;
  const add = (text: string): void => {
    // Without a space, a comment would become part of a bare value that it now touches.
    const touches = isCommentStart(text, 0) && /[^\s,]/.test(pieces.at(-1)?.slice(-1) ?? '');
    if (text !== '') pieces.push(touches ? ` ${text}` : text);
  };
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start)) {
    add(original.slice(offset, start));
    add(text);
    offset = end;
  }
  add(original.slice(offset));
  return pieces.join('');
}
