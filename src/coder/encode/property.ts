import { isPromise } from '../../util/builtin-kinds.js';
import { isLazyRelation } from '../../util/libraries/typeorm.js';
import type { PlainObject } from '../../util/plain.js';
import { hasOwnGetter } from '../../types/backing.js';
import { toDescriptor, type CoderOfType } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { callbackError } from '../callback.js';
import { MASKED, maskWhole } from '../filter/filter.js';
import type { Verdict } from '../filter/scope.js';
import type { Encoding, WriterCompiler } from './encoding.js';
import type { EncodeFrame } from './frame.js';

// The getters that have turned out to be lazy relations. Such a getter always returns a promise,
// so calling it again would run a query for a value that is never written.
const lazyRelations = new WeakSet<Field>();

/**
 * Reads a property of a frame's object for writing. A getter is not called if its value is masked
 * or is known to be a promise. A getter that throws is an error, unless `skipThrowingGetters` is
 * set.
 */
export function readProperty(
  { settings, compiler }: Encoding,
  frame: EncodeFrame,
  property: string,
  { mask }: Verdict,
  field?: Field,
): unknown {
  const owner = frame.value as PlainObject;
  const isGetter = field !== undefined && (field.access !== 'data' || field.spec.get !== undefined);
  if (mask === maskWhole && (isGetter || hasOwnGetter(owner, property))) return MASKED;

  if (
    isGetter &&
    (field.isPromise || lazyRelations.has(field)) &&
    !hasPromiseCoder(compiler, field)
  ) {
    return undefined;
  }
  try {
    const value = field?.spec.get ? field.spec.get(owner as never) : owner[property];
    if (!isGetter || !isPromise(value) || hasPromiseCoder(compiler, field)) return value;
    if (isLazyRelation(owner, property)) lazyRelations.add(field);
    // Nobody waits for this promise, and a rejection that nothing handles ends the process.
    if (value instanceof Promise) value.catch(() => undefined);
    return undefined;
  } catch (thrown) {
    const path = [...frame.path, property];
    const error = callbackError('the getter', thrown, { path }, mask !== undefined);
    if (settings.skipThrowingGetters) return undefined;
    throw error;
  }
}

function hasPromiseCoder({ option: { registry } }: WriterCompiler, { spec }: Field): boolean {
  const isForPromises = (coder: CoderOfType): boolean =>
    toDescriptor(coder.getType()).class === Promise;
  return spec.coder !== undefined || registry.codingOf(Promise).coders.some(isForPromises);
}
