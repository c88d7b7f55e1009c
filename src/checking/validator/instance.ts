// Hyperjump takes no bigint, so its nodes hold rounded numbers. The exact data is kept beside them.
import { fromJs, type JsonNode } from '@hyperjump/json-schema/instance/experimental';
import { isKeywords, partAt, pointerKeys } from './spelling.js';

const exactData = new WeakMap<JsonNode, unknown>();

/** Converts data, which may hold bigints, to Hyperjump's nodes. */
export function toInstance(data: unknown): JsonNode {
  const isExact = !holdsBigint(data);
  const root = fromJs((isExact ? data : rounded(data)) as Parameters<typeof fromJs>[0]);
  if (!isExact) exactData.set(root, data);
  return root;
}

/** The value of a node, with all the digits of its integers. */
export function exactValueOf(node: JsonNode): unknown {
  // Hyperjump works a pointer out when asked. That of a property's name starts with a star.
  if (!exactData.has(node.root) || node.pointer.startsWith('*')) {
    return (node as JsonNode & { value: unknown }).value;
  }
  return partAt(exactData.get(node.root), pointerKeys(node.pointer));
}

function holdsBigint(data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return typeof data === 'bigint';
  return Object.values(data).some(holdsBigint);
}

function rounded(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(rounded);
  if (!isKeywords(data)) return typeof data === 'bigint' ? Number(data) : data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, rounded(value)]));
}
