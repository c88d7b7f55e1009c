// Most values are leaves in their usual form, which need no slot, no position and no context.
import { isObject } from '../../util/plain.js';
import { prepared } from '../../types/constraints/constraint.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Class } from '../../types/lineage.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Reader, ReadLeaf } from './decoding.js';

const SIMPLE = [String, Number, Boolean];

const AS_IS = new Map<Class | undefined, ReadLeaf>([
  [String, (value) => (typeof value === 'string' ? value : undefined)],
  // `strict` must see NaN and the infinities.
  [Number, (value) => (Number.isFinite(value) ? value : undefined)],
  [Boolean, (value) => (typeof value === 'boolean' ? value : undefined)],
]);

/** The leaf reader of a type without one. */
export const NO_LEAF: ReadLeaf = () => undefined;

/** The leaf reader of a place that takes any value. An existing object there may show a type. */
export const ANY_LEAF: ReadLeaf = (value, run, existing) =>
  isObject(value) || isObject(existing) || run.marks.hasClasses ? undefined : value;

/** Whether no type is declared for a place, and none can be told from a default. */
export function isUnknown({ kind, implied, coders }: TypeDescriptor): boolean {
  return kind === 'any' && implied && coders.length === 0;
}

/** Compiles the leaf reader of a type. */
export function leafReader(option: ResolvedOption, type: TypeDescriptor): ReadLeaf {
  const { constraint } = type;
  const read = unconstrained(option, type);
  if (!constraint || read === NO_LEAF) return read;
  return (data, run, existing) => {
    const value = read(prepared(constraint, data), run, existing);
    return value == null || constraint.check(value as never) !== undefined ? undefined : value;
  };
}

/**
 * Compiles the test of whether a map decodes to itself as a `t.object`: it has every required key and no
 * other, and each value is a leaf that stays as it is. Undefined for a type whose maps never do.
 */
export function flatMapTest(option: ResolvedOption, type: TypeDescriptor): Reader['isFlatMap'] {
  const { fields, implied } = type;
  if (!fields || implied || type.checks.length > 0) return undefined;
  if (option.settings.typeStyle ?? option.registry.codesAnyOf(type, [Object])) return undefined;
  const leaves = new Map(
    [...fields].map(([key, each]) => [
      key,
      { read: leafReader(option, each), isRequired: !each.optional },
    ]),
  );
  const required = [...leaves.values()].filter(({ isRequired }) => isRequired);
  if (required.some(({ read }) => read === NO_LEAF)) return undefined;
  return (data, run) => {
    const { marks, merges, references } = run;
    // Config keeps its data, and a coder may read its node again.
    if (merges || references.waitingCallers > 0 || marks.hasDollars || marks.hasClasses) {
      return false;
    }
    let missing = required.length;
    for (const key in data) {
      const leaf = leaves.get(key);
      const value = data[key];
      if (value == null || isObject(value) || leaf?.read(value, run) !== value) return false;
      if (leaf.isRequired) missing--;
    }
    return missing === 0;
  };
}

function unconstrained({ registry, settings }: ResolvedOption, type: TypeDescriptor): ReadLeaf {
  const { kind, class: cls, members } = type;
  if (kind === 'any' || kind === 'enum' || kind === 'literal') {
    if (registry.codesAnyOf(type, SIMPLE) || (settings.strict && isUnknown(type))) return NO_LEAF;
    const values = new Set(members?.values());
    return kind === 'any'
      ? ANY_LEAF
      : (value) => (value !== null && !isObject(value) && values.has(value) ? value : undefined);
  }
  if (kind !== 'class' || !cls || type.coders.length > 0) return NO_LEAF;
  const coding = registry.codingOf(cls);
  const [coder] = registry.codersFor(type, coding);
  if (!coder) return AS_IS.get(cls) ?? NO_LEAF;
  const readUsual = coder === coding.builtin?.coder && coding.builtin.readUsual;
  if (!readUsual) return NO_LEAF;
  // A union's exact pass allows no conversion, and `fromPlain` may have been given an instance.
  return (value, { isExact, marks }) =>
    isExact || marks.hasClasses ? undefined : readUsual(value, cls, settings);
}
