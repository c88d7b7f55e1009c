import type { SecretNames } from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import { targetAt } from '../bindings/targets.js';
import type { NamedVariable } from '../environment/field-variables.js';
import { forEachMember, visitMerged, type MergedValue } from '../merge/merged-value.js';
import { readValue } from './texts.js';

/**
 * Marks a value if a variable for it would be secret by its name, whichever layer has set the
 * value. That is the variable which a field or `env.map` names, or else one made of the last keys:
 * `STRIPE_KEY` for `stripe.key`, and `AUTH` for `auth`.
 */
export function taintByVariableNames(
  root: MergedValue,
  named: readonly NamedVariable[],
  names: SecretNames,
): void {
  const taintUnder = (name: string, merged: MergedValue): void => {
    const { rules, node, isSecret } = merged;
    const isSettled = rules.isPublic || isSecret;
    if (isSettled || node.value === null) return;
    // A name such as `auth` is secret only for text, so there `1234` in a text field counts as
    // text. Other names judge the value as it was written.
    const value = names.hides(name, {}) ? node.value : readValue(merged);
    // `auth: ${MODE}` is judged once it is resolved.
    if (!names.hides(name, value, rules.isChoice || merged.isTemplate)) return;
    visitMerged(merged, (each) => (each.isTainted = true));
  };
  for (const { names: variables, keys, applies } of named) {
    const merged = applies?.(root) === false ? undefined : targetAt(root, keys)?.merged;
    if (merged) for (const name of variables) taintUnder(name, merged);
  }
  const visit = (owner: MergedValue, ownerKey: Key): void =>
    forEachMember(owner, (member, key) => {
      if (member.kind !== 'simple') visit(member, key);
      else if (typeof key === 'string') taintUnder(key, member);
      const isPair = typeof ownerKey === 'string' && SECOND_WORD.test(String(key));
      const isLeaf =
        member.kind === 'simple' || (member.kind === 'array' && /s$/i.test(String(key)));
      if (isPair && isLeaf) taintUnder(`${ownerKey}_${key}`, member);
    });
  visit(root, 0);
}

// The secret names of two words, such as `stripe_key`, end in one of these.
const SECOND_WORD = /^(key\d*|keys|ur[il])$/i;
