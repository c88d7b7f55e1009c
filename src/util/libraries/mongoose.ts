// A document keeps its fields in `_doc`, and a subdocument reaches its owner through `$__parent`.
const STATE = /^(\$.*|_doc|isNew|errors|__parentArray|__index)$/;

/** Whether a property of a Mongoose document with this prototype holds all fields, or bookkeeping. */
export function isMongooseState(prototype: object, property: string): boolean {
  if (!('$isMongooseDocumentPrototype' in prototype) || !STATE.test(property)) return false;
  // A schema may have a path with a reserved name, such as `errors`.
  const { schema } = prototype as { schema?: { paths?: Record<string, unknown> } };
  return !schema?.paths?.[property];
}
