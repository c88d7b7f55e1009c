import { decodeDocument } from '../coder/decode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/option/resolved-option.js';
import { asBytes, encodingError } from '../syntax/bytes.js';
import { ItemReader } from '../syntax/items.js';
import { checkValue } from '../tree/rules.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { readPieces, type Piece, type StreamSource } from './chunks.js';
import { forItem, isSequence, ITERABLE_RULE, type StreamOptions } from './options.js';

// A long item is not read again for every small piece, but it is once the source goes quiet.
const QUIET_MS = 10;

/** Decodes the items of a top-level array, or a sequence of documents, one at a time. */
export function decodeStream<K extends Type = TypeDescriptor>(
  source: StreamSource,
  type?: K,
  option?: OptionLike,
  options: StreamOptions = {},
): AsyncGenerator<Infer<K>, void, undefined> {
  checkValue(asBytes(source) ?? source, ITERABLE_RULE, 'the source');
  const resolved = resolveOption(option);
  const { parseSettings, settings } = resolved;
  const reader = new ItemReader(parseSettings, settings.maxItemLength, isSequence(options));
  const items = decodeItems(
    resolved,
    toDescriptor(type ?? ANY),
    reader,
    readPieces(source, parseSettings),
  );
  return items as AsyncGenerator<Infer<K>, void, undefined>;
}

async function* decodeItems(
  resolved: ResolvedOption,
  type: TypeDescriptor,
  reader: ItemReader,
  pieces: AsyncGenerator<Piece, void>,
): AsyncGenerator<unknown, void> {
  let index = 0;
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
      for (const node of reader.read(isFinal)) {
        yield forItem(index++, () => decodeDocument(resolved, node, type));
      }
      if (piece?.badEncoding) throw encodingError(piece.badEncoding, reader.endDetails);
    }
  } finally {
    // Closing waits for a read that is under way, which a quiet source may never answer.
    const closed = pieces.return();
    if (awaited) Promise.all([awaited, closed]).catch(() => undefined);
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
