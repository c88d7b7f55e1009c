import { addTo } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject } from '../../util/plain.js';
import { mayHoldSubset } from '../../types/parts.js';
import { candidate, type Candidate } from '../cursor/candidate.js';
import type { Cursor } from '../cursor/cursor.js';
import { classHidingOf } from '../registry/class-hiding.js';
import type { Enter } from './enter.js';
import type { EncodeFrame } from './frame.js';
import { enterSource, heldBy, hides, membersOf, type HeldObject } from './held-frames.js';
import { peekProperty } from './property.js';
import type { CopySource } from './sources.js';

// A `toJSON` may also copy the objects that its instance holds, as
// `{ data: this.users.map((user) => ({ ...user })) }` does. Such a copy is known by a key that has
// the name and the value of a held object's hidden field, such as `password: 'hunter2'`.

// Counted in instances: from a page to its orders, their customers and the customers' users.
const GREATEST_DISTANCE = 3;

// The values that some objects have under one key. A hidden value is listed by `textOf`.
interface Values {
  hidden: Map<unknown, Candidate[]>;
  shown: Set<unknown>;
}

// The values under each key, in the objects at one distance from an instance.
type Index = (key: string) => Values | undefined;

const searches = new WeakMap<EncodeFrame, HeldSearch>();

const dataOfSource = oncePerObject(
  ({ instance, coding }: CopySource) => membersOf(instance, coding).data,
);

/**
 * The types of the held objects that `copy` was made from. `copy` is an object in the result of a
 * `toJSON` or a coder. The frames of the sources must already have their thorough cursors.
 */
export function typesOfHeld(frame: EncodeFrame, copy: object, enter: Enter): Candidate[] {
  let root = frame;
  while (root.outer) root = root.outer;
  const search = searches.get(root) ?? new HeldSearch(enter);
  searches.set(root, search);
  const { registry } = frame.cursor.option;
  const { data } = membersOf(copy, registry.codingOfValue(copy));
  const { path } = frame;
  const found: Candidate[] = [];
  for (let source = frame.sources; source; source = source.outer) {
    const own = dataOfSource(source);
    const hasSubset = source.frame.thorough?.candidates.some(({ type }) => mayHoldSubset(type));
    for (const [key, value] of data) {
      if (typeof key === 'number' || own.get(key) === value) continue;
      const reach = hasSubset || classHidingOf(registry).mayHide(key) ? GREATEST_DISTANCE : 1;
      // The nearest object that has the key and the value decides: if that object shows the value,
      // an equal secret further away does not hide it.
      for (let distance = 1; distance <= reach; distance++) {
        const values = search.indexFrom(source, distance, path)(key);
        const types = values?.hidden.size ? values.hidden.get(textOf(value)) : undefined;
        if (types) found.push(...types);
        if (types || values?.shown.has(value)) break;
      }
    }
  }
  return found;
}

// The sources in one document share their indexes, since each of many posts may hold the same author.
class HeldSearch {
  private readonly getters = new Set<Key>();
  private readonly entered = oncePerObject((source: CopySource) =>
    this.noted(enterSource(source, this.enter)),
  );
  private readonly indexesAt = oncePerObject<Cursor, (instance: object) => Map<string, Index>>(() =>
    oncePerObject(() => new Map<string, Index>()),
  );
  private readonly heldAt = oncePerObject<HeldObject, Map<string, HeldObject[]>>(() => new Map());

  constructor(private readonly enter: Enter) {}

  indexFrom(source: CopySource, distance: number, path: readonly Key[]): Index {
    const instance = this.entered(source);
    return this.index(
      instance,
      distance,
      path.filter((key) => this.getters.has(key)),
    );
  }

  private index(instance: HeldObject, distance: number, named: readonly Key[]): Index {
    const { cursor, value } = instance.frame;
    return once(this.indexesAt(cursor)(value as object), `${distance} ${named.join()}`, () => {
      const held = once(this.heldAt(instance), named.join(), () =>
        heldBy(instance, named, this.enter).map((each) => this.noted(each)),
      );
      if (distance === 1) return indexOf(held);
      const instances = held.filter(({ isInstance }) => isInstance);
      return joined(instances.map((each) => this.index(each, distance - 1, named)));
    });
  }

  private noted(held: HeldObject): HeldObject {
    for (const key of held.getters) this.getters.add(key);
    return held;
  }
}

function indexOf(objects: readonly HeldObject[]): Index {
  const holders = new Map<Key, HeldObject[]>();
  for (const held of objects) {
    for (const key of held.data.keys()) addTo(holders, key, held);
    for (const key of held.getters) if (!held.data.has(key)) addTo(holders, key, held);
  }
  const known = new Map<string, Values>();
  return (key) => {
    const all = holders.get(key);
    return all && once(known, key, () => valuesAt(all, key));
  };
}

function valuesAt(holders: readonly HeldObject[], key: string): Values {
  const values: Values = { hidden: new Map(), shown: new Set() };
  for (const { frame, data, getters } of holders) {
    if (hides(frame, key)) {
      const types = frame.cursor.candidates.map(({ type }) => candidate(type, 'original'));
      if (data.has(key)) values.hidden.set(textOf(data.get(key)), types);
      // An ORM's `toJSON` gives either the stored value or the getter's.
      const computed = getters.includes(key) ? peekProperty(frame, key) : undefined;
      if (computed !== undefined) values.hidden.set(textOf(computed), types);
    } else if (data.has(key)) values.shown.add(data.get(key));
  }
  return values;
}

function joined(indexes: readonly Index[]): Index {
  const known = new Map<string, Values | undefined>();
  return (key) =>
    once(known, key, () => {
      const all = [...new Set(indexes.flatMap((index) => index(key) ?? []))];
      if (all.length < 2) return all[0];
      return {
        hidden: new Map(all.flatMap(({ hidden }) => [...hidden])),
        shown: new Set(all.flatMap(({ shown }) => [...shown])),
      };
    });
}

function once<T>(known: Map<string, T>, key: string, compute: () => T): T {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as T;
}

// What a value has in common with its copy, which may have gone through JSON or `String`: `'12'`
// for both `12` and `'12'`.
function textOf(value: unknown): unknown {
  try {
    return isObject(value) ? JSON.stringify(value).replace(/^"|"$/g, '') : String(value);
  } catch {
    return value;
  }
}
