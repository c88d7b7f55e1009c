/** A rule that a value does not keep. */
export interface Breach {
  /** The rule's name, such as `minLength`. */
  rule: string;
  /** The rule's setting, such as 8. */
  limit?: number | string | boolean;
  /** What was expected in the value's place. */
  expected: string;
  /** The user's own words, in place of "expected …, got …". */
  message?: string;
}

/** Narrows a type to some of its values, or gives it more ways to be written. */
export interface Constraint<T = never> {
  /** The first rule that a value breaks. */
  check(value: T): Breach | undefined;
  /**
   * The JSON Schema, given that of the type without the constraint. A layer may hold a part of a
   * list.
   */
  schema(base: Record<string, unknown>, isLayer: boolean): Record<string, unknown>;
  /** The value of a text that is not that value itself, such as `10MB`. Undefined for any other text. */
  read?(text: string): number | string | undefined;
  /** The type as a message names it, if its kind does not say enough. */
  description?: string;
  /** Whether the value is a file's path, which config makes absolute. */
  isPath?: boolean;
}

/** Simple data as the rules of a constraint get it. Every reader of a simple value starts here. */
export function prepared(constraint: Constraint | undefined, data: unknown): unknown {
  return (typeof data === 'string' ? constraint?.read?.(data) : undefined) ?? data;
}
