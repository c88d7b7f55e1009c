import type { Key } from '../../util/key.js';
import { backedName } from '../../types/backing.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { valueTypes } from '../../types/union.js';
import { instanceCoding, membersAt, type Lookup } from './lookup.js';

/**
 * The types that may stand at a property of an object in memory, as `membersAt` gives them for a
 * key of the text. The object has the property `userName` where the text has `user_name`; but it
 * may also be a copy with the keys of the text, or a copy of a subclass's instance. Without
 * `readsDefaults`, a class gives only what it declares, and no constructor runs.
 */
export function propertyTypes(
  option: Lookup,
  declared: TypeDescriptor,
  key: Key,
  readsDefaults = true,
): TypeDescriptor[] {
  const { registry, settings } = option;
  const property = String(key);
  return valueTypes(declared).flatMap((type) => {
    const layout = instanceCoding(option, type)?.layout;
    if (!layout) return membersAt(option, type, key).map((member) => member.type);
    // An ORM's state, such as Sequelize's `dataValues`, holds the record's own fields again.
    if (layout.roleOf(property) === 'ormState') return type;
    if (!readsDefaults) {
      const field = layout.fieldSpelled(property, false);
      return field?.spec.type ? field.typeIn(type) : (field?.declared ?? []);
    }
    const fields = [property, backedName(property) ?? property].flatMap(
      (each) => layout.fieldOf(each) ?? [],
    );
    if (fields.length > 0) return fields.map((field) => field.typeIn(type));
    const members = membersAt(option, type, key);
    if (members.length > 0) return members.map((member) => member.type);
    return registry
      .subclassesOf(layout.cls)
      .flatMap(
        (cls) => registry.codingOf(cls).layout.fieldOfCopy(property, settings.ignoreCase) ?? [],
      )
      .map((field) => field.typeIn(type));
  });
}
