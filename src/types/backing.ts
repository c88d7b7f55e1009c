import { isMongooseState, MONGOOSE_FIELDS, mongooseStateOf } from '../util/libraries/mongoose.js';
import {
  isSequelizeState,
  SEQUELIZE_FIELDS,
  sequelizeStateOf,
} from '../util/libraries/sequelize.js';
import { lazyRelationOf } from '../util/libraries/typeorm.js';
import { isObject } from '../util/plain.js';
import type { Class } from './lineage.js';

// A backing property holds the value of an accessor. It is hidden and guarded with that accessor.

const UNDERSCORE = 0x5f;

/** The accessor that a property is named after: `x` for `_x`, and for the state of a lazy relation `x`. */
export function backedName(property: string): string | undefined {
  if (property.charCodeAt(0) !== UNDERSCORE) return undefined;
  return lazyRelationOf(property) ?? property.slice(1);
}

/** Whether the instances of an ORM's model keep all their fields, or bookkeeping, in a property. */
export function isOrmState({ prototype }: Class, property: string): boolean {
  return (
    isSequelizeState(prototype as object, property) ||
    isMongooseState(prototype as object, property)
  );
}

/** Whether a class is a model of Sequelize or Mongoose. */
export function isOrmModel(cls: Class): boolean {
  return isOrmState(cls, 'dataValues') || isOrmState(cls, '_doc');
}

/** The objects in which an ORM's record keeps its values and its changes. Undefined for any other object. */
export function ormStateOf(record: object): object[] | undefined {
  return (sequelizeStateOf(record) ?? mongooseStateOf(record))?.filter(isObject);
}

/** Whether a property of an ORM's state holds the record's fields, rather than bookkeeping. */
export function holdsOrmFields(property: string): boolean {
  return property === SEQUELIZE_FIELDS || MONGOOSE_FIELDS.includes(property);
}

/** Whether an object has a getter of its own, as opposed to its class's, under a key. */
export function hasOwnGetter(object: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(object, key)?.get !== undefined;
}
