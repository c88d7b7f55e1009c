import { parse, type ParseOptions } from '../index.js';

/** The source of an ES module whose default export is the value of a text. The module imports nothing. */
export function moduleSource(input: string | Uint8Array, options: ParseOptions): string {
  return `export default ${literalOf(parse(input, options))};\n`;
}

/** The source of a CommonJS module that exports the value of a text, as a `.json` file does. */
export function commonJsSource(input: string | Uint8Array, options: ParseOptions): string {
  const value = parse(input, options);
  // Compilers take an object with `__esModule` for a module, and import its `default`.
  const needsDefault = hasKey(value, '__esModule') && !hasKey(value, 'default');
  return `module.exports = ${needsDefault ? withDefault(value) : literalOf(value)};\n`;
}

/**
 * An expression for what `require` gives in esbuild, Vite and Rollup. Programs read the whole value as
 * `.default` there, and that must go on working, so a warning says where the result differs from JSON's.
 */
export function requiredInBundle(
  input: string | Uint8Array,
  options: ParseOptions,
): { expression: string; warning?: string } {
  const value = parse(input, options);
  const isContainer = typeof value === 'object' && value !== null;
  if (isContainer && !hasKey(value, 'default')) return { expression: withDefault(value) };
  const module = isContainer ? '{ ...value, default: value }' : '{ default: value }';
  const marked = `Object.defineProperty(${module}, "__esModule", { value: true })`;
  const cause = isContainer ? 'has the key "default"' : 'holds no map or list';
  return {
    expression: `(function (value) { return ${marked}; })(${literalOf(value)})`,
    warning: `${options.file} ${cause}, so require() gives its whole value as .default; use import to get the value itself`,
  };
}

function hasKey(value: unknown, key: string): boolean {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key);
}

// The property is not enumerable, so keys, equality and JSON.stringify do not see it.
function withDefault(value: unknown): string {
  const property = '{ value: value, writable: true, configurable: true }';
  return `(function (value) { return Object.defineProperty(value, "default", ${property}); })(${literalOf(value)})`;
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
