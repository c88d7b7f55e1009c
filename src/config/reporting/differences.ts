import { MASKED } from '../../coder/for-config.js';
import { unlessRefused } from '../../errors/error.js';
import { stringify } from '../../syntax/stringify.js';
import { formatPath, toPointer, type Key } from '../../util/key.js';
import { membersOf, mergedAt, type MergedValue } from '../merge/merged-value.js';
import type { Origin } from '../merge/origin.js';
import { holdsUnknown } from '../unknown/values.js';
import type { LoadedConfig } from './config.js';

/** What one of two configs has at a path, secrets masked. Null if it has nothing. */
export type Side = { value: unknown; origin: Origin; isUnknown?: true } | null;

/** A path at which two configs differ. If a side is unknown, a deployment may yet make them equal. */
export interface Difference {
  path: string;
  /** Whether a mask hides what differs. */
  isSecret: boolean;
  sides: Side[];
}

/** How two configs compare. */
export interface Comparison {
  differences: Difference[];
  /** The paths whose values are unknown in both configs, and need the same. */
  unknown: string[];
  /** The paths that both configs give alike, but whose value is new at each load, such as a random default. */
  computed: string[];
}

/** Compares two loads, either of which may have unknown values. The first may be loaded twice. */
export async function compareLoads(
  loadFirst: () => Promise<LoadedConfig>,
  loadSecond: () => Promise<LoadedConfig>,
): Promise<Comparison> {
  const loaded = [await loadFirst(), await loadSecond()];
  const comparable = (config: LoadedConfig): LoadedConfig =>
    loaded.some(({ isAsWritten }) => isAsWritten) ? config.asWritten() : config;
  const [first, second] = loaded.map(comparable);
  const changed = second.changedKeys(first);
  const alike = changed.filter((path) =>
    isWrittenAlike(mergedAt(first.layers(), path), mergedAt(second.layers(), path)),
  );
  // If a clock has moved on between the two loads, it has also done so by a third.
  const unstable = alike.length > 0 ? comparable(await loadFirst()).changedKeys(first) : [];
  const pointers = new Set(unstable.map((path) => toPointer(path)));
  const computed = alike.filter((path) => pointers.has(toPointer(path)));
  const differences = changed
    .filter((path) => !computed.includes(path))
    .map((path) => differenceAt([first, second], path));
  const alsoUnknown = new Set(second.gaps().unknown);
  return {
    differences,
    unknown: first
      .gaps()
      .unknown.filter(
        (path) => alsoUnknown.has(path) && !differences.some((each) => each.path === path),
      ),
    computed: computed.map((path) => formatPath(path)),
  };
}

// Whether the layers, apart from the defaults, say the same.
function isWrittenAlike(...pair: (MergedValue | undefined)[]): boolean {
  const [a, b] = pair.map((each) => (each?.layer === 'default' ? undefined : each));
  if (!a || !b) return a === b;
  if (a.template && b.template) return a.template.value === b.template.value;
  const keys = [...membersOf(a), ...membersOf(b)].map(([key]) => key);
  return (
    a.kind === b.kind &&
    a.cls === b.cls &&
    Object.is(a.node.value, b.node.value) &&
    [...new Set(keys)].every((key) => isWrittenAlike(a.getChild(key), b.getChild(key)))
  );
}

function differenceAt(configs: readonly LoadedConfig[], path: readonly Key[]): Difference {
  const sides = configs.map((config): Side => {
    const found = unlessRefused(() => config.explain(path), 'PATH');
    const merged = mergedAt(config.layers(), path);
    if (!found || merged?.kind === 'deleted') return null;
    const { value, origin } = found;
    return { value, origin, ...(merged && holdsUnknown(merged) && { isUnknown: true }) };
  });
  const [a, b] = sides.map((side) => stringify(side?.value ?? null, { maxDepth: Infinity }));
  const isSecret = sides.some((side) => side?.value === MASKED) || (a === b && a.includes(MASKED));
  return { path: formatPath(path), isSecret, sides };
}
