import type { Key } from '../../util/key.js';
import { backedName } from '../../types/backing.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { valueTypes } from '../../types/union.js';
import { instanceCoding, membersAt, type Lookup } from './lookup.js';

/**
 * The types that may stand at a property of an object that is meant to be of a type. The object is
 * in memory, so its fields are not reshaped; but it may be a copy that has the keys of the text.
 */
export function propertyTypes(
  option: Lookup,
  declared: TypeDescriptor,
  key: Key,
): TypeDescriptor[] {
  return valueTypes(declared).flatMap((type) => {
    const layout = instanceCoding(option, type)?.layout;
    const property = String(key);
    if (layout?.isOrmState(property)) return type;
    const fields = [property, backedName(property) ?? property].flatMap(
      (each) => layout?.fieldOf(each) ?? [],
    );
    return fields.length > 0
      ? fields.map((field) => field.typeIn(type))
      : membersAt(option, type, key).map((member) => member.type);
  });
}
