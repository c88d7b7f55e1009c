import { JsonexError } from '../../errors/error.js';
import { isIdentifier } from '../../syntax/spelling.js';
import { isObject, isUnwritable } from '../../util/plain.js';
import type { ClassLayout } from '../../types/class-layout.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { peek } from '../../types/members.js';
import { isHiding } from '../../types/spec.js';
import { valueTypes } from '../../types/union.js';
import { limitsKeys } from '../cursor/key-limit.js';
import { instanceCoding, type Lookup } from '../member/lookup.js';
import { isBuiltinItself } from '../registry/class-coding.js';
import type { EncodeFrame } from './frame.js';

// Refusals for the cases in which a declared class cannot protect a value, or would lose the value.

/** The layouts of the classes that a type declares, and whose specs hide a field or are `exact`. */
export function hidingLayouts(option: Lookup, type: TypeDescriptor): ClassLayout[] {
  return valueTypes(type)
    .flatMap((each) => instanceCoding(option, each)?.layout ?? [])
    .filter(({ spec }) => spec.exact || [...spec.fields.values()].some(isHiding));
}

/**
 * Throws for a value that already has the form of `asArray` or `asValue`. `['ann', 'hunter2']` has
 * no key by which the secret field could be found.
 */
export function checkNotReshaped(frame: EncodeFrame, { cls, spec }: ClassLayout): void {
  const { value } = frame;
  const hidesPosition = spec.asArray && [...spec.fields.values()].some(isHiding);
  const hidesOnlyValue =
    spec.asValue !== undefined && isHiding(spec.fields.get(spec.asValue) ?? {});
  const isReshaped = Array.isArray(value)
    ? hidesPosition && value.some((item) => !isObject(item))
    : hidesOnlyValue && !isObject(value);
  if (!isReshaped) return;
  const reason = `this has the written form of ${cls.name}, in which its hidden fields cannot be found; decode it first`;
  throw new JsonexError('USAGE', reason, { path: frame.path });
}

/**
 * Throws if `onlyDeclared` would write an object as `{}` only because its class shows no field, as
 * a class does whose fields have neither a default nor a spec.
 */
export function checkDeclared(frame: EncodeFrame): void {
  const { cursor, value } = frame;
  for (const each of cursor.candidates) {
    const coding = limitsKeys(cursor.option, each) && instanceCoding(cursor.option, each.type);
    if (!coding || isBuiltinItself(coding)) continue;
    const { layout } = coding;
    if (layout.showsFields || layout.errorSample) continue;
    const lost = Object.keys(value as object).find(
      (key) => !layout.fieldSpelled(key, false) && !isUnwritable(peek(value as object, key)),
    );
    if (lost === undefined) continue;
    const { name } = layout.cls;
    const reason = `onlyDeclared cannot tell the fields of ${name}, since new ${name}() shows none; declare each, as in defineType(${name}, { fields: { ${isIdentifier(lost) ? lost : 'x'}: ItsType } })`;
    throw new JsonexError('USAGE', reason, { path: frame.path });
  }
}

/**
 * Why a subset cannot be written, if it keeps a property such as `id`, but leaves out a field that
 * is written as `id`. In a row, that key could be either of the two.
 */
export function findNameClash(subset: ClassLayout, whole: ClassLayout): string | undefined {
  const [left] = [...subset.described.values()]
    .filter(({ spec }) => !spec.ignore)
    .flatMap(({ property }) => whole.fieldNamed(property, false) ?? [])
    .filter(({ property }) => !subset.fieldOf(property));
  return (
    left &&
    `this subset of ${whole.cls.name} leaves out ${left.property}, but keeps a property with that field's name in the text; rename either`
  );
}
