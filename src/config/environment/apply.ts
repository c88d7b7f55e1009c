import { isList } from '../../coder/for-config.js';
import { JsonexError } from '../../tree/error.js';
import type { Key } from '../../tree/key.js';
import { limitError } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import type { LoadContext } from '../load-context.js';
import { materialize, MergedValue, visitMerged } from '../merge/merged-value.js';
import type { Merger } from '../merge/merger.js';
import type { PlaceRules } from '../merge/place-rules.js';
import type { Binding } from './bindings.js';
import { indexFor, matchesOf } from './places.js';
import { convertText, variableNode } from './text.js';

/** The merged values with one variable laid over them. Throws a JsonexError that names the variable. */
export function applyBinding(
  context: LoadContext,
  root: MergedValue,
  binding: Binding,
): MergedValue {
  const { variable, keys, isPrefixed, format } = binding;
  const { origin } = variable;
  const { maxDepth } = context.option.settings;
  if (keys.length > maxDepth) throw limitError('maxDepth', maxDepth, 'nested too deeply', origin);
  const merger = context.merger('env');
  const given = variableNode(variable);
  const fail = (reason: string, path: Key[]): never => {
    throw new JsonexError('PATH', reason, { ...origin, path });
  };

  const setValue = (
    lower: MergedValue | undefined,
    rules: PlaceRules,
    path: Key[],
  ): MergedValue => {
    const taints = (value: unknown): boolean =>
      variable.isFromFile === true ||
      (!isPrefixed && !rules.isPublic && context.secretNames.hides(origin.env as string, value));
    const { node, otherReading } = convertText(context, given, {
      rules,
      path,
      lower,
      format,
      taints,
    });
    // As the value of a key, it may be a `$delete`.
    node.parent ??= new TDNode().setType('map');
    const merged = merger.merge(lower, node, rules);
    if (taints(node.value)) visitMerged(merged, (each) => (each.isTainted = true));
    if (merged.isSecret) context.secretVariables.push(origin.env as string);
    return Object.assign(merged, { otherReading });
  };

  const set = (lower: MergedValue | undefined, declared: PlaceRules, path: Key[]): MergedValue => {
    if (path.length === keys.length) return setValue(lower, declared, path);
    if (lower?.placeholder && context.options.placeholders !== false) {
      return lower.withOverlay((resolved) => set(resolved, declared, path));
    }
    const isUnion = declared.type.kind === 'union';
    const rules =
      isUnion && (lower?.kind === 'map' || lower?.kind === 'array')
        ? lower.rules
        : declared.as(lower?.cls);
    if (rules.isPositional && lower?.kind !== 'map' && lower?.kind !== 'array') {
      lower = merger.defaultsAt(rules) ?? lower;
    }
    const written = keys[path.length];
    const isDeclaredList =
      isList(rules.coding?.structure) ||
      (lower?.kind !== 'map' && rules.hint?.types.has('array') && !rules.hint.types.has('object'));
    if (lower?.kind === 'array' || isDeclaredList) {
      const list =
        lower?.kind === 'array'
          ? materialize(lower)
          : new MergedValue('array', given, 'env', rules);
      const index = indexFor(written, rules);
      if (index < 0 || index > list.items.length) {
        fail(`this is a list, so the next key must be 0 to ${list.items.length}`, path);
      }
      const item = set(list.items[index], rules.member(index)[1], [...path, index]);
      return list.with({
        items: list.items.toSpliced(index, 1, item),
        replaces: true,
        previous: lower,
      });
    }
    const base = mapOver(merger, lower, declared, given);
    const [match = isPrefixed ? newKey(written) : written, rival] = matchesOf(written, base, rules);
    if (rival !== undefined) {
      fail(`this could mean ${quoted(match)} or ${quoted(rival)}; spell it exactly`, path);
    }
    if (match === '') fail('the name has an empty key; nest with exactly two underscores', path);
    const [key, inner] = rules.member(match);
    const member = set(base.getChild(key), inner, [...path, key]);
    const entries = new Map(base.entries).set(key, member);
    // The key may be the tag of a union, or the first to show which alternative is meant.
    const map = new TDNode().setType('map');
    if (isUnion) for (const [name, each] of entries) map.append(name).value = each.node.value;
    return base.with({
      entries,
      rules: isUnion && !base.cls ? declared.choose(map, lower?.rules) : base.rules,
    });
  };
  return set(root, root.rules, []);
}

// The map that a variable sets a key of.
function mapOver(
  merger: Merger,
  lower: MergedValue | undefined,
  rules: PlaceRules,
  given: TDNode,
): MergedValue {
  if (lower?.kind === 'map' && lower.layer !== 'default') return lower;
  if (lower?.kind === 'map' && rules.type.kind === 'json') {
    return materialize(lower).with({ layer: 'env' });
  }
  return merger.merge(lower, new TDNode().takePlace(given).setType('map'), rules);
}

// A new key gets the style of JavaScript: MAX_POOL is maxPool.
function newKey(written: string): string {
  if (written !== written.toUpperCase()) return written;
  return written.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
