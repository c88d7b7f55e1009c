import type { ErrorCode } from '../errors/issue.js';
import type { Key } from '../util/key.js';

/** One reason why a schema refuses a value. */
export interface Violation {
  path: Key[];
  code: ErrorCode;
  /** The keyword that refuses the value. */
  keyword: string;
  /** The JSON types that would have fitted, if the value is of the wrong kind. */
  types?: readonly string[];
  /**
   * Why the value is refused, or what would have fitted if the value is of the wrong kind or not
   * listed.
   */
  reason: string | string[];
  /** Whether the schema that objects is only for a placeholder or a directive. */
  isLayerForm?: boolean;
}

/**
 * Picks the alternative of a union that the author most likely meant, and returns its violations.
 */
export function nearest(alternatives: Violation[][], path: Key[]): Violation[] {
  const isHere = (violation: Violation): boolean => violation.path.length === path.length;
  const isMismatch = (violation: Violation): boolean =>
    isHere(violation) && Array.isArray(violation.reason);
  const meant = alternatives.filter((each) => !each.some(({ isLayerForm }) => isLayerForm));
  if (meant.length === 0) return alternatives[0] ?? [];
  const ofRightKind = meant.filter((each) => !each.some(isMismatch));
  const mismatches = meant.flat().filter(isMismatch);
  if (ofRightKind.length === 0) return [merged(mismatches)];

  // A property for which only one value fits tells the alternatives apart.
  const isTag = ({ code, reason, path: { length } }: Violation): boolean =>
    code === 'VALIDATION' &&
    Array.isArray(reason) &&
    reason.length === 1 &&
    length === path.length + 1;
  const tags = ofRightKind.map((each) => each.find(isTag));
  if (tags.length > 1 && tags.every((tag) => tag && tag.path.at(-1) === tags[0]?.path.at(-1))) {
    return [merged(tags as Violation[])];
  }
  // The alternative with the fewest violations wins, and then the alternative whose violations lie deepest.
  const cost = (each: Violation[]): number =>
    each.reduce((sum, one) => sum + (isTag(one) ? 1e6 : 1 + 1 / (2 + one.path.length)), 0);
  const best = ofRightKind.reduce((least, each) => (cost(each) < cost(least) ? each : least));
  // Schemas often pair a list of choices with a pattern that takes them in any letter case.
  const listed = mismatches.filter(({ code }) => code === 'VALIDATION');
  const isPatternOnly = best.length === 1 && isHere(best[0]) && best[0].keyword === 'pattern';
  return listed.length > 0 && isPatternOnly ? [merged(listed)] : best;
}

function merged(mismatches: readonly Violation[]): Violation {
  const [{ path, code, keyword }] = mismatches;
  const types = mismatches.flatMap((each) => each.types ?? []);
  const reason = [...new Set(mismatches.flatMap((each) => each.reason))];
  return { path, code, keyword, types, reason };
}
