import { Regrouped } from '../../tree/located.js';
import { valueTypes } from '../../types/union.js';
import type { Scope } from '../filter/scope.js';
import { fieldMember } from '../member/member.js';
import { Secrecy } from '../member/secrecy.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { factsOf, pathOfValue } from './layered.js';
import type { DecodeSlot } from './slot.js';

/** Whether no message may show the value of a slot, since a spec, a filter or config hides it. */
export function isSecret(option: ResolvedOption, slot: DecodeSlot): boolean {
  for (let at: DecodeSlot | undefined = slot; at; at = at.outer) {
    if (at.field?.spec.secret || at.at.isSecret || factsOf(at.at)?.isSecret) return true;
  }
  const mayHoldCredentials = valueTypes(slot.type).some(
    ({ class: cls }) =>
      cls && option.registry.codingOf(cls).builtin?.mayHoldCredentials?.(slot.at.text ?? ''),
  );
  return mayHoldCredentials || secrecyAt(option, slot).mask !== undefined;
}

/**
 * What the filters say of the value of a slot. `root` is the scope of the whole document. With
 * `narrow: 'only'`, the alternatives of a union that were not chosen have no say.
 */
export function secrecyAt(
  option: ResolvedOption,
  slot: DecodeSlot,
  root: Scope = option.registry.rootScope(),
  narrow: 'as' | 'only' = 'as',
): Secrecy {
  const { outer, at, field, type } = slot;
  if (!outer) return Secrecy.root(option, type, root);
  const owner = secrecyAt(option, outer, root, narrow);
  const byField =
    field && outer.coding && owner.of(fieldMember(outer.coding, outer.type, field))[narrow](type);
  // The members of an unwrapped value must also pass the filters of the object they are written in.
  let host = outer;
  while (host.at instanceof Regrouped && host.outer && isGathered(host)) host = host.outer;
  const byHost =
    host === outer || at instanceof Regrouped
      ? undefined
      : secrecyAt(option, host, root, narrow).member(at.key ?? '');
  if (byHost?.mask) return byHost;
  if (byField) return byField;
  // A coder may read a value that lies several keys down.
  const keys = pathOfValue(at).slice(pathOfValue(outer.at).length);
  const path = keys.length > 0 ? keys : [typeof slot.key === 'number' ? slot.key : (at.key ?? '')];
  return path.reduce<Secrecy>((secrecy, key) => secrecy.member(key), owner)[narrow](type);
}

function isGathered({ field, outer }: DecodeSlot): boolean {
  return (field ?? outer?.field)?.prefix !== undefined;
}
