import { isMapObject, isSetObject } from '../tree/builtin-kinds.js';
import { isObject, isPlainObject } from '../tree/plain.js';
import { isSameType } from './assignable.js';
import { toDescriptor, TypeDescriptor, UNKNOWN } from './descriptor.js';
import { classOf, type Class } from './lineage.js';

const LEVELS_EXAMINED = 8;

/** What `new Cls()` shows of a class. */
export interface Sample {
  instance: object;
  /**
   * Getters whose value is an object that each instance makes and keeps where no field shows it.
   */
  owned: ReadonlySet<string>;
  /** Whether no field holds an object that another holds too, or the instance itself. */
  isTree: boolean;
}

const samples = new WeakMap<Class, Sample | undefined>();

/**
 * Objects that several instances have as a default. Decoding copies them rather than change them.
 */
export const sharedDefaults = new WeakSet<object>();

/** Reads a property whose getter may throw, as on an instance that is not filled yet. */
export function peek(object: object, property: PropertyKey): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[property];
  } catch {
    return undefined;
  }
}

/** The sample of a class, or undefined if its constructor throws without arguments. */
export function sampleOf(cls: Class, getters: ReadonlyMap<string, unknown>): Sample | undefined {
  if (!samples.has(cls)) samples.set(cls, takeSample(cls, [...getters.keys()]));
  return samples.get(cls);
}

/** An instance from `new Cls()`, or undefined if that throws. */
export function construct(cls: Class): object | undefined {
  try {
    return new (cls as unknown as new () => object)();
  } catch {
    return undefined;
  }
}

function takeSample(cls: Class, getters: readonly string[]): Sample | undefined {
  const instance = construct(cls);
  if (!instance) return undefined;
  const owned = new Set<string>();
  const seen = new Set<object>([instance]);
  let twin: object | undefined;
  let isTree = true;
  const fields = Object.keys(instance).filter((key) => !getters.includes(key.replace(/^_/, '')));
  for (const property of [...fields, ...getters]) {
    const value = peek(instance, property);
    if (!isObject(value)) continue;
    // Only a second instance can tell `= new Db()` from `= SHARED_DB`.
    const other = peek((twin ??= construct(cls) ?? {}), property);
    const isKept = value !== other && !seen.has(value) && value === peek(instance, property);
    if (isKept && getters.includes(property)) owned.add(property);
    isTree = markShared(value, other, seen) && isTree;
  }
  return { instance, owned, isTree };
}

/** The values in an object's own data properties, or in a collection. */
export function heldValues(object: object): unknown[] {
  if (isMapObject(object) || isSetObject(object)) return [...object.values()];
  if (ArrayBuffer.isView(object)) return [];
  return Object.values(Object.getOwnPropertyDescriptors(object)).map((each): unknown => each.value);
}

// Walks the same default of two instances. Tells whether it met each object only once.
function markShared(a: unknown, b: unknown, seen: Set<object>): boolean {
  if (!isObject(a) || !isObject(b)) return true;
  if (seen.has(a)) return false;
  if (a === b) return Boolean(sharedDefaults.add(a));
  seen.add(a);
  const others = heldValues(b);
  return heldValues(a)
    .map((value, i) => markShared(value, others[i], seen))
    .every(Boolean);
}

/** The type that a default value implies. */
export function typeOfDefault(value: unknown, ancestors: readonly unknown[] = []): TypeDescriptor {
  const saysNothing = value == null || typeof value === 'function' || typeof value === 'symbol';
  if (saysNothing || ancestors.length > LEVELS_EXAMINED || ancestors.includes(value)) {
    return UNKNOWN;
  }
  const typeOf = (member: unknown): TypeDescriptor => typeOfDefault(member, [...ancestors, value]);
  const common = (members: Iterable<unknown>): TypeDescriptor => {
    const [first = UNKNOWN, ...rest] = Array.from(members, typeOf);
    return rest.every((type) => isSameType(type, first)) ? first : UNKNOWN;
  };
  const implied = (parts: Partial<TypeDescriptor>): TypeDescriptor =>
    new TypeDescriptor({ ...parts, implied: true });
  if (isPlainObject(value)) {
    const fields = Object.keys(value).map((key) => [key, typeOf(peek(value, key))] as const);
    return implied({ kind: 'object', fields: new Map(fields) });
  }
  const type = toDescriptor(classOf(value));
  if (!isObject(value)) return type;
  if (isMapObject(value)) {
    return implied({ ...type, args: [common(value.keys()), common(value.values())] });
  }
  const isList = Array.isArray(value) || isSetObject(value);
  return implied(isList ? { ...type, args: [common(value)] } : type);
}

/** The type that a field's default implies, or better, that the compiler emitted for its decorator. */
export function typeOfField(value: unknown, emitted: Class = Object): TypeDescriptor {
  if ([Object, Function, Promise, Symbol].includes(emitted as never)) return typeOfDefault(value);
  // Of a collection, the compiler does not tell the items.
  if (![Array, Map, Set].includes(emitted as never)) return toDescriptor(emitted);
  return typeOfDefault(value ?? new (emitted as ObjectConstructor)());
}
