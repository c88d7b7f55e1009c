/** Narrows a type to some of its values, or gives it more ways to be written. */
export interface Constraint<T = never> {
  /**
   * What was expected in place of a value that breaks a rule, with the rule's name. Else undefined.
   */
  check(value: T): string | undefined;
  /**
   * The JSON Schema, given that of the type without the constraint. A layer may hold a part of a
   * list.
   */
  schema(base: Record<string, unknown>, isLayer: boolean): Record<string, unknown>;
  /** Reads text that has a unit. Gives undefined for any other text. */
  read?(text: string): number | undefined;
  /** The type as a message names it, if its kind does not say enough. */
  description?: string;
}
