import { decodeDocument } from '../coder/decode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption } from '../coder/registry/resolved-option.js';
import { emitWarning } from '../errors/emit-warning.js';
import { asBytes, encodingError } from '../syntax/bytes.js';
import { detach } from '../syntax/parse.js';
import { ItemReader } from '../syntax/streaming/items.js';
import { JsonexError } from '../errors/error.js';
import type { Issue } from '../errors/issue.js';
import type { TDNode } from '../tree/node.js';
import { isPath, toKeys } from '../tree/path.js';
import { checkSettings, checkValue, is, rule } from '../errors/setting-rules.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { readPieces, type Piece } from './chunks.js';
import { forItem } from './item.js';
import { ITERABLE_RULE, type DecodeStreamOptions } from './options.js';
import { openSource, type OpenSource, type StreamSource } from './source.js';

// A long unfinished item is not parsed again for every small piece, but only when the source has
// been quiet for this long.
const QUIET_MS = 10;
const RULES = {
  documents: is.boolean,
  entries: is.boolean,
  path: rule('a path', isPath),
  onError: is.function,
  onWarning: is.function,
};

/** Decodes the entries of one large object, one at a time, as pairs of key and value. */
export function decodeStream<K extends Type = TypeDescriptor>(
  source: StreamSource,
  type: K | undefined,
  option: OptionLike | undefined,
  options: DecodeStreamOptions & { entries: true },
): AsyncGenerator<[string, Infer<K>], void, undefined>;
/** Decodes the items of a top-level array, or a sequence of documents, one at a time. */
export function decodeStream<K extends Type = TypeDescriptor>(
  source: StreamSource,
  type?: K,
  option?: OptionLike,
  options?: DecodeStreamOptions,
): AsyncGenerator<Infer<K>, void, undefined>;
export function decodeStream(
  source: StreamSource,
  type?: Type,
  option?: OptionLike,
  options: DecodeStreamOptions & { entries?: boolean } = {},
): AsyncGenerator<unknown, void, undefined> {
  checkValue(asBytes(source) ?? source, ITERABLE_RULE, 'the source');
  const resolved = resolveOption(option);
  const { parseSettings, settings } = resolved;
  const {
    documents,
    entries = false,
    onError,
    ...rest
  } = checkSettings(options, RULES, 'stream option');
  const path = toKeys(rest.path ?? []);
  const reader = new ItemReader(parseSettings, {
    maxItemLength: settings.maxItemLength,
    isSequence: documents ?? parseSettings.dialect === 'jsonl',
    path,
    isEntries: entries,
    isByLine: onError !== undefined,
    onWarning: rest.onWarning ?? warnOnce(),
  });
  const descriptor = toDescriptor(type ?? ANY);
  let index = 0;
  function* decodeItems(isFinal: boolean): Generator<unknown, void> {
    for (const item of reader.read(isFinal)) {
      const key = entries ? ((item as TDNode).key as string) : index++;
      const above = [...path, key];
      let value;
      try {
        value = forItem(above, () => {
          if (item instanceof JsonexError) throw item;
          return decodeDocument(resolved, detach(item), descriptor, undefined, above);
        });
      } catch (error) {
        if (!onError || !(error instanceof JsonexError) || error.code === 'USAGE') throw error;
        onError(error);
        continue;
      }
      yield entries ? [key, value] : value;
    }
  }
  return feed(reader, openSource(source), decodeItems);
}

function warnOnce(): (warning: Issue) => void {
  let count = 0;
  return (warning) => count++ === 0 && emitWarning(warning);
}

// Gives the reader the source's text, and yields the items whenever there may be new ones.
async function* feed(
  reader: ItemReader,
  source: OpenSource,
  items: (isFinal: boolean) => Iterable<unknown>,
): AsyncGenerator<unknown, void, undefined> {
  const pieces = readPieces(source.chunks, reader.settings);
  let awaited: Promise<IteratorResult<Piece, void>> | undefined;
  let hasUnread = false;
  try {
    for (let isFinal = false; !isFinal;) {
      awaited ??= pieces.next();
      const next: IteratorResult<Piece, void> | undefined = await (hasUnread
        ? unlessQuiet(awaited)
        : awaited);
      const piece: Piece | void = next?.value;
      if (next) awaited = undefined;
      if (piece) reader.push(piece.text);
      isFinal = next?.done === true;
      hasUnread = Boolean(piece) && !piece?.badEncoding && !reader.isWorthReading;
      if (hasUnread) continue;
      for (const item of items(isFinal)) yield item;
      if (piece?.badEncoding) throw encodingError(piece.badEncoding, reader.endDetails);
    }
  } finally {
    const closed = pieces.return();
    if (awaited) Promise.all([awaited, closed, source.interrupt()]).catch(() => undefined);
    else await closed;
  }
}

async function unlessQuiet<T>(promise: Promise<T>): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await Promise.race([
      promise,
      new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), QUIET_MS))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
