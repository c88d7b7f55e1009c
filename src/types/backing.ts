import { mongooseStateOf } from '../util/libraries/mongoose.js';
import { sequelizeStateOf } from '../util/libraries/sequelize.js';
import { lazyRelationOf } from '../util/libraries/typeorm.js';
import type { Class } from './lineage.js';

// A backing property holds the value of an accessor. It is hidden and guarded with that accessor.

const UNDERSCORE = 0x5f;

/** The accessor that a property is named after: `x` for `_x`, and for the state of a lazy relation `x`. */
export function backedName(property: string): string | undefined {
  if (property.charCodeAt(0) !== UNDERSCORE) return undefined;
  return lazyRelationOf(property) ?? property.slice(1);
}

/**
 * The properties in which the instances of an ORM's model keep all their fields and bookkeeping.
 */
export function ormStateOf({ prototype }: Class): readonly string[] {
  return sequelizeStateOf(prototype as object) ?? mongooseStateOf(prototype as object) ?? [];
}

/** Whether an object has a getter of its own, as opposed to its class's, under a key. */
export function hasOwnGetter(object: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(object, key)?.get !== undefined;
}
