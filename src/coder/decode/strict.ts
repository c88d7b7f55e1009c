import { isIdentifier } from '../../syntax/spelling.js';
import { JsonexError } from '../../errors/error.js';
import type { ErrorCode } from '../../errors/issue.js';
import { isObject, type PlainObject } from '../../util/plain.js';
import { UNBOUND, UNKNOWN, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf, type Class } from '../../types/lineage.js';
import { AS_DATA } from '../data/meta-keys.js';
import type { Decoding } from './decoding.js';
import { positionOf } from './problems.js';
import type { DecodeSlot } from './slot.js';

/** Why `strict` refuses a map's `$ref`, `$id` or merge directive, if it does. */
export function refusedMark(
  { compiler, marks, merges }: Decoding,
  slot: DecodeSlot,
): [ErrorCode, string] | undefined {
  const { dedupWithRef, flatten } = compiler.option.settings;
  const has = (key: string): boolean =>
    Object.hasOwn(slot.data as object, key) && !(key === '$id' && marks.isIdField(slot));
  const reference = marks.hasReferences && !dedupWithRef && !flatten && ['$ref', '$id'].find(has);
  if (reference) {
    return [
      'REFERENCE',
      `strict refuses ${reference} unless dedupWithRef or flatten is set${AS_DATA}`,
    ];
  }
  const directive = !merges && ['$replace', '$append', '$delete'].find(has);
  return directive ? ['TYPE', `strict refuses ${directive} outside a merge${AS_DATA}`] : undefined;
}

/**
 * Throws a USAGE error for a field whose type is unknown under `strict`. The program must declare
 * the type.
 */
export function failUnknownType(slot: DecodeSlot): never {
  let owner: DecodeSlot | undefined = slot;
  while (owner && !owner.field) owner = owner.outer;
  const [field, cls] = [owner?.field, owner?.outer?.coding?.cls];
  if (slot.type === UNBOUND && field && cls) {
    const reason = `the t.arg in ${cls.name}.${field.property} is not bound, which strict needs; use t.generic(${cls.name}, ItsType), or declare the field again for ${cls.name}`;
    throw new JsonexError('USAGE', reason, positionOf(slot.at));
  }
  if (!owner || !field || !cls) {
    throw new JsonexError(
      'USAGE',
      'the target does not show the type of this value, which strict needs; merge into a class that declares it',
      positionOf(slot.at),
    );
  }
  const line = `defineType(${cls.name}, { fields: { ${field.property}: ${guessType(owner.data, field.type)} } })`;
  const reason = `the type of ${cls.name}.${field.property} is not known at run time, which strict needs; declare it, as in ${line}`;
  throw new JsonexError('USAGE', reason, positionOf(slot.at));
}

function guessType(data: unknown, implied: TypeDescriptor = UNKNOWN): string {
  const item = (): string => guessType(Object.values(Object(data) as object)[0]);
  if (implied.class === Map || implied.class === Set) {
    return `t.${implied.class.name.toLowerCase()}(${item()})`;
  }
  if (Array.isArray(data)) return `t.array(${item()})`;
  if (isObject(data)) return implied.fields ? `t.record(${item()})` : 'ItsType';
  return data == null ? 't.nullable(ItsType)' : classOf(data).name;
}

/** Throws for an object that would be read as an empty instance, since its class shows no field. */
export function failErasedFields(slot: DecodeSlot, { name }: Class): never {
  const [key] = Object.keys(slot.data as object);
  const reason =
    `${name} shows no field, so all of this object would be lost; TypeScript may have erased fields such as x!: string. ` +
    `Give each a default, or declare it, as in defineType(${name}, { fields: { ${isIdentifier(key) ? key : 'x'}: ${guessType((slot.data as PlainObject)[key])} } })`;
  throw new JsonexError('USAGE', reason, positionOf(slot.at));
}
