import type { Class } from '../../types/lineage.js';
import type { ICoder } from '../option/icoder.js';
import { textCoder } from './text-coder.js';

// String.fromCharCode takes its bytes as arguments, and the stack holds only so many.
const CHUNK = 8192;

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += CHUNK) {
    binary += String.fromCharCode(...bytes.subarray(i, i + CHUNK));
  }
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    const binary = atob(text);
    // `Uint8Array.from` would first list every character, at eight bytes each.
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return bytes;
  } catch {
    return undefined;
  }
}

/** Writes an ArrayBuffer as base64. */
export const arrayBufferCoder = textCoder(
  ArrayBuffer,
  'base64 text',
  (buffer: ArrayBuffer) => toBase64(new Uint8Array(buffer)),
  (text) => fromBase64(text)?.buffer,
);

type BufferClass = Class<Uint8Array> & { from(bytes: ArrayBuffer): Uint8Array };
const NodeBuffer = Reflect.get(globalThis, 'Buffer') as BufferClass | undefined;

/** Writes Node's Buffer as base64, where there is one. */
export const bufferCoder: ICoder<Uint8Array> | undefined =
  NodeBuffer &&
  textCoder(NodeBuffer, 'base64 text', toBase64, (text) => {
    const bytes = fromBase64(text);
    return bytes && NodeBuffer.from(bytes.buffer);
  });

/** Writes the bytes that a DataView shows as base64. */
export const dataViewCoder = textCoder<DataView, DataViewConstructor>(
  DataView,
  'base64 text',
  ({ buffer, byteOffset, byteLength }) => toBase64(new Uint8Array(buffer, byteOffset, byteLength)),
  (text, Asked) => {
    const bytes = fromBase64(text);
    return bytes && new Asked(bytes.buffer);
  },
);
