import type { TDNode } from '../../../tree/node.js';
import { isObject } from '../../../util/plain.js';
import { isSecretType } from '../../../types/secret-type.js';
import { holdsMask, looseSignatureOf } from '../../data/signature.js';
import { MASKED, maskWhole, NameFilter, type MaskStrategy } from '../../filter/filter.js';
import type { ResolvedOption } from '../../registry/resolved-option.js';
import { writtenForm } from '../../merge/written-form.js';
import type { Decoding } from '../decoding.js';
import { pathOfValue } from '../layered.js';
import { secrecyAt } from '../secrecy.js';
import type { DecodeSlot } from '../slot.js';
import { formerOf, writtenFormAt } from './former.js';

// A client that edits the output of `encode` sends the masks back. A mask then means "keep the old
// value".

/** The value that a slot keeps. It is undefined if the target had none, or a problem was reported. */
export interface Kept {
  value: unknown;
}

/** Whether a document that is merged into a target may contain masks. */
export function mayHaveMasks({ registry }: ResolvedOption, data: unknown): boolean {
  const filters = [
    ...registry.defaultFilters,
    ...registry.classFilters.map(({ filter }) => filter),
  ];
  return (
    filters.some((each) => each instanceof NameFilter && each.strategy !== maskWhole) ||
    holdsMask(data)
  );
}

/** The target's old value, if the slot is masked and the input is the mask. */
export function keptBehindMask(run: Decoding, slot: DecodeSlot): Kept | undefined {
  const { data, outer } = slot;
  const mask =
    typeof data === 'string' &&
    (secrecyAt(run.compiler.option, slot).mask ?? maskInTarget(run, slot));
  if (!mask) return undefined;
  // A patch may choose another class or alternative, in which the old value would be public.
  const staysMasked =
    (outer?.keepsOldValues ?? true) || secrecyAt(run.compiler.option, slot, undefined, 'only').mask;
  const value = staysMasked ? formerOf(run, slot) : undefined;
  if (data !== MASKED) return value != null && writes(mask, value, data) ? { value } : undefined;
  const isAbsent =
    staysMasked && typeof slot.key !== 'number' && outer && isObject(formerOf(run, outer));
  if (value !== undefined || (isAbsent && !isSecretType(slot.type.resolved))) return { value };
  const reason =
    'this is a mask, and the target has no value that it stands for; give the real value, or in a list, declare mergeArray with a key';
  return { value: run.problems.report('TYPE', reason, slot.at) };
}

/**
 * The target's value, if a coder has written it with a mask inside, such as a URL's password, and
 * the data is unchanged. A built-in value that has changed around its mask is refused.
 */
export function keptByCoder(run: Decoding, slot: DecodeSlot): Kept | undefined {
  const value = run.keepsMasked && holdsMask(slot.data) ? formerOf(run, slot) : undefined;
  if (!isObject(value)) return undefined;
  const written = writtenFormAt(run, slot, value)?.toValue();
  if (!holdsMask(written)) return undefined;
  if (looseSignatureOf(written) === looseSignatureOf(slot.data)) return { value };
  if (run.compiler.option.registry.codingOfValue(value).structure !== 'value') return undefined;
  const reason = 'this has a mask in it; give the real value in full, or leave it unchanged';
  return { value: run.problems.report('TYPE', reason, slot.at) };
}

// The encoder also masks by what it finds in a value, such as a row that fits two alternatives.
function maskInTarget(run: Decoding, slot: DecodeSlot): MaskStrategy | undefined {
  if (slot.data !== MASKED) return undefined;
  let root = slot;
  while (root.outer) root = root.outer;
  if (!encodedTargets.has(root)) {
    const { option } = run.compiler;
    encodedTargets.set(root, writtenForm(option, root.existing, root.type, option.rootScope));
  }
  const path = pathOfValue(slot.at).slice(pathOfValue(root.at).length);
  return encodedTargets.get(root)?.getByPath(path)?.value === MASKED ? maskWhole : undefined;
}

const encodedTargets = new WeakMap<DecodeSlot, TDNode | undefined>();

function writes(mask: MaskStrategy, value: unknown, data: unknown): boolean {
  try {
    return mask(value) === data;
  } catch {
    // If the old value cannot be encoded, the input cannot be its encoded form.
    return false;
  }
}
