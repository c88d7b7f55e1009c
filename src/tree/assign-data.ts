import { JsonexError, messageOf } from './error.js';
import { isStackOverflow, type Budget } from './limits.js';
import type { SimpleValue, TDNode } from './node.js';
import { isObject, isUnwritable, unboxed } from './plain.js';

/** Fills a node as JSON.stringify would write a value, but refuses what that would write as {}. */
export function assignData(
  node: TDNode,
  given: unknown,
  budget: Budget,
  ancestors: Set<unknown>,
): void {
  const value = isObject(given) ? readData(given, node) : given;
  node.unfiltered = true;
  budget.countValue(node);
  if (!isObject(value)) {
    node.setType('simple').value = isUnwritable(value) ? undefined : (value as SimpleValue);
    return;
  }
  const refuse = (code: 'TYPE' | 'REFERENCE', what: string): never => {
    const reason = `${what} is not plain data; JSONCoder.encode can write it`;
    throw new JsonexError(code, reason, { path: node.path });
  };
  if (ancestors.has(given)) refuse('REFERENCE', 'an object that holds itself');
  if (value instanceof Map || value instanceof Set || value instanceof RegExp) {
    refuse('TYPE', `a ${value.constructor.name}`);
  }
  if (value instanceof Error) refuse('TYPE', 'an Error');
  budget.countObject(node);
  ancestors.add(given);
  node.setType(Array.isArray(value) ? 'array' : 'map');
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const child = node.append(key as string);
    assignData(child, item, budget, ancestors);
    if (child.type !== 'simple' || child.value !== undefined) continue;
    if (node.type === 'array') child.value = null;
    else node.dropLast();
  }
  ancestors.delete(given);
}

// Runs the object's own code, toJSON and getters, in one place.
function readData(object: object, node: TDNode): unknown {
  try {
    const { toJSON } = object as { toJSON?: (key: string) => unknown };
    const key = String(node.key ?? '');
    const data = unboxed(typeof toJSON === 'function' ? toJSON.call(object, key) : object);
    const isRecord = Object.prototype.toString.call(data) === '[object Object]';
    return isRecord ? { ...(data as object) } : data;
  } catch (cause) {
    if (isStackOverflow(cause)) throw cause;
    const reason = `a getter or toJSON threw: ${messageOf(cause)}`;
    throw new JsonexError('CALLBACK', reason, { path: node.path, cause });
  }
}
