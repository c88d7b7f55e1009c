import { JsonexError } from '../../errors/error.js';
import { indexOfKey, toPointer, type Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { toKeys, toSegments, type Path, type Segment } from '../../tree/path.js';
import { quoted } from '../../util/printable.js';
import { quotedKey, respell } from './foreign-path.js';

// One way to split a path into keys. If the path does not exist, `owner` is the last node that
// does, and `rest` the missing keys.
interface Reading {
  keys: Key[];
  missing?: { owner: TDNode; rest: Key[] };
}

/**
 * The keys, from the root, that a path means below `start`. A dotted path also finds keys that hold
 * dots, and a path with two readings is refused. `creates` says that what is missing will be made.
 */
export function resolvePath(start: TDNode, path: Path, creates = false): Key[] {
  const isDotted = typeof path === 'string' && path !== '' && !path.startsWith('/');
  const keys = isDotted ? onlyReading(start, path, creates) : toKeys(path);
  const { node, missing } = descend(start, keys);
  if (isDotted && creates) checkNewKeys(node, path, missing);
  // A key that exists keeps the form in which the caller gave it, unless it counts from the end.
  const found = node.path.slice(start.path.length);
  return [...start.path, ...keys.map((key, at) => (isFromEnd(key) ? (found[at] ?? key) : key))];
}

/**
 * The node that a path starts from. In JSON Lines with a single record, a path that starts with no
 * index names a key of that record.
 */
export function pathStart(root: TDNode, path: Path, isRecords: boolean): TDNode {
  const [only, second] = root.children;
  const [first = 0] = toKeys(path);
  const isIndex = /^(?:-|\[\])$/.test(String(first)) || indexOfKey(first) >= 0 || isFromEnd(first);
  return isRecords && root.type === 'array' && only?.type === 'map' && !second && !isIndex
    ? only
    : root;
}

function isFromEnd(key: Key): boolean {
  return /^-[1-9]\d*$/.test(String(key));
}

// The deepest node that exists along some keys, and the keys that are left.
function descend(start: TDNode, keys: readonly Key[]): { node: TDNode; missing: Key[] } {
  let node = start;
  for (const [depth, key] of keys.entries()) {
    const child =
      node.type === 'array' && isFromEnd(key) ? node.children.at(Number(key)) : node.getChild(key);
    if (!child) return { node, missing: keys.slice(depth) };
    node = child;
  }
  return { node, missing: [] };
}

function refuse({ file }: TDNode, path: string, problem: string): never {
  throw new JsonexError('PATH', `the path ${quoted(path)} ${problem}`, { file });
}

function onlyReading(start: TDNode, path: string, creates: boolean): Key[] {
  const isWhole = ({ keys }: Reading): boolean => descend(start, keys).missing.length === 0;
  const all = readingsOf(start, path, []);
  const whole = all.filter(isWhole);
  // A leading dot starts a path in jq, but also starts a new key such as ".env".
  if (
    whole.length === 0 &&
    /^\../.test(path) &&
    readingsOf(start, path.slice(1), []).some(isWhole)
  ) {
    refuse(start, path, `starts with a dot; write ${quoted(path.slice(1))}`);
  }
  const readings = whole.length > 0 || !creates ? whole : all;
  const choices = readings.map(({ keys }) => keys);
  const { keys, missing } = readings[0] ?? all[0];
  if (creates && missing && readings.length === 1 && mayBeOneKey(missing.owner, missing.rest)) {
    choices.unshift([...keys.slice(0, -missing.rest.length), missing.rest.join('.')]);
  }
  if (choices.length <= 1) return keys;
  const pointers = [...new Set(choices.map(toPointer))];
  const problem = pointers.length > 1 ? 'has more than one reading' : 'has an empty key';
  return refuse(start, path, `${problem}; use the pointer ${pointers.join(' or ')}`);
}

// A slip in a path's syntax must not become a new key.
function checkNewKeys(owner: TDNode, path: string, missing: readonly Key[]): void {
  const [first] = missing;
  const pointer = toPointer([...owner.path, ...missing]);
  const spelled = respell(path);
  const isOdd = (key: Key): boolean =>
    /[[\]"\\]/.test(String(key)) &&
    !spelled.includes(quotedKey(String(key))) &&
    !path.includes(`'${key}'`) &&
    !path.includes(`\`${key}\``);
  if (missing.some(isOdd) || (first === '$' && path.startsWith('$.'))) {
    refuse(
      owner,
      path,
      `has a part that is no plain key; write it as a.b, a[0] or a["b.c"], or if the key is meant, use the pointer ${pointer}`,
    );
  }
  const needsList = (key: Key, at: number): boolean =>
    spelled.includes(`[${key}]`) &&
    (key === '-' ? at === 0 && owner.type === 'map' : isFromEnd(key) && owner.type !== 'array');
  if (missing.some(needsList)) refuse(owner, path, 'names an item of a list, but there is no list');
}

function readingsOf(node: TDNode, rest: string, keys: Key[]): Reading[] {
  const onward = (child: TDNode, steps: Key[], length: number): Reading[] =>
    length === rest.length
      ? [{ keys: [...keys, ...steps] }]
      : readingsOf(child, rest.slice(length).replace(/^\./, ''), [...keys, ...steps]);
  // The dummy first segment keeps a `rest` that starts with a slash from being read as a JSON
  // Pointer.
  const segments = toSegments(`_.${rest}`).slice(1);
  const stepsOf = ({ literal, bracketed }: Segment): Key[] => bracketed ?? [literal];
  const steps = stepsOf(segments[0]);
  const spelled = [...new Set(node.children.map(({ key }) => String(key)))]
    .filter((key) => /[.[]/.test(key) && rest.startsWith(key))
    .filter(
      (key) =>
        /^[.[]?$/.test(rest.charAt(key.length)) && (segments[0].bracketed ?? key !== steps[0]),
    )
    .flatMap((key) => onward(node.getChild(key) as TDNode, [key], key.length));
  const { node: child, missing: absent } = descend(node, steps);
  if (absent.length === 0) {
    return [...spelled, ...onward(child, steps, String(segments[0].literal).length)];
  }
  if (spelled.length > 0) return spelled;
  const respelled = respell(rest);
  if (respelled !== rest) return readingsOf(node, respelled, keys);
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
