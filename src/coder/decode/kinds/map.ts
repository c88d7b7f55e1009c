import { LocatedKey, type Located } from '../../../tree/located.js';
import { isMapObject } from '../../../util/builtin-kinds.js';
import { isMap, isObject } from '../../../util/plain.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import { itemType } from '../../../types/kinds.js';
import type { Class } from '../../../types/lineage.js';
import { empty } from '../../../types/members.js';
import { isDeletion } from '../../merge/merge-rules.js';
import type { Decoding, Read, Reader, ReaderCompiler } from '../decoding.js';
import { baseOfCollection, needsCopy, save } from '../existing.js';
import { formerOf } from '../keep/former.js';
import { matchValues } from '../keep/items.js';
import { compareMembers } from '../keep/members.js';
import type { Marks } from '../marks.js';
import { holdsOriginal } from '../originals.js';
import { DecodeSlot } from '../slot.js';

/** Reads a Map from an object, or from a list of `[key, value]` pairs. */
export function mapReader(compiler: ReaderCompiler, type: TypeDescriptor, cls: Class): Read {
  const keyReader = compiler.readerOf(type.args[0] ?? ANY);
  const valueReader = compiler.readerOf(itemType(type, ''));
  const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2;

  const fill = (slot: DecodeSlot, run: Decoding, base: Map<unknown, unknown> | undefined): void => {
    const map = slot.value as Map<unknown, unknown>;
    const read = ({ type, read }: Reader, at: Located, key?: unknown): unknown =>
      read(
        DecodeSlot.of(at, slot, type, key === undefined ? key : base?.get(key), undefined, key),
        run,
      );
    const entries = entriesOf(slot, run.marks);
    const comparison = run.hasTarget && isMap(slot.data) ? compareMembers(run, slot) : undefined;
    comparison?.kept.forEach((value, key) => map.set(key, value));
    const oldKeys = run.hasTarget ? oldKeysOf(run, slot, entries, keyReader.type) : [];
    for (const [index, [keyAt, valueAt]] of entries.entries()) {
      if (comparison?.unchanged.has(valueAt.key as string)) continue;
      const key = oldKeys[index] ?? read(keyReader, keyAt);
      const mayDelete =
        run.marks.hasDirectives &&
        run.marks.allowsDeletion &&
        valueReader.type.resolved.kind !== 'json';
      if (mayDelete && isDeletion(valueAt)) map.delete(key);
      else map.set(key, read(valueReader, valueAt, key));
    }
  };

  return (slot, run) => {
    const { at } = slot;
    if (Array.isArray(at.value) ? !at.value.every(isPair) : !isObject(at.value)) {
      return run.problems.mismatch(slot, 'an object, or a list of [key, value] pairs');
    }
    const base = baseOfCollection(run, slot, cls) as Map<unknown, unknown> | undefined;
    const map =
      base && !needsCopy(slot, base) ? base : new (cls as MapConstructor)<unknown, unknown>();
    if (map === base) {
      save(run, slot, map);
    } else {
      empty(map);
      base?.forEach((value, key) => map.set(key, value));
    }
    return run.references.fill(slot, map, fill, run, base);
  };
}

// A key that is an object, such as a Date, would be a new key each time that it is read.
function oldKeysOf(
  run: Decoding,
  slot: DecodeSlot,
  entries: Located[][],
  type: TypeDescriptor,
): unknown[] {
  const former = formerOf(run, slot);
  const olds = isMapObject(former) ? [...former.keys()].filter(isObject) : [];
  const keys = entries.map(([at]) => at.value);
  return matchValues(run, slot, olds, keys, () => type).map(({ value, isUnchanged }, i) =>
    isUnchanged && !holdsOriginal(run, entries[i][0]) ? value : undefined,
  );
}

function entriesOf(slot: DecodeSlot, marks: Marks): Located[][] {
  const { at } = slot;
  if (at.type === 'array') return at.children.map((pair) => pair.children);
  return marks.dataKeys(slot, at.writtenKeys()).map((key) => {
    const entry = at.child(key);
    return [new LocatedKey(marks.nameOf(key), entry), entry];
  });
}
