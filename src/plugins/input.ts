import { existsSync, readFileSync } from 'node:fs';
import type { ParseOptions } from '../index.js';

/**
 * What to parse, given the text that a tool has read from a file. Tools read UTF-8 and replace any other
 * bytes, so such a file is read again.
 */
export function inputOf(text: string, file: string, { encoding }: ParseOptions): string | Buffer {
  const isMisread = encoding !== undefined || /[\0\ufffd]/.test(text);
  return isMisread && existsSync(file) ? readFileSync(file) : text;
}
