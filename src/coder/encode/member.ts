import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { isUnwritable } from '../../tree/plain.js';
import type { Field } from '../../types/field.js';
import { MASKED, maskWhole } from '../filter/filter.js';
import type { Verdict } from '../filter/scope.js';
import type { Encoding, Writer } from './encoding.js';
import { writeFiltered } from './filtering.js';
import { isWritten, WritePlace } from './place.js';
import { isJsonSimple } from './simple.js';

/** Adds a member to the map or list of `outer`. Tells whether it was written, or left out. */
export function writeMember(
  run: Encoding,
  outer: WritePlace,
  key: Key,
  value: unknown,
  writer: Writer,
  verdict: Verdict,
  field?: Field,
): boolean {
  if (verdict.drop) return false;
  const omitsNull = run.settings.omitNull && typeof key === 'string' && outer.type.kind !== 'json';
  if (verdict.isClear && writer.takesSimple && isJsonSimple(value)) {
    run.budget.countValue(outer);
    if (value === null && omitsNull) return false;
    run.put(outer, key, value);
    return true;
  }
  if (verdict.mask === maskWhole && verdict.callbacks.length === 0 && !isUnwritable(value)) {
    run.put(outer, key, MASKED);
    return true;
  }
  const own = run.startMember(outer, key);
  const place = new WritePlace(outer, key, own, value, writer.type, verdict.scope, field);
  if (verdict.isClear) writer.write(place, run);
  else writeFiltered(run, place, verdict);
  const node = own ?? heldBy(place);
  if (!node) return place.coding !== undefined;
  const isKept = isWritten(node) && !(node.value === null && omitsNull);
  if (own && !isKept) outer.node?.dropLast();
  else if (!own && isKept) run.release(node);
  return isKept;
}

/** All that a place has held back, with the wrappers around its own node. */
export function heldBy({ node }: WritePlace): TDNode | undefined {
  while (node?.parent) node = node.parent;
  return node;
}
