import { encodeTree, LOSSLESS, Scope, type ResolvedOption } from '../../coder/for-config.js';
import { Budget, limitError } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { isObject, isPlainObject } from '../../tree/plain.js';
import { ANY } from '../../types/descriptor.js';

/**
 * The overrides as a layer. Plain objects may hold directives; other objects go through the coder.
 */
export function overridesTree(option: ResolvedOption, overrides: object): TDNode {
  const { maxDepth } = option.settings;
  const budget = new Budget(option.settings);
  const fill = (node: TDNode, value: unknown, depth: number): void => {
    budget.countValue(node);
    if (!isObject(value)) return void node.setValue(value);
    if (depth > maxDepth) {
      throw limitError('maxDepth', maxDepth, 'the overrides are nested too deeply');
    }
    if (isPlainObject(value) || Array.isArray(value)) {
      budget.countObject(node);
      node.setType(Array.isArray(value) ? 'array' : 'map');
      for (const [key, member] of Object.entries(value as object)) {
        // An unset command-line flag overrides nothing.
        if (member !== undefined) fill(node.append(key), member, depth + 1);
      }
      return;
    }
    // A Date must still be one where no type is declared.
    const showType = option.registry.codingOfValue(value).builtin !== undefined;
    const lossless = option.with({ ...LOSSLESS, showType, ignoreReadOnly: true });
    node.takeContent(encodeTree(lossless, value, ANY, Scope.open()));
  };
  const root = new TDNode();
  fill(root, overrides, 1);
  return root;
}
