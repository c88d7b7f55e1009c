/** Whether source code has what TypeScript, Babel, SWC or esbuild make of the use of a `#private` field. */
export function usesCompiledPrivate(source: string): boolean {
  return /(?:classPrivateField|class_private_field_|__private)(?:get|set)/i.test(source);
}
