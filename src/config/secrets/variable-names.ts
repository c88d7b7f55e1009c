import type { SecretNames } from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import { targetAt } from '../bindings/targets.js';
import type { NamedVariable } from '../environment/field-variables.js';
import { forEachMember, visitMerged, type MergedValue } from '../merge/merged-value.js';

/**
 * Marks the values whose variable would be secret by its name, whichever layer has set them: the
 * variable that is named for the value, and `STRIPE_KEY` for `stripe.key`.
 */
export function taintByVariableNames(
  root: MergedValue,
  named: readonly NamedVariable[],
  names: SecretNames,
): void {
  const taintUnder = (name: string, merged: MergedValue): void => {
    const { value } = merged.node;
    if (merged.rules.isPublic || merged.isSecret || value === null || !names.hides(name, value)) {
      return;
    }
    visitMerged(merged, (each) => (each.isTainted = true));
  };
  for (const { names: variables, keys, applies } of named) {
    const merged = applies?.(root) === false ? undefined : targetAt(root, keys)?.merged;
    if (merged) for (const name of variables) taintUnder(name, merged);
  }
  const visit = (owner: MergedValue, ownerKey: Key): void =>
    forEachMember(owner, (member, key) => {
      if (member.kind !== 'simple') visit(member, key);
      else if (typeof ownerKey === 'string' && SECOND_WORD.test(String(key))) {
        taintUnder(`${ownerKey}_${key}`, member);
      }
    });
  visit(root, 0);
}

// The secret names of two words end in one of these.
const SECOND_WORD = /^(key\d*|ur[il])$/i;
