import type { Issue } from '../tree/issue.js';
import type { TDNode } from '../tree/node.js';
import type { Source } from '../tree/source.js';
import { COMMENTED_JSON, dialectOfFile, DIALECTS } from './dialect.js';
import { findBeyond } from './parse.js';
import type { ParseSettings } from './parse-options.js';
import { readPastErrors } from './recovery.js';
import { findWarnings } from './warnings.js';

/** An issue, and how bad it is. */
export interface Finding {
  issue: Issue;
  severity: 'error' | 'warning';
}

/** The errors of a text or, if it has none, its warnings. `root` is what could be read of it. */
export function examine(
  source: Source,
  settings: ParseSettings,
): { findings: Finding[]; root?: TDNode } {
  const { errors, root } = readPastErrors(source, settings);
  const as = (severity: Finding['severity'], issues: Issue[]): Finding[] =>
    issues.map((issue) => ({ issue, severity }));
  if (errors.length > 0 || !root) return { findings: as('error', errors), root };
  const { dialect = dialectOfFile(settings.file) ?? 'jsonex' } = settings;
  // Comments are usual in a .json file.
  const rules = dialect === 'json' && !settings.dialect ? COMMENTED_JSON : DIALECTS[dialect];
  const isChecked = rules && (settings.dialect || !settings.lenient);
  const findings = [
    ...as(
      settings.dialect ? 'error' : 'warning',
      isChecked ? findBeyond(rules, source, settings) : [],
    ),
    ...as('warning', findWarnings(root, settings)),
  ];
  return { findings: findings.sort((a, b) => Number(a.issue.line) - Number(b.issue.line)), root };
}
