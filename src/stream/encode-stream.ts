import { Readable } from 'node:stream';
import { callbackError } from '../errors/callback.js';
import { encodeText } from '../coder/encode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/registry/resolved-option.js';
import { JsonexError } from '../errors/error.js';
import { checkSettings, checkValue, is } from '../errors/setting-rules.js';
import { TYPE_RULE } from '../types/descriptor.js';
import { forItem } from './item.js';
import { ITERABLE_RULE, type EncodeStreamOptions } from './options.js';

const RULES = { documents: is.boolean, bytes: is.boolean, type: TYPE_RULE };

type Items = AsyncIterable<unknown> | Iterable<unknown>;

/**
 * Encodes items as one array, or as documents, each starting a line. It takes items only as fast
 * as the text is read. The result is a Node `Readable` of text, or of UTF-8 with `bytes`.
 */
export function encodeStream(
  items: Items,
  option?: OptionLike,
  options: EncodeStreamOptions = {},
): Readable {
  checkValue(items, ITERABLE_RULE, 'the items');
  checkSettings(options, RULES, 'stream option');
  return Readable.from(
    writeItems(items, resolveOption(option, { json: { omitRootBrackets: false } }), options),
    {
      objectMode: false,
      encoding: options.bytes ? undefined : 'utf8',
    },
  );
}

async function* writeItems(
  items: Items,
  resolved: ResolvedOption,
  { documents: asDocuments, type }: EncodeStreamOptions,
): AsyncGenerator<string, void> {
  let index = 0;
  try {
    for await (const item of items) {
      const text = forItem([index], () => encodeText(resolved, item, type)) || 'null';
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
