import type { Sample } from '../../../types/sample.js';
import { isObject } from '../../../util/plain.js';
import { classOf, isSubclass } from '../../../types/lineage.js';
import { peekJSON } from '../../../types/members.js';
import type { ClassCoding } from '../../registry/class-coding.js';
import type { Read } from '../decoding.js';

/**
 * Asks for a coder where a class's `toJSON` gives a simple value, as a Decimal's does. Nothing says
 * how to read that value back, and under `strict` an object must not set the internals instead.
 */
export function askingForCoder({ cls, layout }: ClassCoding, read: Read): Read {
  const { useToJSON, asValue, args, fields } = layout.spec;
  if (useToJSON === false || asValue !== undefined || !('toJSON' in (cls.prototype as object))) {
    return read;
  }
  const hasDeclaredFields = args !== undefined || fields.size > 0 || skipsFields(layout.sample);
  return (slot, run) => {
    const { data, existing } = slot;
    if (isObject(data) && (hasDeclaredFields || !run.compiler.option.settings.strict)) {
      return read(slot, run);
    }
    const example =
      isObject(existing) && isSubclass(classOf(existing), cls) ? existing : layout.sample?.instance;
    const written = example ? peekJSON(example) : data;
    if (written == null || isObject(written)) return read(slot, run);
    const line = `coder(${cls.name}, { as: ${classOf(written).name}, encode: (value) => value.toJSON(), decode: (written) => new ${cls.name}(written) })`;
    const reason = `${cls.name} is written by its toJSON as one value, and needs a coder to be read; add one, as in option.addCoder(${line})`;
    return run.problems.report('TYPE', reason, slot.at);
  };
}

// Whether a `toJSON` leaves some field unread, as one that gives '[redacted]' does. Its result is then
// no form of the value.
function skipsFields(sample: Sample | undefined): boolean {
  if (!sample) return false;
  const unread = new Set<PropertyKey>(Object.keys(sample.instance));
  const get = (target: object, key: PropertyKey, receiver: object): unknown => {
    unread.delete(key);
    return Reflect.get(target, key, receiver);
  };
  return peekJSON(new Proxy(sample.instance, { get })) !== undefined && unread.size > 0;
}
