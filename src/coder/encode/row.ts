import type { PlainObject } from '../../util/plain.js';
import { isOrmModel } from '../../types/backing.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { hasReshapingSetting } from '../../types/field-names.js';
import { FitCheck } from '../../types/fits.js';
import { mayReshape, partsOf } from '../../types/parts.js';
import { isSecretType } from '../../types/secret-type.js';
import { mustFit, type Candidate } from '../cursor/candidate.js';
import type { MemberVerdict } from '../cursor/cursor.js';
import { instanceCoding } from '../member/lookup.js';
import type { Encoding, Writer } from './encoding.js';
import type { EncodeFrame } from './frame.js';
import { writeMember } from './member.js';
import { readProperty } from './property.js';
import { unwrap } from './reshape.js';

// A plain row that stands where a class is declared is written as an instance would be: with the
// names, coders and `get` functions of its fields. So `{ userName }` becomes `{"user_name": …}`,
// which the class can read back.

/** How one key of a row is written. */
export interface RowField {
  field: Field;
  name: string;
  writer: Writer;
  layout: ClassLayout;
}

/**
 * The fields that change how keys of a frame's plain object are written, by those keys. Undefined
 * if there are none.
 */
export function rowFieldsOf(
  run: Encoding,
  frame: EncodeFrame,
  keys: readonly string[],
): Map<string, RowField> | undefined {
  const type = certainType(frame);
  const layout = type && instanceCoding(run.compiler.option, type)?.layout;
  if (!layout) return undefined;
  const fields = keys.flatMap((key) => layout.rowField(key) ?? []).filter(isReshaping);
  const renamed = new Set(fields.map(({ property }) => property));
  const entries = fields.map((field): [string, RowField] => {
    const { property, spec } = field;
    const declared = spec.type ? field.typeIn(type) : field.declared;
    const fits =
      spec.get !== undefined ||
      new FitCheck(false, true).fits((frame.value as PlainObject)[property], declared);
    // A row that has both `userName` and `user_name` keeps both keys.
    const isTaken = keys.includes(field.name) && !renamed.has(field.name);
    // A value that does not fit, such as a string for a Date, may be in its written form already.
    // It is written as it is, unless a Secret is declared, which must still be masked.
    const writer = run.compiler.writerOf(
      fits || partsOf(declared).some(isSecretType) ? declared : ANY,
    );
    return [property, { field, name: isTaken ? property : field.name, writer, layout }];
  });
  return entries.length > 0 ? new Map(entries) : undefined;
}

/** Adds a reshaped field to the map of a row. */
export function writeRowField(
  run: Encoding,
  frame: EncodeFrame,
  { field, name, writer, layout }: RowField,
  verdict: MemberVerdict,
): void {
  const value = readProperty(run, frame, field.property, verdict, field);
  const isWritten = writeMember(run, frame, name, value, writer, verdict, field);
  if (isWritten && field.prefix !== undefined) unwrap(run, frame, layout, field);
}

// The one type that a row is surely of. There is none below a value that misfits, or in a union
// that the row's keys do not decide. Nor is there in the result of a user's `toJSON` or coder,
// which has chosen its own form; an ORM's `toJSON` only makes rows of its records.
function certainType({ cursor, sources }: EncodeFrame): TypeDescriptor | undefined {
  if (cursor.strays.length > 0) return undefined;
  const hasOwnForm = sources && !isOrmModel(sources.coding.cls);
  if (hasOwnForm) return undefined;
  const isRecord = ({ role, type }: Candidate): boolean =>
    (role === 'own' || role === 'original') && type.class !== undefined && isOrmModel(type.class);
  const [record] = cursor.candidates.filter(isRecord);
  const [type, other] = new Set(cursor.candidates.filter(mustFit).map((each) => each.type));
  return record?.type ?? (other ? undefined : type);
}

function isReshaping({ spec, declared }: Field): boolean {
  return !spec.ignore && (hasReshapingSetting(spec) || mayReshape(declared));
}
