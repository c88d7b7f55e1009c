import { addTo } from '../../../util/collections.js';
import { itemType } from '../../../types/kinds.js';
import { MASKED } from '../../filter/filter.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';
import { secrecyAt } from '../secrecy.js';
import { holdsMask, signatureOf, writtenSignature } from './signature.js';

const matches = new WeakMap<DecodeSlot, unknown[]>();

/**
 * For each item of a list's text, the old item that it was written from. An unchanged item is known
 * by its text, and a single changed item by elimination. Positions prove nothing, as items may
 * move.
 */
export function formerItems(run: Decoding, list: DecodeSlot, former: Iterable<unknown>): unknown[] {
  const known = matches.get(list);
  if (known) return known;
  const olds = [...former];
  const { option } = run.compiler;
  const items = Array.isArray(list.data) ? (list.data as unknown[]) : [];
  const secrecy = secrecyAt(option, list, option.rootScope);
  const [oldsByText, itemsByText] = [new Map<unknown, number[]>(), new Map<unknown, number[]>()];
  olds.forEach((old, i) => {
    const { mask, scope } = secrecy.member(i);
    addTo(
      oldsByText,
      mask ? signatureOf(MASKED) : writtenSignature(run, old, itemType(list.type, i), scope),
      i,
    );
  });
  items.forEach((item, i) => addTo(itemsByText, signatureOf(item), i));

  const formers: unknown[] = [];
  const changed: number[] = [];
  for (const [text, indexes] of itemsByText) {
    const alike = oldsByText.get(text);
    if (alike?.length === indexes.length) {
      indexes.forEach((index, i) => (formers[index] = olds[alike[i]]));
      oldsByText.delete(text);
    } else for (const index of indexes) if (holdsMask(items[index])) changed.push(index);
  }
  const unmatched = [...oldsByText.values()].flat();
  if (changed.length === 1 && unmatched.length === 1) formers[changed[0]] = olds[unmatched[0]];
  matches.set(list, formers);
  return formers;
}
