import { stringify } from '../../syntax/stringify.js';
import { formatPath } from '../../util/key.js';
import { visitNodes } from '../../tree/node.js';
import { toKeys, type Path } from '../../tree/path.js';
import { printable } from '../../util/printable.js';
import type { Origin } from '../merge/origin.js';
import type { Gaps } from '../unknown/gaps.js';
import type { LoadedConfig } from './config.js';
import type { Comparison } from './differences.js';
import type { Explanation } from './explain.js';

/** An explanation and the path that it is for. */
export type Explained = { path: string; isUnknown?: true } & Explanation;

/** The outcome of checking one profile. */
export type Verdict = { profile: string; ok: boolean } & Gaps;

const WIDEST_COLUMN = 60;

/** Explains each simple value at or below a path. */
export function explainAll(config: LoadedConfig, path: Path): Explained[] {
  const top = config.maskedTree().getByPath(path);
  const paths = top ? [] : [toKeys(path)];
  if (top) visitNodes(top, (node) => node.children.length === 0 && paths.push(node.path));
  return paths.map((keys) => ({
    path: formatPath(keys),
    ...config.explain(keys),
    ...(config.isUnknown(keys) && { isUnknown: true }),
  }));
}

function describe({ file, line, column, env, flag, resolver, unknown }: Origin): string {
  if (unknown) return 'origin unknown';
  if (resolver !== undefined) return `the resolver ${resolver}`;
  if (flag !== undefined) return flag;
  const place = [file, line, column].filter(Boolean).join(':');
  if (env !== undefined) return place ? `$${env} (${place})` : `$${env}`;
  return place || 'its default';
}

function show(value: unknown): string {
  return value === undefined
    ? '(deleted)'
    : stringify(value, { indentFactor: 0, maxDepth: Infinity });
}

/** Explanations for people: each value beside its origin, and under it what it overrode. */
export function listExplanations(explanations: readonly Explained[]): string {
  const losers = (indent: string, overridden: Explanation['overridden'] = []): string[][] =>
    overridden.map(({ value, origin }) => [`${indent}over ${show(value)}`, describe(origin)]);
  const rows = explanations.flatMap(
    ({ path, value, origin, isEmpty, isUnknown, overridden, placeholders = [] }) => [
      [
        `${path || '(root)'}: ${show(value)}${isUnknown ? ' (unknown)' : isEmpty ? ' (empty)' : ''}`,
        describe(origin),
      ],
      ...placeholders.flatMap((each) => [
        [
          `  with ${each.text}`,
          each.origin.unknown ? 'left to the deployment' : describe(each.origin),
        ],
        ...losers('    ', each.overridden),
      ]),
      ...losers('  ', overridden),
    ],
  );
  return listRows(rows);
}

/** A verdict for people: the outcome, what the deployment must supply, and what was not checked. */
export function listVerdict(
  { profile, ok, needs, unknown, unchecked }: Verdict,
  hasSchema: boolean,
): string {
  const isWhole = unknown.length === 0;
  const lines = [
    `${printable(profile)}: ${ok ? (isWhole ? 'ok' : 'ok as far as it is known') : 'failed'}`,
  ];
  const rows = needs.map(({ kind, name, paths }) => [
    `  needs the ${kind} ${name}`,
    paths.join(', ') || 'variables',
  ]);
  if (rows.length > 0) lines.push(listRows(rows));
  const skipped = [
    'the unknown values',
    ...unchecked.map((path) => path || '(root)'),
    hasSchema
      ? 'refinements and transforms of the objects that hold them'
      : 'checks and constructors that need them',
  ];
  if (!isWhole) lines.push(printable(`  not checked: ${skipped.join('; ')}`));
  return lines.join('\n');
}

/** A comparison for people: under each path, the value and the origin in each profile. */
export function listComparison(
  { differences, unknown, computed }: Comparison,
  profiles: readonly string[],
): string {
  const rows = differences.flatMap(({ path, isSecret, sides }) => {
    const mayBeEqual = !sides.includes(null) && sides.some((side) => side?.isUnknown);
    const remark = mayBeEqual ? ' may differ' : isSecret ? ' a secret differs' : '';
    return [
      [`${path || '(root)'}:${remark}`],
      ...sides.map((side, index) =>
        side
          ? [`  ${profiles[index]}: ${show(side.value)}`, describe(side.origin)]
          : [`  ${profiles[index]}: (not set)`],
      ),
    ];
  });
  const skipped = (why: string, paths: string[]): string[][] =>
    paths.length > 0 ? [[`not compared, since ${why}: ${paths.join(', ')}`]] : [];
  return listRows([
    ...(rows.length > 0 ? rows : [['no differences']]),
    ...skipped('unknown in both', unknown),
    ...skipped('computed at each load', computed),
  ]);
}

// Rows of a text and perhaps a comment, with the comments aligned.
function listRows(rows: readonly string[][]): string {
  const width = rows.reduce(
    (most, [left, right]) =>
      !right || left.length > WIDEST_COLUMN ? most : Math.max(most, left.length),
    0,
  );
  return rows
    .map(([left, right]) => printable(right ? `${left.padEnd(width)}  # ${right}` : left))
    .join('\n');
}
