import { foldName } from '../util/suggest.js';
import { TypeDescriptor } from './descriptor.js';
import { isSubsetType } from './subset.js';
import { isHiding, type FieldSpec } from './spec.js';

/**
 * The names of the fields that specs hide, rename or reshape, whichever class they are for. The keys
 * of its maps are folded by `foldName`.
 */
export class FieldNames {
  /** For each property that some spec hides, the result of `hidingOf` for each such spec. */
  readonly hidden = new Map<string, Set<string>>();
  /** For a property its names and aliases in the text, and for such a name its properties. */
  readonly synonyms = new Map<string, Set<string>>();
  /** For each property, its declared types that may turn out to hold a subset. */
  readonly types = new Map<string, Set<TypeDescriptor>>();
  /** How the keys of unwrapped fields start. */
  readonly prefixes = new Set<string>();

  /** Notes the spec of one field. */
  add(property: string, spec: FieldSpec): void {
    const { name, aliases = [], unwrap, type = spec.coder?.getType() } = spec;
    if (isHiding(spec)) note(this.hidden, property, hidingOf(spec));
    if (type instanceof TypeDescriptor && hasSubsetOrLazy(type)) note(this.types, property, type);
    if (typeof unwrap === 'string' && unwrap !== '') this.prefixes.add(unwrap.split('{i}')[0]);
    const names = [...(name === undefined ? [] : [name]), ...aliases];
    for (const key of names.length > 0 ? [property, ...names] : []) {
      for (const other of [property, name ?? property]) note(this.synonyms, key, other);
    }
  }
}

/** A text that is equal for two specs if they hide their fields in the same way. */
export function hidingOf({ secret, ignore, views, encode }: FieldSpec): string {
  return JSON.stringify([secret, ignore, views, encode]);
}

// A lazy type cannot be resolved yet, since its class may be defined later.
function hasSubsetOrLazy(type: TypeDescriptor): boolean {
  const parts = [...type.args, ...(type.fields?.values() ?? [])];
  return type.kind === 'lazy' || isSubsetType(type) || parts.some(hasSubsetOrLazy);
}

function note<T>(sets: Map<string, Set<T>>, name: string, item: T): void {
  const key = foldName(name);
  sets.set(key, (sets.get(key) ?? new Set<T>()).add(item));
}
