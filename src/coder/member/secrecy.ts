import type { Key } from '../../util/key.js';
import { ANY, narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import { classOfType } from '../../types/kinds.js';
import { isSecretType } from '../../types/secret-type.js';
import { filterWhere, maskWhole, type MaskStrategy } from '../filter/filter.js';
import {
  clearVerdict,
  isSameVerdict,
  withHiding,
  type Scope,
  type Verdict,
} from '../filter/scope.js';
import { contentsOf, hasUniformMembers, instanceCoding, membersAt, type Lookup } from './lookup.js';
import type { Member } from './member.js';

/** What the filters say of a member, given the scope of the value that it was looked up in. */
export function judgeMember(outer: Scope, { steps }: Member): Verdict {
  let verdict = clearVerdict(outer);
  for (const { owner, key, field, writtenKey, isWrapper } of steps) {
    const scope = verdict.scope.enter(owner.filters);
    if (!isWrapper) {
      const own = field ? scope.renamedField(field.name, field.property) : scope.member(key);
      verdict = { ...withHiding(own, verdict), drop: own.drop || verdict.drop };
    }
    if (writtenKey !== undefined) verdict = withHiding(verdict, scope.field(writtenKey));
  }
  return verdict;
}

// The filters of `secret: false` and `secret: true`, for whichever key comes next.
const DECLARED = [true, false].map((reveals) => [filterWhere('mask', () => true, { reveals })]);

// One type that a value may have, with the filters that are in force for the value.
interface ScopedType {
  type: TypeDescriptor;
  scope: Scope;
}

/**
 * Whether a value of a document may be shown, worked out from types and keys alone. Where the value
 * may have several types, as in a union, it is hidden if any of them hides it.
 */
export class Secrecy {
  /** The mask of the value. It is `maskWhole` for an excluded value, and inside a hidden value. */
  readonly mask: MaskStrategy | undefined;
  /** Whether the value is left out, as by an `include` that does not list it. */
  readonly isDropped: boolean;

  private latest: { verdict: Verdict; secrecy: Secrecy } | undefined = undefined;

  private constructor(
    private readonly option: Lookup,
    private readonly types: readonly ScopedType[],
    verdicts: readonly Pick<Verdict, 'mask' | 'drop' | 'isExcluded'>[],
  ) {
    const all = [...verdicts];
    // The text of a class with `asValue` is as secret as that field.
    for (const { type, scope } of types) {
      if (type.kind === 'any') continue;
      for (const content of contentsOf(option, type)) {
        const verdict = judgeMember(scope, content);
        all.push(isSecretType(content.type) ? { ...verdict, mask: maskWhole } : verdict);
      }
    }
    const masks = all.flatMap(({ mask, isExcluded }) => (isExcluded ? maskWhole : (mask ?? [])));
    this.mask = masks.every((mask) => mask === masks[0]) ? masks[0] : maskWhole;
    this.isDropped = all.some(({ drop }) => drop);
  }

  /** The secrecy at the root of a document. */
  static root(option: Lookup, type: TypeDescriptor, scope: Scope): Secrecy {
    return new Secrecy(option, [{ type: type.resolved, scope }], []);
  }

  /** The filters in force for the value. */
  get scope(): Scope {
    return this.types[0].scope;
  }

  /**
   * The secrecy of the same value, once it may also have another type, such as the class in its
   * `$type`.
   */
  as(declared: TypeDescriptor): Secrecy {
    const type = declared.resolved;
    if (this.types.some((each) => each.type === type)) return this;
    const { mask, isDropped: drop } = this;
    const known = this.types.filter((each) => each.type.kind !== 'any');
    const added = [...new Set(this.types.map(({ scope }) => scope))].map((scope) => ({
      type,
      scope,
    }));
    return new Secrecy(this.option, [...added, ...known], [{ mask, drop, isExcluded: false }]);
  }

  /** Like `as`, for a value that is known to have this type and no other. */
  only(declared: TypeDescriptor): Secrecy {
    const { mask, isDropped: drop, scope } = this;
    return new Secrecy(
      this.option,
      [{ type: declared.resolved, scope }],
      [{ mask, drop, isExcluded: false }],
    );
  }

  /** The secrecy of what stands at a key of the value's text. */
  member(key: Key): Secrecy {
    const [{ type, scope }] = this.types;
    if (this.types.length > 1 || !hasUniformMembers(type)) return this.lookUp(key);
    // Members of a uniform collection differ only in the filters' verdict, so the result is cached
    // per verdict.
    const { filters } = this.option.registry.codingOf(classOfType(type) ?? Object);
    const verdict = scope.enter(filters).member(key);
    if (!this.latest || !isSameVerdict(this.latest.verdict, verdict)) {
      this.latest = { verdict, secrecy: this.lookUp(key) };
    }
    return this.latest.secrecy;
  }

  /** Like `member`, for a key that a schema, rather than a spec, declares secret or not secret. */
  declaredMember(key: Key, secret: boolean): Secrecy {
    const { option, mask, isDropped: drop } = this;
    const types = this.types.map(({ type, scope }) => ({
      type,
      scope: scope.enter(DECLARED[Number(secret)]),
    }));
    return new Secrecy(option, types, [{ mask, drop, isExcluded: false }]).lookUp(key);
  }

  private lookUp(key: Key): Secrecy {
    const { option } = this;
    const found = this.types.flatMap(({ type, scope }) =>
      withSubtypes(option, type)
        .flatMap((each) => membersAt(option, each, key))
        .map((member) => ({ member, scope })),
    );
    // A key that no type takes is still judged by its name, and by the filters of the classes.
    const unknown = (): typeof found =>
      this.types.flatMap(({ type, scope }) => {
        const owner = option.registry.codingOf(classOfType(type) ?? Object);
        const { layout } = owner;
        const field = layout.naming && layout.writtenField(layout.likelyProperty(String(key)));
        const steps = [{ owner, key, field: field?.name === key ? field : undefined }];
        return {
          member: { key, type: ANY, field: undefined, steps, isNamed: false },
          scope,
        };
      });
    return this.below(found.length > 0 ? found : unknown());
  }

  /** The secrecy of a member that has been looked up already. */
  of(member: Member): Secrecy {
    return this.below(this.types.map(({ scope }) => ({ member, scope })));
  }

  /** Whether another secrecy treats the value, and everything below it, in the same way. */
  equals(other: Secrecy): boolean {
    if (other === this) return true;
    const { mask, isDropped, types } = other;
    const hidesAlike = this.mask === mask && this.isDropped === isDropped;
    if (!hidesAlike) return false;
    return (
      this.types.length === types.length &&
      this.types.every((each, i) => isSameScopedType(each, types[i]))
    );
  }

  private below(found: readonly { member: Member; scope: Scope }[]): Secrecy {
    const types: ScopedType[] = [];
    const verdicts = found.map(({ member, scope }) => {
      const verdict = judgeMember(scope, member);
      const scoped = { type: member.type.resolved, scope: verdict.scope };
      if (!types.some((each) => isSameScopedType(each, scoped))) types.push(scoped);
      return verdict;
    });
    const inherited = { mask: this.mask && maskWhole, drop: this.isDropped, isExcluded: false };
    return new Secrecy(this.option, types, [inherited, ...verdicts]);
  }
}

function isSameScopedType(a: ScopedType, b: ScopedType): boolean {
  return a.type === b.type && a.scope === b.scope;
}

// A type and, if its class has a `subtype` function, its subclasses. Only decoding runs that
// function, so until then the value may be of any subclass.
function withSubtypes(option: Lookup, type: TypeDescriptor): TypeDescriptor[] {
  const coding = instanceCoding(option, type);
  const subclasses = coding?.layout.spec.subtype ? option.registry.subclassesOf(coding.cls) : [];
  return [type, ...subclasses.map((cls) => narrowedType(type, cls))];
}
