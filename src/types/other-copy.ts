import { emitWarning } from '../errors/emit-warning.js';
import { JsonexError } from '../errors/error.js';
import type { Class } from './lineage.js';
import type { FieldSpec } from './spec.js';

// A program may load jsonex twice: in two versions, or through `import` and `require` where those
// give different builds. One copy cannot read the specs of another, but must not ignore them silently.
const SHARED = /* @__PURE__ */ Symbol.for('jsonex.declared');

// For each owner of a spec in any copy, whether that spec protects a field.
function declared(): WeakMap<object, boolean> {
  const host = globalThis as { [SHARED]?: WeakMap<object, boolean> };
  if (!host[SHARED]) Reflect.defineProperty(host, SHARED, { value: new WeakMap() });
  return host[SHARED] ?? new WeakMap();
}

function protects({ secret, views, ignore, encode, decode }: FieldSpec): boolean {
  return Boolean(secret || views || ignore) || encode === false || decode === false;
}

/** Tells other copies of jsonex that a class, or the owner of decorated fields, has a spec here. */
export function announceSpec(owner: object, fields: Iterable<FieldSpec>): void {
  declared().set(owner, [...fields].some(protects));
}

const warned = new WeakSet<Class>();

/**
 * For a class that has no spec here, reports a spec in another copy of jsonex: with an error if that
 * spec protects a field, and else with a warning.
 */
export function reportForeignSpec(cls: Class, owners: readonly (object | undefined)[]): void {
  const found = owners.flatMap((owner) => (owner && declared().get(owner)) ?? []);
  if (found.length === 0) return;
  const message =
    `${cls.name || 'a class'} was declared with another copy of jsonex, whose specs this copy cannot read; ` +
    'install one version of jsonex, and load it only with import or only with require';
  if (found.includes(true)) throw new JsonexError('USAGE', message);
  if (!warned.has(cls)) emitWarning({ message, code: 'USAGE' });
  warned.add(cls);
}
