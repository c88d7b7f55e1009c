import { writeTree } from '../../../syntax/stringify.js';
import { STRICT_JSON } from '../../../syntax/write-options.js';
import type { Located } from '../../../tree/located.js';
import { viewOf } from '../../../tree/node-view.js';
import { isObject } from '../../../tree/plain.js';
import { didYouMean } from '../../../tree/suggest.js';
import { toDescriptor, type TypeDescriptor } from '../../../types/descriptor.js';
import { findJavaMember, findMember } from '../../../types/enum.js';
import { describeType } from '../../../types/kinds.js';
import { isSubclass } from '../../../types/lineage.js';
import { INTEGER_TEXT } from '../../builtin/bigint.js';
import { PRIMITIVES } from '../../option/class-coding.js';
import { convert } from '../convert.js';
import type { Read } from '../decoding.js';

/** Reads a string, a number or a boolean, or any simple value as it is. */
export function simpleReader(type: TypeDescriptor): Read {
  if (type.kind === 'any') return ({ data }) => data;
  const cls = PRIMITIVES.find((each) => type.class && isSubclass(type.class, each));
  if (cls && cls !== type.class) {
    return boxReader(type.class as ObjectConstructor, simpleReader(toDescriptor(cls)));
  }
  return (place, { problems, isExact, compiler }) => {
    const { at } = place;
    if (isExact && (isObject(at.value) || at.value?.constructor !== cls)) {
      return problems.mismatch(place, describeType(type));
    }
    if (cls === String && at.type !== 'simple' && !compiler.option.settings.strict) {
      return writeTree(viewOf(at), { ...STRICT_JSON, maxDepth: Infinity });
    }
    const value = convert(at, cls);
    if (value !== undefined) return value;
    const isInexact = cls === Number && INTEGER_TEXT.test(at.text ?? '');
    const hint = isInexact ? 'it would lose digits, so use a bigint or a string' : undefined;
    return problems.mismatch(place, describeType(type), hint);
  };
}

function boxReader(Box: ObjectConstructor, readSimple: Read): Read {
  return (place, run) => {
    const value = readSimple(place, run);
    return value === undefined ? value : new Box(value);
  };
}

/** Reads a member of an enum. */
export function enumReader(type: TypeDescriptor, members: ReadonlyMap<string, unknown>): Read {
  const values = new Set(members.values());
  const find = ({ value, text }: Located): unknown => {
    if (text === undefined || type.kind === 'literal') {
      return members.get(text as string) ?? undefined;
    }
    return (
      findMember(members, value) ??
      findMember(members, text) ??
      findJavaMember(members, text) ??
      type.fallback
    );
  };
  return (place, { problems, isExact }) => {
    if (values.has(place.data)) return place.data;
    const member = isExact ? undefined : find(place.at);
    if (member !== undefined) return member;
    const mayHint = !isExact && type.kind === 'enum' && !problems.isSecret(place);
    const hint = mayHint ? didYouMean(place.at.text ?? '', members.keys()).slice(2) : '';
    return problems.mismatch(place, describeType(type), hint);
  };
}
