import { holdsMask } from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { membersOf } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { isWhole, type Current } from './current.js';

/** The old item that an item of a new list stands for. */
export interface Match {
  index: number;
  isUnchanged: boolean;
  /** Whether nothing but elimination speaks for it, so that the old item's comments may not fit. */
  isDoubtful?: boolean;
}

/**
 * For each item of a new list, the old item that it was made from. An unchanged item is known by its
 * value, and an edited item by the list's key, by a member that no other has, such as a name, or else by elimination.
 * Positions prove nothing, since items may move, and a mask must never get another item's secret.
 * Without a key, only a mask shows that an edited item is not new, and may inherit a hidden value.
 */
export function matchItems(
  list: TDNode,
  olds: readonly Current[],
  rules: PathRules,
): (Match | undefined)[] {
  const matches: (Match | undefined)[] = list.children.map(() => undefined);
  const open = new Set(list.children);
  const unmatched = new Set(olds.keys());
  const rulesOf = (item: TDNode): PathRules => rules.member(item.key as number)[1];
  const pair = (item: TDNode, index: number, isUnchanged: boolean, isDoubtful = false): void => {
    matches[item.key as number] = { index, isUnchanged, isDoubtful };
    open.delete(item);
    unmatched.delete(index);
  };
  const lacksHidden = (item: TDNode, index: number): boolean =>
    hiddenPaths(item, olds[index]).length > 0;
  const mayInherit = (item: TDNode, index: number): boolean =>
    holdsMask(item.toValue()) || !lacksHidden(item, index);

  for (const item of open) {
    const isAlike = (index: number): boolean => olds[index].is(item, rulesOf(item));
    const index = [...unmatched].find(isAlike);
    if (index === undefined) continue;
    // If one of several items that look alike has gone, nothing says which.
    const isCertain =
      !(holdsMask(item.toValue()) || lacksHidden(item, index)) ||
      [...unmatched].filter(isAlike).length ===
        [...open].filter((each) => olds[index].is(each, rulesOf(each))).length;
    if (isCertain) pair(item, index, true);
  }

  const agrees = (item: TDNode, index: number, key: Key): boolean => {
    const member = item.getChild(key);
    return member !== undefined && olds[index].member(key).is(member, rulesOf(item).member(key)[1]);
  };
  for (const item of open) {
    const key = isObject(rules.mergeArray)
      ? keyOf(item, rules.mergeArray.key, { rules })
      : undefined;
    const [index, rival] = key
      ? [...unmatched].filter((each) => agrees(item, each, key.key as Key))
      : [];
    if (index !== undefined && rival === undefined) pair(item, index, false);
  }
  const named = [...open].map((item): [TDNode, number[]] => {
    const candidates = item.children.flatMap((member) => {
      const key = member.key as Key;
      if (typeof member.value !== 'string' || holdsMask(member.value)) return [];
      const [index, rival] = [...olds.keys()].filter((each) => agrees(item, each, key));
      const isUnique =
        unmatched.has(index) &&
        rival === undefined &&
        list.children.every((other) => other === item || !agrees(other, index, key));
      return isUnique ? index : [];
    });
    return [item, [...new Set(candidates)]];
  });
  for (const [item, [index, rival]] of named) {
    const isShared = named.some(([other, indexes]) => other !== item && indexes.includes(index));
    if (index !== undefined && rival === undefined && !isShared && mayInherit(item, index)) {
      pair(item, index, false);
    }
  }
  if (open.size === 1 && unmatched.size === 1) {
    const [[item], [index]] = [open, unmatched];
    if (mayInherit(item, index)) pair(item, index, false, !holdsMask(item.toValue()));
  }
  return matches;
}

/** The path of a hidden value that would be lost, although a new item may be the edit of its item. */
export function findLostHidden(
  list: TDNode,
  olds: readonly Current[],
  matches: readonly (Match | undefined)[],
): Key[] | undefined {
  // The caller has said that what is not recognised is new.
  if (list.path.includes('$replace')) return undefined;
  const matched = new Set(matches.map((match) => match?.index));
  const gone = [...olds.keys()].filter((index) => !matched.has(index));
  for (const item of list.children.filter((_, i) => !matches[i])) {
    for (const index of gone) {
      const [path] = hiddenPaths(item, olds[index]);
      if (path) return [index, ...path];
    }
  }
  return undefined;
}

// The paths in an old value that a form never sees and a new value does not give.
function hiddenPaths(value: TDNode | undefined, old: Current): Key[][] {
  const { merged } = old;
  if (!merged || merged.layer === 'default' || (value && isWhole(value))) return [];
  if (old.isUnseen) return value ? [] : [[]];
  return membersOf(merged).flatMap(([key]) =>
    hiddenPaths(value?.getChild(key), old.member(key)).map((path) => [key, ...path]),
  );
}

/** Whether a new list starts with the first items of the old list, unchanged. */
export function startsWith(matches: readonly (Match | undefined)[], count: number): boolean {
  return (
    matches.length >= count &&
    matches.slice(0, count).every((match, i) => match?.isUnchanged && match.index === i)
  );
}

/** The member by which an item merges. `name` may be the field's property or its written name. */
export function keyOf(
  item: TDNode,
  name: string,
  { rules }: { rules: PathRules },
): TDNode | undefined {
  const { coding } = rules.member(0)[1];
  const field = coding?.structure === 'instance' ? coding.layout.fieldOf(name) : undefined;
  return item.getChild(name) ?? (field && item.getChild(field.name));
}
