import { LocatedKey, type Located } from '../../../tree/located.js';
import { isObject } from '../../../tree/plain.js';
import { ANY, memberType, type TypeDescriptor } from '../../../types/descriptor.js';
import type { Class } from '../../../types/lineage.js';
import { isDeletion } from '../../merge-rules.js';
import type { Read, Reader, ReaderCompiler } from '../decoding.js';
import { baseOfCollection, isShared, save } from '../existing.js';
import { empty } from '../journal.js';
import type { Marks } from '../marks.js';
import { ReadPlace } from '../place.js';

/** Reads a Map from an object, or from a list of `[key, value]` pairs. */
export function mapReader(compiler: ReaderCompiler, type: TypeDescriptor, cls: Class): Read {
  const keyReader = compiler.readerOf(type.args[0] ?? ANY);
  const valueReader = compiler.readerOf(memberType(type, ''));
  const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2;
  return (place, run) => {
    const { at } = place;
    if (Array.isArray(at.value) ? !at.value.every(isPair) : !isObject(at.value)) {
      return run.problems.mismatch(place, 'an object, or a list of [key, value] pairs');
    }
    const base = baseOfCollection(run, place, cls) as Map<unknown, unknown> | undefined;
    const map =
      base && !isShared(place, base) ? base : new (cls as MapConstructor)<unknown, unknown>();
    if (map === base) {
      save(run, place, map);
    } else {
      empty(map);
      base?.forEach((value, key) => map.set(key, value));
    }
    const read = ({ type, read }: Reader, part: Located, existing?: unknown): unknown =>
      read(new ReadPlace(place, part, type, existing), run);
    return run.references.fill(place, map, () => {
      for (const [keyAt, valueAt] of entriesOf(at, run.marks)) {
        const key = read(keyReader, keyAt);
        if (run.marks.hasDirectives && isDeletion(valueAt)) map.delete(key);
        else map.set(key, read(valueReader, valueAt, base?.get(key)));
      }
    });
  };
}

function entriesOf(at: Located, marks: Marks): Located[][] {
  if (at.type === 'array') return at.children.map((pair) => pair.children);
  return marks.dataKeys(at, at.writtenKeys()).map((key) => {
    const entry = at.child(key);
    return [new LocatedKey(marks.nameOf(key), entry), entry];
  });
}
