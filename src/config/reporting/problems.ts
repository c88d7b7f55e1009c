import { MASKED, type Decoded } from '../../coder/for-config.js';
import { JsonexError } from '../../tree/error.js';
import { changeIssue, limitIssues, type Issue } from '../../tree/issue.js';
import { toPointer } from '../../tree/key.js';
import type { LoadContext } from '../load-context.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { findDoubts } from '../validation/doubts.js';

/** Completes a load's warnings, and throws one error for all its problems if it has any. */
export function settleProblems(context: LoadContext, root: MergedValue, decoded: Decoded): void {
  const { issues, warnings, option } = context;
  const placeOf = ({ path }: Issue): string | undefined => path && toPointer(path);
  const doubts = new Map(findDoubts(root).map((doubt) => [placeOf(doubt), doubt]));
  // Where both tell of one key, the doubt says more.
  const explained = (issue: Issue): Issue => {
    const doubt = doubts.get(placeOf(issue));
    doubts.delete(placeOf(issue));
    return doubt?.code === issue.code && issue.code === 'UNKNOWN_PROPERTY' ? doubt : issue;
  };
  // A placeholder that could not be resolved is no number either; once is enough to say so.
  const reported = new Set(issues.map(placeOf));
  const isFresh = (issue: Issue): boolean =>
    !reported.has(toPointer(issue.path ?? [])) && !mergedAt(root, issue.path ?? [])?.hasFailed;
  const errors = [...issues, ...decoded.issues.filter(isFresh).map(explained)];
  const all = [...warnings.splice(0), ...decoded.warnings.map(explained), ...doubts.values()];
  const shown = (issue: Issue): Issue => withoutSecretKeys(issue, root);
  for (const warning of all) warnings.push(shown(warning));
  if (errors.length > 0) {
    throw new JsonexError(limitIssues(errors, option.settings.maxIssues).map(shown));
  }
}

// The keys of a secret map may be the secret, as in a table of API keys.
function withoutSecretKeys(issue: Issue, root: MergedValue): Issue {
  let owner: MergedValue | undefined = root;
  const path = issue.path?.map((key) => {
    const member: MergedValue | undefined = owner?.getChild(key);
    const isSecret =
      member && owner?.kind === 'map' && owner.isSecret && !owner.rules.names.includes(String(key));
    owner = member;
    return isSecret ? MASKED : key;
  });
  return path?.includes(MASKED) ? changeIssue(issue, { path }) : issue;
}
