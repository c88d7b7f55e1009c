import deepmerge from 'deepmerge';
import { APPEND_MISUSE } from '../../coder/decode/decoder.js';
import { itemKey, mergesByKey } from '../../coder/decode/list.js';
import { isList } from '../../coder/option/class-coding.js';
import type { ResolvedOption } from '../../coder/option/resolved-option.js';
import { findTypeName } from '../../coder/type-style.js';
import { createIssue, type Issue } from '../../tree/issue.js';
import { detailsOf, type TDNode } from '../../tree/node.js';
import { isSubclass } from '../../types/lineage.js';
import type { ClassDefaults } from '../sources/defaults.js';
import type { PlaceRules } from './place-rules.js';
import {
  createMerged,
  memberOf,
  slotOf,
  type Entries,
  type LayerKind,
  type MergedValue,
} from './merged-value.js';

/** Lays one layer over the merged values beneath it, by the rules that `decodeTo` has for objects. */
export class Merger {
  constructor(
    private readonly option: ResolvedOption,
    private readonly defaults: ClassDefaults,
    private readonly issues: Issue[],
    private readonly layer: LayerKind,
  ) {}

  /** The merged value that results from writing a node over another merged value. */
  merge(lower: MergedValue | undefined, node: TDNode, rules: PlaceRules): MergedValue {
    const merged = this.mergeDirective(lower, node, rules);
    return Object.assign(merged, { previous: lower });
  }

  /** The defaults of the class that a place declares, as merged values. */
  defaultsAt(rules: PlaceRules): MergedValue | undefined {
    const tree =
      this.layer === 'default' || rules.isOpaque ? undefined : this.defaults.treeOf(rules.coding);
    return (
      tree && new Merger(this.option, this.defaults, [], 'default').merge(undefined, tree, rules)
    );
  }

  // A misused directive is left as it is, for the decoder to report.
  private mergeDirective(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
  ): MergedValue {
    const [only] = node.children;
    const directive =
      this.option.settings.metaKeys && node.children.length === 1 ? only.key : undefined;
    if (directive === '$delete' && only.value === true && node.parent?.type === 'map') {
      return createMerged('deleted', node, this.layer, rules);
    }
    if (directive === '$replace') {
      return Object.assign(this.mergeValue(undefined, only, rules, true), { replaces: true });
    }
    if (directive !== '$append' || only.type !== 'array') {
      return this.mergeValue(lower, node, rules, false);
    }
    const isEmpty = !lower || lower.kind === 'deleted' || lower.node.value === null;
    if (!isEmpty && lower.kind !== 'array') {
      this.issues.push(createIssue('TYPE', APPEND_MISUSE, detailsOf(node)));
    }
    return this.appendItems(lower, only, rules);
  }

  private mergeValue(
    lower: MergedValue | undefined,
    node: TDNode,
    declared: PlaceRules,
    replaces: boolean,
  ): MergedValue {
    const named = findTypeName(this.option, node, declared.type.class && declared.coding);
    // What is wrong with a type name, or with the object around it, is for the decoder to report.
    const isWhole = named?.marker ?? node.children.length === named?.size;
    const isKnown = isWhole && named?.cls && isSubclass(named.cls, declared.coding?.cls ?? Object);
    const cls = isKnown ? named.cls : lower?.cls;
    const body = isKnown ? named.body : node;
    const rules = declared.as(cls);
    const isSameClass = !isKnown || cls === (lower?.cls ?? declared.coding?.cls);
    const base = isSameClass ? lower : undefined;
    let merged: MergedValue;
    if (body.type === 'map') {
      const marker =
        isKnown && named.marker && !rules.names.includes(String(named.marker.key))
          ? named.marker
          : undefined;
      merged = this.mergeMap(base, body, rules, marker);
    } else if (body.type === 'array') {
      merged = this.mergeList(base, body, rules, replaces);
    } else {
      const keepsClass = isKnown || (rules.coding?.structure === 'value' && body.value !== null);
      return {
        ...createMerged('simple', body, this.layer, keepsClass ? rules : declared),
        cls: keepsClass ? cls : undefined,
      };
    }
    merged.replaces ||= lower !== undefined && !isSameClass;
    return Object.assign(merged, { cls: isKnown || base?.kind === body.type ? cls : undefined });
  }

  private mergeMap(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
    marker?: TDNode,
  ): MergedValue {
    this.checkMapForm(lower, node, rules);
    const isMergeable =
      lower?.kind === 'map' &&
      rules.coding?.structure !== 'primitive' &&
      !(rules.isOpaque && lower.layer === 'default');
    const base = isMergeable ? lower : this.defaultsAt(rules);
    const beneath = base?.entries ?? {};
    const above: Record<string, object> = {};
    for (const child of node.children) {
      if (child === marker) continue;
      const [key, inner] = rules.member(child.key as string);
      const slot = slotOf(key);
      above[slot] = slot in beneath ? [child, inner] : this.merge(undefined, child, inner);
    }
    const entries = deepmerge<Entries>(beneath, above as Entries, {
      clone: false,
      isMergeableObject: () => true,
      customMerge:
        () =>
        (below: MergedValue, [child, inner]: [TDNode, PlaceRules]) =>
          this.merge(below, child, inner),
    });
    const replaces = isMergeable ? lower.replaces : lower !== undefined && lower.kind !== 'array';
    return { ...createMerged('map', node, this.layer, rules), entries, replaces };
  }

  private mergeList(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
    replaces: boolean,
  ): MergedValue {
    this.checkMapForm(lower, node, rules);
    const policy = replaces || this.layer === 'default' ? false : rules.mergeArray;
    if (mergesByKey(policy, node)) return this.mergeItems(lower, node, rules, policy.key);
    if (policy === true || rules.coding?.structure === 'map') {
      return this.appendItems(lower, node, rules);
    }
    const isWhole = !rules.coding || isList(rules.coding.structure);
    return {
      ...this.appendItems(undefined, node, rules),
      replaces: isWhole && this.layer !== 'default',
    };
  }

  private checkMapForm(lower: MergedValue | undefined, node: TDNode, rules: PlaceRules): void {
    const isOtherForm =
      lower?.kind === (node.type === 'map' ? 'array' : 'map') && lower.layer !== 'default';
    if (!isOtherForm || rules.coding?.structure !== 'map') return;
    const reason = 'one layer writes this Map as an object and another as pairs; use one form';
    this.issues.push(createIssue('TYPE', reason, detailsOf(node)));
  }

  private continueList(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
  ): MergedValue {
    const list = createMerged('array', node, this.layer, rules);
    if (lower?.kind !== 'array') {
      return { ...list, replaces: lower !== undefined && lower.kind !== 'map' };
    }
    return {
      ...list,
      items: [...lower.items],
      replaces: lower.replaces,
      removals: [...(lower.removals ?? [])],
    };
  }

  private appendItems(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
  ): MergedValue {
    const list = this.continueList(lower, node, rules);
    for (const child of node.children) {
      list.items.push(this.merge(undefined, child, rules.member(list.items.length)[1]));
    }
    return list;
  }

  private mergeItems(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PlaceRules,
    key: string,
  ): MergedValue {
    const list = this.continueList(lower, node, rules);
    const { items } = list;
    const positions = new Map(items.map((item, index) => [keyOf(item, key), index]));
    positions.delete(undefined);
    const removed = new Set<MergedValue>();
    for (const child of node.children) {
      const id = child.type === 'map' ? child.getChild(key) : undefined;
      const name = itemKey(id, positions);
      const index = positions.get(name) ?? items.length;
      const old = items[index] as MergedValue | undefined;
      const wasDefault = old?.layer === 'default' || old?.wasDefault;
      const inner = rules.member(index)[1];
      if (id && child.children.length === 2 && child.getChild('$delete')?.value === true) {
        if (old) removed.add(old);
        if (wasDefault) list.removals?.push(this.merge(undefined, child, inner));
        positions.delete(name);
      } else {
        items[index] = Object.assign(this.merge(old, child, inner), { wasDefault });
      }
    }
    return { ...list, items: items.filter((item) => !removed.has(item)) };
  }
}

function keyOf(item: MergedValue, key: string): string | undefined {
  const id = item.kind === 'map' ? memberOf(item, key) : undefined;
  if (id?.kind !== 'simple' || id.node.value === null) return undefined;
  return id.rules.type.class === String ? id.node.text : String(id.node.value);
}
