import type { SecretNames } from '../../coder/for-config.js';
import { TDNode } from '../../tree/node.js';
import { foldName } from '../../util/suggest.js';
import { forEachMember, membersOf, mergedAt, MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { readValue } from '../secrets/texts.js';
import { taintByVariableNames } from '../secrets/variable-names.js';
import type { TextBinding } from '../sources/source.js';
import { startsWith, type Moves } from './moves.js';

/**
 * Marks the values that would be secret at an old path, however a layer has spelled them. Otherwise,
 * renaming `password` to `login` would print it. `secret: false` on the new field still shows it.
 */
export function taintByOldPaths(moves: Moves, root: MergedValue, names: SecretNames): void {
  for (const { from } of moves.all) {
    const old = rulesAt(root.rules, from);
    for (let at = mergedAt(root, moves.follow(from)); at; at = at.previous) {
      taintWhereHidden(at, old);
      // Some names are secret only in pairs, such as `stripe.key`.
      taintByVariableNames(from.reduceRight(inGroup, at), [], names);
    }
  }
}

/** Whether a value that no layer has, such as a schema's default, would be or hold a secret at an old path. */
export function isSecretByOldPath(
  moves: Moves,
  rules: PathRules,
  path: readonly string[],
  merged: MergedValue,
  names: SecretNames,
): boolean {
  taintByOldPaths(moves, path.reduceRight(inGroup, merged).with({ rules }), names);
  return isTainted(merged);
}

/** A binding whose text is hidden from the start if it is secret at an old path, so that no error quotes it. */
export function withOldSecrecy(moves: Moves, root: MergedValue, binding: TextBinding): TextBinding {
  const old = moves.all.flatMap(({ from }) => {
    const to = moves.follow(from);
    const rest = binding.keys.slice(to.length);
    return startsWith(binding.keys, to, foldName) ? rulesAt(root.rules, [...from, ...rest]) : [];
  });
  return {
    ...binding,
    isSecret: (value, rules) =>
      binding.isSecret?.(value, rules) === true ||
      (!rules.isPublic && old.some((each) => each.hides(value))),
  };
}

function isTainted(merged: MergedValue): boolean {
  return merged.isTainted || membersOf(merged).some(([, member]) => isTainted(member));
}

function rulesAt(root: PathRules, keys: readonly string[]): PathRules {
  return keys.reduce((rules, key) => rules.member(key)[1], root);
}

function taintWhereHidden(merged: MergedValue, old: PathRules): void {
  const value = merged.kind === 'simple' ? readValue(merged) : merged;
  if (!merged.rules.isPublic && !merged.isSecret && old.hides(value)) merged.isTainted = true;
  forEachMember(merged, (member, key) => taintWhereHidden(member, old.member(key)[1]));
}

function inGroup(member: MergedValue, key: string): MergedValue {
  const group = new MergedValue('map', new TDNode(), member.layer, member.rules);
  group.entries = new Map([[key, member]]);
  return group;
}
