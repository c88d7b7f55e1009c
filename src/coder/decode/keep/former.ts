import { isMapObject, isSetObject } from '../../../util/builtin-kinds.js';
import { isObject, prototypeOf } from '../../../util/plain.js';
import { peek } from '../../../types/members.js';
import type { Decoding } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';

/**
 * The value that the target of a merge had at a slot. Unlike `slot.existing`, it is also found
 * inside an object that the document replaces.
 */
export function formerOf(run: Decoding, slot: DecodeSlot): unknown {
  const { outer, field, key, existing } = slot;
  if (!outer || (slot.isLive && !run.emptied)) return existing;
  const owner = formerOf(run, outer);
  if (!isObject(owner)) return undefined;
  const contents = run.emptied?.get(owner) ?? owner;
  if (field) return peek(contents, field.property) ?? peek(owner, field.property);
  if (isMapObject(contents)) return contents.get(key);
  if (!Array.isArray(owner) && !isSetObject(owner)) {
    return run.compiler.option.registry.memberOf(contents, run.marks.nameOf(String(key)));
  }
  // In a list that merges by key, `existing` is already the old item.
  if (existing !== undefined && outer.existing === owner) return existing;
  const item = outer.formers?.[key as number];
  return !item && outer.type.kind === 'tuple' ? (owner as unknown[])[key as number] : item?.value;
}

/** Call before an object is emptied in place, so that `formerOf` still finds its members. */
export function rememberContents(run: Decoding, object: object): void {
  const copy = isMapObject(object)
    ? new Map(object)
    : (Object.create(prototypeOf(object), Object.getOwnPropertyDescriptors(object)) as object);
  (run.emptied ??= new Map()).set(object, copy);
}
