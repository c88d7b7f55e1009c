import { encodeTree, LOSSLESS, Scope, type ResolvedOption } from '../../coder/for-config.js';
import { isPromise } from '../../util/builtin-kinds.js';
import { JsonexError } from '../../errors/error.js';
import { Budget, limitError } from '../../errors/limits.js';
import { TDNode, visitNodes } from '../../tree/node.js';
import { isObject, isPlainObject } from '../../util/plain.js';
import { isSecret } from '../../util/secret.js';
import type { Source } from '../../errors/source.js';
import { ANY } from '../../types/descriptor.js';

/**
 * A layer from a program's own data: the overrides, or what a parser gave for a `source`. Plain
 * objects may hold directives; other objects go through the coder.
 */
export function dataTree(option: ResolvedOption, data: object, source?: Source): TDNode {
  const { maxDepth } = option.settings;
  const budget = new Budget(option.settings);
  const fill = (node: TDNode, value: unknown, depth: number): void => {
    budget.countValue(node);
    if (!isObject(value)) return void node.setValue(value);
    if (isSecret(value)) {
      fill(node, value.reveal(), depth);
      return void (node.isSecret = true);
    }
    if (isPromise(value)) {
      const reason =
        'a promise is no config value; await it first, or use a resolver with loadConfigAsync';
      throw new JsonexError('USAGE', reason, { file: source?.origin.file, path: node.path });
    }
    if (depth > maxDepth) {
      throw limitError('maxDepth', maxDepth, 'nested too deeply', { file: source?.origin.file });
    }
    if (isPlainObject(value) || Array.isArray(value)) {
      budget.countObject(node);
      node.setType(Array.isArray(value) ? 'array' : 'map');
      for (const [key, member] of Object.entries(value as object)) {
        // An undefined value, such as an unset command-line flag, overrides nothing.
        if (member === undefined) continue;
        const child = node.append(key);
        fill(child, member, depth + 1);
        // An object whose values are all undefined overrides nothing either.
        const isUnset =
          isPlainObject(member) && child.children.length === 0 && Object.keys(member).length > 0;
        if (isUnset && node.type === 'map') node.dropLast();
      }
      return;
    }
    // A Date must still be one where no type is declared.
    const showType = option.registry.codingOfValue(value).builtin !== undefined;
    const lossless = option.with({ ...LOSSLESS, showType, ignoreReadOnly: true });
    node.takeContent(encodeTree(lossless, value, ANY, Scope.open()));
  };
  const root = new TDNode();
  fill(root, data, 1);
  if (source) visitNodes(root, (node) => (node.source = source));
  return root;
}
