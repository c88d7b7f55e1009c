import { asBytes, detectEncoding, SNIFF_LENGTH, type TextInput } from '../syntax/bytes.js';
import type { ParseSettings } from '../syntax/parse-options.js';
import { JsonexError, messageOf } from '../tree/error.js';

/** A Node or web stream, or any iterable of text or bytes. */
export type StreamSource = AsyncIterable<TextInput> | Iterable<TextInput> | TextInput;

/**
 * The next piece of a stream's text. With `badEncoding`, the bytes after it are not valid in that.
 */
export interface Piece {
  text: string;
  badEncoding?: string;
}

/** The text of a source, in pieces. A character may be split between chunks. */
export async function* readPieces(
  source: StreamSource,
  settings: ParseSettings,
): AsyncGenerator<Piece, void> {
  const decoder = new ChunkDecoder(settings);
  const isWhole = typeof source === 'string' || asBytes(source) !== undefined;
  try {
    for await (const chunk of (isWhole ? [source] : source) as AsyncIterable<unknown>) {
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
  // The strict one only validates: once it has thrown, it cannot say how far it got.
  private decoders: InstanceType<typeof TextDecoder>[] | undefined = undefined;

  constructor(private readonly settings: ParseSettings) {}

  decode(chunk: Uint8Array, isLast: boolean): Piece {
    let bytes = chunk;
    if (!this.decoders) {
      bytes = this.head = Buffer.concat([this.head, chunk]);
      // A short first line must not wait for more: the sender may be waiting for the answer.
      const isUtf8Line = bytes.length > 1 && bytes.at(-1) === 0x0a && !bytes.includes(0);
      if (bytes.length < SNIFF_LENGTH && !isLast && !isUtf8Line) return { text: '' };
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
