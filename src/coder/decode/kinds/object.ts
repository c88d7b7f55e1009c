import { getOwn, isMap, setOwn, type PlainObject } from '../../../tree/plain.js';
import { ANY, fieldKey, memberType, type TypeDescriptor } from '../../../types/descriptor.js';
import { readMember, type Read, type ReaderCompiler } from '../decoding.js';
import { baseOf, baseOfCollection, isShared, save } from '../existing.js';

/** Reads a plain object: a record, a `t.object`, or one of no declared type. */
export function objectReader(compiler: ReaderCompiler, type: TypeDescriptor): Read {
  const { ignoreCase } = compiler.option.settings;
  const readers =
    type.fields && new Map([...type.fields].map(([key, each]) => [key, compiler.readerOf(each)]));
  const fields = type.implied ? undefined : type.fields;
  const other = fields ? undefined : compiler.readerOf(type.fields ? ANY : memberType(type, ''));
  const required = [...(fields ?? [])].flatMap(([key, { optional }]) => (optional ? [] : key));
  const findBase = type.kind === 'record' ? baseOfCollection : baseOf;

  return (place, run) => {
    const { marks, problems } = run;
    const { at } = place;
    const data = at.value;
    if (!isMap(data)) return problems.mismatch(place, 'an object');
    const base = findBase(run, place, Object);
    const isFrozen = base !== undefined && Object.isFrozen(base);
    if (isFrozen && place.isPinned) return problems.report('TYPE', 'the target is frozen', at);
    const object = (
      !base ? {} : isShared(place, base) || isFrozen ? { ...base } : base
    ) as PlainObject;
    const propertyOf = (key: string): string => fieldKey(type, marks.nameOf(key), ignoreCase);
    return run.references.fill(place, object, () => {
      const keys = marks.dataKeys(at);
      for (const key of keys) {
        const property = propertyOf(key);
        const reader = readers?.get(property) ?? other;
        const existing = base && getOwn(object, property);
        const given = data[key];
        if (!reader || typeof existing === 'function') {
          problems.unknown(at, key, marks.nameOf(key), fields?.keys() ?? []);
        } else if (marks.deletes(at, key, given)) {
          save(run, place, object);
          delete object[property];
        } else {
          const value = readMember(run, place, key, given, reader, existing);
          if (place.isLive) run.journal.saveProperty(object, property);
          if (value !== undefined) setOwn(object, property, value);
        }
      }
      for (const property of required) {
        if (getOwn(object, property) != null) continue;
        const key = keys.find((each) => propertyOf(each) === property);
        if (key === undefined) problems.missing(at, [property]);
        // Any other value has failed, and been reported.
        else if (data[key] === null || marks.deletes(at, key, data[key]))
          problems.missing(at.child(key));
      }
      if (isFrozen) Object.freeze(object);
    });
  };
}
