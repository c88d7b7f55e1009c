import type { TDNode } from '../../../tree/node.js';
import { isMapObject, isSetObject } from '../../../util/builtin-kinds.js';
import { isObject, prototypeOf } from '../../../util/plain.js';
import { peek } from '../../../types/members.js';
import { writtenForm, type DocumentPart } from '../../merge/written-form.js';
import type { Decoding } from '../decoding.js';
import { secrecyAt } from '../secrecy.js';
import type { DecodeSlot } from '../slot.js';

// An object that `toJSON` or `unwrap` replaces counts against the limit, but takes no characters.
const UNWRITTEN_OBJECTS = 16;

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

/** The `writtenForm` of the old value of a slot. `signature` is that of the data to compare with. */
export function writtenFormAt(
  run: Decoding,
  slot: DecodeSlot,
  value: unknown,
  signature?: string,
): TDNode | undefined {
  const { option } = run.compiler;
  const { scope } = secrecyAt(option, slot, option.rootScope);
  const part = partBelow(run, slot.outer, slot.at.path.length, signature?.length);
  return writtenForm(option, value, slot.type, scope, part);
}

/**
 * The surroundings of a value below `owner`, at a depth of the document. A value with more objects
 * than `longestText` has characters cannot match that text, so a large graph is not written out.
 */
export function partBelow(
  run: Decoding,
  owner: DecodeSlot | undefined,
  depth: number,
  longestText?: number,
): DocumentPart {
  const owners = new Map<unknown, number>();
  for (let at = owner; at; at = at.outer) {
    const [former, levels] = [formerOf(run, at), depth - at.at.path.length];
    if (isObject(former) && levels > 0) owners.set(former, levels);
  }
  return { owners, maxObjects: longestText && longestText + UNWRITTEN_OBJECTS };
}
