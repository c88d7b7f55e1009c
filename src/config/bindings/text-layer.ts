import { JsonexError } from '../../errors/error.js';
import { isTransparent } from '../../types/kinds.js';
import type { Key } from '../../util/key.js';
import { limitError } from '../../errors/limits.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../util/printable.js';
import { Source } from '../../errors/source.js';
import type { MergeContext } from '../merge/merge-context.js';
import { materialize, MergedValue, visitMerged } from '../merge/merged-value.js';
import type { Merger } from '../merge/merger.js';
import type { PathRules } from '../merge/path-rules.js';
import type { TextBinding } from '../sources/source.js';
import { dropOtherAlternative, groupAt, groupsBeneath } from './group-defaults.js';
import { addEntry, holdsList, indexFor, matchesOf } from './targets.js';
import { convertText } from './text.js';

/** A layer that is made of texts, such as variables, each of which sets one value. */
export class TextLayer {
  /** Whether no text has set anything yet. */
  isEmpty = true;
  private readonly merger: Merger;
  // The maps and lists that this layer has made. Each is copied once, and then changed in place.
  private readonly owned = new Set<MergedValue>();

  constructor(
    private readonly context: MergeContext,
    /** The merged values, with all the texts that have been added. */
    public root: MergedValue,
  ) {
    this.merger = context.merger('text');
  }

  /** Lays one text over the merged values. A problem is collected, and names the text's origin. */
  add(binding: TextBinding): void {
    const { maxDepth } = this.context.option.settings;
    if (binding.keys.length > maxDepth) {
      throw limitError('maxDepth', maxDepth, 'nested too deeply', binding.origin);
    }
    if (binding.applies?.(this.root) === false) return;
    try {
      this.root = this.set(binding, this.root, this.root.rules, [], []);
      this.isEmpty = false;
    } catch (error) {
      this.context.collect(error);
    }
  }

  private set(
    binding: TextBinding,
    given: MergedValue | undefined,
    declared: PathRules,
    path: Key[],
    owners: MergedValue[],
  ): MergedValue {
    if (path.length === binding.keys.length) {
      return this.setValue(binding, given, declared, path, owners);
    }
    const lower = groupAt(this.context, { path, owners }, given, declared);
    if (lower?.placeholder && this.context.options.placeholders !== false) {
      return lower.withOverlay((resolved) => this.set(binding, resolved, declared, path, owners));
    }
    const isContainer = lower?.kind === 'map' || lower?.kind === 'array';
    const rules =
      isTransparent(declared.type) && isContainer ? lower.rules : declared.as(lower?.cls);
    const base =
      rules.isPositional && !isContainer ? (this.merger.defaultsAt(rules) ?? lower) : lower;
    return holdsList({ merged: base, rules })
      ? this.setItem(binding, base, rules, path, owners)
      : this.setEntry(binding, base, declared, path, owners);
  }

  private setValue(
    binding: TextBinding,
    lower: MergedValue | undefined,
    rules: PathRules,
    path: Key[],
    owners: MergedValue[],
  ): MergedValue {
    const taints = (value: unknown): boolean => binding.isSecret?.(value, rules) === true;
    const destination = {
      rules,
      path,
      lower,
      format: binding.format,
      taints,
      isExpanded: binding.isExpanded,
    };
    const { needs } = binding;
    const { node, otherReading } = needs
      ? { node: textNode(binding), otherReading: undefined }
      : convertText(this.context, textNode(binding), destination);
    // The node needs a parent, because `$delete` is valid only as the value of a key.
    node.parent ??= new TDNode().setType('map');
    const beneath = groupsBeneath(this.context, { path, owners }, lower, rules, node);
    const merged = binding.appends
      ? this.merger.append(beneath, node, rules)
      : this.merger.merge(beneath, node, rules);
    if (rules.hint) visitMerged(merged, dropOtherAlternative);
    if (taints(node.value)) visitMerged(merged, (each) => (each.isTainted = true));
    if (binding.name !== undefined) this.context.setByVariables.push([binding.name, merged]);
    return Object.assign(merged, { otherReading }, needs && { needs });
  }

  private setItem(
    binding: TextBinding,
    lower: MergedValue | undefined,
    rules: PathRules,
    path: Key[],
    owners: MergedValue[],
  ): MergedValue {
    const list = this.own(lower, () => {
      const copy =
        lower?.kind === 'array'
          ? materialize(lower)
          : new MergedValue('array', textNode(binding), 'text', rules);
      return copy.with({ items: [...copy.items], replaces: true, previous: lower });
    });
    const items = list.items as MergedValue[];
    const index = indexFor(binding.keys[path.length], rules);
    if (index < 0 || index > items.length) {
      fail(binding, `this is a list, so the next key must be 0 to ${items.length}`, path);
    }
    items[index] = this.set(
      binding,
      items[index],
      rules.member(index)[1],
      [...path, index],
      [...owners, list],
    );
    return list;
  }

  private setEntry(
    binding: TextBinding,
    lower: MergedValue | undefined,
    declared: PathRules,
    path: Key[],
    owners: MergedValue[],
  ): MergedValue {
    const map = this.own(lower, () => {
      const base = this.mapOver(lower, declared, textNode(binding));
      return base.with({ entries: new Map(base.entries) });
    });
    const isUnion = isTransparent(declared.type);
    const rules = isUnion && lower?.kind === 'map' ? lower.rules : declared.as(lower?.cls);
    const written = binding.keys[path.length];
    const matches = binding.isExactKey?.(path.length, rules)
      ? [written]
      : matchesOf(written, map, rules);
    const [known, rival] = matches as (string | undefined)[];
    if (rival !== undefined) {
      fail(
        binding,
        `this could mean ${quoted(known as string)} or ${quoted(rival)}; spell it exactly`,
        path,
      );
    }
    const name = known ?? binding.newKey?.(written, rules) ?? written;
    if (name === '') {
      fail(
        binding,
        'the name has an empty key; nest with exactly two underscores, or in a flag, one dot',
        path,
      );
    }
    const advice =
      known === undefined
        ? binding.adviceOnKey?.(path.length, { merged: map, rules }, path)
        : undefined;
    const [key, inner] = rules.member(name);
    const member = this.set(binding, map.getChild(key), inner, [...path, key], [...owners, map]);
    if (advice !== undefined) member.advice = advice;
    addEntry(map, key, member);
    dropOtherAlternative(map);
    // The key may be the tag of a union, or the first to show which alternative is meant.
    if (isUnion && !map.cls) map.rules = declared.choose(outlineOf(map), lower).rules;
    return map;
  }

  private own(lower: MergedValue | undefined, copy: () => MergedValue): MergedValue {
    const owned = lower && this.owned.has(lower) ? lower : copy();
    this.owned.add(owned);
    return owned;
  }

  // The map that a text sets a key of.
  private mapOver(lower: MergedValue | undefined, rules: PathRules, given: TDNode): MergedValue {
    if (lower?.kind === 'map' && lower.layer !== 'default') return lower;
    if (lower?.kind === 'map' && rules.type.kind === 'json') {
      return materialize(lower).with({ layer: 'text' });
    }
    return this.merger.merge(lower, new TDNode().takePlace(given).setType('map'), rules);
  }
}

function textNode({ text, origin }: TextBinding): TDNode {
  return Object.assign(new TDNode(), { value: text, source: new Source(text, origin), start: 0 });
}

// A map's keys with their simple values, which is all that a union chooses by.
function outlineOf({ entries }: MergedValue): TDNode {
  const outline = new TDNode().setType('map');
  for (const [key, { node }] of entries) outline.append(key).value = node.value;
  return outline;
}

function fail({ origin }: TextBinding, reason: string, path: Key[]): never {
  throw new JsonexError('PATH', reason, { ...origin, path });
}
