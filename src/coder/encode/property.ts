import { isPromise } from '../../util/builtin-kinds.js';
import { hasLazyGetter, isLazyRelation } from '../../util/libraries/typeorm.js';
import type { PlainObject } from '../../util/plain.js';
import { hasOwnGetter } from '../../types/backing.js';
import { toDescriptor, type CoderOfType } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { callbackError } from '../../errors/callback.js';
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
  const isMaskedGetter = mask === maskWhole && (isGetter(field) || hasOwnGetter(owner, property));
  if (isMaskedGetter) return MASKED;
  try {
    return isGetter(field) ? callGetter(owner, field, compiler) : owner[property];
  } catch (thrown) {
    const path = [...frame.path, property];
    const error = callbackError('the getter', thrown, { path }, mask !== undefined);
    if (settings.skipThrowingGetters) return undefined;
    throw error;
  }
}

/** Reads a property that is only compared. A getter that throws, or a lazy relation, gives undefined. */
export function peekProperty({ value, coding }: EncodeFrame, property: string): unknown {
  const owner = value as PlainObject;
  const field = coding?.layout.described.get(property);
  if (hasLazyGetter(owner, property)) return undefined;
  try {
    return isGetter(field) ? callGetter(owner, field) : owner[property];
  } catch {
    return undefined;
  }
}

function isGetter(field: Field | undefined): field is Field {
  return field !== undefined && (field.access !== 'data' || field.spec.get !== undefined);
}

// Calls a getter or a spec's `get`. A promise gives undefined, unless `compiler` has a coder for
// promises.
function callGetter(owner: PlainObject, field: Field, compiler?: WriterCompiler): unknown {
  const { property, spec } = field;
  const isLazy = field.isPromise || lazyRelations.has(field);
  if (isLazy && !hasPromiseCoder(compiler, field)) return undefined;
  const value = spec.get ? spec.get(owner as never) : owner[property];
  if (!isPromise(value) || hasPromiseCoder(compiler, field)) return value;
  if (isLazyRelation(owner, property)) lazyRelations.add(field);
  // Nobody waits for this promise, and a rejection that nothing handles ends the process.
  if (value instanceof Promise) value.catch(() => undefined);
  return undefined;
}

function hasPromiseCoder(compiler: WriterCompiler | undefined, { spec }: Field): boolean {
  if (!compiler) return false;
  const { registry } = compiler.option;
  const isForPromises = (coder: CoderOfType): boolean =>
    toDescriptor(coder.getType()).class === Promise;
  return spec.coder !== undefined || registry.codingOf(Promise).coders.some(isForPromises);
}
