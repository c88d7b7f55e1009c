import { isEnvelope } from '../../types/kinds.js';
import type { Key } from '../../util/key.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import {
  contentsOf,
  DEEPEST_SHAPE,
  instanceCoding,
  isListType,
  membersAt,
  type Lookup,
} from './lookup.js';
import { below, fieldMember, prefixed, type Member } from './member.js';

/**
 * The members that a type names, in its order, with those of unwrapped objects among them, such as
 * `db_host`. An unwrapped collection has no fixed keys, so it is listed itself, with its prefix as
 * the key.
 */
export function namedMembers(
  option: Lookup,
  declared: TypeDescriptor,
  levels: number = DEEPEST_SHAPE,
): Member[] {
  return contentsOf(option, declared).flatMap((content) => {
    const { type } = content;
    const owner = instanceCoding(option, type);
    const members = owner
      ? owner.layout.table.all.flatMap((field) => {
          const member = fieldMember(owner, type, field);
          if (field.spec.ignore) return [];
          return field.prefix === undefined ? member : unwrappedMembers(option, member, levels);
        })
      : keysOf(type).flatMap((key) => membersAt(option, type, key, levels));
    return members.map((member) => below(content, member));
  });
}

/** Whether one of `namedMembers` is an unwrapped collection, whose key is only a prefix. */
export function isUnwrapped({ steps }: Member): boolean {
  return steps.at(-1)?.field?.prefix !== undefined;
}

/**
 * The key of one of `namedMembers` and its aliases, each behind its `unwrap` prefixes: `db_host`
 * and `db_server`, if `host` has the alias `server`.
 */
export function spellingsOf({ key, field }: Member): string[] {
  const name = String(key);
  const prefix = name.slice(0, name.length - (field?.name.length ?? 0));
  return [name, ...(field?.spec.aliases ?? []).map((alias) => prefix + alias)];
}

function keysOf(type: TypeDescriptor): Key[] {
  const { kind, fields, args, key } = type;
  if (isEnvelope(type)) return [key];
  return [...(kind === 'tuple' ? args.keys() : (fields?.keys() ?? []))];
}

function unwrappedMembers(option: Lookup, whole: Member, levels: number): Member[] {
  const prefix = whole.field?.prefix as string;
  const members =
    levels > 0 && !isListType(option, whole.type)
      ? namedMembers(option, whole.type, levels - 1)
      : [];
  const isClosed = contentsOf(option, whole.type).every(
    ({ type }) => instanceCoding(option, type) ?? (type.fields && !type.implied),
  );
  const rest = levels > 0 && isClosed ? [] : [{ ...whole, key: prefix }];
  return [...members.map((member) => prefixed(prefix, whole, member)), ...rest];
}
