import { isObject } from '../util/plain.js';
import { SharedSchema, type JSONSchema } from './pieces.js';

// Deeper schemas become definitions, since many JSON readers limit nesting.
const DEEPEST_INLINE = 16;
// In characters: a schema this short is copied to any number of places.
const SHORT = 200;
// In characters: what all the copies of a longer schema may add besides.
const MOST_COPIED = 10_000;

/**
 * Turns each `$ref` that holds a shared schema into that schema, or into a pointer to it. Keywords
 * that are undefined are left out.
 */
export function assemble(root: JSONSchema, isDraft7: boolean): JSONSchema {
  const named = chooseDefinitions(root);
  const home = isDraft7 ? 'definitions' : '$defs';
  const definitions: JSONSchema = {};
  const pointers = new Map<unknown, string>([[root.$ref, '#']]);
  const unwritten: [string, SharedSchema][] = [];
  const pointerTo = (shared: SharedSchema): string => {
    if (!pointers.has(shared)) {
      const base = shared.name.replace(/\W/g, '_') || 'Anonymous';
      let name = base;
      for (let number = 2; name in definitions; number++) name = base + number;
      pointers.set(shared, `#/${home}/${name}`);
      definitions[name] = {};
      unwritten.push([name, shared]);
    }
    return pointers.get(shared) as string;
  };
  const write = (part: unknown, depth = 0): unknown => {
    if (Array.isArray(part)) return part.map((each) => write(each, depth));
    if (!isObject(part)) return part;
    const { $ref: shared, ...rest } = part as JSONSchema;
    if (!(shared instanceof SharedSchema)) {
      const entries = Object.entries(part).filter(([, value]) => value !== undefined);
      return Object.fromEntries(entries.map(([key, value]) => [key, write(value, depth)]));
    }
    const own = write(rest) as JSONSchema;
    if (part === root || (depth < DEEPEST_INLINE && !named.has(shared))) {
      return { ...(write(shared.schema, depth + 1) as JSONSchema), ...own };
    }
    const pointer = { $ref: pointerTo(shared) };
    // Draft 7 ignores whatever stands beside a $ref.
    return {
      ...(isDraft7 && Object.keys(own).length > 0 ? { allOf: [pointer] } : pointer),
      ...own,
    };
  };
  const schema = write(root) as JSONSchema;
  for (const [name, shared] of unwritten) definitions[name] = write(shared.schema);
  return Object.keys(definitions).length > 0 ? { ...schema, [home]: definitions } : schema;
}

/** The schema that a `$ref` in an assembled draft 7 schema points to. */
export function targetOf(root: JSONSchema, pointer: string): JSONSchema {
  return pointer === '#' ? root : (root.definitions as Record<string, JSONSchema>)[nameIn(pointer)];
}

/** The name of the definition that a `$ref` in an assembled draft 7 schema points to. */
export function nameIn(pointer: string): string {
  return pointer.slice('#/definitions/'.length);
}

// The shared schemas that are written once, under a name. Any other is copied to where it is used.
function chooseDefinitions(root: JSONSchema): Set<SharedSchema> {
  const uses = new Map<SharedSchema, number>();
  const count = (shared: SharedSchema): unknown => uses.set(shared, (uses.get(shared) ?? 0) + 1);
  sharedIn(root).forEach(count);
  for (const { schema } of uses.keys()) sharedIn(schema).forEach(count);

  const repeated = [...uses].filter(([, times]) => times > 1);
  const named = new Set(repeated.flatMap(([shared]) => (shared.isWorthSharing ? shared : [])));
  for (const [shared, times] of repeated) {
    const { schema } = shared;
    const room = SHORT + MOST_COPIED / (times - 1);
    if (named.has(shared) || fitsIn(room, schema, (each) => !named.has(each))) continue;
    // Each copy of `t.array(Tree)` would copy Tree too. The class is the better one to name.
    const inner = sharedIn(schema);
    const isWrapper =
      inner.every(({ isWorthSharing }) => isWorthSharing) && fitsIn(room, schema, () => false);
    for (const each of isWrapper ? inner : [shared]) named.add(each);
  }
  return named;
}

// The shared schemas that a part refers to directly, once for each reference.
function sharedIn(part: unknown): SharedSchema[] {
  if (part instanceof SharedSchema) return [part];
  return isObject(part) ? Object.values(part).flatMap(sharedIn) : [];
}

// Whether a schema's text has at most about `room` characters. A cycle of inline schemas never fits.
function fitsIn(
  room: number,
  schema: JSONSchema,
  isInline: (shared: SharedSchema) => boolean,
): boolean {
  const parts: unknown[] = [schema];
  let length = 0;
  while (parts.length > 0 && length <= room) {
    const part = parts.pop();
    if (part instanceof SharedSchema) parts.push(isInline(part) ? part.schema : part.name);
    else if (!isObject(part)) length += String(part).length;
    else {
      for (const [key, value] of Object.entries(part)) {
        if (value === undefined) continue;
        length += key.length;
        parts.push(value);
      }
    }
  }
  return length <= room;
}
