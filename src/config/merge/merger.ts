import deepmerge from 'deepmerge';
import {
  applyListChange,
  decodeData,
  directiveOf,
  findTypeName,
  isDeletion,
  isList,
  isNameAField,
  ItemKey,
  planListChange,
  type KeyedList,
  type ResolvedOption,
  type TypeName,
} from '../../coder/for-config.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { Located } from '../../tree/located.js';
import { detailsOf, isSpelled, standInFor, type TDNode } from '../../tree/node.js';
import { isTransparent, itemType } from '../../types/kinds.js';
import { isSubclass } from '../../types/lineage.js';
import type { MergeArray } from '../../types/spec.js';
import { taintWrongShape } from '../secrets/wrong-shapes.js';
import type { ClassDefaults } from './defaults.js';
import { membersOf, MergedValue, visitMerged, type LayerKind } from './merged-value.js';
import type { PathRules } from './path-rules.js';

/**
 * Lays one layer over the merged values beneath it, by the rules that `decodeTo` has for objects.
 */
export class Merger {
  private readonly deepmergeOptions: deepmerge.Options = {
    clone: false,
    isMergeableObject: () => true,
    customMerge:
      () =>
      (below: MergedValue, [child, inner]: [TDNode, PathRules]) =>
        this.merge(below, child, inner),
  };

  constructor(
    private readonly option: ResolvedOption,
    private readonly defaults: ClassDefaults,
    private readonly issues: Issue[],
    private readonly layer: LayerKind,
    /** Gathers each text with placeholders; undefined if those are off. */
    private readonly templates?: MergedValue[],
  ) {}

  /** The merged value that results from writing a node over another merged value. */
  merge(lower: MergedValue | undefined, node: TDNode, rules: PathRules): MergedValue {
    if (this.templates && lower?.placeholder && buildsOnLower(node, rules)) {
      return lower.withOverlay((resolved) => this.merge(resolved, node, rules));
    }
    const merged = this.mergeDirective(lower, node, rules);
    merged.previous = lower;
    if (node.isSecret) visitMerged(merged, (each) => (each.isTainted = true));
    taintWrongShape(this.option, merged);
    if (this.layer === 'default') merged.isWrittenOut = needsDecoding(merged);
    if (merged.isTemplate) this.templates?.push(merged);
    return merged;
  }

  /** Like `merge`, but a list that would replace the lower list is added to it. */
  append(lower: MergedValue | undefined, node: TDNode, rules: PathRules): MergedValue {
    if (node.type !== 'array' || lower?.kind !== 'array' || rules.mergeArray) {
      return this.merge(lower, node, rules);
    }
    return Object.assign(this.mergeList(lower, node, rules, true), { previous: lower.previous });
  }

  /** The defaults of the class that a place declares, as merged values. */
  defaultsAt(rules: PathRules): MergedValue | undefined {
    const tree =
      this.layer === 'default' || rules.isReadWhole
        ? undefined
        : this.defaults.treeOf(rules.coding);
    return (
      tree && new Merger(this.option, this.defaults, [], 'default').merge(undefined, tree, rules)
    );
  }

  private mergeDirective(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PathRules,
  ): MergedValue {
    // A `t.json` value replaces the lower value whole, and its `$` keys are data.
    if (rules.type.kind === 'json') return this.mergeValue(undefined, node, rules);
    if (!hasDollarKey(node) || !this.option.settings.metaKeys) {
      return this.mergeValue(lower, node, rules);
    }
    if (isDeletion(node) && node.parent?.type === 'map') {
      return new MergedValue('deleted', node, this.layer, rules);
    }
    const isEmpty =
      !lower || lower.kind === 'deleted' || (lower.kind === 'simple' && lower.node.value === null);
    const directive = directiveOf(node, () => isEmpty || lower.kind === 'array');
    if (!directive) return this.mergeValue(lower, node, rules);
    if ('misuse' in directive) {
      // The decoder reports a directive that is wrong in itself. Only here can a directive be
      // checked against the lower layers.
      const alone = directiveOf(node, () => true);
      if (!alone || 'misuse' in alone) return this.mergeValue(lower, node, rules);
      this.issues.push(createIssue('TYPE', directive.misuse, detailsOf(node)));
      return this.mergeList(lower, alone.body, rules, true);
    }
    if (directive.name === '$append') return this.mergeList(lower, directive.body, rules, true);
    const merged = this.mergeValue(undefined, directive.body, rules, false);
    merged.replaces = true;
    return merged;
  }

  private mergeValue(
    lower: MergedValue | undefined,
    node: TDNode,
    declared: PathRules,
    policy?: MergeArray,
  ): MergedValue {
    const coding = declared.type.class && declared.coding;
    const mayBeNamed =
      hasDollarKey(node) || (this.option.settings.typeStyle ?? coding?.layout.spec.typeStyle);
    const named =
      mayBeNamed && declared.type.kind !== 'json'
        ? findTypeName(this.option, node, coding)
        : undefined;
    if (
      named?.cls &&
      named.body.type === 'simple' &&
      declared.type.class === String &&
      !isSpelled(node)
    ) {
      return this.textOfObject(node, named, declared);
    }
    // What is wrong with a type name, or with the object around it, is for the decoder to report.
    const isWhole = named?.marker !== undefined || node.children.length === named?.size;
    const isKnown = isWhole && named?.cls && isSubclass(named.cls, declared.coding?.cls ?? Object);
    const cls = isKnown ? named.cls : lower?.cls;
    const body = isKnown ? named.body : node;
    const choice = cls ? undefined : declared.choose(body, lower);
    const rules = choice?.rules ?? declared.as(cls);
    if (body.type === 'simple') {
      const keepsClass = isKnown || (rules.coding?.structure === 'value' && body.value !== null);
      const simple = new MergedValue('simple', body, this.layer, keepsClass ? rules : declared);
      if (keepsClass) simple.cls = cls;
      return simple;
    }
    const isSameAlternative =
      choice?.merges ??
      (!isTransparent(declared.type) || body.type !== 'map' || rules.type === lower?.rules.type);
    const isSameClass =
      isSameAlternative &&
      (!isKnown || cls === (lower?.cls ?? declared.coding?.cls) || isTransparent(declared.type));
    const base = isSameClass ? lower : undefined;
    const marker = isKnown && !isNameAField(this.option, named) ? named.marker : undefined;
    this.checkMapForm(base, body, rules);
    // The fields of a class with `asArray` merge by name once any layer has written them as a map.
    const isByName =
      rules.isPositional && base?.kind === 'map' && body.children.length <= rules.positions.length;
    const merged =
      body.type === 'map' || isByName
        ? this.mergeMap(base, body, rules, marker)
        : this.mergeList(
            base,
            body,
            rules,
            rules.coding?.structure === 'map' || (policy ?? rules.mergeArray),
          );
    merged.replaces ||= lower !== undefined && !isSameClass;
    if (isKnown || base?.kind === body.type || rules.isPositional) merged.cls = cls;
    return merged;
  }

  // A built-in object from `overrides` or from a parser, in a place that holds text.
  private textOfObject(
    node: TDNode,
    { name, body }: TypeName<TDNode>,
    rules: PathRules,
  ): MergedValue {
    if (this.layer === 'file') {
      const reason = `expected a string, but the parser made a ${name} of it, whose spelling is lost; quote the value`;
      this.issues.push(createIssue('TYPE', reason, detailsOf(node)));
    }
    return new MergedValue('simple', standInFor(node, body.text), this.layer, rules);
  }

  private mergeMap(
    given: MergedValue | undefined,
    node: TDNode,
    rules: PathRules,
    marker?: string,
  ): MergedValue {
    const lower = byName(given, rules);
    const isMergeable =
      lower?.kind === 'map' &&
      rules.coding?.structure !== 'primitive' &&
      !(rules.isReadWhole && lower.layer === 'default');
    const base = isMergeable ? lower : byName(this.defaultsAt(rules), rules);
    const entries = new Map(base?.entries);
    // Only the entries that both layers have need merging. They go to deepmerge by position, since
    // it would drop a key such as `constructor`.
    const keys: string[] = [];
    const [beneath, above]: Record<number, unknown>[] = [{}, {}];
    const { positions } = rules;
    for (const child of node.children) {
      if (child.key === marker) continue;
      const [key, inner] = rules.member(
        node.type === 'array' ? positions[child.key as number] : (child.key as string),
      );
      if (givesWay(child, key, inner, node)) continue;
      const below = base?.entries.get(key);
      if (below) {
        beneath[keys.length] = below;
        above[keys.length] = [child, inner];
        keys.push(key);
      } else entries.set(key, this.merge(undefined, child, inner));
    }
    if (keys.length > 0) {
      const merged = deepmerge<Record<number, MergedValue>>(
        beneath as never,
        above as never,
        this.deepmergeOptions,
      );
      keys.forEach((key, position) => entries.set(key, merged[position]));
    }
    const map = new MergedValue('map', node, this.layer, rules);
    map.entries = entries;
    map.replaces = isMergeable ? lower.replaces : lower !== undefined && lower.kind !== 'array';
    return map;
  }

  private checkMapForm(lower: MergedValue | undefined, node: TDNode, rules: PathRules): void {
    const isOtherForm =
      lower?.kind === (node.type === 'map' ? 'array' : 'map') && lower.layer !== 'default';
    if (!isOtherForm || rules.coding?.structure !== 'map') return;
    const reason = 'one layer writes this Map as an object and another as pairs; use one form';
    this.issues.push(createIssue('TYPE', reason, detailsOf(node)));
  }

  private mergeList(
    lower: MergedValue | undefined,
    node: TDNode,
    rules: PathRules,
    policy: MergeArray,
  ): MergedValue {
    const { children } = node;
    const isDefault = this.layer === 'default';
    const base = lower?.kind !== 'array' && rules.isPositional ? this.defaultsAt(rules) : lower;
    const beneath = base?.kind === 'array' ? base : undefined;
    // The fields of a class merge one by one, even if the class is written as a list.
    const change = rules.isPositional
      ? {
          targets: children.map((_, i) => (beneath?.items[i] ? i : undefined)),
          removed: new Set<number>(),
        }
      : planListChange(node, isDefault || policy, this.option.settings, (name) =>
          this.keyedList(beneath, rules, name),
        );
    const old = change && beneath ? beneath.items : [];
    const list = new MergedValue('array', node, this.layer, rules);
    list.items = applyListChange([...old], children.length, change, (index, below, position) => {
      const item = this.merge(below, children[index], rules.member(position)[1]);
      item.defaultIndex = isDefault ? index : below?.defaultIndex;
      return item;
    });
    if (!change) list.replaces = !rules.coding || isList(rules.coding.structure);
    else {
      list.replaces =
        lower?.kind === 'array' ? lower.replaces : lower !== undefined && lower.kind !== 'map';
    }
    const removed = old.flatMap((item, index) =>
      change?.removed.has(index) ? [item.defaultIndex] : [],
    );
    list.removedDefaults = [...(beneath?.removedDefaults ?? []), ...removed];
    return list;
  }

  private keyedList(
    old: MergedValue | undefined,
    rules: PathRules,
    name: string,
  ): KeyedList<TDNode> {
    const items = old?.items ?? [];
    const types = [itemType(rules.type, 0), ...new Set(items.map((item) => item.rules.declared))];
    const key = new ItemKey<TDNode>(this.option, types, name, (node, type) => {
      const at = new Located(node.toValue(), undefined, undefined, node);
      const { value, issues } = decodeData(this.option, { at, type });
      return issues.length === 0 ? value : undefined;
    });
    return key.forList(rules.field, () =>
      items.map((item) => {
        const id = key.findIn(membersOf(item));
        return id && id.kind !== 'deleted' ? key.identitiesOf(id.node).at(-1) : undefined;
      }),
    );
  }
}

// The list of a class with `asArray` as a map of its fields. Any other value stays as it is.
function byName(
  merged: MergedValue | undefined,
  { positions }: PathRules,
): MergedValue | undefined {
  if (
    merged?.kind !== 'array' ||
    positions.length === 0 ||
    merged.items.length > positions.length
  ) {
    return merged;
  }
  const entries = new Map(merged.items.map((item, i) => [positions[i], item]));
  return merged.with({ kind: 'map', entries, items: [] });
}

// Whether an entry is written under an alias, beside an entry with the current name.
function givesWay(entry: TDNode, name: string, { ownField }: PathRules, map: TDNode): boolean {
  if (!ownField?.spec.aliases) return false;
  const isCurrent = ({ key }: TDNode): boolean => String(key).toLowerCase() === name.toLowerCase();
  return !isCurrent(entry) && map.children.some(isCurrent);
}

// A default is taken as it is, unless it is or holds a text with a unit, such as `'15 minutes'`.
function needsDecoding(merged: MergedValue): boolean {
  const { kind, node, rules } = merged;
  if (kind !== 'simple') {
    return !rules.isReadWhole && membersOf(merged).some(([, each]) => each.isWrittenOut);
  }
  return typeof node.value === 'string' && rules.type.constraint?.read?.(node.value) !== undefined;
}

function buildsOnLower(node: TDNode, rules: PathRules): boolean {
  if (node.type === 'simple' || rules.type.kind === 'json') return false;
  if (node.type === 'array') return rules.mergeArray !== false || rules.isPositional;
  return !hasDollarKey(node) || !(node.getChild('$replace') ?? node.getChild('$delete'));
}

// Looking a key up would have a large map build an index.
function hasDollarKey({ type, children }: TDNode): boolean {
  return type === 'map' && children.some(({ key }) => (key as string).startsWith('$'));
}
