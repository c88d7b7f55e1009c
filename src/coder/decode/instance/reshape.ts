import { Regrouped, type Located } from '../../../tree/located.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { Field } from '../../../types/field.js';
import type { Decoding, Read } from '../decoding.js';
import type { ReadPlace } from '../place.js';

/** Hands a reader of instances a map of fields, whatever shape the class is written in. */
export function shapedReader(layout: ClassLayout, read: Read): Read {
  const { asValue, asArray } = layout.spec;
  const readFields = (
    place: ReadPlace,
    run: Decoding,
    fields: readonly Field[],
    values: Located[],
  ): unknown => {
    place.at = new Regrouped(place.at, 'map', new Map(values.map((at, i) => [fields[i].name, at])));
    return read(place, run);
  };
  if (asValue !== undefined) {
    const fields = [layout.fieldOf(asValue) as Field];
    return (place, run) => readFields(place, run, fields, [place.at]);
  }
  if (!asArray) return read;
  const { positions } = layout;
  return (place, run) => {
    const { data: value } = place;
    if (!Array.isArray(value)) return read(place, run);
    if (value.length <= positions.length) {
      return readFields(place, run, positions, place.at.children);
    }
    const reason = `expected at most ${positions.length} items, got ${value.length}`;
    return run.problems.report('TYPE', reason, place.at);
  };
}
