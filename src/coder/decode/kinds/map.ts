import { LocatedKey, type Located } from '../../../tree/located.js';
import { isObject } from '../../../tree/plain.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import { itemType } from '../../../types/kinds.js';
import type { Class } from '../../../types/lineage.js';
import { empty } from '../../../types/members.js';
import { isDeletion } from '../../merge-rules.js';
import type { Decoding, Read, Reader, ReaderCompiler } from '../decoding.js';
import { baseOfCollection, needsCopy, save } from '../existing.js';
import type { Marks } from '../marks.js';
import { ReadPlace } from '../place.js';

/** Reads a Map from an object, or from a list of `[key, value]` pairs. */
export function mapReader(compiler: ReaderCompiler, type: TypeDescriptor, cls: Class): Read {
  const keyReader = compiler.readerOf(type.args[0] ?? ANY);
  const valueReader = compiler.readerOf(itemType(type, ''));
  const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2;

  const fill = (place: ReadPlace, run: Decoding, base: Map<unknown, unknown> | undefined): void => {
    const map = place.value as Map<unknown, unknown>;
    const read = ({ type, read }: Reader, at: Located, key?: unknown): unknown =>
      read(
        ReadPlace.of(at, place, type, key === undefined ? key : base?.get(key), undefined, key),
        run,
      );
    for (const [keyAt, valueAt] of entriesOf(place, run.marks)) {
      const key = read(keyReader, keyAt);
      const mayDelete =
        run.marks.hasDirectives &&
        run.marks.allowsDeletion &&
        valueReader.type.resolved.kind !== 'json';
      if (mayDelete && isDeletion(valueAt)) map.delete(key);
      else map.set(key, read(valueReader, valueAt, key));
    }
  };

  return (place, run) => {
    const { at } = place;
    if (Array.isArray(at.value) ? !at.value.every(isPair) : !isObject(at.value)) {
      return run.problems.mismatch(place, 'an object, or a list of [key, value] pairs');
    }
    const base = baseOfCollection(run, place, cls) as Map<unknown, unknown> | undefined;
    const map =
      base && !needsCopy(place, base) ? base : new (cls as MapConstructor)<unknown, unknown>();
    if (map === base) {
      save(run, place, map);
    } else {
      empty(map);
      base?.forEach((value, key) => map.set(key, value));
    }
    return run.references.fill(place, map, fill, run, base);
  };
}

function entriesOf(place: ReadPlace, marks: Marks): Located[][] {
  const { at } = place;
  if (at.type === 'array') return at.children.map((pair) => pair.children);
  return marks.dataKeys(place, at.writtenKeys()).map((key) => {
    const entry = at.child(key);
    return [new LocatedKey(marks.nameOf(key), entry), entry];
  });
}
