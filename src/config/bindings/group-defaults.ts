import { unlessRefused } from '../../errors/error.js';
import { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject, isPlainObject } from '../../util/plain.js';
import type { KeptDefaults } from '../merge/kept-defaults.js';
import type { MergeContext } from '../merge/merge-context.js';
import { mergedAt, MergedValue, visitMerged } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import {
  defaultAt,
  definedHintOf,
  schemaAt,
  takesAsItIs,
  type DeclaredDefault,
} from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import type { StandardSchema } from '../schema/standard-schema.js';
import { dataTree } from '../sources/data.js';

// A schema uses its default for an object or a list only if the key is absent. So before a text sets
// a part of such a group, the default is laid beneath the text, as a class's default is.

/** A path in a config, with the map or list that holds each of its keys. */
export interface Way {
  path: readonly Key[];
  owners: readonly MergedValue[];
}

/** The group that a text sets a part of: the lower layers' value, or else the schema's default. */
export function groupAt(
  context: MergeContext,
  way: Way,
  lower: MergedValue | undefined,
  rules: PathRules,
): MergedValue | undefined {
  if (lower?.held) return void warnOfLoss(context, way, lower.held);
  if (!rules.hint || (lower && lower.kind !== 'deleted')) return lower;
  const group = defaultGroupAt(context, way, rules);
  if (!group?.held) return group ?? lower;
  warnOfLoss(context, way, group.held);
  return lower;
}

/** The schema's default at a path, if that is an object. */
export function defaultGroupAt(
  context: MergeContext,
  way: Way,
  rules: PathRules,
): MergedValue | undefined {
  const initial = declaredDefaultAt(context, way);
  if (!initial || !isObject(initial.value)) return undefined;
  // A transform that follows the default has not made the default.
  return toMerged(context, initial, rules, definedHintOf(initial.schema as StandardSchema), 0);
}

/** The default that the schema declares at a path. */
export function declaredDefaultAt(context: MergeContext, way: Way): DeclaredDefault | undefined {
  const defined = definedHintAt(context, way);
  return keptAt(context, way.path)?.defaultAt(defined) ?? defaultAt(defined);
}

// What a transform has made of a group cannot be taken apart into the group's input.
function warnOfLoss(context: MergeContext, { path }: Way, { isInput }: DeclaredDefault): void {
  if (isInput) return;
  const reason =
    "a variable or flag for one part replaces this whole default, which is a transform's output; to keep the other parts, give the default with prefault()";
  context.warn('VALIDATION', reason, { path: [...path] });
}

/** Like `groupAt`, for a text such as `{pool: {size: 1}}`, which sets parts of several groups. */
export function groupsBeneath(
  context: MergeContext,
  { path, owners }: Way,
  lower: MergedValue | undefined,
  rules: PathRules,
  node: TDNode,
): MergedValue | undefined {
  if (!rules.hint || node.type !== 'map' || node.getChild('$replace')) return lower;
  const group = groupAt(context, { path, owners }, lower, rules);
  if (group && group.kind !== 'map') return group;
  const owner = group ?? new MergedValue('map', new TDNode().setType('map'), 'default', rules);
  const entries = new Map(owner.entries);
  for (const child of node.children) {
    const key = child.key as string;
    const way = { path: [...path, key], owners: [...owners, owner] };
    const inner = groupsBeneath(context, way, entries.get(key), rules.member(key)[1], child);
    if (inner) entries.set(key, inner);
  }
  const isSame = [...entries].every(([key, each]) => each === owner.getChild(key));
  return isSame ? group : owner.with({ entries });
}

/** Takes a default's values out of a map, in place, once texts have chosen another alternative of a union. */
export function dropOtherAlternative(map: MergedValue): void {
  let initial = map.previous;
  while (initial && initial.layer !== 'default') initial = initial.previous;
  const { hint } = map.rules;
  const [own] = (initial && hint?.alternativesFor(valuesOf(initial))) ?? [];
  if (!own) return;
  const given = new Map([...map.entries].filter(([, each]) => each.layer !== 'default'));
  const fitting = hint?.alternativesFor(valuesOf({ entries: given })) ?? [];
  if (fitting.length > 0 && !fitting.includes(own)) map.entries = given;
}

/** The default that a watcher keeps for a path, which a placeholder must see too. */
export function keptDefaultAt(
  context: MergeContext,
  root: MergedValue,
  path: readonly Key[],
): unknown {
  const owners = path.map((_, length) => mergedAt(root, path.slice(0, length)) as MergedValue);
  return keptAt(context, path)?.defaultAt(definedHintAt(context, { path, owners }))?.value;
}

/** The defaults that a watcher keeps at a path. */
export function keptAt({ hooks }: MergeContext, path: readonly Key[]): KeptDefaults | undefined {
  return path.reduce((kept, key) => kept?.at(key), hooks.kept);
}

/** What the schema's own definition says of a path, in the alternatives that the values on the way choose. */
export function definedHintAt(
  { options }: MergeContext,
  { path, owners }: Way,
): SchemaHint | undefined {
  return path.reduce(
    (hint, key, index) => hint?.narrowedTo(valuesOf(owners[index]))?.member(key),
    options.schema && definedHintOf(options.schema),
  );
}

function* valuesOf({ entries }: Pick<MergedValue, 'entries'>): Iterable<[string, unknown]> {
  for (const [key, { node }] of entries) yield [key, node.value];
}

function toMerged(
  context: MergeContext,
  initial: DeclaredDefault,
  rules: PathRules,
  defined: SchemaHint | undefined,
  depth: number,
): MergedValue {
  const { value, isInput } = initial;
  const isMap = isPlainObject(value);
  const isGroup = (isMap || Array.isArray(value)) && (isInput || !defined?.isTransformed);
  if (!isGroup || depth > context.option.settings.maxDepth) return toLeaf(context, initial, rules);
  const entries = Object.entries(value as object).filter(([, each]) => each !== undefined);
  const own = isMap ? defined?.narrowedTo(entries) : defined;
  const members = entries.map(([name, each], index) => {
    const key = isMap ? name : index;
    const inner = own?.member(key);
    const part = {
      ...initial,
      value: each as unknown,
      isInput: isInput || takesAsItIs(inner, each),
      schema: schemaAt(inner),
    };
    return [name, toMerged(context, part, rules.member(key)[1], inner, depth + 1)] as const;
  });
  const kind = isMap ? 'map' : 'array';
  return new MergedValue(kind, new TDNode().setType(kind), 'default', rules).with({
    isWrittenOut: true,
    ...(isMap ? { entries: new Map(members) } : { items: members.map(([, each]) => each) }),
  });
}

function toLeaf(context: MergeContext, initial: DeclaredDefault, rules: PathRules): MergedValue {
  const { value, isInput } = initial;
  const isData = !isObject(value) && typeof value !== 'function';
  const node = unlessRefused(() => dataTree(context.option, [value]).children[0]);
  const leaf = context.merger('default').merge(undefined, node ?? new TDNode(), rules);
  visitMerged(leaf, (each) => (each.isWrittenOut = true));
  return isData && isInput ? leaf : leaf.with({ held: initial });
}
