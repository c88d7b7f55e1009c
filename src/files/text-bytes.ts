import { decodeBytes } from '../syntax/bytes.js';
import { JsonexError } from '../errors/error.js';
import { detailsAt } from '../errors/issue.js';
import { Source } from '../errors/source.js';

/**
 * Encodes text in the encoding that it was read from. A character that the encoding lacks is an
 * error.
 */
export function textToBytes(text: string, encoding: string, file: string): Uint8Array {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const table = singleBytesOf(encoding);
  return Uint8Array.from({ length: text.length }, (_, offset) => {
    const byte = table.get(text[offset]);
    if (byte !== undefined) return byte;
    const reason = `this character cannot be written as one byte of ${encoding}; convert the file to UTF-8`;
    throw new JsonexError('ENCODING', reason, detailsAt(new Source(text, { file }), offset));
  });
}

// Node decodes legacy code pages but cannot encode them, so the decoder is asked about each byte.
function singleBytesOf(encoding: string): Map<string, number> {
  const table = new Map<string, number>();
  for (let byte = 0; byte < 256; byte++) {
    try {
      table.set(decodeBytes(Uint8Array.of(byte), encoding), byte);
    } catch {
      // This byte is only a part of a character.
    }
  }
  return table;
}
