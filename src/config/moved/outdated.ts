import type { TDNode } from '../../tree/node.js';
import { addNew } from '../../util/collections.js';
import { forEachMember, type MergedValue } from '../merge/merged-value.js';
import type { Move } from './moves.js';

/** An entry of a layer that stood at an old path. Its node now hangs at the new path. */
export interface MovedEntry extends Move {
  node: TDNode;
  /** Whether it stays in its group, and only its key changes. */
  isInPlace: boolean;
}

/** What `moved` has changed in the trees of a load's layers. */
export interface Moved {
  entries: MovedEntry[];
  /** The groups that were dropped, since all their entries have left. */
  emptied: TDNode[];
  /** For each text whose placeholders were changed, the new names by the old names. */
  placeholders: Map<TDNode, ReadonlyMap<string, string>>;
}

/** All that the layers of a load spell in an old way. */
export interface Outdated extends Moved {
  /** The current keys of the entries that are spelled by an alias. */
  aliases: ReadonlyMap<TDNode, string>;
}

/** An empty record of changes. */
export function nothingMoved(): Moved {
  return { entries: [], emptied: [], placeholders: new Map() };
}

/** Finds the entries of files that are spelled by an alias, in the merged values after each layer. */
export function aliasesIn(history: readonly MergedValue[]): Map<TDNode, string> {
  const aliases = new Map<TDNode, string>();
  const seen = new Set<MergedValue>();
  const visit = (owner: MergedValue): void =>
    forEachMember(owner, (member, key) => {
      if (member.layer !== 'file' || !addNew(seen, member)) return;
      const entry = entryOf(member.node);
      const isAlias =
        member.rules.ownField?.spec.aliases !== undefined &&
        typeof entry.key === 'string' &&
        entry.key.toLowerCase() !== String(key).toLowerCase();
      if (isAlias) aliases.set(entry, String(key));
      visit(member);
    });
  history.forEach(visit);
  return aliases;
}

// The value of `hosts: { $append: [a] }` is the list, but its entry is `hosts`.
function entryOf(node: TDNode): TDNode {
  return node.parent && String(node.key).startsWith('$') ? entryOf(node.parent) : node;
}
