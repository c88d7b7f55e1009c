import { writeTree } from '../../../syntax/stringify.js';
import { STRICT_JSON } from '../../../syntax/write-options.js';
import type { Located } from '../../../tree/located.js';
import { viewOf } from '../../../tree/node-view.js';
import { prepared } from '../../../types/constraints/constraint.js';
import { describeType } from '../../../types/describe.js';
import { isObject } from '../../../util/plain.js';
import { didYouMean } from '../../../util/suggest.js';
import { toDescriptor, type TypeDescriptor } from '../../../types/descriptor.js';
import { findJavaMember, findMember } from '../../../types/enum.js';
import { isSubclass } from '../../../types/lineage.js';
import { nonFiniteIn, peek } from '../../../types/members.js';
import { hasLostDigits, INTEGER_TEXT, LOST_DIGITS } from '../../builtin/bigint.js';
import { FLOAT } from '../../builtin/typed-array.js';
import { PRIMITIVES } from '../../registry/class-coding.js';
import { convert } from '../convert.js';
import type { Read } from '../decoding.js';
import { holdsNoOpaque } from '../originals.js';
import type { DecodeSlot } from '../slot.js';

/** Reads a string, a number or a boolean, or any simple value as it is. */
export function simpleReader(type: TypeDescriptor): Read {
  if (type.kind === 'any') return ({ data }) => data;
  const cls = PRIMITIVES.find((each) => type.class && isSubclass(type.class, each));
  if (cls && cls !== type.class) {
    return boxReader(type.class as ObjectConstructor, simpleReader(toDescriptor(cls)));
  }
  return (slot, run) => {
    const { problems, isExact } = run;
    const { strict } = run.compiler.option.settings;
    const { at } = slot;
    const data = prepared(type.constraint, at.value);
    if (!Object.is(data, at.value)) return data;
    const refuse = (hint?: string): undefined => problems.mismatch(slot, describeType(type), hint);
    if (isExact && (isObject(at.value) || at.value?.constructor !== cls)) return refuse();
    if (cls === String && at.type !== 'simple' && !strict) {
      return holdsNoOpaque(run, at)
        ? writeTree(viewOf(at), { ...STRICT_JSON, maxDepth: Infinity })
        : undefined;
    }
    if (cls === String && typeof at.value === 'number' && hasLostDigits(at.value, at.node)) {
      return refuse(LOST_DIGITS);
    }
    const value = convert(at, cls);
    if (value === undefined) {
      const isInexact = cls === Number && INTEGER_TEXT.test(at.text ?? '');
      return refuse(isInexact ? 'it would lose digits, so use a bigint or a string' : undefined);
    }
    const isRefused =
      strict &&
      typeof value === 'number' &&
      !Number.isFinite(value) &&
      !isDeclaredToTake(slot, value);
    return isRefused ? problems.mismatch(slot, 'a finite number') : value;
  };
}

// A field whose default is or holds `Infinity` is declared to take it, and so is a float array.
function isDeclaredToTake(slot: DecodeSlot, value: number): boolean {
  if (slot.type === FLOAT || Object.is(slot.existing, value)) return true;
  let owned: DecodeSlot | undefined = slot;
  while (owned && !owned.field) owned = owned.outer;
  const sample = owned?.outer?.coding?.layout.sample;
  const initial = sample && peek(sample.instance, owned?.field?.property as string);
  return nonFiniteIn(initial).includes(value);
}

function boxReader(Box: ObjectConstructor, readSimple: Read): Read {
  return (slot, run) => {
    const value = readSimple(slot, run);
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
  return (slot, { problems, isExact }) => {
    if (values.has(slot.data)) return slot.data;
    const member = isExact ? undefined : find(slot.at);
    if (member !== undefined) return member;
    const mayHint = !isExact && type.kind === 'enum' && !problems.isSecret(slot);
    const hint = mayHint ? didYouMean(slot.at.text ?? '', members.keys()).slice(2) : '';
    return problems.mismatch(slot, describeType(type), hint);
  };
}
