import { isSetObject } from '../../../util/builtin-kinds.js';
import { Regrouped, type Located } from '../../../tree/located.js';
import { isObject } from '../../../util/plain.js';
import { isOrmModel } from '../../../types/backing.js';
import { toDescriptor, type TypeDescriptor } from '../../../types/descriptor.js';
import { hasHiddenState } from '../../../types/hidden-state.js';
import { itemType } from '../../../types/kinds.js';
import type { Class } from '../../../types/lineage.js';
import { empty } from '../../../types/members.js';
import { isSubsetType } from '../../../types/subset.js';
import { takesNull, valueTypes } from '../../../types/union.js';
import { ItemKey } from '../../merge/item-key.js';
import {
  applyListChange,
  planListChange,
  policyOf,
  type KeyedList,
  type ListChange,
} from '../../merge/merge-rules.js';
import { readMember, type Decoding, type Read, type ReaderCompiler } from '../decoding.js';
import { shareMembers, save } from '../existing.js';
import { formerOf } from '../keep/former.js';
import { matchItems } from '../keep/items.js';
import { factsOf } from '../layered.js';
import { DecodeSlot } from '../slot.js';

type List = unknown[] | Set<unknown>;

/** Reads an array, a tuple or a Set, and merges it with the one that is there as the rules say. */
export function listReader(compiler: ReaderCompiler, type: TypeDescriptor, cls: Class): Read {
  const positions = type.kind === 'tuple' ? type.args.map((each) => compiler.readerOf(each)) : [];
  const itemReader = compiler.readerOf(itemType(type, 0));
  const { strict, singleAsList } = compiler.option.settings;
  const readItem = (slot: DecodeSlot, run: Decoding, i: number, old?: unknown): unknown => {
    const former = slot.formers?.[i];
    if (former?.isUnchanged && isObject(former.value)) return former.value;
    const item = (slot.data as unknown[])[i];
    const reader = i < positions.length ? positions[i] : itemReader;
    // A list has no way to leave an item out, so undefined is written as null.
    const isAbsent =
      item === null &&
      (strict || run.isExact) &&
      reader.type.optional &&
      !takesNull(reader.type.resolved);
    if (isAbsent) return undefined;
    const base =
      former && slot.isLive && !canBeRebuilt(compiler, former.value, reader.type)
        ? former.value
        : old;
    return readMember(run, slot, i, item, reader, base);
  };

  const fillNew = (slot: DecodeSlot, run: Decoding, items: unknown[]): void => {
    for (let i = 0; i < items.length; i++) items[i] = readItem(slot, run, i);
  };

  const fillMerged = (slot: DecodeSlot, run: Decoding, held: List | undefined): void => {
    const list = slot.value as List;
    const change = slot.directive === '$replace' ? undefined : changeOf(run, slot, held);
    if (change && held) shareMembers(slot, held);
    if (run.hasTarget) {
      // An item that is added beside the old items is new, however it looks.
      slot.formers = change && formerOf(run, slot) === held ? [] : matchItems(run, slot);
    }
    const { length } = slot.data as unknown[];
    const items = applyListChange(change && held ? [...held] : [], length, change, (i, old) =>
      readItem(slot, run, i, old),
    );
    if (list === held) save(run, slot, list);
    empty(list);
    if (Array.isArray(list)) for (const item of items) list.push(item);
    else for (const item of items) list.add(item);
  };

  const takesSingle = singleAsList && type.kind !== 'tuple';
  const read: Read = (slot, run) => {
    if (takesSingle && !run.isExact && !Array.isArray(slot.data)) {
      slot.at = new Regrouped(slot.at, 'array', new Map([[0, slot.at]]));
    }
    const { existing, data } = slot;
    if (!Array.isArray(data)) return run.problems.mismatch(slot, 'an array');
    if (cls === Array && !run.merges && !slot.directive && !slot.isPinned) {
      // `slice` allocates the exact length, whereas an array that grows by `push` reserves 16 extra
      // items.
      const items = data.slice();
      return run.references.fill(slot, items, fillNew, run, items);
    }
    const held = Array.isArray(existing) || isSetObject(existing) ? (existing as List) : undefined;
    const list = slot.isPinned && held ? held : new (cls as ArrayConstructor)();
    return run.references.fill(slot, list, fillMerged, run, held);
  };
  return type.kind === 'tuple' ? checkingLength(type, read) : read;
}

// Whether an edited item can be read anew, rather than merged into. An instance of a class that neither
// the type nor the text names would come back as another kind of object, and an ORM's record or an
// instance with private state as only a part of itself.
function canBeRebuilt({ option }: ReaderCompiler, item: unknown, type: TypeDescriptor): boolean {
  if (!isObject(item)) return true;
  const { structure, cls, named } = option.registry.codingOfValue(item);
  if (structure !== 'instance') return true;
  if (isOrmModel(cls) || hasHiddenState(cls)) return false;
  const isNamed = named?.cls === cls && !isSubsetType(type.resolved);
  return isNamed || valueTypes(type).some((each) => each.class === cls);
}

function changeOf(run: Decoding, slot: DecodeSlot, held: List | undefined): ListChange | undefined {
  if (!run.merges && !slot.directive) return undefined;
  const { at, type, field, directive } = slot;
  const { option } = run.compiler;
  const policy = directive === '$append' || policyOf(type, field, option.settings);
  const keyedBy = (name: string): KeyedList<Located> => {
    const olds = [...(held ?? [])];
    const classes = new Set(olds.filter(isObject).map((old) => option.registry.codingOfValue(old)));
    const types = [...classes]
      .filter(({ structure }) => structure === 'instance')
      .map(({ cls }) => toDescriptor(cls));
    const key = new ItemKey<Located>(
      option,
      [itemType(type, 0), ...types],
      name,
      (written, keyType) => {
        // A reference is followed only at the end of the run, when no key is needed any more.
        if (written.getChild('$ref')) return undefined;
        const read = (): unknown =>
          run.compiler.readerOf(keyType).read(DecodeSlot.of(written, slot, keyType), run);
        const { value, problems } = run.problems.attempt(read);
        return problems.length === 0 ? value : undefined;
      },
    );
    return key.forList(field, () => olds.map((old) => key.identityOfItem(old)));
  };
  return factsOf(at)?.change ?? planListChange(at, policy, option.settings, keyedBy);
}

function checkingLength({ args }: TypeDescriptor, read: Read): Read {
  const least = args.findLastIndex((type) => !type.optional) + 1;
  const expected = least === args.length ? least : `${least} to ${args.length}`;
  return (slot, run) => {
    const { data: value } = slot;
    const length = Array.isArray(value) ? value.length : least;
    if (length >= least && length <= args.length) return read(slot, run);
    return run.problems.report('TYPE', `expected ${expected} items, got ${length}`, slot.at);
  };
}
