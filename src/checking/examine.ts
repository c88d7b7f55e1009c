import { dialectOfFile, DIALECTS, rulesOfFile } from '../syntax/dialect.js';
import { asRecords } from '../syntax/records.js';
import { findBeyond } from '../syntax/parse.js';
import type { ParseSettings } from '../syntax/parse-options.js';
import { readPastErrors } from '../syntax/mistakes/recovery.js';
import { findWarnings } from '../syntax/mistakes/warnings.js';
import { JsonexError } from '../tree/error.js';
import { createIssue, type Issue } from '../tree/issue.js';
import { detailsOf, type TDNode } from '../tree/node.js';
import { quoted } from '../tree/printable.js';
import type { Source } from '../tree/source.js';
import { asSchemaError, loadSchema, localPath } from './schema-file.js';
import { findViolations } from './violations.js';

/** An issue, and how bad it is. */
export interface Finding {
  issue: Issue;
  severity: 'error' | 'warning';
}

/**
 * All that is wrong with a text, in written order: its syntax, its dialect, its likely mistakes, and
 * what its schema says. `schemaFile` takes the place of its `$schema`.
 */
export function examine(source: Source, settings: ParseSettings, schemaFile?: string): Finding[] {
  const { errors, root } = readPastErrors(source, settings);
  const findings = as('error', errors);
  if (!root) return findings;
  if (errors.length === 0) {
    findings.push(
      ...againstDialect(source, settings),
      ...as('warning', findWarnings(root, settings)),
    );
  }
  // What a bad line would have given is unknown, so nothing is missed and nothing on it is judged.
  const isSure = ({ issue }: Finding): boolean =>
    errors.every(({ line }) => line !== issue.line && issue.code !== 'REQUIRED');
  const lineOf = ({ issue }: Finding): number => Number(issue.line);
  return [...findings, ...againstSchema(root, schemaFile).filter(isSure)].sort(
    (a, b) => lineOf(a) - lineOf(b),
  );
}

function as(severity: Finding['severity'], issues: readonly Issue[]): Finding[] {
  return issues.map((issue) => ({ issue, severity }));
}

function againstDialect(source: Source, settings: ParseSettings): Finding[] {
  const { dialect: asked, file, lenient } = settings;
  const rules = asked ? DIALECTS[asked] : lenient ? undefined : rulesOfFile(file);
  return rules ? as(asked ? 'error' : 'warning', findBeyond(rules, source, settings)) : [];
}

function againstSchema(root: TDNode, schemaFile: string | undefined): Finding[] {
  const mention =
    schemaFile === undefined && root.type === 'map' ? root.getChild('$schema') : undefined;
  const about = (severity: Finding['severity'], reason: string): Finding[] =>
    as(severity, [createIssue('FILE', reason, detailsOf(mention ?? root))]);
  const notRead = (address: string): Finding[] =>
    about(
      'warning',
      `${quoted(address)} is not checked against, since only local schemas are read`,
    );
  // In stored data, the key may hold a mere name.
  const reference = /[/\\]|\.\w+$/.test(mention?.text ?? '') ? mention?.value : undefined;
  try {
    const file = typeof reference === 'string' ? localPath(reference, root.file) : schemaFile;
    // Most JSON files name a schema on the web, for the editor to fetch.
    if (file === undefined) {
      return typeof reference === 'string' && dialectOfFile(root.file) === 'jsonex'
        ? notRead(reference)
        : [];
    }
    const schema = loadSchema(file);
    const isRecords = dialectOfFile(root.file) === 'jsonl';
    const isBlank = root.type === 'simple' && root.value === undefined;
    const documents = isRecords ? asRecords(root).children : [isBlank ? root.setType('map') : root];
    const issues = asSchemaError(file, () =>
      documents.flatMap((each) => findViolations(each, schema)),
    );
    return [...schema.remote.flatMap(notRead), ...as('error', issues)];
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    return about('error', error.issues[0].message);
  }
}
