import { addNew } from '../../../tree/collections.js';
import { JsonexError } from '../../../tree/error.js';
import { LocatedKey } from '../../../tree/located.js';
import { oncePerShape } from '../../../tree/memo.js';
import { getOwn, isMap, setOwn, type PlainObject } from '../../../tree/plain.js';
import { fieldKey, UNKNOWN, type TypeDescriptor } from '../../../types/descriptor.js';
import { itemType } from '../../../types/kinds.js';
import { isNullable } from '../../../types/union.js';
import { unescapeKey } from '../../meta-keys.js';
import {
  readMember,
  type Decoding,
  type Read,
  type Reader,
  type ReaderCompiler,
} from '../decoding.js';
import { baseOf, baseOfCollection, needsCopy, save } from '../existing.js';
import { ReadPlace } from '../place.js';
import { placeOf } from '../problems.js';

// A map's keys, sorted into properties. One without a reader is unknown.
interface Match {
  entries: { key: string; property: string; reader: Reader | undefined }[];
  /** Whether each required property is among them. */
  isWhole: boolean;
}

/** Reads a plain object: a record, a `t.object`, or one of no declared type. */
export function objectReader(compiler: ReaderCompiler, type: TypeDescriptor): Read {
  const { ignoreCase, metaKeys, strict } = compiler.option.settings;
  const readers =
    type.fields && new Map([...type.fields].map(([key, each]) => [key, compiler.readerOf(each)]));
  // A default takes any key, but under `strict` only its own; an empty one tells nothing.
  const fields = !type.implied || (strict && type.fields?.size) ? type.fields : undefined;
  const other = fields ? undefined : compiler.readerOf(type.fields ? UNKNOWN : itemType(type, ''));
  const required = [...(fields ?? [])].flatMap(([key, each]) =>
    each.optional || (type.implied && each === UNKNOWN) ? [] : key,
  );
  const readKeys = type.keyType && keysReader(compiler, type.keyType);
  const findBase = type.kind === 'record' ? baseOfCollection : baseOf;

  const match = oncePerShape((keys): Match => {
    const entries = keys.map((key) => {
      const property = fieldKey(type, metaKeys ? unescapeKey(key) : key, ignoreCase);
      return { key, property, reader: readers?.get(property) ?? other };
    });
    return {
      entries,
      isWhole: required.every((name) => entries.some(({ property }) => property === name)),
    };
  });

  const fill = (place: ReadPlace, run: Decoding, base: object | undefined): void => {
    const { marks, problems } = run;
    const [data, object] = [place.data as PlainObject, place.value as PlainObject];
    const keys = marks.dataKeys(place);
    const { entries: named, isWhole } = match(keys);
    const entries = readKeys ? readKeys(place, run, named) : named;
    let hasGaps = !isWhole;
    for (const { key, property, reader } of entries) {
      const existing = base && getOwn(object, property);
      const given = data[key];
      if (!reader || typeof existing === 'function') {
        problems.unknown(place.at, key, marks.nameOf(key), fields?.keys() ?? []);
      } else if (marks.deletes(place, key, given, reader)) {
        save(run, place, object);
        delete object[property];
        hasGaps = true;
      } else {
        const value = readMember(run, place, key, given, reader, existing);
        if (place.isLive) run.journal.saveProperty(object, property);
        if (value !== undefined) setOwn(object, property, value);
        hasGaps ||= value === null;
      }
    }
    if (hasGaps) checkPresent(run, place, required, entries);
    if (base && Object.isFrozen(base)) Object.freeze(object);
  };

  return (place, run) => {
    if (!isMap(place.data)) return run.problems.mismatch(place, 'an object');
    const base = findBase(run, place, Object);
    const isFrozen = base !== undefined && Object.isFrozen(base);
    if (isFrozen && place.isPinned) {
      return run.problems.report('TYPE', 'the target is frozen', place.at);
    }
    const object = !base ? {} : needsCopy(place, base) || isFrozen ? { ...base } : base;
    return run.references.fill(place, object, fill, run, base);
  };
}

// Gives each entry of a record the property that its key decodes to, and drops an entry with a bad key.
function keysReader(
  compiler: ReaderCompiler,
  keyType: TypeDescriptor,
): (place: ReadPlace, run: Decoding, entries: Match['entries']) => Match['entries'] {
  const reader = compiler.readerOf(keyType);
  return (place, run, entries) => {
    const seen = new Set<string>();
    return entries.flatMap((entry) => {
      const at = new LocatedKey(entry.property, place.at.child(entry.key));
      const key = reader.read(ReadPlace.of(at, place, keyType), run);
      if (key === undefined) return [];
      if (typeof key !== 'string' && typeof key !== 'number') {
        throw new JsonexError(
          'USAGE',
          'the keys of t.record must be strings or numbers; use t.map for others',
          placeOf(at),
        );
      }
      if (addNew(seen, String(key))) return { ...entry, property: String(key) };
      return run.problems.report('TYPE', 'an earlier key means the same as this one', at) ?? [];
    });
  };
}

function checkPresent(
  { marks, problems }: Decoding,
  place: ReadPlace,
  required: string[],
  entries: Match['entries'],
): void {
  const { at } = place;
  for (const name of required) {
    const value = getOwn(place.value as object, name);
    const type = itemType(place.type, name);
    if (value === null ? isNullable(type.resolved) : value !== undefined) continue;
    const key = entries.find(({ property }) => property === name)?.key;
    const given = key === undefined ? undefined : at.child(key);
    if (!given) problems.missing(at, [name]);
    // Any other value has failed, and been reported.
    else if (value === null || marks.deletes(place, key as string, given.value, { type })) {
      problems.missing(given);
    }
  }
}
