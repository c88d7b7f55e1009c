import { knowsKeys, type ResolvedOption } from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { SchemaHint } from '../schema/schema-hint.js';

type Entries = [string, unknown][];

/** If a change takes a map to another alternative of a schema's union: tells the keys that do not belong there. */
export function staleKeysAfter(
  change: TDNode,
  old: MergedValue | undefined,
  union: SchemaHint | undefined,
): ((key: string) => boolean) | undefined {
  const all = union?.alternativesFor([]);
  if (!union || !all || old?.kind !== 'map') return undefined;
  const isTag = ([key]: Entries[number]): boolean =>
    all.every((each) => each.member(key)?.types.size === 0);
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
  if (!chosen || rival || choose(olds, olds).includes(chosen)) return undefined;
  return (key) => union.member(key) !== undefined && !chosen.member(key);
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
