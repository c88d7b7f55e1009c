import { unlessRefused } from '../errors/error.js';
import { oncePerObject } from '../util/memo.js';
import type { TypeDescriptor } from './descriptor.js';
import { isReshapingType } from './field-names.js';
import { isSubsetType } from './subset.js';

// A `t.lazy` may make a new type each time, without end.
const MOST_PARTS = 10_000;
const MOST_PARTS_SEARCHED = 256;

/**
 * A type and all the types that it is built from, resolved. The fields of a class are no parts.
 * A type that cannot be resolved is left out; its error comes when it is used.
 */
export function partsOf(type: TypeDescriptor, most: number = MOST_PARTS): TypeDescriptor[] {
  const parts = new Set<TypeDescriptor>();
  const add = (part: TypeDescriptor): unknown => unlessRefused(() => parts.add(part.resolved));
  add(type);
  for (const { args, fields } of parts) {
    if (parts.size < most) [...args, ...(fields?.values() ?? [])].forEach(add);
  }
  return [...parts];
}

/** Whether a type or one of its parts passes a test. A very large type is assumed to. */
export function mayHold(type: TypeDescriptor, test: (part: TypeDescriptor) => boolean): boolean {
  const parts = partsOf(type, MOST_PARTS_SEARCHED);
  return parts.length >= MOST_PARTS_SEARCHED || parts.some(test);
}

/** Whether a type is a subset or has one among its parts. A very large type is assumed to. */
export const mayHoldSubset = oncePerObject((type: TypeDescriptor) => mayHold(type, isSubsetType));

/** Whether a type, or one of its parts, has a coder or a wrapper, or is `t.json` or `t.secret`. */
export const mayReshape = oncePerObject((type: TypeDescriptor): boolean =>
  partsOf(type, MOST_PARTS_SEARCHED).some(isReshapingType),
);
