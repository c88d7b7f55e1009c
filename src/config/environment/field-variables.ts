import {
  chosenBy,
  contentsOf,
  isCodedType,
  isUnwrapped,
  namedMembers,
  type Member,
  type ResolvedOption,
} from '../../coder/for-config.js';
import { isTransparent } from '../../types/kinds.js';
import { addNew } from '../../util/collections.js';
import { narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import { isSubclass } from '../../types/lineage.js';
import type { FieldSpec } from '../../types/spec.js';
import { targetAt } from '../bindings/targets.js';
import type { MergedValue } from '../merge/merged-value.js';

/** A variable that a field's `env`, or `env.map`, names for a path. */
export interface NamedVariable {
  /** The first of these that is set counts. */
  names: readonly string[];
  keys: string[];
  /** How its text is read, if `env.map` says. */
  format?: string;
  /**
   * For a field in one alternative of a union: whether the config has chosen no other alternative.
   */
  applies?: (root: MergedValue) => boolean;
}

// A generic class can hold ever larger instances of itself.
const DEEPEST_PATH = 32;

/** The variables that fields name, wherever a fixed path leads to their class. */
export function namedOnFields(option: ResolvedOption, root: MergedValue): NamedVariable[] {
  const found: NamedVariable[] = [];
  const visit = (
    declared: TypeDescriptor,
    keys: string[],
    seen: readonly unknown[],
    conditions: readonly Condition[],
  ): void => {
    const merged = targetAt(root, keys)?.merged;
    const type = merged?.cls ? narrowedType(declared.resolved, merged.cls) : declared.resolved;
    const identity = identityOf(type);
    if (seen.includes(identity) || keys.length > DEEPEST_PATH) return;
    // A type name may have chosen a subclass with a variable further down.
    if (!merged && !reachesVariable(option, type)) return;
    const contents = contentsOf(option, type);
    for (const content of contents) {
      const own = contents.length > 1 ? [...conditions, { keys, type: content.type }] : conditions;
      const add = (env: FieldSpec['env'], path: string[]): void => {
        if (env === undefined) return;
        const applies = (now: MergedValue): boolean => own.every((each) => holds(each, now, path));
        found.push({
          names: [env].flat(),
          keys: path,
          applies: own.length > 0 ? applies : undefined,
        });
      };
      add(content.field?.spec.env, keys);
      if (content.type.kind === 'tuple' && !merged) continue;
      for (const member of settableMembers(option, content.type)) {
        const path = [...keys, String(member.key)];
        add(member.field?.spec.env, path);
        if (isFollowed(member)) visit(member.type, path, [...seen, identity], own);
      }
    }
  };
  visit(root.rules.declared, [], [], []);

  return found;
}

// The value at some keys must be of one alternative of its union.
interface Condition {
  keys: string[];
  type: TypeDescriptor;
}

function holds({ keys, type }: Condition, root: MergedValue, path: string[]): boolean {
  const { merged, rules } = targetAt(root, keys) ?? {};
  const tag = rules?.tag;
  if (merged?.cls) return isSubclass(merged.cls, type.class ?? Function);
  if (tag && [...tag.alternatives.values()].includes(type)) {
    const isTag = path.length === keys.length + 1 && path.at(-1) === tag.key;
    return isTag || chosenBy(tag, merged?.getChild(tag.key)?.node.value) === type;
  }
  const isEmpty = !merged || merged.kind === 'deleted' || merged.node.value === null;
  return (
    isEmpty ||
    merged.rules.type === type ||
    (merged.kind !== 'simple' && isTransparent(merged.rules.type))
  );
}

function identityOf(type: TypeDescriptor): unknown {
  return type.class && type.args.length === 0 ? type.class : (type.fields ?? type.args);
}

// A class with a coder has no settable members, since its text need not have the class's fields.
function settableMembers(option: ResolvedOption, type: TypeDescriptor): Member[] {
  if (isCodedType(option, type)) return [];
  return namedMembers(option, type).filter((member) => !isUnwrapped(member));
}

function isFollowed({ steps }: Member): boolean {
  return steps.every(({ field }) => !field?.spec.parent && field?.access !== 'getter');
}

// Recursive types have very many paths, so only those that can end in a variable are followed.
function reachesVariable(option: ResolvedOption, start: TypeDescriptor): boolean {
  const seen = new Set<unknown>();
  const reaches = (type: TypeDescriptor, depth: number): boolean =>
    depth <= DEEPEST_PATH &&
    addNew(seen, identityOf(type)) &&
    contentsOf(option, type).some(
      (content) =>
        content.field?.spec.env !== undefined ||
        settableMembers(option, content.type).some(
          (member) =>
            member.field?.spec.env !== undefined ||
            (isFollowed(member) && reaches(member.type.resolved, depth + 1)),
        ),
    );
  return reaches(start, 0);
}
