import { MASKED, type Decoded } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { changeIssue, createIssue, limitIssues, type Issue } from '../../errors/issue.js';
import { toPointer } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import { isOnlyTouched, mergedAt, type MergedValue } from '../merge/merged-value.js';
import { publicPath } from '../secrets/keys.js';
import type { ConfigSource } from '../sources/source.js';
import { isUnknownAt } from '../unknown/values.js';
import { findDoubts } from '../validation/doubts.js';

/** Completes a load's warnings, and gives one error for all its problems if it has any. */
export function settleProblems(
  context: LoadContext,
  root: MergedValue,
  decoded: Decoded,
  sources: readonly ConfigSource[],
): JsonexError | undefined {
  const { issues, warnings, option } = context;
  const positionOf = ({ path }: Issue): string | undefined => path && toPointer(path);
  // A deprecated key has a warning for each layer, beside any other doubt.
  const idOf = (doubt: Issue): string | undefined =>
    doubt.code === 'DEPRECATED' ? doubt.message : positionOf(doubt);
  const doubts = new Map(findDoubts(root).map((doubt) => [idOf(doubt), doubt]));
  // If a doubt and a problem concern the same key, use the doubt's message: it names the likely
  // cause.
  const explained = (issue: Issue): Issue => {
    const doubt = doubts.get(positionOf(issue));
    doubts.delete(positionOf(issue));
    return doubt?.code === issue.code && issue.code === 'UNKNOWN_PROPERTY' ? doubt : issue;
  };
  // An unresolved placeholder also fails its type check. Only the first problem is reported.
  const reported = new Set(issues.map(positionOf));
  const isFresh = (issue: Issue): boolean =>
    !reported.has(toPointer(issue.path ?? [])) && !mergedAt(root, issue.path ?? [])?.hasFailed;
  const isKnown = (issue: Issue): boolean => {
    const { code, path = [] } = issue;
    // `runWithStandIns` has sifted a schema's complaints already.
    if (code === 'VALIDATION' && context.options.schema) return true;
    if (!isUnknownAt(root, path) || isAboutKey(issue, root)) return true;
    // The decoder skips an unknown value, unless that says how to read its object, as a union's tag does.
    if (mergedAt(root, path)) context.unchecked.push(path.slice(0, -1));
    return false;
  };
  const errors = [...issues, ...decoded.issues.filter(isFresh).filter(isKnown).map(explained)];
  const all = [...warnings.splice(0), ...decoded.warnings.map(explained), ...doubts.values()];
  const shown = (issue: Issue): Issue => withoutSecretKeys(issue, root);
  for (const warning of all) warnings.push(shown(warning));
  if (errors.length === 0) return undefined;
  return new JsonexError(
    limitIssues(errors, option.settings.maxIssues).map((issue) =>
      shown(withAdvice(issue, root, sources)),
    ),
  );
}

// A key is wrong whatever its value is. Of a record's or a Map's unknown entry, the decoder reads only the key.
function isAboutKey({ code, path = [] }: Issue, root: MergedValue): boolean {
  const owner = mergedAt(root, path.slice(0, -1));
  if (owner?.kind !== 'map' || !mergedAt(root, path)) return false;
  const { type, coding } = owner.rules;
  return code === 'UNKNOWN_PROPERTY' || type.keyType !== undefined || coding?.structure === 'map';
}

function withAdvice(given: Issue, root: MergedValue, sources: readonly ConfigSource[]): Issue {
  const { code, path = [], reason } = given;
  const merged = mergedAt(root, path);
  const owner = mergedAt(root, path.slice(0, -1));
  // A Standard Schema has no code for a missing value, so that is inferred. The keys inside a
  // secret are never named.
  const isMissing =
    (code === 'REQUIRED' || (code === 'VALIDATION' && !merged)) &&
    path.length > 0 &&
    !owner?.isSecret;
  const isUnrelated = isMissing && !merged && owner !== undefined && isOnlyTouched(owner);
  const issue = isUnrelated ? createIssue(code, reason, { path }) : given;
  const names = isMissing ? sources.flatMap((source) => source.nameFor?.(path, root) ?? []) : [];
  const advice = [
    ...(names.length > 0 ? [`set ${names.join(' or ')}`] : []),
    ...sources.flatMap((source) => source.adviceOn?.(issue, merged) ?? []),
  ];
  return advice.length > 0 ? changeIssue(issue, {}, [reason, ...advice].join('; ')) : issue;
}

/** Masks the keys of a secret map in an issue's path. They may be the secret, as in a table of API keys. */
export function withoutSecretKeys(issue: Issue, root: MergedValue): Issue {
  const path = issue.path && publicPath(root, issue.path);
  return path?.includes(MASKED) ? changeIssue(issue, { path }) : issue;
}
