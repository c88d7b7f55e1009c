import { holdsMask, MASKED } from '../../coder/for-config.js';
import { TDNode, visitNodes } from '../../tree/node.js';
import type { MergeContext } from '../merge/merge-context.js';
import { escapeTemplate } from '../placeholders/template.js';
import { canonical, Current, isWhole } from './current.js';
import type { Guard } from './guard.js';
import { keepsItems, type Layers } from './layers.js';
import { findLostHidden, matchItems, startsWith } from './matching.js';
import { container, wrap, type Nodes, type Unwrapped } from './nodes.js';
import { entryOf, type Place } from './place.js';
import { staleKeysBetween } from './union-switch.js';

/** Makes the nodes that say values in full, as opposed to merging them into what a place has. */
export class Assigner {
  constructor(
    private readonly context: MergeContext,
    private readonly layers: Layers,
    private readonly nodes: Nodes,
    private readonly guard: Guard,
  ) {}

  /** Makes a value the whole value of a place, whatever the lower layers have. */
  replace(value: TDNode, place: Place, isAsked: boolean): TDNode {
    const { rules, written, lower } = place;
    if (isWhole(value) || rules.type.kind === 'json') return this.assign(value, place);
    if (value.type === 'array' && !rules.isPositional) return this.assignList(value, place);
    const { name, body = written } = this.nodes.unwrap(written);
    const node = this.assign(
      value,
      { ...place, written: body, lower: undefined },
      name === undefined,
    );
    return name === '$replace' || (isAsked && lower) ? wrap('$replace', node, written) : node;
  }

  /**
   * The node that says a value in full. What the file already says stays. With `isFresh`, the file's
   * node may have relied on lower layers, so a member that it lacks is written even if it is unchanged.
   */
  assign(value: TDNode, place: Place, isFresh = false): TDNode {
    const { rules, current, written } = place;
    if (written && (!isFresh || isWhole(value))) {
      const isSame = (known: Current): boolean =>
        this.layers.isOwn(known.merged) && known.is(value, rules);
      // A mask of a higher layer's secret leaves the file's own value alone.
      const isMask = holdsMask(value.toValue()) && current.is(value, rules);
      if (isMask || isSame(current) || isSame(new Current(this.context, place.own))) return written;
    }
    if (isWhole(value)) return this.literal(value, place);
    if (value.type === 'array') return this.assignList(value, place);
    const { name, body = written } =
      rules.type.kind === 'json' ? ({} as Unwrapped) : this.nodes.unwrap(written);
    const map = body?.type === 'map' ? body : undefined;
    const next = this.nodes.overridden(undefined, value, place);
    const owner = { ...place, rules: next.rules };
    // A form that changes a tag still sends the old alternative's keys. Without a tag, those keys have a say.
    const isStale =
      ((place.declared ?? rules).tag ?? next.cls) &&
      staleKeysBetween(this.context.option, current.merged, next);
    const entries = value.children.flatMap((child) => {
      if (isStale?.(child.key as string)) return [];
      const entry = entryOf(owner, child.key as string, map);
      const { merged } = entry.current;
      const isSame = entry.current.is(child, entry.rules);
      const isImplied = (map && !isFresh) || entry.rules.ownField?.isRead === false;
      const isDefault = entry.rules.ownField && (!merged || merged.layer === 'default');
      if (isSame && !entry.written && (isImplied || (isDefault && child.value === MASKED))) {
        return [];
      }
      if (!isSame && entry.rules.ownField?.isRead === false) {
        const initial = this.context
          .merger('file')
          .defaultsAt(owner.rules)
          ?.getChild(child.key as string);
        if (new Current(this.context, initial).is(child, entry.rules)) return [];
        this.guard.checkIsSettable(entry);
      }
      const node = this.assign(child, entry, isFresh);
      node.key = entry.written?.key ?? entry.path.at(-1);
      return node;
    });
    // A form cannot send back what it has never seen, such as a field with `encode: false`.
    for (const key of current.merged?.rules.type === owner.rules.type
      ? current.merged.entries.keys()
      : []) {
      const entry = entryOf(owner, key, map);
      if (!entry.current.isUnseen || value.getChild(key)) continue;
      if (entry.written) entries.push(entry.written);
      else if ((!map || isFresh) && entry.own && entry.own.layer !== 'default') {
        this.guard.refuseCopy(entry, entry.own);
      }
    }
    const result = container('map', entries, map);
    return name === '$replace' ? wrap(name, result, written) : result;
  }

  private assignList(list: TDNode, place: Place): TDNode {
    const { rules, current, written, own, lower } = place;
    const { name, body = written } =
      rules.type.kind === 'json' ? ({} as Unwrapped) : this.nodes.unwrap(written);
    const writtenItems = new Map(
      body?.type === 'array' ? body.children.map((each) => [each.start, each]) : [],
    );
    const top = current.merged;
    const isKept =
      top && (own ? keepsItems(top, own) : top.node.key === '$append' && !top.replaces);
    const isHidden = own?.kind === 'array' && !isKept;
    const olds = isHidden
      ? [...new Current(this.context, own).items, ...current.items]
      : current.items;
    const matches = matchItems(list, olds, rules);
    const lowerItems = lower?.kind === 'array' ? lower.items : [];
    const merges = Boolean(rules.mergeArray) || rules.coding?.structure === 'map';
    // If the lower layers' items are all still there, the file need not repeat them.
    const appends =
      this.nodes.hasDirectives &&
      !rules.isPositional &&
      !rules.isReadWhole &&
      rules.type.kind !== 'json' &&
      (name === '$append' || merges || lowerItems.some(({ layer }) => layer !== 'default')) &&
      lowerItems.length > 0 &&
      lowerItems.every((item, i) => own?.items[i] === item) &&
      startsWith(matches, lowerItems.length);
    const items = list.children.flatMap((item, i) => {
      const match = matches[i];
      if (appends && i < lowerItems.length) return [];
      if (!match) return this.assign(item, this.nodes.newItem(place, i));
      const ownItem = own?.items[match.index];
      // A higher layer appends this item, and will do so again.
      if (match.isUnchanged && !ownItem && isKept && !rules.isPositional) return [];
      const old =
        ownItem && this.layers.isOwn(ownItem) ? writtenItems.get(ownItem.node.start) : undefined;
      const at = {
        ...this.nodes.newItem(place, i),
        current: olds[match.index],
        own: ownItem,
        written: old,
      };
      const node = this.assign(item, at, ownItem?.previous !== undefined);
      const start = old && !match.isDoubtful ? old.start : -1;
      return old && node !== old ? Object.assign(node, { start }) : node;
    });
    const lost = findLostHidden(list, olds, matches);
    if (lost) {
      this.guard.refuse(
        { ...place, path: [...place.path, ...lost] },
        'this hidden value would be lost, since nothing says whether its item was edited or replaced; give the list a mergeArray key, or send { $replace: […] } if the items are new',
      );
    }
    const result = container('array', items, body);
    if (appends) return merges && !name ? result : wrap('$append', result, written);
    const needsReplace = name === '$replace' || (merges && lowerItems.length > 0);
    return needsReplace ? wrap('$replace', result, written) : result;
  }

  // A new node for one value, which must be the caller's own.
  private literal(value: TDNode, place: Place): TDNode {
    const { rules, written } = place;
    this.guard.checkIsCallers(value, place);
    const node = new TDNode().setValue(value);
    if (typeof value.value === 'string') {
      // A form gives text, where the file's author would have written a number or a boolean.
      const typed = canonical(this.context, value, rules).value;
      if (String(typed) === value.value) node.value = typed;
    }
    if (this.context.options.placeholders !== false) {
      visitNodes(node, (each) => {
        if (typeof each.value === 'string') each.value = escapeTemplate(each.value);
      });
    }
    // A Date stays a Date when a form sends its text.
    const type = written?.getChild('$value')?.type === 'simple' && written.getChild('$type');
    const keepsType = type && node.type === 'simple' && node.value !== null;
    return keepsType ? new TDNode().setValue({ $type: type, $value: node }) : node;
  }
}
