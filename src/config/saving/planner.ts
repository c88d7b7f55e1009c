import { isDeletion, MASKED } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import type { Way } from '../bindings/group-defaults.js';
import type { MergeContext } from '../merge/merge-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { Assigner } from './assigner.js';
import { Current, isWhole } from './current.js';
import { Guard } from './guard.js';
import type { LayerFile } from './layer-file.js';
import type { Layers } from './layers.js';
import { ListPlanner } from './list-planner.js';
import { keyOf } from './matching.js';
import { container, Nodes, wrap, type Unwrapped } from './nodes.js';
import { entryOf, spellingsIn, type Place } from './place.js';
import { SchemaDefaults } from './schema-defaults.js';
import { isTagOf, staleKeysBetween, switchAfter, type Switch } from './union-switch.js';

/**
 * Works out what a file must say once changes are merged into it. Each method returns the new node for
 * a place, or the place's `written` node, which may be undefined, to leave the place as it is.
 */
export class Planner {
  /** The paths at which a change differs from the old config. */
  readonly saved: (readonly Key[])[] = [];
  private readonly nodes: Nodes;
  private readonly guard: Guard;
  private readonly assigner: Assigner;
  private readonly lists: ListPlanner;
  private readonly defaults: SchemaDefaults;
  // By depth, the values around the place that is being planned, with the changes merged in.
  private readonly owners: MergedValue[] = [];

  constructor(
    private readonly context: MergeContext,
    private readonly layers: Layers,
    private readonly file: LayerFile,
  ) {
    this.nodes = new Nodes(context);
    this.guard = new Guard(context, layers);
    this.assigner = new Assigner(context, layers, this.nodes, this.guard);
    this.lists = new ListPlanner(this.nodes, this.guard, this.assigner, this.merge.bind(this));
    this.defaults = new SchemaDefaults(context, this.guard, this.assigner, this.wayTo.bind(this));
  }

  /** The file's new tree. */
  plan(changes: TDNode, current: Current, written: TDNode): TDNode {
    const { top, own, lower } = this.layers;
    if (this.nodes.unwrap(changes).name ?? changes.getChild('$delete')) {
      throw new JsonexError('USAGE', 'a directive needs a key, as in { db: { $delete: true } }');
    }
    const root = this.merge(changes, {
      path: [],
      rules: top.rules,
      current,
      own,
      lower,
      written,
    }) as TDNode;
    this.defaults.check(root);
    return root;
  }

  private wayTo(path: readonly Key[]): Way {
    return { path, owners: this.owners.slice(0, path.length) };
  }

  // Merges a change as a layer is merged.
  private merge(change: TDNode, place: Place): TDNode | undefined {
    const { rules, current, written } = place;
    if (change.value === MASKED || current.is(change, rules)) return written;
    this.guard.checkIsSettable(place);
    const { name, body } =
      rules.type.kind === 'json' ? ({} as Unwrapped) : this.nodes.unwrap(change);
    const value = body ?? change;
    const isPatch = !name && rules.type.kind !== 'json' && !isWhole(value);
    const undo = isPatch ? this.withTagBeneath(change, place) : undefined;
    // A higher layer has no say in which alternative the file goes back to.
    const old = undo ? place.own : current.merged;
    const merged = this.nodes.overridden(old, undo ?? change, place);
    const isSameType =
      current.merged?.kind !== 'map' ||
      (merged.rules.type === current.merged.rules.type && merged.cls === current.merged.cls);
    const chosen = {
      ...place,
      declared: rules,
      rules: value.type === 'simple' ? rules : merged.rules,
    };
    const isMapPatch = isPatch && value.type === 'map' && (isSameType || undo !== undefined);
    const buildsOnOld = isMapPatch || name === '$append' || (isPatch && chosen.rules.mergeArray);
    this.owners[place.path.length] = merged;
    const initial = buildsOnOld ? this.defaults.inForceAt(chosen) : undefined;
    const isStale = undo && staleKeysBetween(this.context.option, old, merged);
    const turn = isStale
      ? { isStale }
      : isMapPatch
        ? switchAfter(undo ?? value, old ?? initial, rules)
        : undefined;
    const inner = initial && !turn ? this.defaults.seeded(chosen, initial, value) : chosen;
    const node = isMapPatch
      ? this.mergeMap(value, inner, turn)
      : this.mergeOther(value, inner, name, isPatch);
    return node === inner.written ? written : node;
  }

  // If a change deletes a union's tag: that change with the tag that will count instead, if there is any.
  private withTagBeneath(change: TDNode, place: Place): TDNode | undefined {
    const { path, rules, lower, written } = place;
    if (change.type !== 'map' || !this.nodes.hasDirectives) return undefined;
    const tag = change.children.find(
      (each) => isDeletion(each) && isTagOf(rules, String(each.key)),
    );
    if (!tag) return undefined;
    const key = tag.key as string;
    const group = lower?.kind === 'map' ? lower : this.defaults.declaredAt(path);
    const beneath = written && !this.nodes.unwrap(written).name ? group?.getChild(key) : undefined;
    if (rules.hint && beneath?.isTemplate && written?.children.some(isDeletion)) {
      this.guard.refuse(
        place,
        `a lower layer takes ${key} from a placeholder, so the keys that count again are not known; give ${key} a value, or $delete the whole group`,
      );
    }
    const others = change.children.filter((each) => each !== tag);
    return new TDNode().setValue({
      ...Object.fromEntries(others.map((each) => [each.key as string, each.toValue()])),
      ...(beneath?.kind === 'simple' && { [key]: beneath.node.value }),
    });
  }

  private mergeOther(
    value: TDNode,
    inner: Place,
    name: Unwrapped['name'],
    isPatch: boolean,
  ): TDNode | undefined {
    this.saved.push(inner.path);
    if (value.type !== 'array' || inner.rules.type.kind === 'json') {
      return this.assigner.replace(value, inner, name === '$replace');
    }
    if (name === '$append') return this.lists.append(value.children, inner);
    const policy = isPatch && inner.rules.mergeArray;
    // As in a layer, a list in which no item has the key replaces the old list.
    if (isObject(policy) && value.children.some((item) => keyOf(item, policy.key, inner))) {
      return this.lists.mergeByKey(value, inner, policy.key);
    }
    return policy === true
      ? this.lists.appendNew(value, inner)
      : this.assigner.replace(value, inner, !isPatch);
  }

  private mergeMap(change: TDNode, place: Place, turn?: Switch): TDNode | undefined {
    const isStale = turn?.isStale;
    const { rules, written, lower } = place;
    const { name, body = written } = this.nodes.unwrap(written);
    const isGroup = body?.type === 'map' || (body?.type === 'array' && rules.isPositional);
    const isCleared = body !== undefined && (!isGroup || isDeletion(body));
    const map = isCleared ? undefined : body && byName(body, rules.positions);
    const owner = (name ?? isCleared) ? { ...place, lower: undefined } : place;
    // What an earlier switch has hidden of the lower layers counts again with its alternative.
    const lifted = (map?.children ?? []).filter(
      (each) =>
        turn?.wasStale?.(String(each.key)) && !isStale?.(String(each.key)) && isDeletion(each),
    );
    let entries = map?.children.filter((each) => !lifted.includes(each)) ?? [];
    let isChanged = lifted.length > 0;
    const put = (entry: Place, node: TDNode | undefined): void => {
      if (node === entry.written) return;
      isChanged = true;
      const gone = node ? [] : spellingsIn(map, entry.path.at(-1) as string, rules);
      entries = node
        ? withEntry(entries, entry, node)
        : entries.filter((each) => !gone.includes(each));
    };
    const deleted: Place[] = [];
    for (const child of change.children) {
      if (isStale?.(child.key as string)) continue;
      const entry = entryOf(owner, child.key as string, map);
      if (lifted.includes(entry.written as TDNode)) {
        [entry.written, entry.own] = [undefined, entry.lower];
      }
      // The defaults of the old alternative are not those of the new one.
      if (isStale && (entry.current.merged?.layer ?? 'default') === 'default') {
        entry.current = new Current(this.context);
      }
      const isDeleted = this.nodes.hasDirectives && isDeletion(child);
      // The file does not really have a default that it is about to get.
      if (isDeleted && entry.own?.layer === 'default') continue;
      const node = isDeleted ? undefined : this.merge(child, entry);
      if (!node && entry.written) deleted.push(entry);
      put(entry, node);
    }
    // The file may have a key under an alias that only the old alternative knows.
    const keys = [...(place.own?.entries.keys() ?? []), ...entries.map(({ key }) => String(key))];
    for (const key of isStale ? new Set(keys.filter(isStale)) : []) {
      const beneath = owner.lower?.getChild(key);
      const isBeneath = beneath && beneath.kind !== 'deleted' && this.nodes.hasDirectives;
      put(
        entryOf(owner, key, map),
        isBeneath ? new TDNode().setValue({ $delete: true }) : undefined,
      );
    }
    // An empty `$replace` still hides the lower layers.
    const isEmptied = deleted.length > 0 && entries.length === 0 && !(name && lower);
    if (isEmptied && this.mayGo(place)) return undefined;
    // After a switch, the group's default is of the right alternative only if the tag comes from there.
    const losesTag = deleted.some(({ path }) => isTagOf(rules, String(path.at(-1))));
    for (const entry of name || (turn && !losesTag) ? [] : deleted) {
      put({ ...entry, written: undefined }, this.defaults.restored(place, entry));
    }
    // An empty object is a value of its own only where there is no object yet.
    const isNew = change.children.length === 0 && place.current.merged?.kind !== 'map' && !map;
    if (!isChanged && !isNew) return written;
    this.guard.checkHasNoPlaceholder(place);
    const result = container('map', entries, map);
    // Without `$replace`, the lower values that `null`, a list or `$delete` has cleared would come back.
    return (name ?? (isCleared && lower?.kind === 'map'))
      ? wrap('$replace', result, written)
      : result;
  }

  // Whether an emptied group says nothing. An item, a record's entry and a required group count by being there.
  private mayGo({ path, rules, lower, written }: Place): boolean {
    const key = path.at(-1);
    if (typeof key !== 'string' || this.file.hasOwnComments(written as TDNode)) return false;
    if (rules.field?.spec.required) return false;
    if (lower?.kind === 'map') return true;
    const { hint, type, names } = this.owners[path.length - 1].rules;
    if (!names.includes(key)) return !rules.hint && rules.type.kind === 'any';
    return hint ? !hint.mayRequire(key) : type.implied || type.fields?.get(key)?.optional !== false;
  }
}

// An entry keeps the spelling of its key.
function withEntry(entries: readonly TDNode[], { written, path }: Place, node: TDNode): TDNode[] {
  node.key = written?.key ?? path.at(-1);
  return written ? entries.map((each) => (each === written ? node : each)) : [...entries, node];
}

// The list of a class with `asArray` as a map of its fields.
function byName(node: TDNode, positions: readonly string[]): TDNode {
  if (node.type === 'map') return node;
  const fields = node.children.slice(0, positions.length);
  return container(
    'map',
    fields.map((item, i) => Object.assign(item, { key: positions[i] })),
    node,
  );
}
