/**
 * A regular expression with Unicode properties, compiled at its first use. As a literal, each would
 * add about a millisecond to start-up.
 */
export function unicodePattern(source: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, 'u'));
}
