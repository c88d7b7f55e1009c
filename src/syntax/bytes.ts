import { isArrayBuffer } from '../util/builtin-kinds.js';
import { JsonexError } from '../errors/error.js';
import { detailsAt, type IssueDetails } from '../errors/issue.js';
import { limitError } from '../errors/limits.js';
import { quoted } from '../util/printable.js';
import { Source } from '../errors/source.js';
import type { ParseSettings } from './parse-options.js';

/** A document as text or as bytes. */
export type TextInput = string | Uint8Array | ArrayBuffer;

/** How many bytes `detectEncoding` looks at. */
export const SNIFF_LENGTH = 64;

/** The encoding that bytes are in: what a BOM says, else the named one, else UTF-16 or UTF-8. */
export function detectEncoding(
  bytes: Uint8Array,
  { encoding, file }: Pick<ParseSettings, 'encoding' | 'file'>,
): string {
  const [a, b, c, d] = bytes;
  const isUtf32 = (c === 0 && d === 0 && (b === 0 || b === 0xfe)) || (a === 0 && b === 0);
  if (isUtf32) {
    const reason = 'this is UTF-32 or not text at all; save it as UTF-8';
    throw new JsonexError('ENCODING', reason, { file, line: 1, column: 1 });
  }
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (encoding !== undefined) return canonicalName(encoding);
  // ASCII in UTF-16 has a zero in every other byte; UTF-8 text has none.
  const zeros = [0, 0];
  const length = Math.min(bytes.length, SNIFF_LENGTH);
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (a !== 0 && b !== 0 && Math.max(...zeros) < 2) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function canonicalName(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw new JsonexError('USAGE', `unknown encoding ${quoted(encoding)}`);
  }
}

/** The error for bytes that are not text in their encoding. */
export function encodingError(encoding: string, details: IssueDetails): JsonexError {
  const reason =
    `the bytes here are not valid ${encoding.toUpperCase()}; save the file as UTF-8, ` +
    'or name its code page with the encoding option, such as "windows-1252"';
  return new JsonexError('ENCODING', reason, details);
}

/** Decodes bytes, keeping a BOM so that edits can keep it too. */
export function decodeBytes(bytes: Uint8Array, encoding: string, file?: string): string {
  const decode = (fatal: boolean): string => {
    const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
    if (encoding === 'utf-8') return decoder.decode(bytes);
    // Outside stream mode, some Node releases read windows-1252 as Latin-1 and lose the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  };
  try {
    return decode(true);
  } catch {
    const lossy = decode(false);
    throw encodingError(encoding, detailsAt(new Source(lossy, { file }), lossy.indexOf('\ufffd')));
  }
}

/** Views any kind of binary data as bytes; undefined for anything else. */
export function asBytes(input: unknown): Uint8Array | undefined {
  if (isArrayBuffer(input)) return new Uint8Array(input);
  if (!ArrayBuffer.isView(input)) return undefined;
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

/** Throws if an input is over the size limit. */
export function checkInputLength(length: number, { maxInputLength, file }: ParseSettings): void {
  if (length <= maxInputLength) return;
  throw limitError('maxInputLength', maxInputLength, 'the input is too long', { file });
}

/** Turns a caller's input into text. */
export function toText(input: TextInput, settings: ParseSettings): string {
  const data = typeof input === 'string' ? input : asBytes(input);
  if (data === undefined) {
    const got = input === null ? 'null' : typeof input;
    throw new JsonexError('USAGE', `the input must be a string or bytes, got ${got}`);
  }
  checkInputLength(data.length, settings);
  if (typeof data === 'string') return data;
  return decodeBytes(data, detectEncoding(data, settings), settings.file);
}
