import type { Key } from '../../util/key.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import type { ClassCoding } from '../registry/class-coding.js';

/** One level of an object graph: a field of an instance, or an item or entry of a collection. */
export interface MemberStep {
  /** The class of the object that has the member. */
  owner: ClassCoding;
  /** The member's name in that object, before any `unwrap` prefix is added. */
  key: Key;
  field?: Field;
  /** The key in the text at this level, for a wrapper or an unwrapped field, such as `db_host`. */
  writtenKey?: string;
  /** Whether the level exists only in the text, as the object of `t.wrapped` does. */
  isWrapper?: boolean;
}

/**
 * A value of a document, and how it is reached from the value that a lookup started at. Under
 * `db: { unwrap: 'db_' }`, the member `db_host` has the steps `db` and `host`.
 */
export interface Member {
  /** The member's own key, whichever alias or letter case was looked up. */
  key: Key;
  type: TypeDescriptor;
  /** The nearest field that the value belongs to. */
  field: Field | undefined;
  /** The levels of objects down to the value. `unwrap` and `asValue` each add one. */
  steps: readonly MemberStep[];
  /**
   * Whether the type names this key, as a class does, rather than taking any key, as a record does.
   */
  isNamed: boolean;
}

/** The member for a field of a class. `type` has the class's type arguments, if there are any. */
export function fieldMember(owner: ClassCoding, type: TypeDescriptor, field: Field): Member {
  const steps = [{ owner, key: field.name, field }];
  return { key: field.name, type: field.typeIn(type), field, steps, isNamed: true };
}

/** Joins two members into one that leads from the outer owner to the inner value. */
export function below(outer: Member, inner: Member): Member {
  if (outer.steps.length === 0) return inner;
  return {
    ...inner,
    field: inner.field ?? fieldThrough(outer, inner),
    steps: [...outer.steps, ...inner.steps],
  };
}

// A field's settings are for its own value, even inside `t.wrapped`, but not for that value's
// items.
function fieldThrough(outer: Member, { steps }: Member): Field | undefined {
  return steps.every(({ isWrapper }) => isWrapper) ? outer.field : undefined;
}

/**
 * A member of an unwrapped value, as a member of the object that the value is written into: `host`
 * becomes `db_host`.
 */
export function prefixed(prefix: string, part: Member, member: Member): Member {
  const key = prefix + String(member.key);
  const [first, ...rest] = below(part, member).steps;
  return { ...member, key, steps: [{ ...first, writtenKey: key }, ...rest] };
}
