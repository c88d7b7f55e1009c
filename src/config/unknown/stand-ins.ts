import { isSameList } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { isObject, setOwn, type PlainObject } from '../../util/plain.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { keysOfComplaint, type Complaint, type Run } from '../schema/standard-schema.js';
import type { Steps } from '../steps.js';
import { findMerged, holdsUnknown, isUnknownAt } from './values.js';

// No schema for a config takes a function, and none can coerce this one. zod and valibot run no
// refinement and no transform on a value of the wrong type, or on an object that holds such a value.
const REFUSED: unknown = Object.setPrototypeOf(() => undefined, null);

/**
 * Runs a schema on data with stand-ins for the unknown values, and drops the complaints that those may have
 * caused. `unchecked` gets the paths of known values whose complaints were dropped.
 */
export function* runWithStandIns(
  root: MergedValue,
  data: unknown,
  run: (data: unknown) => Steps<Run>,
  unchecked: Key[][] = [],
): Steps<Run> {
  const unknowns = findMerged(root, ({ kind, needs }) => kind === 'simple' && needs);
  // A function of the user's gets the stand-in where the schema does not check its type first.
  const isExposed = ({ rules: { hint } }: MergedValue): boolean =>
    hint !== undefined && (hint.takesText || !hint.isTyped);
  const mayThrow = root.rules.hint?.isOpaque || unknowns.some(({ merged }) => isExposed(merged));
  // Such a function expects text, which it may parse.
  for (const exposed of [REFUSED, '0']) {
    for (const { merged, path } of unknowns) {
      put(data, path, isExposed(merged) ? exposed : REFUSED);
    }
    const outcome = yield* run(data);
    if ('thrown' in outcome && mayThrow) continue;
    if ('thrown' in outcome || !outcome.issues) return outcome;
    const paths = unknowns.map(({ path }) => path);
    const issues = realComplaints(root, outcome.issues, paths, unchecked);
    return issues.length > 0 ? { issues } : { value: undefined };
  }
  unchecked.push([]);
  return { value: undefined };
}

function put(data: unknown, path: readonly Key[], value: unknown): void {
  const owner = path.slice(0, -1).reduce((at, key) => (at as PlainObject | undefined)?.[key], data);
  if (isObject(owner)) setOwn(owner as PlainObject, String(path.at(-1)), value);
}

function realComplaints(
  root: MergedValue,
  complaints: readonly Complaint[],
  unknowns: readonly Key[][],
  unchecked: Key[][],
): Complaint[] {
  const refused = complaints.map(keysOfComplaint).filter((path) => isUnknownAt(root, path));
  // The refinements of an object have run if it has an unknown value, and none was refused. They
  // may report at any path within that object.
  const isMisled = (owner: readonly Key[]): boolean =>
    unknowns.some((path) => startsWith(path, owner)) &&
    !refused.some((path) => startsWith(path, owner));
  return complaints.filter((complaint) => {
    const path = keysOfComplaint(complaint);
    const { code, type, discriminator } = complaint as unknown as PlainObject;
    const rule = (code ?? type ?? 'custom') as string;
    const merged = mergedAt(root, path);
    if (merged && isAboutKey(complaint)) return true;
    if (isUnknownAt(root, path)) {
      // Without its tag, no alternative of a union is tried.
      if (discriminator !== undefined || /variant|discriminator/.test(rule)) {
        unchecked.push(path.slice(0, -1));
      }
      return false;
    }
    const isRefinement = /custom|check|_item|transform/.test(rule);
    const isDoubtful =
      ((isRefinement || /union|variant/.test(rule)) && merged && holdsUnknown(merged)) ||
      (isRefinement && path.some((_, length) => isMisled(path.slice(0, length))));
    if (isDoubtful) unchecked.push(path);
    return !isDoubtful;
  });
}

// zod says so in the code, and valibot in the path.
function isAboutKey(complaint: Complaint): boolean {
  const last: unknown = complaint.path?.at(-1);
  const { code } = complaint as unknown as PlainObject;
  return code === 'invalid_key' || (isObject(last) && (last as PlainObject).origin === 'key');
}

function startsWith(path: readonly Key[], start: readonly Key[]): boolean {
  return isSameList(path.slice(0, start.length), start);
}
