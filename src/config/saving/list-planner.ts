import { isDeletion } from '../../coder/for-config.js';
import { TDNode } from '../../tree/node.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { Assigner } from './assigner.js';
import type { Guard } from './guard.js';
import { keyOf, matchItems, startsWith } from './matching.js';
import { container, wrap, type Nodes } from './nodes.js';
import { entryOf, type Place } from './place.js';

/** Plans the changes that add to a list or merge into its items. Its methods return what `Planner`'s do. */
export class ListPlanner {
  constructor(
    private readonly nodes: Nodes,
    private readonly guard: Guard,
    private readonly assigner: Assigner,
    private readonly merge: (change: TDNode, place: Place) => TDNode | undefined,
  ) {}

  /** Like `append`, but skips the items that the list already has, which a form sends back. */
  appendNew(list: TDNode, place: Place): TDNode | undefined {
    const olds = place.current.items;
    const matches = matchItems(list, olds, place.rules);
    if (!matches.some((match) => match?.isUnchanged)) return this.append(list.children, place);
    if (startsWith(matches, olds.length)) {
      return this.append(list.children.slice(olds.length), place);
    }
    const advice = 'give the whole list as { $replace: […] }, or new items as { $append: […] }';
    return this.guard.refuse(
      place,
      `this list is appended to, but has some of these items; ${advice}`,
    );
  }

  /** Adds items to the end of a list. */
  append(items: readonly TDNode[], place: Place): TDNode | undefined {
    const { written, rules, current } = place;
    if (items.length === 0 && current.merged?.kind === 'array') return written;
    const added = items.map((item, i) =>
      this.assigner.assign(item, this.nodes.newItem(place, current.items.length + i)),
    );
    const { name, body = written } = this.nodes.unwrap(written);
    this.guard.checkHasNoPlaceholder(place);
    const list = container(
      'array',
      [...(body?.type === 'array' ? body.children : []), ...added],
      body,
    );
    const hasLower = place.lower?.kind === 'array' && place.lower.items.length > 0;
    const needed = written ? rules.mergeArray && '$replace' : !rules.mergeArray && '$append';
    const directive = body?.type === 'array' ? name : hasLower && needed;
    return directive ? wrap(directive, list, written) : list;
  }

  /** Merges items by their key. Of an item that a lower layer has, the file gets only the key and the changed members. */
  mergeByKey(change: TDNode, place: Place, keyName: string): TDNode | undefined {
    const { written, current, own } = place;
    const { name, body = written } = this.nodes.unwrap(written);
    const olds = body?.type === 'array' ? body.children : [];
    const indexIn = (list: MergedValue | undefined, item: TDNode): number => {
      const entries = item.children.filter(({ key }) => key !== '$delete');
      const probe = new TDNode().setValue([
        Object.fromEntries(entries.map((each) => [each.key, each])),
      ]);
      const { items } = this.nodes.overridden(list, probe, place);
      // An item without the key replaces the list, and so is built on no old item.
      return list?.items.findIndex((old, i) => items[i]?.previous === old) ?? -1;
    };
    const ownIndexes = olds.map((old) => indexIn(own, old));
    let items = [...olds];
    let needsMerging = false;
    for (const item of change.children) {
      const [index, ownIndex] = [indexIn(current.merged, item), indexIn(own, item)];
      const old = ownIndex < 0 ? undefined : olds[ownIndexes.lastIndexOf(ownIndex)];
      if (this.nodes.hasDirectives && isDeletion(item, 1)) {
        items = items.filter((each) => each !== old);
        continue;
      }
      const blank = this.nodes.newItem(place, index < 0 ? current.items.length : index);
      const at = {
        ...blank,
        current: current.member(index),
        own: own?.items[ownIndex],
        written: old,
      };
      const node = index < 0 && !old ? this.assigner.assign(item, blank) : this.merge(item, at);
      if (!node || node === old) continue;
      const key = keyOf(item, keyName, place);
      if (!old && key && !node.getChild(key.key as string)) {
        node.prepend(
          key.key as string,
          this.assigner.assign(key, entryOf(blank, key.key as string, undefined)),
        );
      }
      needsMerging ||= !old && ownIndex >= 0;
      items = old ? items.map((each) => (each === old ? node : each)) : [...items, node];
    }
    if (items.length === olds.length && items.every((item, i) => item === olds[i])) return written;
    this.guard.checkHasNoPlaceholder(place);
    const list = container('array', items, body);
    const isCleared = written && body?.type !== 'array' && place.lower?.kind === 'array';
    const directive = isCleared
      ? '$replace'
      : name === '$append' && needsMerging
        ? undefined
        : name;
    return directive ? wrap(directive, list, written) : list;
  }
}
