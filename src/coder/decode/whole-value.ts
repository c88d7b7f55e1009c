import { Char, isQuote } from '../../syntax/chars.js';
import { Cursor } from '../../syntax/cursor.js';
import { readTree } from '../../syntax/parse.js';
import { unlessRefused } from '../../errors/error.js';
import { Located } from '../../tree/located.js';
import { TDNode } from '../../tree/node.js';
import type { Source } from '../../errors/source.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { isTransparent } from '../../types/kinds.js';
import { withoutSecret } from '../../types/secret-type.js';
import { alternativesOf } from '../../types/union.js';
import { isMetaKey } from '../data/meta-keys.js';
import type { ResolvedOption } from '../registry/resolved-option.js';

/**
 * Reads the whole text as one bare value, if a simple type is declared. Then `12:34` is no object,
 * and `Jan 31, 2020` is no list.
 */
export function wholeValueOf(
  option: ResolvedOption,
  source: Source,
  declared: TypeDescriptor,
): Located | undefined {
  if (!isWrittenAsOneValue(option, withoutSecret(declared))) return undefined;
  const { text } = source;
  const start = new Cursor(source, option.parseSettings);
  const first = start.skipSpace();
  if (
    first === Char.End ||
    first === Char.OpenBrace ||
    first === Char.OpenBracket ||
    isQuote(first)
  ) {
    return undefined;
  }
  const readAs = (rootType?: 'array'): TDNode | undefined =>
    unlessRefused(() => readTree(source, { ...option.parseSettings, rootType }), 'SYNTAX');
  const asWritten = readAs();
  const isNamed = asWritten?.children.some(({ key }) => isMetaKey(String(key)));
  if (asWritten?.type === 'simple' || isNamed) return undefined;
  const [only, second] = readAs('array')?.children ?? [];
  if (only && !second) return new Located(only.value, undefined, undefined, only);
  const line = text.slice(start.offset).trimEnd();
  if (/[\r\n]/.test(line)) return undefined;
  return new Located(
    line,
    undefined,
    undefined,
    Object.assign(new TDNode(), { source, start: start.offset }),
  );
}

function isWrittenAsOneValue(option: ResolvedOption, type: TypeDescriptor): boolean {
  const { registry, settings } = option;
  const isWrapped = (settings.rootName ?? settings.nodePath ?? settings.typeStyle) !== undefined;
  if (isWrapped || type.coders.length > 0 || settings.json.rootType) return false;
  if (isTransparent(type)) {
    return alternativesOf(type).every((each) => isWrittenAsOneValue(option, each));
  }
  if (!type.class) return type.members !== undefined;
  const { structure, builtin, coders } = registry.codingOf(type.class);
  const isSimple =
    structure === 'primitive' || (structure === 'value' && !builtin?.isList && !builtin?.masks);
  return isSimple && coders[0] === builtin?.coder;
}
