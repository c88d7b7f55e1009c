import { encodeTree, LOSSLESS, Scope } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { TDNode, visitNodes } from '../../tree/node.js';
import { ANY } from '../../types/descriptor.js';
import { withoutSecret } from '../../types/secret-type.js';
import type { Key } from '../../util/key.js';
import { getOwn, isObject, isPlainObject } from '../../util/plain.js';
import { revealed } from '../../util/secret.js';
import type { LoadContext } from '../load-context.js';
import type { PathRules } from '../merge/path-rules.js';
import { dataTree } from '../sources/data.js';
import { isWhole } from './current.js';

/** A caller's changes as a tree: under the fields' written names, and with each object as its type writes it. */
export function changeTree({ option }: LoadContext, changes: object, rules: PathRules): TDNode {
  const { metaKeys } = option.settings;
  const lossless = option.with({ ...LOSSLESS, ignoreReadOnly: true });

  const respell = (node: TDNode, given: unknown, declared: PathRules): void => {
    const value = revealed(given);
    if (!isObject(value)) return;
    if (!isPlainObject(value) && !Array.isArray(value)) {
      const type = withoutSecret(declared.declared);
      const { builtin } = option.registry.codingOfValue(value);
      // `dataTree` has named the class of a Date, which only a place without a type needs.
      if (type.resolved.kind === 'any' && type.coders.length === 0 && builtin) return;
      node.takeContent(encodeTree(lossless, value, declared.hint ? ANY : type, Scope.open()));
      return;
    }
    if (Array.isArray(value)) {
      const { rules: list } = declared.choose(node, undefined);
      const items = (value as unknown[]).filter((item) => item !== undefined);
      return node.children.forEach((item, i) => respell(item, items[i], list.member(i)[1]));
    }
    const { rules: map } = declared.choose(node, undefined);
    const entries = node.children.flatMap((child) => {
      const key = child.key as string;
      const member = getOwn(value, key);
      if (key === '$replace' || key === '$append') {
        respell(child, member, declared);
        return [child];
      }
      // `{ ...config.value }` has the names of properties, which may not be the written names.
      const layout = map.coding?.structure === 'instance' ? map.coding.layout : undefined;
      const field = map.names.includes(key) ? undefined : layout?.fieldOf(key);
      if (field?.prefix !== undefined && isObject(member) && !Array.isArray(member)) {
        if (!isPlainObject(member)) {
          child.takeContent(encodeTree(lossless, member, field.type, Scope.open()));
        }
        for (const part of child.children) {
          const name = field.prefix + String(part.key);
          if (isPlainObject(member)) {
            respell(part, getOwn(member, String(part.key)), map.member(name)[1]);
          }
          part.key = name;
        }
        return child.children;
      }
      const [name, inner] = map.member(field?.name ?? key);
      child.key = name;
      respell(child, member, inner);
      return [child];
    });
    node.setChildren(entries);
  };

  const root = dataTree(option, changes);
  respell(root, changes, rules);
  if (root.type !== 'map' || isWhole(root)) {
    throw new JsonexError('USAGE', 'the changes must be written as an object');
  }
  if (metaKeys) refuseMarks(root, rules, []);
  return root;
}

/** The texts of the values that some changes give in Secrets. */
export function secretTextsOf(changes: TDNode): Set<string | undefined> {
  const texts = new Set<string | undefined>();
  visitNodes(changes, (node) => {
    if (node.isSecret) visitNodes(node, ({ type, text }) => type === 'simple' && texts.add(text));
  });
  return texts;
}

// Changes are data, so they must not name another file, or copy a secret to a place that shows it.
function refuseMarks(node: TDNode, declared: PathRules, path: Key[], isJson = false): void {
  const { rules } = declared.choose(node, undefined);
  isJson ||= rules.type.kind === 'json';
  for (const child of node.children) {
    const key = child.key as Key;
    const isMark =
      key === '$extends' ||
      (key === '$schema' && path.length === 0) ||
      ((key === '$ref' || key === '$id') && !isJson);
    if (isMark) throw new JsonexError('USAGE', `${key} cannot be saved; edit the file to set it`);
    const isDirective = key === '$replace' || key === '$append';
    if (isDirective) refuseMarks(child, declared, path, isJson);
    else refuseMarks(child, rules.member(key)[1], [...path, key], isJson);
  }
}
