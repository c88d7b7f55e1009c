import { parse, type ParseOptions } from '../index.js';

/** The source of an ES module whose default export is the value of a text. The module imports nothing. */
export function moduleSource(input: string | Uint8Array, options: ParseOptions): string {
  return `export default ${literalOf(parse(input, options))};\n`;
}

// Every piece of the file's text passes through JSON.stringify, and so can only be a string.
function literalOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  // A bigint literal would be a syntax error for a target before ES2020.
  if (typeof value === 'bigint') return `BigInt("${value}")`;
  if (Array.isArray(value)) return `[${value.map(literalOf).join()}]`;
  if (typeof value !== 'object' || value === null) {
    return Object.is(value, -0) ? '-0' : String(value);
  }
  const entries = Object.entries(value).map(([key, member]) => {
    // Unless it is computed, this key would set the prototype.
    const spelled = key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
    return `${spelled}:${literalOf(member)}`;
  });
  return `{${entries.join()}}`;
}
