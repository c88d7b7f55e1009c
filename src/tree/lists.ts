const MOST_SHAPES = 6;

/** Whether two lists hold the very same items. */
export function isSameList<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Remembers a function's results for the latest few lists of keys: most objects share theirs. */
export function oncePerShape<T>(compute: (keys: string[]) => T): (keys: string[]) => T {
  const shapes: { keys: string[]; result: T }[] = [];
  let count = 0;
  return (keys) => {
    for (const shape of shapes) if (isSameList(shape.keys, keys)) return shape.result;
    const result = compute(keys);
    shapes[count++ % MOST_SHAPES] = { keys, result };
    return result;
  };
}
