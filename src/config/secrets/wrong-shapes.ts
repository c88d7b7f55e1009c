import { contentsOf, isCodedType, isList, type ResolvedOption } from '../../coder/for-config.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { alternativesOf } from '../../types/union.js';
import { forEachMember, visitMerged, type MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { wholePlaceholder } from '../placeholders/template.js';

// Bounds a type that holds itself, and is described anew at each level.
const DEEPEST = 16;

/**
 * Marks a value as secret if it has the wrong shape for a type that holds a secret, as
 * `db: 'ann:hunter2'` has for `{ user, password }`. The value's paths are not the declared paths,
 * so any part of the value may be that secret.
 */
export function taintWrongShape(
  option: ResolvedOption,
  merged: MergedValue,
  rules: PathRules = merged.rules,
): void {
  if (hasRightShape(option, merged, rules) || !declaresSecret(option, rules)) return;
  if (option.settings.singleAsList && isList(rules.coding?.structure)) {
    taintAs(option, merged, rules.member(0)[1]);
  } else visitMerged(merged, (each) => (each.isTainted = true));
}

// Under `singleAsList`, a single value that stands for a list is as secret as an item of the list.
function taintAs(option: ResolvedOption, merged: MergedValue, rules: PathRules): void {
  merged.isTainted ||= rules.hides(merged.kind === 'simple' ? merged.node.value : merged);
  taintWrongShape(option, merged, rules);
  forEachMember(merged, (member, key) => taintAs(option, member, rules.member(key)[1]));
}

function hasRightShape(option: ResolvedOption, merged: MergedValue, rules: PathRules): boolean {
  const { kind, node, layer } = merged;
  const { hint, type, isReadWhole } = rules;
  const isInput = kind !== 'deleted' && layer !== 'default';
  if (!isInput || isReadWhole) return true;
  if (!hint && type.kind === 'any') return true;
  // Null and a boolean give no secret away. A placeholder or a `$ref` may stand for any shape.
  const isExempt =
    kind === 'simple'
      ? node.value == null || typeof node.value === 'boolean' || wholePlaceholder(node.value)
      : merged.entries.has('$ref');
  if (isExempt) return true;
  if (!hint) return contentsOf(option, type).some((each) => takes(option, each.type, merged));
  if (!hint.isTyped || hint.isConverted) return true;
  if (kind !== 'simple') return hint.types.has(kind === 'map' ? 'object' : 'array');
  const takesSimple = [...hint.types].some((each) => !/object|array|null/.test(each));
  return takesSimple || hint.values.includes(node.value);
}

function takes(option: ResolvedOption, type: TypeDescriptor, { kind, node }: MergedValue): boolean {
  const takesAnyShape = type.kind === 'any' || type.kind === 'json' || isCodedType(option, type);
  if (takesAnyShape) return true;
  if (type.members) {
    const texts = [...type.members].flat().map(String);
    return kind === 'simple' && texts.includes(String(node.value));
  }
  const cls = classOfType(type);
  if (!cls) return kind === 'map';
  const { structure, layout, builtin } = option.registry.codingOf(cls);
  if (structure === 'primitive') return kind === 'simple';
  const isReadAsBuiltin = structure === 'value' || (structure === 'instance' && builtin);
  if (isReadAsBuiltin) return true;
  if (isList(structure)) return kind === 'array';
  const takesList = structure === 'map' || (structure === 'instance' && layout.spec.asArray);
  return kind === 'array' ? Boolean(takesList) : kind === 'map';
}

// Whether the type, the schema or a name makes any value below a path secret.
function declaresSecret(option: ResolvedOption, top: PathRules): boolean {
  const seen = new Set<unknown>();
  const search = (rules: PathRules, levels: number): boolean => {
    const parts = rules.hint?.schemas ?? alternativesOf(rules.declared);
    if (levels === 0 || parts.every((part) => seen.has(part))) return false;
    for (const part of parts) seen.add(part);
    const subclasses = alternativesOf(rules.type).flatMap(({ class: cls }) =>
      cls && option.registry.codingOf(cls).structure === 'instance'
        ? option.registry.subclassesOf(cls)
        : [],
    );
    // `*` stands for any entry of a record.
    const keys = [...rules.names, ...itemIndexes(rules), '*'];
    return [
      ...keys.map((key) => rules.member(key)[1]),
      ...subclasses.map((cls) => rules.as(cls)),
    ].some((inner) => inner.hides('') || search(inner, levels - 1));
  };
  return search(top, DEEPEST);
}

// Each position of a tuple, in any alternative of a union, and one for all other items.
function itemIndexes({ type, hint }: PathRules): number[] {
  let length = Math.max(0, ...alternativesOf(type).map(({ args }) => args.length));
  // The items that a schema does not list share one hint.
  while (hint?.member(length) !== hint?.member(length + 1)) length++;
  return [...Array(length + 1).keys()];
}
