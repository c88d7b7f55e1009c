import {
  BY_NAME,
  chooseAlternative,
  contentsOf,
  hasUniformMembers,
  isCodedType,
  isList,
  isUnwrapped,
  knowsKeys,
  MASKED,
  membersAt,
  namedMembers,
  policyOf,
  Secrecy,
  spellingsOf,
  tagOf,
  type ClassCoding,
  type Member,
  type ResolvedOption,
  type Scope,
  type UnionTag,
} from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { classOfType, isEnvelope, isTransparent, itemType } from '../../types/kinds.js';
import type { Class } from '../../types/lineage.js';
import { withoutSecret } from '../../types/secret-type.js';
import type { MergeArray } from '../../types/spec.js';
import { alternativesOf, isEnum, unionOf } from '../../types/union.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { hasPlaceholder, type TagTexts } from './tag-texts.js';

// What applies at a config path besides its type.
interface Surroundings {
  secrecy: Secrecy;
  isInsideWhole: boolean;
  field: Field | undefined;
  hint: SchemaHint | undefined;
  tags: TagTexts | undefined;
}

/** The value of the lower layers, as far as the choice of an alternative depends on it. */
export interface Beneath {
  rules: PathRules;
  entries: ReadonlyMap<string, unknown>;
}

/** What the type, the schema and the option say about one path in a config. */
export class PathRules {
  /** The resolved type of the value here. */
  readonly declared: TypeDescriptor;
  /** The type of the text here. For a class with `asValue`, it is the type of that field, and for a Secret, of its value. */
  readonly type: TypeDescriptor;
  /** The coding of that type's class, if it has one. */
  readonly coding: ClassCoding | undefined;
  /** Whether a coder or a conversion reads the node here. Those cannot handle merge directives. */
  readonly isReadWhole: boolean;
  /** The field whose settings hold for the text here. */
  readonly field: Field | undefined;

  private latest: PathRules | undefined = undefined;
  private knownNames: string[] | undefined = undefined;
  private readonly knownMembers = new Map<Key, readonly [Key, PathRules]>();

  private constructor(
    private readonly option: ResolvedOption,
    declared: TypeDescriptor,
    private readonly around: Surroundings,
  ) {
    const { registry } = option;
    this.declared = declared.resolved;
    const own = isCodedType(option, this.declared) ? this.declared : withoutSecret(declared);
    const contents = own.class && !isCodedType(option, own) ? contentsOf(option, own) : [];
    const isAsValue = contents.some(({ field }) => field);
    this.type = isAsValue ? unionOf(contents.map(({ type }) => type)) : own;
    this.field = isAsValue ? contents[0].field : around.field;
    const cls = classOfType(this.type);
    this.coding = cls && registry.codingOf(cls);
    this.isReadWhole =
      around.isInsideWhole ||
      isCodedType(option, this.type) ||
      this.coding?.structure === 'primitive';
  }

  /** The rules of a whole config. */
  static root(
    option: ResolvedOption,
    type: TypeDescriptor,
    hint?: SchemaHint,
    tags?: TagTexts,
  ): PathRules {
    const secrecy = Secrecy.root(option, type, option.registry.rootScope());
    return new PathRules(option, type, {
      secrecy,
      isInsideWhole: false,
      field: undefined,
      hint,
      tags,
    });
  }

  /** What the Standard Schema says about this path. */
  get hint(): SchemaHint | undefined {
    return this.around.hint;
  }

  /** The field whose key leads to this path. */
  get ownField(): Field | undefined {
    return this.around.field;
  }

  /** Whether its spec or its schema says that it is no secret, whatever any name suggests. */
  get isPublic(): boolean {
    return this.around.field?.spec.secret === false || this.hint?.secret === false;
  }

  /** Why the value is going away, if its spec or its schema says that it is. It may be empty. */
  get deprecated(): string | undefined {
    return this.around.field?.spec.deprecated ?? this.hint?.deprecated;
  }

  /** The filters in force inside the value. */
  get scope(): Scope {
    return this.around.secrecy.scope;
  }

  /** Whether the type or the schema lists all the texts that the value may be. */
  get isChoice(): boolean {
    const { hint, type } = this;
    return hint
      ? hint.isTyped && !hint.types.has('string') && hint.values.length > 0
      : isEnum(type);
  }

  /** Whether a value is secret at this path. A boolean is not secret by its name alone. */
  hides(value: unknown): boolean {
    const { mask, isDropped } = this.around.secrecy;
    return isDropped || (mask !== undefined && (!BY_NAME.includes(mask) || mask(value) === MASKED));
  }

  /** Whether a list here holds the fields of a class with `asArray`. */
  get isPositional(): boolean {
    return (
      !this.isReadWhole &&
      this.coding?.structure === 'instance' &&
      Boolean(this.coding.layout.spec.asArray)
    );
  }

  /** How a list here is merged into the list of the lower layers. */
  get mergeArray(): MergeArray {
    if (this.isReadWhole || this.coding?.structure === 'instance' || this.type.kind === 'json') {
      return false;
    }
    return policyOf(this.type, this.field, this.option.settings);
  }

  /** The keys that the type knows here. */
  get names(): string[] {
    return (this.knownNames ??= [
      ...namedMembers(this.option, this.type).filter(hasOwnKey).flatMap(spellingsOf),
      ...[...(this.type.keyType?.resolved.members?.values() ?? [])].map(String),
      ...(this.hint?.names ?? []),
    ]);
  }

  /** The names of the fields in the list that a class with `asArray` is written as. */
  get positions(): string[] {
    return (this.isPositional && this.coding?.layout.positions.map(({ name }) => name)) || [];
  }

  /** The rules for this path, once a type name has chosen a class. */
  as(cls: Class | undefined): PathRules {
    if (!cls || cls === classOfType(this.declared)) return this;
    const type = narrowedType(this.declared, cls);
    return new PathRules(this.option, type, {
      ...this.around,
      secrecy: this.around.secrecy.as(type),
    });
  }

  /** For a union, the key that tells its alternatives apart. */
  get tag(): UnionTag | undefined {
    return isTransparent(this.type) && !this.isReadWhole
      ? tagOf(this.option.registry, this.type)
      : undefined;
  }

  /**
   * For a union, the rules of the alternative that a node belongs to, and whether the node is merged
   * into the lower layers' map. A list is of the only alternative that is written as a list.
   */
  choose(node: TDNode, beneath: Beneath | undefined): { rules: PathRules; merges: boolean } {
    const { option, type, tag } = this;
    const undecided = {
      rules: this,
      merges: !isTransparent(type) || node.type !== 'map' || type === beneath?.rules.type,
    };
    if (!isTransparent(type) || this.isReadWhole || node.type === 'simple') return undecided;
    if (node.type === 'array') {
      const all = alternativesOf(type).map((each) => new PathRules(option, each, this.around));
      const lists = all
        .map((each) => each.choose(node, beneath).rules)
        .filter((each) => each.takesList);
      return lists.length === 1 ? { rules: lists[0], merges: true } : undecided;
    }
    const alternatives = alternativesOf(type);
    const oldType = alternatives.find((each) => each === beneath?.rules.declared);
    const keys = node.children.map(({ key }) => key as string);
    const valueAt = (key: string): unknown => {
      const value = node.getChild(key)?.value;
      return this.around.tags?.resolved(value) ?? value;
    };
    const choice = chooseAlternative(
      option,
      alternatives,
      tag,
      { keys, valueAt },
      oldType && { type: oldType, keys: [...(beneath?.entries.keys() ?? [])] },
    );
    // While the tag is not known, the map may be of any alternative, so no key is dropped.
    const isOpen =
      choice.tagKey === undefined
        ? tag && beneath?.rules.type === type && beneath.entries.has(tag.key)
        : hasPlaceholder(valueAt(choice.tagKey));
    if (isOpen) return { rules: this, merges: true };
    // Only the decoder can try values, so an alternative that may not be the one is left to it.
    const isPlausible = (each: TypeDescriptor): boolean =>
      knowsKeys(option, each, keys) || (!tag && keys.some((key) => knowsKeys(option, each, [key])));
    const isCertain = choice.merges || choice.tagKey !== undefined;
    const chosen = choice.types.find((each) => isCertain || isPlausible(each));
    if (!chosen) return undecided;
    // A class with `asValue` may be written as a union again.
    const { rules } = new PathRules(option, chosen, this.around).choose(node, beneath);
    return { rules, merges: choice.merges || rules.type === beneath?.rules.type };
  }

  private get takesList(): boolean {
    const { type, coding, isReadWhole } = this;
    if (isReadWhole) return coding?.structure !== 'primitive';
    return coding
      ? isList(coding.structure) || coding.structure === 'map' || this.isPositional
      : !type.members && !isEnvelope(type);
  }

  /** A member's own name, whatever alias or letter case it was written in, and its rules. */
  member<K extends Key>(written: K): readonly [K, PathRules] {
    if (hasUniformMembers(this.type)) return this.lookUp(written);
    // Each layer, and each item of a list, asks for the same fields again.
    const known = this.knownMembers.get(written) ?? this.lookUp(written);
    this.knownMembers.set(written, known);
    return known as readonly [K, PathRules];
  }

  private lookUp<K extends Key>(written: K): [K, PathRules] {
    const { option, type } = this;
    const members = hasUniformMembers(type) ? undefined : membersAt(option, type, written);
    const named = members?.find(({ isNamed }) => isNamed) ?? members?.at(0);
    const key = typeof written === 'number' ? written : (named?.key ?? written);
    const declared = members
      ? unionOf(members.map((member) => member.type.resolved))
      : itemType(type, key).resolved;
    const field = isEnvelope(type) ? this.field : named?.field;
    const hint = this.hint?.member(key);
    const secret = this.hint?.secret || hint?.secret;
    const outer = this.around.secrecy;
    const secrecy = secret === undefined ? outer.member(key) : outer.declaredMember(key, secret);

    // Most members of one map, or of one list, have the same rules.
    const last = this.latest?.around;
    const isSame = last?.secrecy.equals(secrecy) && last.field === field && last.hint === hint;
    if (!isSame || this.latest?.declared !== declared) {
      this.latest = new PathRules(option, declared, {
        secrecy,
        isInsideWhole: this.isReadWhole,
        field,
        hint,
        tags: this.around.tags,
      });
    }
    return [key as K, this.latest];
  }
}

// An unwrapped collection has no key, and a backing property would be a rival of its accessor.
function hasOwnKey(member: Member): boolean {
  const { field, owner } = member.steps[member.steps.length - 1];
  const isBacking = field && owner.layout.backedField(field.property)?.access === 'accessor';
  return typeof member.key === 'string' && !isUnwrapped(member) && !isBacking;
}
