import { JsonexError } from '../../errors/error.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import { didYouMean } from '../../util/suggest.js';
import { ANY, toDescriptor, TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { classOf } from '../../types/lineage.js';
import { peek } from '../../types/members.js';
import { valueTypes } from '../../types/union.js';
import { looseSignatureOf } from '../data/signature.js';
import type { Written } from '../data/written.js';
import { Scope } from '../filter/scope.js';
import { instanceCoding, isCodedType, membersAt } from '../member/lookup.js';
import { fieldMember, type Member } from '../member/member.js';
import { namedMembers } from '../member/named.js';
import { LOSSLESS } from '../option/settings.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { KeyedList } from './merge-rules.js';
import { writtenForm } from './written-form.js';

/** Decodes a key as a type. Undefined if that fails; the problem is reported with the item. */
export type ReadKey<W> = (written: W, type: TypeDescriptor) => unknown;

const wholeValues = oncePerObject((option: ResolvedOption) => ({
  option: option.with({ ...LOSSLESS }),
  scope: Scope.open(),
}));

/**
 * The identity of the items of a list that merges by a key, for `decodeTo` and config alike. Two items
 * are the same if their keys, once decoded, are written the same.
 */
export class ItemKey<W extends Written<W>> {
  // The key's field in each type that an item may have.
  private readonly members: Member[];
  private readonly spellings = new Map<string, boolean>();
  private type: TypeDescriptor;

  /** `name` is the key's property, its name in the text or an alias. */
  constructor(
    private readonly option: ResolvedOption,
    private readonly itemTypes: readonly TypeDescriptor[],
    private readonly name: string,
    private readonly read: ReadKey<W>,
  ) {
    this.itemTypes = [...new Set(itemTypes.flatMap((type) => withSubclasses(option, type)))];
    this.members = this.itemTypes.flatMap((type) => keyMembers(option, type, name));
    const type = this.members[0]?.type.resolved ?? ANY;
    // An unknown value of an enum does not mean the item whose key is the enum's default.
    this.type =
      type.fallback === undefined ? type : new TypeDescriptor({ ...type, fallback: undefined });
  }

  /** The key as `planListChange` needs it. `field` is the list's field. */
  forList(field: Field | undefined, oldIdentities: KeyedList<W>['oldIdentities']): KeyedList<W> {
    this.checkFor(field);
    return {
      keyIn: (item) => this.keyIn(item),
      identitiesOf: (key) => this.identitiesOf(key),
      oldIdentities,
    };
  }

  // The `mergeArray` setting is for lists of all classes, so only a field's own key must exist.
  private checkFor(field: Field | undefined): void {
    const { option, itemTypes, name } = this;
    const hasKnownFields = (type: TypeDescriptor): boolean =>
      !isCodedType(option, type) &&
      (instanceCoding(option, type)?.layout.showsFields ??
        (type.fields !== undefined && !type.implied));
    if (!field?.spec.mergeArray || this.members.length > 0 || !itemTypes.every(hasKnownFields)) {
      return;
    }
    const known = itemTypes.flatMap((type) =>
      namedMembers(option, type).map(({ key }) => String(key)),
    );
    const reason = `${field.property} merges by the key ${quoted(name)}, but its items have no such field${didYouMean(name, known)}`;
    throw new JsonexError('USAGE', reason);
  }

  /** The member that holds the key, in a map or in the list of a class with `asArray`. */
  findIn<M>(members: Iterable<readonly [unknown, M]>): M | undefined {
    let found: M | undefined;
    for (const [key, member] of members) {
      // The current name wins over an alias.
      if (key === (this.members[0]?.key ?? this.name)) return member;
      if (this.isSpelling(String(key))) found = member;
    }
    return found;
  }

  private keyIn(item: W): W | undefined {
    return (
      (item.type === 'map' ? item.getChild(this.members[0]?.key ?? this.name) : undefined) ??
      this.findIn(item.children.map((child) => [child.key, child]))
    );
  }

  /** The identities that a written key may mean, the likeliest first. */
  identitiesOf(written: W): string[] {
    const { value, text } = written;
    if (written.type === 'simple' && value == null) return [];
    const asWritten = written.type === 'simple' ? `${value as string}` : undefined;
    // Without a type, a bare `1.0` may mean that text or the number 1.
    if (this.type.kind === 'any' && this.type.coders.length === 0) {
      return asWritten === undefined
        ? []
        : typeof value === 'string'
          ? [asWritten]
          : [text as string, asWritten];
    }
    if (asWritten !== undefined && this.isAsIs(value)) return [asWritten];
    return [this.identityOf(this.read(written, this.type)) ?? asWritten ?? []].flat();
  }

  /** The identity of an item in memory. */
  identityOfItem(item: unknown): string | undefined {
    if (!isObject(item)) return undefined;
    const { registry } = this.option;
    const byProperty = this.members
      .map(({ steps }) =>
        steps.reduce<unknown>(
          (at, { field, key }) => (isObject(at) ? peek(at, field?.property ?? key) : undefined),
          item,
        ),
      )
      .find((each) => each !== undefined);
    const key = byProperty ?? registry.memberOf(item, this.members[0]?.key ?? this.name);
    // Where no type is declared, the old keys show it, as they do for merging.
    if (
      this.type.kind === 'any' &&
      isObject(key) &&
      registry.codingOfValue(key).structure !== 'plain'
    ) {
      this.type = toDescriptor(classOf(key));
    }
    return this.identityOf(key);
  }

  private identityOf(key: unknown): string | undefined {
    if (key == null) return undefined;
    if (!isObject(key)) return `${key as string}`;
    const { option, scope } = wholeValues(this.option);
    const written = writtenForm(option, key, this.type, scope)?.toValue();
    if (written == null) return undefined;
    const { $value: data = written } = written as { $value?: unknown };
    return isObject(data) ? looseSignatureOf(data) : `${data as string}`;
  }

  private isAsIs(value: unknown): boolean {
    const { type } = this;
    return (
      !isObject(value) &&
      type.class === classOf(value) &&
      !type.constraint?.read &&
      !isCodedType(this.option, type)
    );
  }

  private isSpelling(written: string): boolean {
    const { option, members, spellings } = this;
    if (!spellings.has(written)) {
      const isKey = ({ field, key }: Member): boolean =>
        members.some((member) => (field ? member.field === field : member.key === key));
      const isSpelling = this.itemTypes.some((type) =>
        membersAt(option, type, written).some(isKey),
      );
      spellings.set(written, isSpelling || (members.length === 0 && written === this.name));
    }
    return spellings.get(written) as boolean;
  }
}

function withSubclasses(option: ResolvedOption, declared: TypeDescriptor): TypeDescriptor[] {
  return valueTypes(declared).flatMap((type) => {
    const cls = instanceCoding(option, type)?.cls;
    return [type, ...(cls ? option.registry.subclassesOf(cls).map(toDescriptor) : [])];
  });
}

function keyMembers(option: ResolvedOption, type: TypeDescriptor, name: string): Member[] {
  const named = membersAt(option, type, name).filter(
    ({ isNamed, field }) => isNamed && !field?.spec.ignore,
  );
  const owner = instanceCoding(option, type);
  const field = named.length === 0 ? owner?.layout.fieldOf(name) : undefined;
  return owner && field ? [fieldMember(owner, type, field)] : named;
}
