/**
 * Where a value came from: a place in a file, a variable, a flag, a resolver, the overrides, or a
 * default.
 */
export interface Origin {
  file?: string;
  line?: number;
  column?: number;
  /** The variable that gave it. */
  env?: string;
  /** The command-line flag that gave it. */
  flag?: string;
  /** The resolver that gave it. */
  resolver?: string;
  /** It came from `overrides`. */
  override?: true;
  /** It is the default of a class, of a schema, or of a placeholder. */
  default?: true;
  /** A schema's transform has made it, so its source is not known. */
  unknown?: true;
}
