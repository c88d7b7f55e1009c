import { foldName } from '../util/suggest.js';
import { TypeDescriptor } from './descriptor.js';
import { isEnvelope } from './kinds.js';
import { isSecretType } from './secret-type.js';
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
  /** The properties that some spec writes under another name, or in another form. */
  readonly reshaped = new Set<string>();
  /** For each property, its declared types that may turn out to hold a subset, or to reshape a value. */
  readonly types = new Map<string, Set<TypeDescriptor>>();
  /** How the keys of unwrapped fields start. */
  readonly prefixes = new Set<string>();

  /** Notes the spec of one field. */
  add(property: string, spec: FieldSpec): void {
    const { name, aliases = [], unwrap, type = spec.coder?.getType() } = spec;
    if (isHiding(spec)) note(this.hidden, property, hidingOf(spec));
    if (hasReshapingSetting(spec)) this.reshaped.add(foldName(property));
    if (type instanceof TypeDescriptor && mayMatter(type)) note(this.types, property, type);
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

/** Whether a field's spec changes the field's name, or what is written for its value. */
export function hasReshapingSetting(spec: FieldSpec): boolean {
  const { name, coder, unwrap = false } = spec;
  return (name ?? coder) !== undefined || spec.get !== undefined || unwrap !== false;
}

/** Whether a value of a resolved type is written otherwise than it would be without a type. */
export function isReshapingType(type: TypeDescriptor): boolean {
  return type.kind === 'json' || isEnvelope(type) || isSecretType(type) || type.coders.length > 0;
}

// A lazy type cannot be resolved yet, since its class may be defined later.
function mayMatter(type: TypeDescriptor): boolean {
  const parts = [...type.args, ...(type.fields?.values() ?? [])];
  return (
    type.kind === 'lazy' || isSubsetType(type) || isReshapingType(type) || parts.some(mayMatter)
  );
}

function note<T>(sets: Map<string, Set<T>>, name: string, item: T): void {
  const key = foldName(name);
  sets.set(key, (sets.get(key) ?? new Set<T>()).add(item));
}
