import deepmerge from 'deepmerge';
import { APPEND_MISUSE } from '../coder/decode/decoder.js';
import { itemKey, mergesByKey } from '../coder/decode/list.js';
import { isList } from '../coder/option/profile.js';
import type { Setup } from '../coder/option/setup.js';
import { findTypeName } from '../coder/type-style.js';
import { createIssue, type Issue } from '../tree/issue.js';
import { detailsOf, type TDNode } from '../tree/node.js';
import { isSubclass } from '../types/lineage.js';
import type { ClassDefaults } from './defaults.js';
import type { Guide } from './guide.js';
import {
  createSetting,
  memberOf,
  slotOf,
  type Entries,
  type LayerKind,
  type Setting,
} from './setting.js';

/** Lays one layer over the settings beneath it, by the rules that `decodeTo` has for objects. */
export class Merger {
  constructor(
    private readonly setup: Setup,
    private readonly defaults: ClassDefaults,
    private readonly issues: Issue[],
    private readonly layer: LayerKind,
  ) {}

  /** The setting that results from writing a node over another setting. */
  merge(lower: Setting | undefined, node: TDNode, guide: Guide): Setting {
    const setting = this.mergeDirective(lower, node, guide);
    return Object.assign(setting, { previous: lower });
  }

  /** The defaults of the class that a guide declares, as settings. */
  defaultsAt(guide: Guide): Setting | undefined {
    const tree =
      this.layer === 'default' || guide.isOpaque ? undefined : this.defaults.treeOf(guide.profile);
    return (
      tree && new Merger(this.setup, this.defaults, [], 'default').merge(undefined, tree, guide)
    );
  }

  // A misused directive is left as it is, for the decoder to report.
  private mergeDirective(lower: Setting | undefined, node: TDNode, guide: Guide): Setting {
    const [only] = node.children;
    const directive =
      this.setup.settings.metaKeys && node.children.length === 1 ? only.key : undefined;
    if (directive === '$delete' && only.value === true && node.parent?.type === 'map') {
      return createSetting('deleted', node, this.layer, guide);
    }
    if (directive === '$replace') {
      return Object.assign(this.mergeValue(undefined, only, guide, true), { replaces: true });
    }
    if (directive !== '$append' || only.type !== 'array') {
      return this.mergeValue(lower, node, guide, false);
    }
    const isEmpty = !lower || lower.kind === 'deleted' || lower.node.value === null;
    if (!isEmpty && lower.kind !== 'array') {
      this.issues.push(createIssue('TYPE', APPEND_MISUSE, detailsOf(node)));
    }
    return this.appendItems(lower, only, guide);
  }

  private mergeValue(
    lower: Setting | undefined,
    node: TDNode,
    declared: Guide,
    replaces: boolean,
  ): Setting {
    const named = findTypeName(this.setup, node, declared.type.class && declared.profile);
    // What is wrong with a type name, or with the object around it, is for the decoder to report.
    const isWhole = named?.marker ?? node.children.length === named?.size;
    const isKnown = isWhole && named?.cls && isSubclass(named.cls, declared.profile?.cls ?? Object);
    const cls = isKnown ? named.cls : lower?.cls;
    const body = isKnown ? named.body : node;
    const guide = declared.as(cls);
    const isSameClass = !isKnown || cls === (lower?.cls ?? declared.profile?.cls);
    const base = isSameClass ? lower : undefined;
    let setting: Setting;
    if (body.type === 'map') {
      const marker =
        isKnown && named.marker && !guide.names.includes(String(named.marker.key))
          ? named.marker
          : undefined;
      setting = this.mergeMap(base, body, guide, marker);
    } else if (body.type === 'array') {
      setting = this.mergeList(base, body, guide, replaces);
    } else {
      const keepsClass = isKnown || (guide.profile?.structure === 'value' && body.value !== null);
      return {
        ...createSetting('simple', body, this.layer, keepsClass ? guide : declared),
        cls: keepsClass ? cls : undefined,
      };
    }
    setting.replaces ||= lower !== undefined && !isSameClass;
    return Object.assign(setting, { cls: isKnown || base?.kind === body.type ? cls : undefined });
  }

  private mergeMap(
    lower: Setting | undefined,
    node: TDNode,
    guide: Guide,
    marker?: TDNode,
  ): Setting {
    this.checkMapForm(lower, node, guide);
    const isMergeable =
      lower?.kind === 'map' &&
      guide.profile?.structure !== 'primitive' &&
      !(guide.isOpaque && lower.layer === 'default');
    const base = isMergeable ? lower : this.defaultsAt(guide);
    const beneath = base?.entries ?? {};
    const above: Record<string, object> = {};
    for (const child of node.children) {
      if (child === marker) continue;
      const [key, inner] = guide.member(child.key as string);
      const slot = slotOf(key);
      above[slot] = slot in beneath ? [child, inner] : this.merge(undefined, child, inner);
    }
    const entries = deepmerge<Entries>(beneath, above as Entries, {
      clone: false,
      isMergeableObject: () => true,
      customMerge:
        () =>
        (below: Setting, [child, inner]: [TDNode, Guide]) =>
          this.merge(below, child, inner),
    });
    const replaces = isMergeable ? lower.replaces : lower !== undefined && lower.kind !== 'array';
    return { ...createSetting('map', node, this.layer, guide), entries, replaces };
  }

  private mergeList(
    lower: Setting | undefined,
    node: TDNode,
    guide: Guide,
    replaces: boolean,
  ): Setting {
    this.checkMapForm(lower, node, guide);
    const policy = replaces || this.layer === 'default' ? false : guide.mergeArray;
    if (mergesByKey(policy, node)) return this.mergeItems(lower, node, guide, policy.key);
    if (policy === true || guide.profile?.structure === 'map') {
      return this.appendItems(lower, node, guide);
    }
    const isWhole = !guide.profile || isList(guide.profile.structure);
    return {
      ...this.appendItems(undefined, node, guide),
      replaces: isWhole && this.layer !== 'default',
    };
  }

  private checkMapForm(lower: Setting | undefined, node: TDNode, guide: Guide): void {
    const isOtherForm =
      lower?.kind === (node.type === 'map' ? 'array' : 'map') && lower.layer !== 'default';
    if (!isOtherForm || guide.profile?.structure !== 'map') return;
    const reason = 'one layer writes this Map as an object and another as pairs; use one form';
    this.issues.push(createIssue('TYPE', reason, detailsOf(node)));
  }

  private continueList(lower: Setting | undefined, node: TDNode, guide: Guide): Setting {
    const list = createSetting('array', node, this.layer, guide);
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

  private appendItems(lower: Setting | undefined, node: TDNode, guide: Guide): Setting {
    const list = this.continueList(lower, node, guide);
    for (const child of node.children) {
      list.items.push(this.merge(undefined, child, guide.member(list.items.length)[1]));
    }
    return list;
  }

  private mergeItems(lower: Setting | undefined, node: TDNode, guide: Guide, key: string): Setting {
    const list = this.continueList(lower, node, guide);
    const { items } = list;
    const positions = new Map(items.map((item, index) => [keyOf(item, key), index]));
    positions.delete(undefined);
    const removed = new Set<Setting>();
    for (const child of node.children) {
      const id = child.type === 'map' ? child.getChild(key) : undefined;
      const name = itemKey(id, positions);
      const index = positions.get(name) ?? items.length;
      const old = items[index] as Setting | undefined;
      const wasDefault = old?.layer === 'default' || old?.wasDefault;
      const inner = guide.member(index)[1];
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

function keyOf(item: Setting, key: string): string | undefined {
  const id = item.kind === 'map' ? memberOf(item, key) : undefined;
  if (id?.kind !== 'simple' || id.node.value === null) return undefined;
  return id.guide.type.class === String ? id.node.text : String(id.node.value);
}
