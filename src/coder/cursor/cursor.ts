import { backedName } from '../../types/backing.js';
import type { Key } from '../../util/key.js';
import { oncePerObject, oncePerShape } from '../../util/memo.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { mayHold, mayHoldSubset } from '../../types/parts.js';
import type { Filter } from '../filter/filter.js';
import type { Scope, Verdict } from '../filter/scope.js';
import { hasUniformMembers, instanceCoding } from '../member/lookup.js';
import { isList, type ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { candidate, UNFOLLOWED, type Candidate } from './candidate.js';
import {
  candidatesAt,
  candidatesFor,
  candidatesForCopy,
  candidatesForMapKeys,
  isSameForClass,
} from './follow.js';
import { filtersOfCandidate, judgeKey } from './judge.js';
import { describeLimits } from './key-limit.js';

/** The verdict on a member, and the cursor inside the member. */
export interface MemberVerdict extends Verdict {
  cursor: Cursor;
}

// Keys come from the data, so the cache needs a bound.
const MOST_REMEMBERED = 2048;

// Finds the one cursor for a scope and a list of candidates, as a trie. Its keys are weak, since a
// call may bring types that are not used again.
class CursorTable {
  cursor: Cursor | undefined = undefined;
  readonly below: (key: object) => CursorTable = oncePerObject(() => new CursorTable());
}

const tablesOf = oncePerObject<ResolvedOption, CursorTable[]>(() => [
  new CursorTable(),
  new CursorTable(),
]);

/**
 * A place in an object graph: the types that may stand there, and the filters in force. It never
 * changes, and it remembers its steps. Equal cursors are the same object.
 *
 * A thorough cursor follows every type, and runs constructors to learn the types of defaults, such
 * as User from `owner = new User()`. A quick cursor follows only subsets and strays. The encoder adds
 * the other types when it meets a key that one of those could hide, such as `password`.
 */
export class Cursor {
  /** Whether some type above has not been followed. */
  readonly isPartial: boolean;
  /** Whether no type at all is followed here. */
  readonly isUntyped: boolean;
  /** The candidates that some value above has not fitted. They hide their names at every depth. */
  readonly strays: readonly Candidate[];
  /**
   * The classes that the entered object stands for, but is no instance of: User, for `{ ...user }`.
   */
  readonly lookalikes: readonly ClassCoding[];

  // Whether all members have the same types, as in a list or a record. The cursor inside a member
  // then depends on nothing but the filters' verdict.
  private readonly isUniform: boolean;
  private readonly members = new Map<string, MemberVerdict>();
  private readonly renamedMembers = new Map<string, MemberVerdict>();
  // The cursors that `as`, `under`, `enter` and `completedBy` have derived, by their argument.
  private readonly derived = new WeakMap<object, Cursor>();
  private readonly copies = [new WeakMap<object, Cursor>(), new WeakMap<object, Cursor>()];
  private latest: { verdict: Verdict; member: MemberVerdict } | undefined = undefined;
  private item: MemberVerdict | undefined = undefined;
  private knownClassless: boolean | undefined = undefined;
  private knownFollowed: Cursor | undefined = undefined;
  private knownLimits: string | undefined = undefined;

  private constructor(
    readonly option: ResolvedOption,
    readonly scope: Scope,
    readonly candidates: readonly Candidate[],
    readonly isThorough: boolean,
  ) {
    this.isPartial = candidates.includes(UNFOLLOWED);
    this.isUntyped = candidates.every((each) => each === UNFOLLOWED);
    this.strays = candidates.filter(({ role }) => role === 'stray');
    this.isUniform = candidates.every(({ type }) => hasUniformMembers(type));
    this.lookalikes = candidates.flatMap(({ type, isLookalike }) =>
      isLookalike ? (instanceCoding(option, type) ?? []) : [],
    );
  }

  /** The cursor at the root of a value of no declared type. */
  static root(
    option: ResolvedOption,
    scope: Scope,
    isThorough: boolean = option.settings.onlyDeclared,
  ): Cursor {
    return (tablesOf(option)[Number(isThorough)].below(scope).cursor ??= new Cursor(
      option,
      scope,
      [],
      isThorough,
    ));
  }

  /**
   * The keys that subsets and `onlyDeclared` let through, as a text to compare. It tells
   * `t.pick(User, 'name')` from User, so that neither is written as a `$ref` to the other.
   */
  get limits(): string {
    return (this.knownLimits ??= describeLimits(this.option, this.candidates));
  }

  /**
   * Whether no candidate is or holds a class with fields or a subset, as in `t.record(Number)`. No
   * candidate can then hide or rename a key.
   */
  get isClassless(): boolean {
    return (this.knownClassless ??= this.candidates.every(
      ({ type }) =>
        !mayHold(type, (part) => Boolean(part.omitted ?? instanceCoding(this.option, part))),
    ));
  }

  /**
   * This quick cursor without `UNFOLLOWED`, once the types behind that are known to be classless.
   */
  get followed(): Cursor {
    return (this.knownFollowed ??= this.with(
      this.candidates.filter((each) => each !== UNFOLLOWED),
    ));
  }

  /** This cursor, once it is known that a type is declared here. */
  as(type: TypeDescriptor): Cursor {
    if (type === ANY) return this;
    return (
      this.derived.get(type) ??
      this.remember(type, this.adding(this.worthFollowing([candidate(type, 'declared')])))
    );
  }

  /** This cursor with more candidates. */
  adding(candidates: readonly Candidate[]): Cursor {
    return this.with([...this.candidates, ...candidates]);
  }

  /** This quick cursor with the candidates of a thorough cursor for the same place. */
  completedBy(thorough: Cursor): Cursor {
    return this.derived.get(thorough) ?? this.remember(thorough, this.adding(thorough.candidates));
  }

  /** The same candidates under other filters. */
  under(scope: Scope): Cursor {
    if (scope === this.scope) return this;
    return this.derived.get(scope) ?? this.remember(scope, this.with(this.candidates, scope));
  }

  /** This cursor with the filters of a class added. */
  filteredBy(filters: readonly Filter[]): Cursor {
    return filters.length === 0 ? this : this.under(this.scope.enter(filters));
  }

  /** This cursor narrowed by the class or shape of the object that stands here. */
  enter(value: object, actual: ClassCoding): Cursor {
    const known = this.derived.get(actual);
    if (known) return known;
    const candidates = candidatesFor(this.option, this.candidates, value);
    const scope = candidates.reduce(
      (outer, each) => outer.enter(filtersOfCandidate(this.option, each)),
      this.scope,
    );
    const entered = this.with(candidates, scope);
    return isSameForClass(this.candidates, actual) ? this.remember(actual, entered) : entered;
  }

  /** Whether `enter` has found that all objects of a class give one cursor. */
  entersAlike(actual: ClassCoding): boolean {
    return this.derived.has(actual);
  }

  /** The cursor for what is written in place of the value here, such as the result of its `toJSON`. */
  forCopy(actual: ClassCoding, isFromToJSON: boolean): Cursor {
    const copies = this.copies[Number(isFromToJSON)];
    let copy = copies.get(actual);
    if (!copy) {
      const candidates = candidatesForCopy(this.option, this.candidates, actual, isFromToJSON);
      copies.set(actual, (copy = this.with([...candidates, UNFOLLOWED])));
    }
    return copy;
  }

  /** Like `forCopy`, but inside the map or list that a coder builds with `target.createChild`. */
  insideCopy(value: object, actual: ClassCoding): Cursor {
    const target = isList(actual.structure) ? [] : {};
    const { strays } = this.enter(value, actual);
    const inside = this.forCopy(actual, false).enter(
      target,
      this.option.registry.codingOfValue(target),
    );
    return strays.length > 0 ? inside.adding(strays) : inside;
  }

  /** The cursor for the keys of the entered Map. */
  forMapKeys(): Cursor {
    return this.with(candidatesForMapKeys(this.candidates));
  }

  /**
   * Judges a member of the entered object. `otherName` is a second name by which filters know the
   * member: the property `userName`, for a field that is written as `user_name`.
   */
  at(key: Key, otherName?: string): MemberVerdict {
    if (typeof key === 'number') {
      const isAlike = this.isUniform && !this.scope.hasSteps;
      return isAlike ? (this.item ??= this.judge(key, undefined)) : this.judge(key, undefined);
    }
    const known = otherName === undefined ? this.members : this.renamedMembers;
    if (this.isUniform && known.size === MOST_REMEMBERED) return this.judge(key, otherName);
    const name = otherName === undefined ? key : `${key.length}:${key}${otherName}`;
    let member = known.get(name);
    if (!member) {
      member = this.judge(key, otherName);
      if (known.size < MOST_REMEMBERED) known.set(name, member);
    }
    return member;
  }

  /**
   * The verdicts on all keys of an object. Undefined if a key such as `_id` may back an accessor,
   * since only the object can tell whether the filters for `id` apply.
   */
  readonly atEach = oncePerShape((keys) =>
    keys.some((key) => backedName(key) !== undefined) ? undefined : keys.map((key) => this.at(key)),
  );

  private judge(key: Key, otherName: string | undefined): MemberVerdict {
    const { option, candidates, latest } = this;
    const verdict =
      this.isUntyped && otherName === undefined
        ? this.scope.member(key)
        : judgeKey(this, key, otherName);
    if (this.isUniform && latest?.verdict === verdict) return latest.member;
    const names = otherName === undefined ? [key] : [key, otherName];
    const inner = this.worthFollowing(candidatesAt(option, candidates, names, this.isThorough));
    const member = { ...verdict, cursor: this.with(inner, verdict.scope) };
    this.latest = { verdict, member };
    return member;
  }

  // Drops `t.any`, which says nothing. A quick cursor puts `UNFOLLOWED` in place of most other
  // types.
  private worthFollowing(candidates: readonly Candidate[]): Candidate[] {
    return candidates.flatMap((each) => {
      const { type, role } = each;
      const marksPartial = each === UNFOLLOWED && !this.isThorough;
      if (type.kind === 'any' && !marksPartial) return [];
      const isFollowed = this.isThorough || role === 'stray' || mayHoldSubset(type);
      return isFollowed ? each : UNFOLLOWED;
    });
  }

  private with(candidates: readonly Candidate[], scope: Scope = this.scope): Cursor {
    const { option, isThorough } = this;
    const unique = [...new Set(candidates)];
    const table = unique.reduce(
      (outer, each) => outer.below(each),
      tablesOf(option)[Number(isThorough)].below(scope),
    );
    return (table.cursor ??= new Cursor(option, scope, unique, isThorough));
  }

  private remember(key: object, cursor: Cursor): Cursor {
    this.derived.set(key, cursor);
    return cursor;
  }
}
