import { parse } from '../syntax/parse.js';
import { unlessRefused } from '../errors/error.js';
import { createIssue, type Issue } from '../errors/issue.js';
import { deprecationIn, deprecationReason } from '../schema/deprecation.js';
import { LAYER_FORM } from '../schema/keywords.js';
import { toPointer, type Key } from '../util/key.js';
import { detailsOf, detailsOfKey, type TDNode } from '../tree/node.js';
import { oncePerObject } from '../util/memo.js';
import { isObject, type PlainObject } from '../util/plain.js';
import type { Violation } from './alternatives.js';
import { expectedReason } from './keyword-messages.js';
import type { LoadedSchema } from './schema-file.js';
import { isSecretValue, secretsBySchema } from './secrets.js';
import type { Outcome } from './validator/outcome.js';
import { findViolations, MOST_FINDINGS, pathOf } from './violations.js';

const WITH_DEFAULT = /^\$\{[^{}]*?:-([^{}]+)\}$/;

// Cached, since the server asks on every keystroke, and `check` for every record of JSON Lines.
const layerFactsOf = oncePerObject(({ documents }: LoadedSchema) => ({
  isLayer: JSON.stringify([...documents]).includes(LAYER_FORM),
}));

/** Validates a document against a schema. Each issue has its position in the text. Those with the code DEPRECATED are no errors. */
export function findSchemaIssues(root: TDNode, schema: LoadedSchema): Issue[] {
  const outcome = schema.validate(dataOf(root));
  let secrets: Set<TDNode> | undefined;
  const isSecret = (path: Key[]): boolean =>
    isSecretValue(root.getByPath(path) as TDNode, (secrets ??= secretsBySchema(root, schema)));
  const violations = findViolations(outcome, schema, isSecret);
  const issues = [
    ...violations.map((each) => toIssue(root, each)),
    ...againstDefaults(root, schema, violations, isSecret),
    ...deprecatedIn(root, schema, outcome),
  ];
  // Several parts of a schema may say the same.
  return [...new Map(issues.map((each) => [each.message, each])).values()];
}

function deprecatedIn(root: TDNode, schema: LoadedSchema, { marked }: Outcome): Issue[] {
  return [...(marked ?? [])].slice(0, MOST_FINDINGS).flatMap((outcome) => {
    const node = root.getByPath(pathOf(outcome)) as TDNode;
    const why = deprecationIn(schema.schemaOf(outcome));
    return why === undefined
      ? []
      : createIssue('DEPRECATED', deprecationReason(why), detailsOfKey(node));
  });
}

function toIssue(root: TDNode, { path, code, reason }: Violation, prefix = ''): Issue {
  const node = root.getByPath(path);
  const details =
    node && code !== 'UNKNOWN_PROPERTY'
      ? detailsOf(node)
      : detailsOfKey(node ?? (root.getByPath(path.slice(0, -1)) as TDNode), [
          ...root.path,
          ...path,
        ]);
  const value = code === 'UNKNOWN_PROPERTY' ? path.at(-1) : (node?.text ?? null);
  return createIssue(
    code,
    prefix + (Array.isArray(reason) ? expectedReason(reason, value) : reason),
    details,
  );
}

// The schema of a config layer takes any placeholder, but its default must fit too. The type of a
// place decides whether a default such as 1.10 is text or a number, so both readings must fail.
function againstDefaults(
  root: TDNode,
  schema: LoadedSchema,
  known: readonly Violation[],
  isSecret: (path: Key[]) => boolean,
): Issue[] {
  if (!root.source?.text.includes(':-') || !layerFactsOf(schema).isLayer) {
    return [];
  }
  const violationsAs = (read: (text: string) => unknown): Violation[] =>
    findViolations(schema.validate(dataOf(root, read)), schema, isSecret).filter(({ path }) =>
      WITH_DEFAULT.test(root.getByPath(path)?.text ?? ''),
    );
  const pointersOf = (violations: readonly Violation[]): Set<string> =>
    new Set(violations.map(({ path }) => toPointer(path)));
  const reported = pointersOf(known);
  // Config has more spellings than JSON for lists, objects and booleans, such as `a, b`.
  const isConverted = ({ types = [] }: Violation): boolean =>
    types.some((each) => ['array', 'object', 'boolean'].includes(each));
  const asLiteral = violationsAs(literalOf).filter(
    (each) => !reported.has(toPointer(each.path)) && !isConverted(each),
  );
  if (asLiteral.length === 0) return [];
  const asText = pointersOf(violationsAs(String));
  return asLiteral
    .filter((each) => asText.has(toPointer(each.path)))
    .map((each) => toIssue(root, each, "this placeholder's default does not fit: "));
}

function literalOf(text: string): unknown {
  const value = /^0\d+$/.test(text)
    ? Number(text)
    : unlessRefused(() => parse(text, { bigIntegers: 'number' }));
  return value === undefined || isObject(value) ? text : value;
}

// With `readDefault`, a placeholder that has a default is replaced by that default.
function dataOf(node: TDNode, readDefault?: (text: string) => unknown): unknown {
  const { type, value, children } = node;
  if (type === 'simple') {
    const fallback = readDefault && WITH_DEFAULT.exec(node.text ?? '')?.[1];
    if (fallback) return readDefault(fallback);
    return value;
  }
  if (type === 'array') return children.map((child) => dataOf(child, readDefault));
  const object = Object.create(null) as PlainObject;
  for (const child of children) object[child.key as string] = dataOf(child, readDefault);
  return object;
}
