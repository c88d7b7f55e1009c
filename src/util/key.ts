/** One step of a path: a map's key or an array's index. */
export type Key = string | number;

/** The array index that a key spells, or -1. */
export function indexOfKey(key: Key): number {
  if (typeof key === 'number') return Number.isInteger(key) && key >= 0 ? key : -1;
  return /^(?:0|[1-9]\d*)$/.test(key) ? Number(key) : -1;
}

/** Writes keys as a JSON Pointer. */
export function toPointer(keys: readonly Key[]): string {
  return keys.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** Writes keys as a dotted path, or as a JSON Pointer where dots would be misread. */
export function formatPath(keys: readonly Key[]): string {
  const misread = keys.some((key) => /^$|^\/|\./.test(String(key)));
  return misread ? toPointer(keys) : keys.join('.');
}

interface Member {
  readonly key?: Key;
  readonly parent?: Member;
}

/** The keys from the root down to something that knows its parent. */
export function pathOf(member: Member): Key[] {
  const keys: Key[] = [];
  for (let at = member; at.parent; at = at.parent) keys.push(at.key as Key);
  return keys.reverse();
}

/** Text of a URL with its `%` escapes decoded; as it is, if they are not valid. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
