// A quoted item, or what stands up to a comma that no brackets hold.
const ITEM =
  /\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`)[^\S\n]*(?=[,\n]|$)|((?:\[[^[\]\n]{0,999}\]|\{[^{}\n]{0,999}\}|\([^()\n]{0,999}\)|[^,\n])*)/y;

/** A variable's list without brackets, as JSONEX. Nothing in it is a comment or a key. */
export function bracketed(text: string): string {
  const items: string[] = [];
  for (let offset = 0; offset < text.length; offset = ITEM.lastIndex + 1) {
    ITEM.lastIndex = offset;
    const [, quotedItem, bare = ''] = ITEM.exec(text) as (string | undefined)[];
    const item = bare.trim();
    // A word may be a literal, and an empty item between commas stays the error that it is.
    if (quotedItem ?? item) {
      items.push(quotedItem ?? (/^[\w.+-]+$|^\{.*\}$/.test(item) ? item : JSON.stringify(item)));
    } else if (text[ITEM.lastIndex] === ',' && text[offset - 1] !== '\n') items.push('');
  }
  return `[${items.map((item) => `${item},`).join('')}]`;
}
