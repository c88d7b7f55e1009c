import { JsonexError } from '../../tree/error.js';
import { indexOfKey, toPointer, type Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { toKeys, toSegments, type Path, type Segment } from '../../tree/path.js';
import { quoted } from '../../tree/printable.js';

// One way to read a path. `owner` is where it leaves what exists, with `rest` to go.
interface Reading {
  keys: Key[];
  missing?: { owner: TDNode; rest: Key[] };
}

/**
 * The keys that a path means in a document. A dotted path also finds keys that hold dots, and one
 * with two readings is refused. `creates` says that what is missing will be made.
 */
export function resolvePath(root: TDNode, path: Path, creates = false): Key[] {
  if (typeof path !== 'string' || path === '' || path.startsWith('/')) return toKeys(path);
  const all = readingsOf(root, path, []);
  const whole = all.filter(({ missing }) => !missing);
  const readings = whole.length > 0 || !creates ? whole : all;
  const choices = readings.map(({ keys }) => keys);
  const { keys, missing } = readings[0] ?? all[0];
  if (creates && missing && readings.length === 1 && mayBeOneKey(missing.owner, missing.rest)) {
    choices.unshift([...keys.slice(0, -missing.rest.length), missing.rest.join('.')]);
  }
  if (choices.length <= 1) return keys;
  const pointers = [...new Set(choices.map(toPointer))];
  const problem = pointers.length > 1 ? 'has more than one reading' : 'has an empty key';
  const reason = `the path ${quoted(path)} ${problem}; use the pointer ${pointers.join(' or ')}`;
  throw new JsonexError('PATH', reason, { file: root.file });
}

/** The same for JSON Lines, where a file's only record is also reached without its index. */
export function resolveRecordPath(records: TDNode, path: Path, creates = false): Key[] {
  const [only, second] = records.children;
  const [first = ''] = toKeys(path);
  const isIndex = (first === '-' || indexOfKey(first) >= 0) && !only?.getChild(first);
  return only && !second && (only.type === 'array' || !isIndex)
    ? [0, ...resolvePath(only, path, creates)]
    : resolvePath(records, path, creates);
}

function readingsOf(node: TDNode, rest: string, keys: Key[]): Reading[] {
  const onward = (child: TDNode, steps: Key[], length: number): Reading[] =>
    length === rest.length
      ? [{ keys: [...keys, ...steps] }]
      : readingsOf(child, rest.slice(length).replace(/^\./, ''), [...keys, ...steps]);
  const spelled = [...new Set(node.children.map(({ key }) => String(key)))]
    .filter((key) => /[.[]/.test(key) && rest.startsWith(key))
    .filter((key) => /^[.[]?$/.test(rest.charAt(key.length)))
    .flatMap((key) => onward(node.getChild(key) as TDNode, [key], key.length));
  // The first piece keeps a rest that starts with a slash from being a pointer.
  const segments = toSegments(`_.${rest}`).slice(1);
  const stepsOf = ({ literal, bracketed }: Segment): Key[] => bracketed ?? [literal];
  const steps = stepsOf(segments[0]);
  const child = node.getByPath(steps);
  if (child) return [...spelled, ...onward(child, steps, String(segments[0].literal).length)];
  if (spelled.length > 0) return spelled;
  const all = segments.flatMap(stepsOf);
  // Brackets say where each key ends.
  const missing = { owner: node, rest: segments[0].bracketed ? [] : all };
  return [{ keys: [...keys, ...all], missing }];
}

// Beside keys such as "editor.tabSize", new dots may be meant as a part of one key.
function mayBeOneKey({ type, children }: TDNode, rest: readonly Key[]): boolean {
  if (rest.includes('')) return true;
  if (type !== 'map' || rest.length < 2) return false;
  const dotted = children.map(({ key }) => key as string).filter((key) => key.includes('.'));
  return dotted.length * 2 > children.length || dotted.some((key) => key.startsWith(`${rest[0]}.`));
}
