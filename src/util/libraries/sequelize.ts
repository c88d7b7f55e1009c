const STATE = [
  'dataValues',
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
