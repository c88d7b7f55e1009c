const STATE = [
  'dataValues',
  '_previousDataValues',
  '_changed',
  '_options',
  'isNewRecord',
  'uniqno',
];

/** For the prototype of a Sequelize model: the properties that hold all fields, and the bookkeeping. */
export function sequelizeStateOf(prototype: object): readonly string[] | undefined {
  return 'getDataValue' in prototype ? STATE : undefined;
}
