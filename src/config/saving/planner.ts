import { directiveOf, holdsMask, isDeletion, MASKED } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue } from '../../errors/issue.js';
import { TDNode, visitNodes } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import type { MergeContext } from '../merge/merge-context.js';
import { visitMerged, type MergedValue } from '../merge/merged-value.js';
import { Merger } from '../merge/merger.js';
import { escapeTemplate } from '../placeholders/template.js';
import { withoutSecretKeys } from '../reporting/problems.js';
import { canonical, Current, isWhole } from './current.js';
import { keepsItems, nameOfLayer, type Layers } from './layers.js';
import { matchItems, type Match } from './matching.js';
import { entryOf, spellingsIn, type Place } from './place.js';

// A node of the file without the directive that wraps it.
interface Unwrapped {
  name?: '$replace' | '$append';
  body?: TDNode;
}

/**
 * Works out what a file must say once changes are merged into it. Each method returns the new node for
 * a place, or the place's `written` node, which may be undefined, to leave the place as it is.
 */
export class Planner {
  /** The paths at which a change differs from the old config. */
  readonly saved: (readonly Key[])[] = [];

  constructor(
    private readonly context: MergeContext,
    private readonly layers: Layers,
  ) {}

  /** The file's new tree. */
  plan(changes: TDNode, current: Current, written: TDNode): TDNode {
    const { top, own, lower } = this.layers;
    if (this.unwrap(changes).name ?? changes.getChild('$delete')) {
      throw new JsonexError('USAGE', 'a directive needs a key, as in { db: { $delete: true } }');
    }
    return this.merge(changes, {
      path: [],
      rules: top.rules,
      current,
      own,
      lower,
      written,
    }) as TDNode;
  }

  // Merges a change as a layer is merged.
  private merge(change: TDNode, place: Place): TDNode | undefined {
    const { rules, current, written } = place;
    if (change.value === MASKED || current.is(change, rules)) return written;
    this.checkIsSettable(place);
    const { name, body } = rules.type.kind === 'json' ? ({} as Unwrapped) : this.unwrap(change);
    const value = body ?? change;
    const merged = this.overridden(current.merged, change, place);
    const isSameType =
      current.merged?.kind !== 'map' ||
      (merged.rules.type === current.merged.rules.type && merged.cls === current.merged.cls);
    const inner = { ...place, rules: value.type === 'simple' ? rules : merged.rules };
    const isPatch = !name && rules.type.kind !== 'json' && !isWhole(value);
    if (isPatch && value.type === 'map' && isSameType) return this.mergeMap(value, inner);

    this.saved.push(place.path);
    if (value.type !== 'array' || rules.type.kind === 'json') {
      return this.replace(value, inner, name === '$replace');
    }
    if (name === '$append') return this.append(value.children, inner);
    const policy = isPatch && inner.rules.mergeArray;
    // As in a layer, a list in which no item has the key replaces the old list.
    if (isObject(policy) && value.children.some((item) => keyOf(item, policy.key, inner))) {
      return this.mergeByKey(value, inner, policy.key);
    }
    return policy === true ? this.appendNew(value, inner) : this.replace(value, inner, !isPatch);
  }

  private mergeMap(change: TDNode, place: Place): TDNode | undefined {
    const { rules, written, lower } = place;
    const { name, body = written } = this.unwrap(written);
    const isCleared = body !== undefined && (body.type === 'simple' || isDeletion(body));
    const map = isCleared ? undefined : body && byName(body, rules.positions);
    const owner = (name ?? isCleared) ? { ...place, lower: undefined } : place;
    let entries = map?.children ?? [];
    let isChanged = false;
    for (const child of change.children) {
      const entry = entryOf(owner, child.key as string, map);
      const key = entry.path.at(-1) as string;
      const isDeleted = this.hasDirectives && isDeletion(child);
      const node = isDeleted ? undefined : this.merge(child, entry);
      if (node === entry.written) continue;
      isChanged = true;
      const gone = node ? [] : spellingsIn(map, key, rules);
      entries = node
        ? withEntry(entries, entry, node)
        : entries.filter((each) => !gone.includes(each));
    }
    // An empty object is a value of its own only where there is no object yet.
    const isNew = change.children.length === 0 && place.current.merged?.kind !== 'map';
    if (!isChanged && !isNew) return written;
    this.checkHasNoPlaceholder(place);
    const result = container('map', entries, map);
    // Without `$replace`, the lower values that `null` or `$delete` has cleared would come back.
    return (name ?? (isCleared && lower?.kind === 'map'))
      ? this.wrap('$replace', result, written)
      : result;
  }

  // A form sends back the items that the list already has, and those must not be appended again.
  private appendNew(list: TDNode, place: Place): TDNode | undefined {
    const olds = place.current.items;
    const matches = matchItems(list, olds, place.rules);
    if (!matches.some((match) => match?.isUnchanged)) return this.append(list.children, place);
    if (startsWith(matches, olds.length)) {
      return this.append(list.children.slice(olds.length), place);
    }
    const advice = 'give the whole list as { $replace: […] }, or new items as { $append: […] }';
    return this.refuse(place, `this list is appended to, but has some of these items; ${advice}`);
  }

  private append(items: readonly TDNode[], place: Place): TDNode | undefined {
    const { written, rules, current } = place;
    if (items.length === 0 && current.merged?.kind === 'array') return written;
    const added = items.map((item, i) =>
      this.assign(item, this.newItem(place, current.items.length + i)),
    );
    const { name, body = written } = this.unwrap(written);
    this.checkHasNoPlaceholder(place);
    const list = container(
      'array',
      [...(body?.type === 'array' ? body.children : []), ...added],
      body,
    );
    const hasLower = place.lower?.kind === 'array' && place.lower.items.length > 0;
    const needed = written ? rules.mergeArray && '$replace' : !rules.mergeArray && '$append';
    const directive = body?.type === 'array' ? name : hasLower && needed;
    return directive ? this.wrap(directive, list, written) : list;
  }

  // The file gets only the key and the changed members of an item that a lower layer has.
  private mergeByKey(change: TDNode, place: Place, keyName: string): TDNode | undefined {
    const { written, current, own } = place;
    const { name, body = written } = this.unwrap(written);
    const olds = body?.type === 'array' ? body.children : [];
    const indexIn = (list: MergedValue | undefined, item: TDNode): number => {
      const entries = item.children.filter(({ key }) => key !== '$delete');
      const probe = new TDNode().setValue([
        Object.fromEntries(entries.map((each) => [each.key, each])),
      ]);
      const { items } = this.overridden(list, probe, place);
      return items.length === list?.items.length
        ? items.findIndex((each, i) => each !== list.items[i])
        : -1;
    };
    const ownIndexes = olds.map((old) => indexIn(own, old));
    let items = [...olds];
    let needsMerging = false;
    for (const item of change.children) {
      const [index, ownIndex] = [indexIn(current.merged, item), indexIn(own, item)];
      const old = ownIndex < 0 ? undefined : olds[ownIndexes.lastIndexOf(ownIndex)];
      if (this.hasDirectives && isDeletion(item, 1)) {
        items = items.filter((each) => each !== old);
        continue;
      }
      const blank = this.newItem(place, index < 0 ? current.items.length : index);
      const at = {
        ...blank,
        current: current.member(index),
        own: own?.items[ownIndex],
        written: old,
      };
      const node = index < 0 && !old ? this.assign(item, blank) : this.merge(item, at);
      if (!node || node === old) continue;
      const key = keyOf(item, keyName, place);
      if (!old && key && !node.getChild(key.key as string)) {
        node.prepend(
          key.key as string,
          this.assign(key, entryOf(blank, key.key as string, undefined)),
        );
      }
      needsMerging ||= !old && ownIndex >= 0;
      items = old ? items.map((each) => (each === old ? node : each)) : [...items, node];
    }
    if (items.length === olds.length && items.every((item, i) => item === olds[i])) return written;
    this.checkHasNoPlaceholder(place);
    const list = container('array', items, body);
    const isCleared = written && body?.type !== 'array' && place.lower?.kind === 'array';
    const directive = isCleared
      ? '$replace'
      : name === '$append' && needsMerging
        ? undefined
        : name;
    return directive ? this.wrap(directive, list, written) : list;
  }

  // Makes a value the whole value of a place, whatever the lower layers have.
  private replace(value: TDNode, place: Place, isAsked: boolean): TDNode {
    const { rules, written, lower } = place;
    if (isWhole(value) || rules.type.kind === 'json') return this.assign(value, place);
    if (value.type === 'array' && !rules.isPositional) return this.assignList(value, place);
    const { name, body = written } = this.unwrap(written);
    const node = this.assign(
      value,
      { ...place, written: body, lower: undefined },
      name === undefined,
    );
    return name === '$replace' || (isAsked && lower) ? this.wrap('$replace', node, written) : node;
  }

  /**
   * The node that says a value in full. What the file already says stays. With `isFresh`, the file's
   * node may have relied on lower layers, so a member that it lacks is written even if it is unchanged.
   */
  private assign(value: TDNode, place: Place, isFresh = false): TDNode {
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
      rules.type.kind === 'json' ? ({} as Unwrapped) : this.unwrap(written);
    const map = body?.type === 'map' ? body : undefined;
    const owner = { ...place, rules: this.overridden(undefined, value, place).rules };
    const entries = value.children.flatMap((child) => {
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
        this.checkIsSettable(entry);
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
        this.refuseCopy(entry, entry.own);
      }
    }
    const result = container('map', entries, map);
    return name === '$replace' ? this.wrap(name, result, written) : result;
  }

  private assignList(list: TDNode, place: Place): TDNode {
    const { rules, current, written, own, lower } = place;
    const { name, body = written } =
      rules.type.kind === 'json' ? ({} as Unwrapped) : this.unwrap(written);
    const writtenItems = new Map(
      body?.type === 'array' ? body.children.map((each) => [each.start, each]) : [],
    );
    const top = current.merged;
    const isHidden = own?.kind === 'array' && !(top && keepsItems(top, own));
    const olds = isHidden
      ? [...new Current(this.context, own).items, ...current.items]
      : current.items;
    const matches = matchItems(list, olds, rules);
    const lowerItems = lower?.kind === 'array' ? lower.items : [];
    const merges = Boolean(rules.mergeArray) || rules.coding?.structure === 'map';
    // If the lower layers' items are all still there, the file need not repeat them.
    const appends =
      this.hasDirectives &&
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
      if (!match) return this.assign(item, this.newItem(place, i));
      const ownItem = own?.items[match.index];
      // A higher layer appends this item, and will do so again.
      if (match.isUnchanged && !ownItem && !isHidden && own?.items.length) return [];
      const old =
        ownItem && this.layers.isOwn(ownItem) ? writtenItems.get(ownItem.node.start) : undefined;
      const at = {
        ...this.newItem(place, i),
        current: olds[match.index],
        own: ownItem,
        written: old,
      };
      const node = this.assign(item, at, ownItem?.previous !== undefined);
      return old && node !== old ? Object.assign(node, { start: old.start }) : node;
    });
    const result = container('array', items, body);
    if (appends) return merges && !name ? result : this.wrap('$append', result, written);
    const needsReplace = name === '$replace' || (merges && lowerItems.length > 0);
    return needsReplace ? this.wrap('$replace', result, written) : result;
  }

  // A new node for one value, which must be the caller's own.
  private literal(value: TDNode, place: Place): TDNode {
    const { rules, current, written } = place;
    const { merged } = current;
    if (merged && current.is(value, rules)) {
      visitMerged(merged, (each) => {
        const isForeign = each.layer === 'text' || each.placeholders?.length;
        const isSecret = each.isSecret && each.node.value !== '' && each.node.value !== null;
        // A Secret that comes back with its list is still another layer's secret.
        const isOurs = this.layers.isOwn(each) || (value.isSecret && each.layer === 'default');
        if (isForeign || (isSecret && !isOurs)) {
          this.refuseCopy(place, each);
        }
      });
    }
    if (holdsMask(value.toValue())) {
      this.refuse(
        place,
        'this has a mask in it; give the real value in full, or leave it unchanged',
      );
    }
    const old = merged?.node.value;
    if (
      merged &&
      typeof old === 'string' &&
      (merged.placeholders?.length || !this.layers.isOwn(merged))
    ) {
      // An edited URL may still have the password that a variable gave.
      const given = this.secretPartsOf(String((value.getChild('$value') ?? value).value));
      if (this.secretPartsOf(old).some((part) => given.includes(part))) {
        this.refuseCopy(place, merged);
      }
    }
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

  private secretPartsOf(text: string): string[] {
    const parts: string[] = [];
    this.context.secretNames.replaceParts(text, (part) => (parts.push(part), part));
    return parts;
  }

  // What a node would make of a value, if it were in `overrides`.
  private overridden(lower: MergedValue | undefined, node: TDNode, { rules }: Place): MergedValue {
    const { option, defaults } = this.context;
    return new Merger(option, defaults, [], 'override').merge(lower, node, rules);
  }

  private newItem({ path, rules }: Place, index: number): Place {
    return {
      path: [...path, index],
      rules: rules.member(index)[1],
      current: new Current(this.context),
      own: undefined,
      lower: undefined,
      written: undefined,
    };
  }

  private get hasDirectives(): boolean {
    return this.context.option.settings.metaKeys;
  }

  private unwrap(node: TDNode | undefined): Unwrapped {
    const directive = node && this.hasDirectives ? directiveOf(node, () => true) : undefined;
    return directive && 'name' in directive ? directive : {};
  }

  private wrap(name: '$replace' | '$append', body: TDNode, written: TDNode | undefined): TDNode {
    return container('map', [Object.assign(body, { key: name })], written);
  }

  private checkIsSettable(place: Place): void {
    if (place.rules.ownField?.isRead !== false) return;
    this.refuse(place, 'this field cannot be saved, since it has decode: false or ignore');
  }

  private checkHasNoPlaceholder(place: Place): void {
    const { own, written } = place;
    if (typeof written?.value !== 'string' || !(own?.placeholders?.length || own?.isTemplate)) {
      return;
    }
    this.refuse(
      place,
      'the file takes all of this from a placeholder; change its source, or give a $replace',
    );
  }

  private refuseCopy(place: Place, from: MergedValue): never {
    const source = from.placeholders?.length
      ? `a placeholder in ${nameOfLayer(from)}`
      : nameOfLayer(from);
    return this.refuse(
      place,
      `this change would copy a value from ${source} into the file; change it there`,
    );
  }

  private refuse({ path }: Place, reason: string): never {
    const issue = createIssue('TYPE', reason, { file: this.layers.file, path });
    throw new JsonexError([withoutSecretKeys(issue, this.layers.top)]);
  }
}

// Whether a new list starts with the first items of the old list, unchanged.
function startsWith(matches: readonly (Match | undefined)[], count: number): boolean {
  return (
    matches.length >= count &&
    matches.slice(0, count).every((match, i) => match?.isUnchanged && match.index === i)
  );
}

// A new map or list in the place of a node of the file, by which the edit knows it.
function container(type: 'map' | 'array', children: readonly TDNode[], old?: TDNode): TDNode {
  const node = new TDNode().setChildren(children, type);
  return old ? node.takePlace(old) : node;
}

// An entry keeps the spelling of its key.
function withEntry(entries: readonly TDNode[], { written, path }: Place, node: TDNode): TDNode[] {
  node.key = written?.key ?? path.at(-1);
  return written ? entries.map((each) => (each === written ? node : each)) : [...entries, node];
}

// The list of a class with `asArray` as a map of its fields.
function byName(node: TDNode, positions: readonly string[]): TDNode | undefined {
  if (node.type === 'map') return node;
  const fields = node.children.slice(0, positions.length);
  return container(
    'map',
    fields.map((item, i) => Object.assign(item, { key: positions[i] })),
    node,
  );
}

// The member by which an item merges. `name` may be the field's property or its written name.
function keyOf(item: TDNode, name: string, { rules }: Place): TDNode | undefined {
  const { coding } = rules.member(0)[1];
  const field = coding?.structure === 'instance' ? coding.layout.fieldOf(name) : undefined;
  return item.getChild(name) ?? (field && item.getChild(field.name));
}
