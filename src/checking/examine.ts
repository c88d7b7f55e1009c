import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { dialectOfFile, DIALECTS, rulesOfFile } from '../syntax/dialect.js';
import { asRecords } from '../syntax/records.js';
import { readOutline } from '../syntax/outline.js';
import { findBeyond } from '../syntax/parse.js';
import type { ParseSettings } from '../syntax/parse-options.js';
import { readPastErrors } from '../syntax/mistakes/recovery.js';
import { findWarnings } from '../syntax/mistakes/warnings.js';
import { createIssue, type Issue } from '../errors/issue.js';
import { detailsOf, itemsOrSelf, type TDNode } from '../tree/node.js';
import { quoted } from '../util/printable.js';
import type { Source } from '../errors/source.js';
import { filesOfSchema, loadSchema, localPath, unusableSchema } from './schema-file.js';
import { findSchemaIssues } from './schema-issues.js';
import { secretsBySchema } from './secrets.js';
import { MOST_FINDINGS } from './violations.js';

/** An issue, and how bad it is. A hint fails no check. */
export interface Finding {
  issue: Issue;
  severity: 'error' | 'warning' | 'hint';
}

/** The result of examining a text. */
export interface Examination {
  /** All that is wrong with it, in written order. */
  findings: Finding[];
  /** The other files that the findings depend on. */
  files: string[];
  /** Whether it was not validated because its schema is on the web, and no finding says so. */
  hasRemoteSchema?: boolean;
  /** Finds the values that only the schema shows to be secret. */
  findSecrets?: () => TDNode[];
}

/**
 * Checks a text's syntax, its dialect, its likely mistakes, the files that it extends, and its
 * schema. `schemaFile` takes the place of its `$schema`, and false leaves the schema out.
 */
export async function examine(
  source: Source,
  settings: ParseSettings,
  schemaFile?: string | false,
): Promise<Examination> {
  const { errors, root } = readPastErrors(source, settings);
  // Unlike the repaired tree, an outline has the lines with syntax errors.
  const asWritten = (): TDNode => (root && errors.length === 0 ? root : readOutline(source).root);
  const validate = async (tree: TDNode): Promise<Examination> =>
    schemaFile === false ? { findings: [], files: [] } : againstSchema(tree, schemaFile, asWritten);
  if (!root) {
    const { findSecrets } = await validate(asWritten());
    return { findings: capped(as('error', errors)), files: [], findSecrets };
  }
  const ofText =
    errors.length > 0
      ? as('error', errors)
      : [
          ...againstDialect(source, settings),
          ...as('warning', findWarnings(root, settings, MOST_FINDINGS + 1)),
        ];
  const bases = againstBases(root);
  const schema = await validate(root);
  // A line with a syntax error was skipped, so schema findings on that line, and missing required
  // keys, are not reported.
  const isSure = ({ issue }: Finding): boolean =>
    errors.every(({ line }) => line !== issue.line && issue.code !== 'REQUIRED');
  const findings = capped([...ofText, ...bases.findings, ...schema.findings.filter(isSure)]);
  return { ...schema, findings, files: [...bases.files, ...schema.files] };
}

function capped(findings: Finding[]): Finding[] {
  const inOrder = (a: Finding, b: Finding): number => Number(a.issue.line) - Number(b.issue.line);
  if (findings.length <= MOST_FINDINGS) return findings.sort(inOrder);
  // Errors are kept before warnings, so that the cap never hides that a file fails.
  const ranked = ['error', 'warning', 'hint'].flatMap((rank) =>
    findings.filter(({ severity }) => severity === rank),
  );
  const { issue, severity } = ranked[MOST_FINDINGS];
  const { file, line, column } = issue;
  const more = createIssue('LIMIT', `there are more problems; only ${MOST_FINDINGS} are listed`, {
    file,
    line,
    column,
  });
  return [...ranked.slice(0, MOST_FINDINGS).sort(inOrder), { issue: more, severity }];
}

function as(severity: Finding['severity'], issues: readonly Issue[]): Finding[] {
  return issues.map((issue) => ({ issue, severity }));
}

function againstDialect(source: Source, settings: ParseSettings): Finding[] {
  const { dialect: asked, file, lenient } = settings;
  const rules = asked ? DIALECTS[asked] : lenient ? undefined : rulesOfFile(file);
  return rules ? as(asked ? 'error' : 'warning', findBeyond(rules, source, settings)) : [];
}

function againstBases(root: TDNode): Examination {
  const given =
    root.type === 'map' && root.file !== '<stdin>' ? root.getChild('$extends') : undefined;
  const bases = itemsOrSelf(given).flatMap((node) => {
    const path =
      typeof node.value === 'string' && root.file !== undefined && localPath(node.value, root.file);
    return path ? [{ node, path }] : [];
  });
  const issues = bases
    .filter(({ path }) => !existsSync(path))
    .map(({ node, path }) =>
      createIssue('FILE', `there is no file ${quoted(path)}`, detailsOf(node)),
    );
  // In another tool's JSON file, this key may mean something else.
  return {
    findings: as(rulesOfFile(root.file) ? 'warning' : 'error', issues),
    files: bases.map(({ path }) => resolve(path)),
  };
}

async function againstSchema(
  root: TDNode,
  schemaFile: string | undefined,
  asWritten: () => TDNode,
): Promise<Examination> {
  const mention =
    schemaFile === undefined && root.type === 'map' ? root.getChild('$schema') : undefined;
  const about = (severity: Finding['severity'], reason: string): Finding[] =>
    as(severity, [createIssue('FILE', reason, detailsOf(mention ?? root))]);
  const notRead = (address: string): Finding[] =>
    about(
      'warning',
      `${quoted(address)} is not checked against, since only local schemas are read`,
    );
  // In stored data, `$schema` may be a plain name such as "order-v2" rather than a path.
  const reference = /[/\\]|\.\w+$/.test(mention?.text ?? '') ? mention?.value : undefined;
  let file = schemaFile;
  try {
    if (typeof reference === 'string') file = localPath(reference, root.file);
    if (file === undefined) {
      if (typeof reference !== 'string') return { findings: [], files: [] };
      // Most JSON files name a schema on the web, for the editor to fetch.
      const isOurs = dialectOfFile(root.file) === 'jsonex';
      return { findings: isOurs ? notRead(reference) : [], files: [], hasRemoteSchema: !isOurs };
    }
    const [packageFolder] =
      /^(?:.*[/\\])?node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(file) ?? [];
    if (packageFolder !== undefined && !existsSync(packageFolder)) {
      const reason = `this file is not validated, since ${quoted(packageFolder)} is not installed`;
      return { findings: about('warning', reason), files: [resolve(file)] };
    }
    const schema = await loadSchema(file);
    const issues: Issue[] = [];
    const hints: Issue[] = [];
    for (const document of documentsOf(root)) {
      if (issues.length > MOST_FINDINGS) break;
      for (const issue of findSchemaIssues(document, schema)) {
        (issue.code === 'DEPRECATED' ? hints : issues).push(issue);
      }
    }
    return {
      findings: [...schema.remote.flatMap(notRead), ...as('error', issues), ...as('hint', hints)],
      files: filesOfSchema(file),
      findSecrets: () =>
        documentsOf(asWritten()).flatMap((each) => [...secretsBySchema(each, schema)]),
    };
  } catch (error) {
    const { message } = unusableSchema(String(file), error).issues[0];
    return {
      findings: about('error', message),
      files: file === undefined ? [] : filesOfSchema(file),
    };
  }
}

function documentsOf(root: TDNode): readonly TDNode[] {
  if (dialectOfFile(root.file) === 'jsonl') return asRecords(root).children;
  return [root.type === 'simple' && root.value === undefined ? root.setType('map') : root];
}
