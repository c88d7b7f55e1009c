import type { TextInput } from '../../syntax/bytes.js';
import { readTree, toSource } from '../../syntax/parse.js';
import { parseStrictJson } from '../../syntax/strict-json.js';
import { JsonexError } from '../../tree/error.js';
import { detailsOf, TDNode } from '../../tree/node.js';
import { toKeys } from '../../tree/path.js';
import { classOfType, type TypeDescriptor } from '../../types/descriptor.js';
import { isMetaKey } from '../meta-keys.js';
import { isList } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { rootType } from '../root-type.js';
import { decodeTree, valueOf } from './decode-tree.js';
import { decodeDirectly } from './direct.js';

/** Text, bytes or a tree. */
export type DecodeSource = TextInput | TDNode;

/** Decodes a caller's document, into `target` if there is one. */
export function decodeDocument(
  option: ResolvedOption,
  source: DecodeSource,
  declared: TypeDescriptor,
  target?: object,
): unknown {
  const isText = !(source instanceof TDNode);
  let type = rootType(option, declared, target);
  let root = source as TDNode;
  if (isText) {
    const { parseSettings } = option;
    const input = toSource(source, parseSettings);
    // Without a `$` key, plain or escaped, strict JSON is only data.
    const mayBeDirect = !target && !input.text.includes('"$') && !input.text.includes('\\u0024');
    const data = mayBeDirect ? parseStrictJson(input.text, parseSettings) : undefined;
    const value = data === undefined ? undefined : decodeDirectly(option, data, type);
    if (value !== undefined) return value;
    root = readTree(input, parseSettings);
  }
  if (root.type === 'simple' && root.value === undefined) {
    if (target) return target;
    type = declared;
  }
  const { nodePath } = option.settings;
  if (isText && nodePath === undefined) root = withTopBrackets(option, root, type.resolved);
  const node = root.getByPath(nodePath ?? []);
  if (!node) {
    throw new JsonexError(
      'PATH',
      'the document has nothing at this nodePath',
      detailsOf(root, toKeys(nodePath ?? [])),
    );
  }
  // References in a part of a tree may lead to the rest of it.
  while (root.parent) root = root.parent;
  return valueOf(decodeTree(option, { root, node, type, target, merges: target !== undefined }));
}

// Top brackets are optional, so the declared type says what an empty text or a lone value is.
function withTopBrackets(
  { registry, settings }: ResolvedOption,
  root: TDNode,
  type: TypeDescriptor,
): TDNode {
  const cls = classOfType(type);
  if (!cls || root.value === null || type.coders.length > 0) return root;
  const { structure } = registry.codingOf(cls);
  if (root.type === 'simple' && root.value === undefined) {
    return structure === 'primitive' || structure === 'value'
      ? root
      : root.setType(isList(structure) ? 'array' : 'map');
  }
  const isWrapper = (node: TDNode): boolean =>
    isMetaKey(String(node.key)) && node.key !== '$type' && node.key !== '$id';
  const hasBraces = root.source?.text[root.start] === '{';
  const isLone =
    root.type === 'simple' || (hasBraces && !root.children.some(isWrapper) && !settings.typeStyle);
  const isCoded = registry.nextCoder([], type, registry.codingOf(cls), false, []) !== undefined;
  return isList(structure) && isLone && !isCoded
    ? new TDNode().takePlace(root).setChildren([root], 'array')
    : root;
}
