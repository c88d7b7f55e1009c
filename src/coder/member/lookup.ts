import { indexOfKey, type Key } from '../../util/key.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { ANY, fieldKey, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { classOfType, isTransparent, itemType } from '../../types/kinds.js';
import { alternativesOf } from '../../types/union.js';
import { isList, type ClassCoding } from '../registry/class-coding.js';
import type { Registry } from '../registry/registry.js';
import { below, fieldMember, prefixed, type Member } from './member.js';

// The one answer to "what stands at this key?". Config, secrecy, lookalikes, unwrapping and the
// schema describer all ask here, so that what a field declares holds in every shape.

/** What a lookup needs of an option. */
export interface Lookup {
  readonly registry: Registry;
  readonly settings: { readonly ignoreCase: boolean };
}

/** Bounds a class that unwraps itself, or that is written as a value of its own class. */
export const DEEPEST_SHAPE = 8;

/**
 * What may stand at a key of a type's text. A union gives a member for each alternative that takes
 * the key; a key that the type does not take gives none.
 */
export function membersAt(
  option: Lookup,
  type: TypeDescriptor,
  key: Key,
  levels: number = DEEPEST_SHAPE,
): Member[] {
  return contentsOf(option, type).flatMap((content) =>
    membersOfShape(option, content.type, key, levels).map((member) => below(content, member)),
  );
}

/**
 * What the text of a type consists of: each alternative of a union, and for a class with `asValue`,
 * the field that is written in its place. `t.union(Number, Email)` gives Number and String, if
 * Email is written as its `address`. The types are resolved.
 */
export function contentsOf(
  option: Lookup,
  declared: TypeDescriptor,
  levels: number = DEEPEST_SHAPE,
): Member[] {
  return alternativesOf(declared.resolved).flatMap((type) => {
    const owner = instanceCoding(option, type);
    const { asValue } = owner?.layout.spec ?? {};
    const isOneField = owner !== undefined && asValue !== undefined;
    if (!isOneField || levels === 0) {
      return { key: '', type, field: undefined, steps: [], isNamed: false };
    }
    const whole = fieldMember(owner, type, owner.layout.fieldOf(asValue) as Field);
    return contentsOf(option, whole.type, levels - 1).map((content) => below(whole, content));
  });
}

/** The coding of a resolved type, if its values are instances that consist of fields. */
export function instanceCoding(
  { registry }: Lookup,
  type: TypeDescriptor,
): ClassCoding | undefined {
  const coding = type.class && registry.codingOf(type.class);
  return coding?.structure === 'instance' ? coding : undefined;
}

/**
 * Whether all members of a resolved type have one type and no settings, as in a list or a record.
 */
export function hasUniformMembers({ kind }: TypeDescriptor): boolean {
  return kind === 'any' || kind === 'json' || kind === 'array' || kind === 'record';
}

/** Whether the values of a type are written as lists. */
export function isListType({ registry }: Lookup, type: TypeDescriptor): boolean {
  return isList(registry.codingOf(classOfType(type.resolved) ?? Object).structure);
}

/**
 * The unwrapped field of a class that a key belongs to. The longest prefix wins, so `db_pool_size`
 * belongs to `db_pool_` rather than `db_`. Among the fields without a prefix, a field that names
 * the key wins over a field that takes any key, such as a record.
 */
export function unwrappedFieldAt(
  option: Lookup,
  type: TypeDescriptor,
  { unwrapped }: ClassLayout,
  key: string,
  levels: number = DEEPEST_SHAPE,
): Field | undefined {
  const [longest] = unwrapped
    .filter(({ prefix }) => prefix && splitPrefix(prefix, key))
    .sort((a, b) => (b.prefix as string).length - (a.prefix as string).length);
  if (longest || levels === 0) return longest;
  const candidates = unwrapped
    .filter(({ prefix }) => prefix === '')
    .map((field) => {
      const own = field.typeIn(type).resolved;
      const part = isListType(option, own) ? itemType(own, 0).resolved : own;
      return { field, part, members: membersAt(option, part, key, levels - 1) };
    });
  // A plain default, such as `extra = { a: 1 }`, takes any key. So it does not count as naming `a`.
  const isPlainDefault = ({ fields, implied }: TypeDescriptor): boolean =>
    fields !== undefined && implied;
  const named = candidates.find(
    ({ part, members }) =>
      !isPlainDefault(part) && members.some(({ isNamed, steps }) => isNamed || steps.length > 1),
  );
  const open = candidates.find(({ part, members }) => members.length > 0 || isTransparent(part));
  return (named ?? open)?.field;
}

/**
 * Takes an `unwrap` prefix off a key. `item{i}_` and `item2_name` give the index `2` and the key
 * `name`. The index is empty if the prefix has no `{i}`.
 */
export function splitPrefix(
  prefix: string,
  name: string,
): { index: string; key: string } | undefined {
  const [head, tail] = prefix.split('{i}') as [string, string?];
  if (!name.startsWith(head)) return undefined;
  const rest = name.slice(head.length);
  if (tail === undefined) return { index: '', key: rest };
  const index = /^\d+/.exec(rest)?.[0];
  if (index === undefined || !rest.startsWith(tail, index.length)) return undefined;
  return { index, key: rest.slice(index.length + tail.length) };
}

function membersOfShape(option: Lookup, type: TypeDescriptor, key: Key, levels: number): Member[] {
  const owner = option.registry.codingOf(classOfType(type) ?? Object);
  const entry = (own: Key, isNamed: boolean): Member[] => [
    {
      key: own,
      type: itemType(type, own),
      field: undefined,
      steps: [{ owner, key: own }],
      isNamed,
    },
  ];
  switch (type.kind) {
    case 'class':
      if (owner.structure === 'instance') return membersOfClass(option, owner, type, key, levels);
      return owner.structure === 'primitive' ? [] : entry(key, false);
    case 'object': {
      const own = typeof key === 'string' ? fieldKey(type, key, option.settings.ignoreCase) : key;
      const isNamed = type.fields?.has(String(own)) === true;
      return isNamed || type.implied ? entry(own, isNamed) : [];
    }
    case 'wrapped': {
      const steps = [{ owner, key, writtenKey: String(key), isWrapper: true }];
      return [{ key, type: type.args[0], field: undefined, steps, isNamed: key === type.key }];
    }
    case 'tuple':
      return entry(key, Number(key) < type.args.length);
    case 'array':
    case 'record':
    case 'json':
    case 'any':
    case 'argument':
    case 'lazy':
    case 'union': // Only a union with a coder gets here; `contentsOf` splits the others.
      return entry(key, false);
    case 'enum':
    case 'literal':
      return [];
  }
}

function membersOfClass(
  option: Lookup,
  owner: ClassCoding,
  type: TypeDescriptor,
  key: Key,
  levels: number,
): Member[] {
  const { layout } = owner;
  const name = String(key);
  const field = layout.fieldNamed(name, option.settings.ignoreCase);
  if (field) return [fieldMember(owner, type, field)];
  const positional = layout.spec.asArray ? layout.positions[indexOfKey(key)] : undefined;
  if (positional) return [{ ...fieldMember(owner, type, positional), key }];

  const unwrapped = unwrappedFieldAt(option, type, layout, name, levels);
  if (!unwrapped) return [];
  const { index, key: rest } = splitPrefix(unwrapped.prefix as string, name) as {
    index: string;
    key: string;
  };
  const whole = fieldMember(owner, type, unwrapped);
  const parts = isListType(option, whole.type)
    ? membersAt(option, whole.type, Number(index)).map((item) => below(whole, item))
    : [whole];
  const prefix = name.slice(0, name.length - rest.length);
  return parts.flatMap((part) => {
    const members = membersAt(option, part.type, rest, levels - 1);
    const known = members.length > 0 ? members : membersAt(option, ANY, rest);
    return known.map((member) => prefixed(prefix, part, member));
  });
}

/** Whether a coder reads the values of a resolved type. A coder for `t.any` does not count. */
export function isCodedType({ registry }: Lookup, type: TypeDescriptor): boolean {
  const cls = classOfType(type);
  const coders = cls ? registry.codingOf(cls).coders : [];
  return type.coders.length > 0 || coders.some((coder) => toDescriptor(coder.getType()).class);
}
