import { Regrouped, type Located } from '../../tree/located.js';
import { builtinTagOf } from '../../util/builtin-kinds.js';
import type { Key } from '../../util/key.js';
import { isBlank } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { peek } from '../../types/members.js';
import { withoutSecret } from '../../types/secret-type.js';
import { valueTypes } from '../../types/union.js';
import { membersAt } from '../member/lookup.js';
import type { Member } from '../member/member.js';
import type { Decoding } from './decoding.js';
import { DecodeSlot } from './slot.js';

/**
 * Drops the blank entries of a form for optional fields that are not text. A browser sends every input,
 * whether or not it was filled in.
 */
export function dropBlanks(run: Decoding, slot: DecodeSlot): void {
  const { children } = slot.at;
  const kept = children.filter((entry) => !isLeftOut(run, slot, entry));
  if (kept.length === children.length) return;
  slot.at = new Regrouped(slot.at, 'map', new Map(kept.map((each) => [each.key as Key, each])));
}

function isLeftOut(run: Decoding, slot: DecodeSlot, entry: Located): boolean {
  const { compiler, problems, originals } = run;
  const isNoFile = isEmptyFile(originals?.get(slot.data)?.get(entry.key));
  if (!isNoFile && !isBlank(entry.value)) return false;
  const [member] = membersAt(compiler.option, slot.type, entry.key as Key);
  if (!member || !isOptional(member) || isText(member.type)) return false;
  // An enum or a coder may give blank text a meaning.
  const read = (): unknown =>
    compiler.readerOf(member.type).read(DecodeSlot.of(entry, slot, member.type), run);
  return isNoFile || problems.attempt(read).problems.length > 0;
}

// What a browser sends for a file input in which nothing was chosen.
function isEmptyFile(value: object | undefined): boolean {
  if (!value || builtinTagOf(value) !== 'File') return false;
  const { name, size } = value as File;
  return name === '' && size === 0;
}

function isOptional({ type, field, steps }: Member): boolean {
  if (!field) return type.optional;
  const { required, refusesEmpty } = field.spec;
  const defaults = steps.at(-1)?.owner.layout.sample?.instance ?? {};
  if (required || refusesEmpty) return false;
  return required === false || type.optional || peek(defaults, field.property) !== undefined;
}

function isText(type: TypeDescriptor): boolean {
  return valueTypes(withoutSecret(type.resolved)).some((each) => each.class === String);
}
