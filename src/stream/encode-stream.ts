import { Readable } from 'node:stream';
import { callbackError } from '../coder/callback.js';
import { encodeText } from '../coder/encode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/option/resolved-option.js';
import { JsonexError } from '../tree/error.js';
import { checkValue } from '../tree/rules.js';
import { forItem, isSequence, ITERABLE_RULE, type StreamOptions } from './options.js';

type Items = AsyncIterable<unknown> | Iterable<unknown>;

/**
 * Encodes items as one array, or as documents, each starting a line. It takes items only as fast
 * as the text is read. The result is a Node `Readable` of UTF-8 text.
 */
export function encodeStream(
  items: Items,
  option?: OptionLike,
  options: StreamOptions = {},
): Readable {
  checkValue(items, ITERABLE_RULE, 'the items');
  return Readable.from(
    writeItems(
      items,
      resolveOption(option, { json: { omitRootBrackets: false } }),
      isSequence(options),
    ),
    {
      objectMode: false,
      encoding: 'utf8',
    },
  );
}

async function* writeItems(
  items: Items,
  resolved: ResolvedOption,
  asDocuments: boolean,
): AsyncGenerator<string, void> {
  let index = 0;
  try {
    for await (const item of items) {
      const text = forItem(index, () => encodeText(resolved, item)) || 'null';
      yield asDocuments ? `${text}\n` : `${index === 0 ? '[' : ','}\n${text}`;
      index++;
    }
  } catch (thrown) {
    throw thrown instanceof JsonexError
      ? thrown
      : callbackError('the source of the items', thrown, { path: [index] });
  }
  if (!asDocuments) yield index === 0 ? '[]\n' : '\n]\n';
}
