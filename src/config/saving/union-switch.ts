import { knowsKeys, type ResolvedOption } from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { SchemaHint } from '../schema/schema-hint.js';

type Entries = [string, unknown][];

/** What a map's move to another alternative of a union means for its keys. */
export interface Switch {
  /** Whether a key belongs to other alternatives only. */
  isStale: (key: string) => boolean;
  /** Whether the old alternative had no use for a key, so that a switch may have hidden it. */
  wasStale?: (key: string) => boolean;
}

/** Whether a key tells the alternatives of a union apart. */
export function isTagOf({ hint, tag }: PathRules, key: string): boolean {
  if (tag) return tag.key === key;
  return hint?.alternativesFor([])?.every((each) => each.member(key)?.types.size === 0) ?? false;
}

/** The switch, if a change takes a map to another alternative of a schema's union. */
export function switchAfter(
  change: TDNode,
  old: MergedValue | undefined,
  rules: PathRules,
): Switch | undefined {
  const union = rules.hint;
  if (!union?.alternativesFor([]) || old?.kind !== 'map') return undefined;
  const isTag = ([key]: Entries[number]): boolean => isTagOf(rules, key);
  // Tags decide. Without them, the keys do.
  const choose = (entries: Entries, telling: Entries): SchemaHint[] => {
    const tagged = union.alternativesFor(entries.filter(isTag)) ?? [];
    const fitting = union.alternativesFor(telling) ?? [];
    return tagged.length > 1 ? tagged.filter((each) => fitting.includes(each)) : tagged;
  };
  const olds: Entries = [...old.entries].flatMap(([key, { kind, node }]) =>
    kind === 'deleted' ? [] : [[key, node.value]],
  );
  const given: Entries = change.children.flatMap((child) =>
    child.getChild('$delete') ? [] : [[child.key as string, child.value]],
  );
  const [chosen, rival] = choose([...new Map([...olds, ...given])], given);
  const former = choose(olds, olds);
  if (!chosen || rival || former.includes(chosen)) return undefined;
  const isOutside = (key: string, alternatives: SchemaHint[]): boolean =>
    union.member(key) !== undefined && !alternatives.some((each) => each.member(key));
  return { isStale: (key) => isOutside(key, [chosen]), wasStale: (key) => isOutside(key, former) };
}

/** If a map has gone to another class, or another alternative of a `t.union`: tells the keys that only the old type has. */
export function staleKeysBetween(
  option: ResolvedOption,
  old: MergedValue | undefined,
  { rules }: MergedValue,
): ((key: string) => boolean) | undefined {
  if (old?.kind !== 'map' || old.rules.type === rules.type) return undefined;
  return (key) => knowsKeys(option, old.rules.type, [key]) && !knowsKeys(option, rules.type, [key]);
}
