/** For the prototype of a Mongoose document: the properties that hold all fields, and the bookkeeping. */
export function mongooseStateOf(prototype: object): readonly string[] | undefined {
  return '$isMongooseDocumentPrototype' in prototype ? ['_doc', '$__', '$isNew'] : undefined;
}
