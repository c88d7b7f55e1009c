import type { TextInput } from '../../syntax/bytes.js';
import { readData, readTree, toSource } from '../../syntax/parse.js';
import { toData, type Originals } from '../../tree/data.js';
import { JsonexError } from '../../errors/error.js';
import { Budget, limitError, withinEngineLimits } from '../../errors/limits.js';
import { Located, locateNode } from '../../tree/located.js';
import { TDNode } from '../../tree/node.js';
import { toKeys } from '../../tree/path.js';
import { isObject, isPlainObject, typeOfData } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { rootType } from '../choice/root-type.js';
import { isMetaKey } from '../data/meta-keys.js';
import { isList } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { decodeData, valueOf, type Task } from './passes.js';
import { positionOf } from './problems.js';
import { wholeValueOf } from './whole-value.js';

/** Text, bytes or a tree. */
export type DecodeSource = TextInput | TDNode;

/** Decodes a caller's document, into `target` if there is one. `above` leads to a stream's item. */
export function decodeDocument(
  option: ResolvedOption,
  source: DecodeSource,
  declared: TypeDescriptor,
  target?: object,
  above?: Task['above'],
): unknown {
  if (source instanceof TDNode) {
    const located = withinEngineLimits(() => {
      checkDepth(source, option.settings.maxDepth);
      return locateNode(source);
    });
    return decodeRoot(option, located, declared, { target, above });
  }
  if (isPlainObject(source) || Array.isArray(source)) {
    throw new JsonexError(
      'USAGE',
      `the input must be text or bytes; for data that is already parsed, such as req.body, use JSONCoder.${target ? 'fromPlainTo' : 'fromPlain'}`,
    );
  }
  const { parseSettings } = option;
  const input = toSource(source, parseSettings);
  const whole = target ? undefined : wholeValueOf(option, input, declared);
  if (whole) return decodeRoot(option, whole, declared, {});
  const tree = (): TDNode => readTree(input, parseSettings);
  const root = new Located(readData(input, parseSettings), undefined, undefined, tree);
  return decodeRoot(option, root, declared, { target, text: input.text });
}

/** Decodes a caller's generic objects and lists, into `target` if there is one. */
export function decodePlain(
  option: ResolvedOption,
  plain: unknown,
  type: TypeDescriptor,
  target?: object,
): unknown {
  if (plain instanceof TDNode) return decodePlain(option, plain.toValue(), type, target);
  if (plain === undefined && type.optional) return undefined;
  const originals: Originals = new Map();
  const root = new Located(toData(plain, new Budget(option.settings), { originals }));
  return decodeRoot(option, root, type, {
    target,
    originals: originals.size > 0 ? originals : undefined,
  });
}

// A tree may have been built by hand, or parsed under a higher limit.
function checkDepth(node: TDNode, maxDepth: number, depth = 1): void {
  if (depth > maxDepth && node.type !== 'simple') {
    throw limitError('maxDepth', maxDepth, 'nested too deeply', positionOf(locateNode(node)));
  }
  for (const child of node.children) checkDepth(child, maxDepth, depth + 1);
}

function decodeRoot(
  option: ResolvedOption,
  given: Located,
  declared: TypeDescriptor,
  { target, text, originals, above }: Omit<Task, 'at' | 'type'>,
): unknown {
  if (given.value === undefined && target) return target;
  const type = given.value === undefined ? declared : rootType(option, declared, target);
  const { nodePath } = option.settings;
  const root =
    text !== undefined && nodePath === undefined
      ? withTopBrackets(option, given, type.resolved)
      : given;
  const path = nodePath === undefined ? [] : toKeys(nodePath, root);
  const at = path.length > 0 ? root.getByPath(path) : root;
  if (!at) {
    const reason = 'the document has nothing at this nodePath';
    throw new JsonexError('PATH', reason, { ...root.position(), path });
  }
  return valueOf(decodeData(option, { at, type, target, text, originals, above }));
}

// Top brackets are optional, so the declared type says what an empty text or a lone value is.
function withTopBrackets(
  { registry, settings }: ResolvedOption,
  root: Located,
  type: TypeDescriptor,
): Located {
  const { value } = root;
  const cls = classOfType(type);
  if (!cls || value === null || Array.isArray(value) || type.coders.length > 0) return root;
  const { structure } = registry.codingOf(cls);
  const around = (data: object, children: () => TDNode[]): Located =>
    new Located(data, undefined, undefined, () =>
      new TDNode().takePlace(root.node as TDNode).setChildren(children(), typeOfData(data)),
    );
  if (value === undefined) {
    if (structure === 'primitive' || structure === 'value') return root;
    return around(isList(structure) ? [] : {}, () => []);
  }
  if (!isList(structure) || registry.codesAnyOf(type, [cls])) return root;
  const isWrapper = (key: string): boolean => isMetaKey(key) && key !== '$type' && key !== '$id';
  const hasBraces = (): boolean => root.node?.source?.text[root.node.start] === '{';
  const isLone =
    !isObject(value) || (!Object.keys(value).some(isWrapper) && !settings.typeStyle && hasBraces());
  return isLone ? around([value], () => [root.node as TDNode]) : root;
}
