import { asBytes, detectEncoding, SNIFF_LENGTH } from '../syntax/bytes.js';
import { Char } from '../syntax/chars.js';
import type { ParseSettings } from '../syntax/parse-options.js';
import { JsonexError, messageOf } from '../errors/error.js';
import type { OpenSource } from './source.js';

/**
 * The next piece of a stream's text. If `badEncoding` is set, the bytes after this text are invalid
 * in that encoding.
 */
export interface Piece {
  text: string;
  badEncoding?: string;
}

/** The text of a source, in pieces. A character may be split between chunks. */
export async function* readPieces(
  chunks: OpenSource['chunks'],
  settings: ParseSettings,
): AsyncGenerator<Piece, void> {
  const decoder = new ChunkDecoder(settings);
  try {
    for await (const chunk of chunks) {
      const bytes = asBytes(chunk);
      if (bytes) yield decoder.decode(bytes, false);
      else if (typeof chunk === 'string') yield { text: chunk };
      else throw new JsonexError('USAGE', 'a stream must give strings or bytes');
    }
  } catch (cause) {
    if (cause instanceof JsonexError) throw cause;
    throw new JsonexError('FILE', `the stream failed: ${messageOf(cause)}`, {
      file: settings.file,
      cause,
    });
  }
  yield decoder.decode(new Uint8Array(), true);
}

class ChunkDecoder {
  private head: Uint8Array = new Uint8Array();
  // Two decoders: a lossy one gives the text, and a strict one only validates, since it cannot say
  // where it failed.
  private decoders: InstanceType<typeof TextDecoder>[] | undefined = undefined;

  constructor(private readonly settings: ParseSettings) {}

  decode(chunk: Uint8Array, isLast: boolean): Piece {
    let bytes = chunk;
    if (!this.decoders) {
      bytes = this.head = Buffer.concat([this.head, chunk]);
      if (!isLast && !showsEncoding(bytes, this.settings)) return { text: '' };
      const encoding = detectEncoding(bytes, this.settings);
      this.decoders = [false, true].map((fatal) => new TextDecoder(encoding, { fatal }));
      this.head = new Uint8Array();
    }
    const [lossy, strict] = this.decoders;
    const text = lossy.decode(bytes, { stream: true }) + (isLast ? lossy.decode() : '');
    try {
      strict.decode(bytes, { stream: true });
      if (isLast) strict.decode();
      return { text };
    } catch {
      return { text: text.slice(0, text.indexOf('\ufffd')), badEncoding: strict.encoding };
    }
  }
}

// Whether the first bytes show the encoding. A short first record must not wait for more bytes,
// since the sender may be waiting for an answer.
function showsEncoding(head: Uint8Array, { encoding }: ParseSettings): boolean {
  const { length } = head;
  const zeros = head.subarray(0, SNIFF_LENGTH).filter((byte) => byte === 0).length;
  const hasBom = head[0] >= 0xfe || (head[0] === 0xef && head[1] === 0xbb);
  if (length >= SNIFF_LENGTH || (length >= 4 && (hasBom || zeros > 1 || encoding))) return true;
  const startsAsJson = /[\d\s{["'/#-]/.test(String.fromCharCode(head[0]));
  return length > 1 && zeros === 0 && !hasBom && (startsAsJson || head.at(-1) === Char.LineFeed);
}
