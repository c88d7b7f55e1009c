import { asBytes, type TextInput } from '../syntax/bytes.js';

/** A Node or web stream, or any iterable of text or bytes. */
export type StreamSource = AsyncIterable<TextInput> | Iterable<TextInput> | TextInput;

/** A source that is being read. */
export interface OpenSource {
  chunks: AsyncIterable<unknown> | Iterable<unknown>;
  /**
   * Closes the source while a read is pending. Leaving the loop would wait for that read, which may
   * never end.
   */
  interrupt(): unknown;
}

/** Prepares a source for reading. It is not touched before the first chunk is asked for. */
export function openSource(source: StreamSource): OpenSource {
  if (typeof source === 'string' || asBytes(source)) return { chunks: [source], interrupt() {} };
  const { destroy, getReader } = source as Partial<ReadableStream & { destroy(): void }>;
  if (!(Symbol.asyncIterator in source)) {
    return { chunks: source as Iterable<unknown>, interrupt() {} };
  }
  let iterator: AsyncIterator<unknown> | undefined;
  const start = (): AsyncIterator<unknown> =>
    (iterator = getReader ? iterate(source as ReadableStream) : source[Symbol.asyncIterator]());
  return {
    chunks: { [Symbol.asyncIterator]: start },
    interrupt: () => (destroy ? destroy.call(source) : iterator?.return?.()),
  };
}

// Unlike a web stream's own iterator, this can be left while it waits.
function iterate(stream: ReadableStream): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result as IteratorResult<unknown>;
    },
    async return() {
      const cancelled = reader.cancel();
      reader.releaseLock();
      return { done: true, value: await cancelled };
    },
  };
}
