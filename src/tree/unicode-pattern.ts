/**
 * A pattern with Unicode properties, made at its first use. As a literal, each would add about a
 * millisecond to every start.
 */
export function unicodePattern(source: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, 'u'));
}
