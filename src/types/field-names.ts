import { isHiding, type FieldSpec } from './spec.js';

/**
 * The field names that specs hide or rename, whichever class they are for. It keeps no class alive.
 */
export class FieldNames {
  /** For each property that some spec hides, the result of `hidingOf` for each such spec. */
  readonly hidden = new Map<string, Set<string>>();
  /** For a renamed property its names in the text, and for such a name its properties. */
  readonly synonyms = new Map<string, Set<string>>();

  /** Notes the spec of one field. */
  add(property: string, spec: FieldSpec): void {
    if (isHiding(spec)) note(this.hidden, property, hidingOf(spec));
    if (spec.name === undefined) return;
    note(this.synonyms, property, spec.name);
    note(this.synonyms, spec.name, property);
  }
}

/** A text that is equal for two specs if they hide their fields in the same way. */
export function hidingOf({ secret, ignore, views, encode }: FieldSpec): string {
  return JSON.stringify([secret, ignore, views, encode]);
}

function note(sets: Map<string, Set<string>>, key: string, item: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(item));
}
