import { isSetObject } from '../../../util/builtin-kinds.js';
import { addTo } from '../../../util/collections.js';
import { isMap, isObject } from '../../../util/plain.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { itemType } from '../../../types/kinds.js';
import { holdsMask, looseSignatureOf, signatureOf } from '../../data/signature.js';
import { MASKED } from '../../filter/filter.js';
import { instanceCoding } from '../../member/lookup.js';
import { writtenForm } from '../../merge/written-form.js';
import type { Decoding } from '../decoding.js';
import { holdsOriginal } from '../originals.js';
import { secrecyAt } from '../secrecy.js';
import type { DecodeSlot, FormerItem } from '../slot.js';
import { formerOf, partBelow } from './former.js';

// An item of the document, or an old item with what was written for it.
interface Entry {
  index: number;
  data: unknown;
}

/**
 * For each item of a list's text, the old item that it was written from. An unchanged item is known
 * by its text, and a single edited item that has a mask by elimination. Positions prove nothing, as
 * items may move.
 */
export function matchItems(run: Decoding, list: DecodeSlot): FormerItem[] {
  const former = formerOf(run, list);
  const olds = Array.isArray(former) || isSetObject(former) ? [...(former as unknown[])] : [];
  const typeAt = (index: number): TypeDescriptor => itemType(list.type, index);
  if (!run.keepsMasked && typeAt(0).resolved.coders.length === 0 && !olds.some(isObject)) return [];
  const formers = matchValues(run, list, olds, list.data as unknown[], typeAt);
  const canStay = !run.marks.sharesObjects && keepsOwners(run, list);
  formers.forEach((item, index) => {
    item.isUnchanged &&=
      canStay &&
      !run.changedElsewhere?.has(item.value) &&
      !holdsOriginal(run, list.at.child(index));
    if (item.isUnchanged) (run.stayed ??= new Set()).add(item.value);
    run.hasEditedItems ||= !item.isUnchanged;
  });
  return formers;
}

/** Like `matchItems`, for any values that stand one level below a slot, such as the keys of a Map. */
export function matchValues(
  run: Decoding,
  owner: DecodeSlot,
  olds: readonly unknown[],
  items: readonly unknown[],
  typeAt: (index: number) => TypeDescriptor,
): FormerItem[] {
  const formers: FormerItem[] = [];
  if (olds.length === 0) return formers;
  const { option } = run.compiler;
  const secrecy = secrecyAt(option, owner, option.rootScope);
  // An edited item may be much shorter than what was written for it.
  const longest = run.keepsMasked
    ? undefined
    : items.reduce((most: number, item) => Math.max(most, signatureOf(item).length), 1);
  const part = partBelow(run, owner, owner.at.path.length + 1, longest);
  const unmatched = new Set(
    olds.map((old, index): Entry => {
      const [{ mask, scope }, type] = [secrecy.member(index), typeAt(index)];
      const node = mask ? undefined : writtenForm(option, old, type, scope, part);
      // A list has null for an item that is left out.
      return { index, data: mask ? MASKED : node && (node.toValue() ?? null) };
    }),
  );
  const open = new Set(items.map((data, index): Entry => ({ index, data })));
  const pair = (item: Entry, old: Entry, isUnchanged: boolean): void => {
    formers[item.index] = { value: olds[old.index], isUnchanged };
    open.delete(item);
    unmatched.delete(old);
  };

  for (const sign of [signatureOf, looseSignatureOf]) {
    // In a tuple, an item can only have moved between positions of one type.
    const textOf = ({ index, data }: Entry): string =>
      `${owner.type.args.indexOf(typeAt(index))} ${sign(data)}`;
    const oldsByText = groupBy(unmatched, textOf);
    for (const [text, group] of groupBy(open, textOf)) {
      const alike = oldsByText.get(text) ?? [];
      // If one of several equal items has gone, nothing says which. A mask cannot be for a new item.
      const hasExtra = alike.length < group.length && !holdsMask(group[0].data);
      if (alike.length !== group.length && !hasExtra) continue;
      alike.forEach((old, i) => pair(group[i], old, sign === signatureOf));
    }
  }
  const [edited, second] = [...open].filter(({ data }) => holdsMask(data));
  const [old] = unmatched;
  const isOnlyPair = edited && !second && unmatched.size === 1 && holdsMask(old.data);
  if (isOnlyPair && keepsReadOnly(run, edited, old, olds[old.index], typeAt(old.index))) {
    pair(edited, old, false);
  }
  return formers;
}

// An item that gives a read-only field, such as an id, another value is another item.
function keepsReadOnly(
  { compiler: { option } }: Decoding,
  edited: Entry,
  old: Entry,
  value: unknown,
  type: TypeDescriptor,
): boolean {
  const [given, written] = [edited.data, old.data];
  if (!isMap(given) || !isMap(written) || !isObject(value)) return true;
  const own = option.registry.codingOfValue(value);
  const { layout } = (own.structure === 'plain' && instanceCoding(option, type.resolved)) || own;
  return layout.guarded.every(
    ({ name }) =>
      !(name in given && name in written) ||
      signatureOf(given[name]) === signatureOf(written[name]),
  );
}

function groupBy(entries: Iterable<Entry>, textOf: (entry: Entry) => string): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) addTo(groups, textOf(entry), entry);
  return groups;
}

// An old item may point at the instances around it, so it can stay only if they all stay.
function keepsOwners(run: Decoding, slot: DecodeSlot | undefined): boolean {
  if (!slot) return true;
  const isReplaced = slot.coding?.structure === 'instance' && slot.value !== formerOf(run, slot);
  return !isReplaced && keepsOwners(run, slot.outer);
}
