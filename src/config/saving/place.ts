import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { Current } from './current.js';

/** One path of the config that is being saved, with all that stands there. */
export interface Place {
  path: readonly Key[];
  rules: PathRules;
  /** The rules as they were before a change chose an alternative of a union. */
  declared?: PathRules;
  /** The value of all the layers. */
  current: Current;
  /** The value of the file and the layers beneath it. */
  own: MergedValue | undefined;
  /** The value of the layers beneath the file, unless the file replaces a value around it. */
  lower: MergedValue | undefined;
  /** What the file says. */
  written: TDNode | undefined;
}

/** The place of a map's entry. `map` is the file's node for that map, without any directive. */
export function entryOf(place: Place, given: string, map: TDNode | undefined): Place {
  const [key, rules] = place.rules.member(given);
  const spellings = spellingsIn(map, key, place.rules);
  const own = place.own?.getChild(key);
  // A class starts from its defaults, even where the file has replaced the lower layers.
  const beneath = spellings.length > 0 ? own?.previous : own;
  return {
    path: [...place.path, key],
    rules,
    current: place.current.member(key),
    own,
    lower: place.lower?.getChild(key) ?? (beneath?.layer === 'default' ? beneath : undefined),
    // An alias gives way to the current name.
    written:
      spellings.findLast((each) => !rules.ownField?.isAlias(each.key as string)) ??
      spellings.at(-1),
  };
}

/** The entries of a file's map that mean one key: by its name, an alias or another letter case. */
export function spellingsIn(map: TDNode | undefined, key: string, rules: PathRules): TDNode[] {
  const entries = map?.type === 'map' ? map.children : [];
  return entries.filter((entry) => rules.member(entry.key as string)[0] === key);
}
