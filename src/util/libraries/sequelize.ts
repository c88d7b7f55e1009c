/** The property in which a record keeps its columns and its included records. */
export const SEQUELIZE_FIELDS = 'dataValues';

const STATE = [
  SEQUELIZE_FIELDS,
  '_previousDataValues',
  '_changed',
  '_options',
  'isNewRecord',
  'uniqno',
];

/** Whether a property of a Sequelize record with this prototype holds all fields, or bookkeeping. */
export function isSequelizeState(prototype: object, property: string): boolean {
  return 'getDataValue' in prototype && STATE.includes(property);
}

/** For a Sequelize record: the objects that its setters change. */
export function sequelizeStateOf(record: object): unknown[] | undefined {
  if (!('getDataValue' in record)) return undefined;
  const { dataValues, _previousDataValues, _changed } = record as Record<string, unknown>;
  return [dataValues, _previousDataValues, _changed];
}
