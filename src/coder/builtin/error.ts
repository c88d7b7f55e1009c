import { ANY } from '../../types/descriptor.js';
import { classOf, isSubclass, type Class } from '../../types/lineage.js';
import type { CheckedSpec, FieldSpec } from '../../types/spec.js';
import type { ICoder } from '../option/icoder.js';

/** The subclasses of Error that the language has. */
export const STANDARD_ERRORS = [
  TypeError,
  RangeError,
  SyntaxError,
  ReferenceError,
  EvalError,
  URIError,
  AggregateError,
];

/**
 * An error is an object whose standard fields are not enumerable. The stack is left out: it names
 * the machine's paths, and repeats a message that may be masked.
 */
export const ERROR_SPEC: CheckedSpec = {
  create: 'bare',
  fields: new Map<string, FieldSpec>([
    ['name', { type: String, order: 'first' }],
    ['message', { type: String, order: 'first' }],
    ['cause', { type: ANY }],
    ['errors', { type: ANY }],
  ]),
};

/** Makes a decoded error look like one that was thrown. */
export const errorCoder: ICoder<Error> = {
  getType: () => Error,
  encode: (error, context, target) => context.encodeDefault(error, target),
  decode(node, type, context) {
    const name = node.getChild('name')?.value;
    const standard = type === Error && STANDARD_ERRORS.find((cls) => cls.name === name);
    const error = context.decodeDefault<Class<Error>>(node, standard || (type as Class<Error>));
    if (error.name === (Object.getPrototypeOf(error) as Error).name) {
      Reflect.deleteProperty(error, 'name');
    }
    for (const key of [
      'message',
      'cause',
      ...(isSubclass(classOf(error), AggregateError) ? ['errors'] : []),
    ]) {
      if (Object.hasOwn(error, key)) Reflect.defineProperty(error, key, { enumerable: false });
    }
    // The frames would be the decoder's, which mislead.
    if (!node.getChild('stack')) Reflect.set(error, 'stack', `${error.name}: ${error.message}`);
    return error;
  },
};
