import type { Key } from '../../util/key.js';
import type { SimpleValue, TDNode } from '../../tree/node.js';
import { isObject, isUnwritable } from '../../util/plain.js';
import type { Field } from '../../types/field.js';
import type { MemberVerdict } from '../cursor/cursor.js';
import { MASKED, maskWhole } from '../filter/filter.js';
import type { Encoding, Writer } from './encoding.js';
import { writeFiltered } from './filtering.js';
import { isWritten, EncodeFrame } from './frame.js';
import { isJsonSimple } from './simple.js';

/** Adds a member to the map or list of `outer`. Returns false if the member was left out. */
export function writeMember(
  run: Encoding,
  outer: EncodeFrame,
  key: Key,
  value: unknown,
  writer: Writer,
  verdict: MemberVerdict,
  field?: Field,
): boolean {
  if (verdict.drop) return false;
  const omitsNull = run.settings.omitNull && typeof key === 'string' && outer.type.kind !== 'json';
  const simple = verdict.isClear ? simpleFormOf(value, writer, outer, field) : undefined;
  if (simple !== undefined) {
    run.budget.countValue(outer);
    if (simple === null && omitsNull) return false;
    run.put(outer, key, simple);
    return true;
  }
  const isPlainlyMasked = verdict.mask === maskWhole && verdict.callbacks.length === 0;
  if (isPlainlyMasked && !isUnwritable(value)) {
    run.put(outer, key, MASKED);
    return true;
  }
  const own = run.startMember(outer, key);
  const frame = new EncodeFrame(outer, key, own, value, writer.type, verdict.cursor, field);
  if (verdict.isClear) writer.write(frame, run);
  else writeFiltered(run, frame, verdict);
  const node = own ?? heldBy(frame);
  if (!node) return frame.coding !== undefined;
  const isKept = isWritten(node) && !(node.value === null && omitsNull);
  if (own && !isKept) outer.node?.dropLast();
  else if (!own && isKept) run.release(node);
  return isKept;
}

// What is written for a value that needs no frame of its own, such as a number or a usual Date.
// Undefined for any other value.
function simpleFormOf(
  value: unknown,
  writer: Writer,
  outer: EncodeFrame,
  field: Field | undefined,
): SimpleValue {
  if (!isObject(value)) return writer.takesSimple && isJsonSimple(value) ? value : undefined;
  if (!(value instanceof Date)) return undefined;
  const isUnwrapped = outer.host !== undefined || field?.prefix !== undefined;
  return isUnwrapped ? undefined : writer.usualText(value);
}

/** The root of a frame's buffered tree, including any wrappers around the frame's own node. */
export function heldBy({ node }: EncodeFrame): TDNode | undefined {
  while (node?.parent) node = node.parent;
  return node;
}
