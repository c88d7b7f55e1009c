import { isMapObject } from '../../util/builtin-kinds.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject } from '../../util/plain.js';
import { candidate, type Candidate } from '../cursor/candidate.js';
import type { Cursor } from '../cursor/cursor.js';
import { judgeKey } from '../cursor/judge.js';
import { Scope } from '../filter/scope.js';
import { hasMembers, isList } from '../option/class-coding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import type { EncodeFrame } from './frame.js';
import type { CopySource } from './sources.js';

// A `toJSON` may also move or copy the objects that its instance holds, as `{ data: this.items }`
// does. Such an object is known by a key that has the name and the value of a hidden field.

const LEVELS_SEARCHED = 4;

// For each hidden name and value, the types of the object that has it.
type HiddenPairs = Map<Key, Map<unknown, Candidate[]>>;

const classFiltersOnly = oncePerObject(({ settings }: ResolvedOption) =>
  Scope.root([], [settings.view ?? []].flat()),
);

/**
 * The types of the held objects that an object in the result of a `toJSON` or a coder is a copy of.
 * The frames of the sources must have their thorough cursors.
 */
export function typesOfHeld(frame: EncodeFrame, value: object): Candidate[] {
  const found: Candidate[] = [];
  for (let source = frame.sources; source; source = source.outer) {
    const pairs = hiddenPairsOf(source);
    for (const [key, member] of pairs.size > 0 ? dataOf(value) : []) {
      const isOwnField = Object.getOwnPropertyDescriptor(source.instance, key)?.value === member;
      if (!isOwnField) found.push(...(pairs.get(key)?.get(member) ?? []));
    }
  }
  return found;
}

const hiddenPairsOf = oncePerObject(({ instance, frame }: CopySource): HiddenPairs => {
  const { option } = frame.cursor;
  const pairs: HiddenPairs = new Map();
  const seen = new Set<object>();
  const visit = (value: object, place: Cursor, level: number): void => {
    const actual = option.registry.codingOfValue(value);
    if (!hasMembers(actual.structure) || !addNew(seen, value)) return;
    const inside = place.enter(value, actual).filteredBy(actual.copyFilters);
    // Another instance's members are not searched, since that would run its class's constructor.
    const isSearched = level === 0 || (level < LEVELS_SEARCHED && actual.structure !== 'instance');
    const members = isList(actual.structure) ? [...(value as unknown[])].entries() : dataOf(value);
    for (const [key, member] of members) {
      const { drop, mask } = judgeKey(inside, key, undefined);
      if (level > 0 && (drop || mask)) {
        const types = inside.candidates.map(({ type }) => candidate(type, 'original'));
        pairs.set(key, (pairs.get(key) ?? new Map<unknown, Candidate[]>()).set(member, types));
      }
      if (isSearched && isObject(member) && actual.layout.roleOf(String(key)) !== 'ormState') {
        visit(member, inside.at(key).cursor, level + 1);
      }
    }
  };
  visit(instance, (frame.thorough as Cursor).under(classFiltersOnly(option)), 0);
  return pairs;
});

// The entries of an object, without calling its getters.
function dataOf(object: object): [string, unknown][] {
  if (isMapObject(object)) return [...object].map(([key, value]) => [String(key), value]);
  return Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([, property]) => 'value' in property)
    .map(([key, { value }]) => [key, value]);
}
