const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const PART = new RegExp(
  [
    String.raw`\[\s*(?:${QUOTED}|\x60[^\x60]*\x60)\s*\]`,
    String.raw`\[(?<bracketed>[^[\]"'\x60]*)\]`,
    String.raw`(?<=^|\.)(?<quoted>${QUOTED})(?=[.[]|$)`,
    String.raw`(?<=^|\.)(?<escaped>(?:[^.[\\]*\\\.)+[^.[\\]*)(?=[.[]|$)`,
  ].join('|'),
  'g',
);

/** A key as a dotted path spells it in brackets. */
export function quotedKey(key: string): string {
  return `["${key.replace(/["\\]/g, '\\$&')}"]`;
}

/**
 * Rewrites the path syntax of other tools into ours. npm's `files[]` becomes `files[-]`, and
 * `a[b.c]`, `a."b.c"` and `a.b\.c` all name the key `b.c`.
 */
export function respell(path: string): string {
  return path.replace(PART, (part, bracketed?: string, quoted?: string, escaped?: string) => {
    if (quoted !== undefined) return `[${quoted}]`;
    if (escaped !== undefined) return quotedKey(escaped.replaceAll('\\.', '.'));
    const key = bracketed?.trim();
    if (key === '') return '[-]';
    return key !== undefined && /[.\s]/.test(key) ? quotedKey(key) : part;
  });
}
