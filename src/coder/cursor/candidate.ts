import { oncePerObject } from '../../util/memo.js';
import { UNKNOWN, type TypeDescriptor } from '../../types/descriptor.js';

/**
 * Why a type has a say in what is written of a value. `follow.ts` has an example of each role.
 *
 * - `declared`: the value should be of the type. `onlyDeclared` keeps just the keys of such a type.
 * - `followed`: the same, but the type was reached through an instance's own class, a copy or an
 *   uncertain alternative.
 * - `own`: the value is an instance of the class, or is what such an instance is written as.
 * - `original`: an enclosing `toJSON` or coder has copied the value from an instance of the class.
 * - `ruledOut`: the value seems to be of another alternative of the union. If the value is a
 *   lookalike, this class still hides its fields.
 * - `otherTag`: the value's tag has chosen another alternative. The type only hides keys that the
 *   chosen alternative does not have.
 * - `stray`: some value above did not fit its type, so the names that this class or subset hides
 *   are hidden at every depth.
 */
export type Role = 'declared' | 'followed' | 'own' | 'original' | 'ruledOut' | 'otherTag' | 'stray';

/** A type that may stand at a place in an object graph. Equal candidates are the same object. */
export interface Candidate {
  readonly type: TypeDescriptor;
  readonly role: Role;
  /** Whether the type is a class, and the value is known to be no instance of that class. */
  readonly isLookalike: boolean;
  /**
   * Whether this stray ends at the first instance, whose own class says what to hide. A row's extra
   * key gives such a stray, as `extra` does in `{ ...user, extra: {} }`.
   */
  readonly isForPlainData: boolean;
}

const candidatesOf = oncePerObject<TypeDescriptor, Map<string, Candidate>>(() => new Map());

/** The candidate for a type in a role. */
export function candidate(
  declared: TypeDescriptor,
  role: Role,
  trait?: 'lookalike' | 'forPlainData',
): Candidate {
  const type = declared.resolved;
  const known = candidatesOf(type);
  const key = `${role} ${trait}`;
  if (!known.has(key)) {
    known.set(key, {
      type,
      role,
      isLookalike: trait === 'lookalike',
      isForPlainData: trait === 'forPlainData',
    });
  }
  return known.get(key) as Candidate;
}

/**
 * Stands for the types that a quick cursor has not followed, such as those of a class's defaults.
 */
export const UNFOLLOWED: Candidate = /* @__PURE__ */ candidate(UNKNOWN, 'ruledOut');

/** Whether a value is expected to fit a candidate's type. */
export function mustFit({ role }: Candidate): boolean {
  return role === 'declared' || role === 'followed';
}

/** Whether a value seems to be of another alternative than a candidate's type. */
export function isRuledOut({ role }: Candidate): boolean {
  return role === 'ruledOut' || role === 'otherTag';
}
