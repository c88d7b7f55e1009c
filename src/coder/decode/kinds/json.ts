import { isObject, setOwn, type PlainObject } from '../../../util/plain.js';
import { JSON_TYPE } from '../../../types/descriptor.js';
import { readMember, type Read } from '../decoding.js';
import { matchItems } from '../keep/items.js';
import { keptIfUnchanged } from '../keep/unchanged.js';
import { holdsNoOpaque } from '../originals.js';

/** Reads `t.json`: the data as it is, except that a mask keeps the target's old value. */
export const readJson: Read = (slot, run) => {
  const { data } = slot;
  if (!holdsNoOpaque(run, slot.at)) return undefined;
  const kept = run.hasTarget && isObject(data) && keptIfUnchanged(run, slot);
  if (kept) return kept.value;
  if (!run.keepsMasked || !isObject(data)) return data;
  const reader = run.compiler.readerOf(JSON_TYPE);
  if (Array.isArray(data)) {
    slot.formers = matchItems(run, slot);
    return data.map((item, at) => readMember(run, slot, at, item, reader));
  }
  const object: PlainObject = {};
  for (const [key, member] of Object.entries(data)) {
    const value = readMember(run, slot, key, member, reader);
    if (value !== undefined) setOwn(object, key, value);
  }
  return object;
};
