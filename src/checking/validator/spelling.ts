// How a schema spells its objects, addresses, pointers and patterns.
import { unescape } from 'node:querystring';

/** A schema that is an object. */
export type Keywords = Record<string, unknown>;

/** Whether a value is an object, as opposed to a list or a simple value. */
export function isKeywords(value: unknown): value is Keywords {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The absolute address that a reference names, without its fragment; undefined if it names none. */
export function resolved(reference: string, base: string): string | undefined {
  // Once it is optimised, URL.canParse refuses a host such as münchen.de on Node 20 and 22.
  try {
    return new URL(reference, base).href.split('#')[0].replace(/[|^[\]]/g, encodeURIComponent);
  } catch {
    return undefined;
  }
}

/** The keys of a JSON Pointer. In a URI it `isEncoded`, though authors leave a lone `%` as it is. */
export function pointerKeys(pointer: string, isEncoded = false): string[] {
  return (isEncoded ? unescape(pointer) : pointer)
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The part of a schema, or of data, that some keys are known to lead to. */
export function partAt(root: unknown, keys: readonly string[]): unknown {
  return keys.reduce((at, key) => (at as Keywords)[key], root);
}

/** Compiles a pattern in Unicode mode, or without it if only that takes the pattern. */
export function toRegExp(pattern: string): RegExp {
  // Unicode mode refuses a needless escape such as `\-`.
  const respelled = pattern.replace(/\\(.)/gs, (escape, char: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : escape,
  );
  try {
    return new RegExp(respelled, 'u');
  } catch (error) {
    // Without Unicode mode, `\p{…}` and `\u{…}` would match other text.
    if (/\\[pPu]\{/.test(pattern)) throw error;
    return new RegExp(pattern);
  }
}
