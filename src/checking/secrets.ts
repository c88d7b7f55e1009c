import { SecretNames } from '../coder/filter/secret-names.js';
import type { Source } from '../errors/source.js';
import { partsOf } from '../schema/keywords.js';
import { readOutline } from '../syntax/outline.js';
import { entryStart, visitNodes, type TDNode } from '../tree/node.js';
import { toKeys } from '../tree/path.js';
import { isPlainObject, type PlainObject } from '../util/plain.js';
import { MASKED } from '../util/secret.js';
import { nearestName, SuggestionBudget } from '../util/suggest.js';
import type { Validator } from './validator/index.js';

const names = new SecretNames();

// A placeholder without a default only names a secret.
const PLACEHOLDER = String.raw`\$\{(?:(?!:-)[^{}]){1,200}\}`;
const ONLY_PLACEHOLDER = new RegExp(`^${PLACEHOLDER}$`);
const PLACEHOLDER_VALUE = new RegExp(
  String.raw`:\s*(["']?)${PLACEHOLDER}\1(?=\s*(?:[,}@]|$))`,
  'g',
);
const KEY_WITHOUT_COLON = /(?:^|[{,])\s*["']?[\w.-]+["']?(?=\s+[^\s:]|[[{])/g;

/** Whether a value is secret by a key on its path, or lies in a value of `bySchema`. */
export function isSecretValue(node: TDNode, bySchema: ReadonlySet<TDNode>): boolean {
  for (let each: TDNode | undefined = node; each; each = each.parent) {
    if (bySchema.has(each) || isSecretUnder(each.key, each)) return true;
  }
  return false;
}

function isSecretUnder(key: TDNode['key'], { type, value }: TDNode): boolean {
  return typeof key === 'string' && names.hides(key, type === 'simple' ? value : {});
}

/** The values that a schema marks as secret, and those whose key is a likely typo for a secret's. */
export function secretsBySchema(root: TDNode, validator: Validator): Set<TDNode> {
  const found = new Set<TDNode>();
  const budget = new SuggestionBudget();
  validator.validate(root.toValue(), (outcome) => {
    const { pointer } = outcome.instance;
    // A property's name has a pointer that starts with a star.
    if (pointer.startsWith('*')) return;
    const node = root.getByPath(toKeys(pointer)) as TDNode;
    const schema = validator.schemaOf(outcome);
    if (marksSecret(schema)) found.add(node);
    const known = (schema.properties ?? {}) as PlainObject;
    for (const child of node.children) {
      if (typeof child.key !== 'string' || Object.hasOwn(known, child.key)) continue;
      const meant = nearestName(child.key, Object.keys(known), budget);
      if (meant && (isSecretUnder(meant, child) || marksSecret(known[meant]))) found.add(child);
    }
  });
  return found;
}

// `toJSONSchema` lets the mask stand in for a masked field. `secret` is config's own metadata.
function marksSecret(schema: unknown): boolean {
  if (!isPlainObject(schema)) return false;
  return (
    schema.const === MASKED ||
    schema.writeOnly === true ||
    schema.secret === true ||
    schema.format === 'password' ||
    partsOf(schema).some(marksSecret)
  );
}

/** Whether a line holds a secret by its own words, however broken its syntax is. */
export function showsSecret(line: string): boolean {
  const text = line.replace(PLACEHOLDER_VALUE, '').replace(KEY_WITHOUT_COLON, '$&:');
  return names.masked(text, true) !== text;
}

/** Gives a test of whether a line of a text, counted from 1, holds any part of a secret. */
export function secretLinesOf(
  source: Source,
  bySchema: readonly TDNode[],
): (line: number) => boolean {
  const secrets = [...bySchema];
  visitNodes(readOutline(source).root, (node) => {
    if (isSecretUnder(node.key, node)) secrets.push(node);
  });
  const known = new Map<number, boolean>();
  for (const node of secrets) {
    if (ONLY_PLACEHOLDER.test(node.text ?? '')) continue;
    const last = source.position(node.end).line;
    for (let { line } = source.position(entryStart(node)); line <= last; line++) {
      known.set(line, true);
    }
  }
  const lines = source.text.split(/\r\n?|\n/);
  return (line) => {
    if (!known.has(line)) known.set(line, showsSecret(lines[line - 1] ?? ''));
    return known.get(line) === true;
  };
}
