import { isObject } from '../util/plain.js';
import { SharedSchema, type JSONSchema } from './pieces.js';

// Deeper schemas become definitions, since many JSON readers limit nesting.
const DEEPEST_INLINE = 16;

/**
 * Turns each `$ref` that holds a shared schema into that schema, or into a pointer to it. Keywords
 * that are undefined are left out.
 */
export function assemble(root: JSONSchema, isDraft7: boolean): JSONSchema {
  const uses = new Map<SharedSchema, number>();
  for (const parts: unknown[] = [root]; parts.length > 0;) {
    const part = parts.pop();
    if (part instanceof SharedSchema) {
      if (uses.set(part, (uses.get(part) ?? 0) + 1).get(part) === 1) parts.push(part.schema);
    } else if (isObject(part)) for (const each of Object.values(part)) parts.push(each);
  }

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
    const isInline = depth < DEEPEST_INLINE && (uses.get(shared) === 1 || !shared.isWorthSharing);
    if (part === root || isInline) {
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
