import { isPlainObject } from '../plain.js';

/** The properties in which a document keeps its paths and its populated virtuals. */
export const MONGOOSE_FIELDS: readonly string[] = ['_doc', '$$populatedVirtuals'];

// A document keeps its fields in `_doc`, and a subdocument reaches its owner through `$__parent`.
const STATE = /^(\$.*|_doc|isNew|errors|__parentArray|__index)$/;

/** Whether a property of a Mongoose document with this prototype holds all fields, or bookkeeping. */
export function isMongooseState(prototype: object, property: string): boolean {
  if (!('$isMongooseDocumentPrototype' in prototype) || !STATE.test(property)) return false;
  // A schema may have a path with a reserved name, such as `errors`.
  const { schema } = prototype as { schema?: { paths?: Record<string, unknown> } };
  return !schema?.paths?.[property];
}

interface MongooseDocument {
  _doc?: unknown;
  $__parent?: object;
  $__?: { activePaths?: { paths?: object; states?: Record<string, object> } };
}

/** For a Mongoose document: the objects that its setters change, in it and in the documents around it. */
export function mongooseStateOf(document: object): unknown[] | undefined {
  if (!('$isMongooseDocumentPrototype' in document)) return undefined;
  const { _doc, $__, $__parent } = document as MongooseDocument;
  const { activePaths } = $__ ?? {};
  const { paths, states = {} } = activePaths ?? {};
  const owners = ($__parent && mongooseStateOf($__parent)) ?? [];
  return [
    ...nestedPaths(_doc),
    $__,
    activePaths,
    paths,
    states,
    ...Object.values(states),
    ...owners,
  ];
}

// `_doc` has a plain object for each nested path. A Mixed value may hold a cycle.
function nestedPaths(values: unknown): Set<unknown> {
  const found = new Set([values].filter(isPlainObject));
  for (const each of found) {
    Object.values(each)
      .filter(isPlainObject)
      .forEach((inner) => found.add(inner));
  }
  return found;
}
