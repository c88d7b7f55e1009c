import { Regrouped, type Located } from '../../../tree/located.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { Field } from '../../../types/field.js';
import type { Decoding, Read } from '../decoding.js';
import type { DecodeSlot } from '../slot.js';

/**
 * Converts the text of a class with `asArray` or `asValue` to a map of fields, which the instance
 * reader expects.
 */
export function shapedReader(layout: ClassLayout, read: Read): Read {
  const { asValue, asArray } = layout.spec;
  const readFields = (
    slot: DecodeSlot,
    run: Decoding,
    fields: readonly Field[],
    values: Located[],
  ): unknown => {
    slot.at = new Regrouped(slot.at, 'map', new Map(values.map((at, i) => [fields[i].name, at])));
    return read(slot, run);
  };
  if (asValue !== undefined) {
    const fields = [layout.fieldOf(asValue) as Field];
    return (slot, run) => readFields(slot, run, fields, [slot.at]);
  }
  if (!asArray) return read;
  const { positions } = layout;
  return (slot, run) => {
    const { data: value } = slot;
    if (!Array.isArray(value)) return read(slot, run);
    if (value.length <= positions.length) {
      return readFields(slot, run, positions, slot.at.children);
    }
    const reason = `expected at most ${positions.length} items, got ${value.length}`;
    return run.problems.report('TYPE', reason, slot.at);
  };
}
