import { isObject } from '../util/plain.js';
import { checkValue, rule } from '../errors/setting-rules.js';
import { unicodePattern } from '../util/unicode-pattern.js';

type Members = ReadonlyMap<string, unknown>;

// One enum has one member table, so two descriptors of it are recognised as the same type.
const tables = new WeakMap<object, Members>();

const JAVA_MEMBER = unicodePattern(String.raw`^(-?\d+)-([\p{ID_Start}_$].*)$`);

/** The names and values of a TypeScript enum or of a list of literals. */
export function enumMembers(values: object): Members {
  checkValue(values, rule('an enum or a list of literals', isObject), 'the argument of t.enum');
  let members = tables.get(values);
  if (!members) {
    const entries: [string, unknown][] = Array.isArray(values)
      ? values.map((value) => [String(value), value])
      : Object.entries(values).filter((entry) => !isReverseMapping(values, entry));
    tables.set(values, (members = new Map(entries)));
  }
  return members;
}

// A numeric enum also maps each value back to its name.
function isReverseMapping(values: object, [key, name]: [string, unknown]): boolean {
  const number: unknown = typeof name === 'string' ? Reflect.get(values, name) : undefined;
  return typeof number === 'number' && String(number) === key;
}

/**
 * The member that a value means: by value, then by name, then in any letter case if only one fits.
 */
export function findMember(members: Members, value: unknown): unknown {
  const values = [...members.values()];
  if (values.includes(value)) return value;
  const text = String(value);
  const exact = values.find((each) => String(each) === text) ?? members.get(text);
  if (exact !== undefined) return exact;
  const matches = (each: unknown): boolean => String(each).toLowerCase() === text.toLowerCase();
  const near = new Set(
    [...members].filter((entry) => entry.some(matches)).map((entry) => entry[1]),
  );
  return near.size === 1 ? [...near][0] : undefined;
}

/** The name of a member, or undefined for a value that is none. */
export function nameOfMember(members: Members, value: unknown): string | undefined {
  for (const [name, each] of members) if (each === value) return name;
  return undefined;
}

/** The member that Java's form `7-High`, an id and a name, means. The two must not disagree. */
export function findJavaMember(members: Members, text: string): unknown {
  const [, id, name] = JAVA_MEMBER().exec(text) ?? [];
  if (id === undefined) return undefined;
  const [byId, byName] = [findMember(members, id), findMember(members, name)];
  return byId === undefined || byName === undefined || byId === byName
    ? (byId ?? byName)
    : undefined;
}
