import type { Class } from './lineage.js';

// A backing property holds the value of an accessor. It is hidden and guarded with that accessor.

const UNDERSCORE = 0x5f;

/**
 * The accessor that a property is named after: `x` for `_x`, and for the `__x__`, `__has_x__` and
 * `__promise_x__` of a lazy relation in TypeORM.
 */
export function backedName(property: string): string | undefined {
  if (property.charCodeAt(0) !== UNDERSCORE) return undefined;
  return /^__(?:has_|promise_)?(.+)__$/.exec(property)?.[1] ?? property.slice(1);
}

/** Whether a getter that has just returned a promise is a lazy relation of TypeORM. */
export function isLazyRelation(entity: object, property: string): boolean {
  return ['promise', 'has'].some((state) => Object.hasOwn(entity, `__${state}_${property}__`));
}

// Each ORM is known by a member of its base class.
const ORM_STATE = {
  // Sequelize
  getDataValue: [
    'dataValues',
    '_previousDataValues',
    '_changed',
    '_options',
    'isNewRecord',
    'uniqno',
  ],
  // Mongoose
  $isMongooseDocumentPrototype: ['_doc', '$__', '$isNew'],
};

/**
 * The properties in which the instances of an ORM's model keep all their fields and bookkeeping.
 */
export function ormStateOf({ prototype }: Class): readonly string[] {
  return Object.entries(ORM_STATE).find(([mark]) => mark in (prototype as object))?.[1] ?? [];
}

/** Whether an object has a getter of its own, as opposed to its class's, under a key. */
export function hasOwnGetter(object: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(object, key)?.get !== undefined;
}
