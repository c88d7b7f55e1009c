import { JsonexError } from '../errors/error.js';
import { changeIssue, detailsAt, type Issue } from '../errors/issue.js';
import { withinEngineLimits } from '../errors/limits.js';
import type { TDNode } from '../tree/node.js';
import { Source } from '../errors/source.js';
import type { Builder } from './builder.js';
import { toText, type TextInput } from './bytes.js';
import { DIALECTS, type DialectRules } from './dialect.js';
import { DialectChecker } from './dialect-checker.js';
import { resolveDuplicates, type Duplicates } from './duplicates.js';
import { grammar } from './grammar.js';
import { likelyCause } from './mistakes/likely-cause.js';
import { toParseSettings, type ParseOptions, type ParseSettings } from './parse-options.js';
import { Scanner } from './scanner.js';
import { parseStrictJson } from './strict-json.js';
import { TreeBuilder } from './tree-builder.js';
import { ValueBuilder } from './value-builder.js';

/** Reads JSONEX into plain values. No `$` key is special, and an empty text is undefined. */
export function parse(input: TextInput, options?: ParseOptions): unknown {
  const settings = toParseSettings(options);
  return readData(toSource(input, settings), settings);
}

/** Reads a source into plain values. */
export function readData(source: Source, settings: ParseSettings): unknown {
  const json = parseStrictJson(source.text, settings);
  if (json !== undefined) return json;
  if (settings.duplicateKeys !== 'last') return readTree(source, settings).toValue();
  const scanner = startScanner(source, settings);
  const { root } = build('document', scanner, new ValueBuilder(scanner));
  if (!Array.isArray(root)) return root;
  return isLoneValue(scanner, root.length, Array.isArray(root[0])) ? root[0] : root;
}

/** Reads JSONEX into a tree of nodes that know their place in the text. */
export function parseTree(input: TextInput, options?: ParseOptions): TDNode {
  const settings = toParseSettings(options);
  return readTree(toSource(input, settings), settings);
}

/** Turns a caller's input into a source. */
export function toSource(input: TextInput, settings: ParseSettings): Source {
  return new Source(toText(input, settings), { file: settings.file });
}

/** Reads a source into a tree. */
export function readTree(
  source: Source,
  settings: ParseSettings,
  duplicates: Duplicates = settings.duplicateKeys,
): TDNode {
  const scanner = startScanner(source, settings);
  const { root } = build('document', scanner, new TreeBuilder(scanner, duplicates));
  const { children } = root;
  if (root.type === 'map') resolveDuplicates(root, duplicates);
  root.end = children.at(-1)?.end ?? root.start;
  if (
    root.type === 'map' ||
    !isLoneValue(scanner, children.length, children[0]?.type === 'array')
  ) {
    return root;
  }
  return children.length === 0 ? root.setType('simple') : detach(children[0]);
}

/** Makes a top value the root of its own tree. */
export function detach(node: TDNode): TDNode {
  node.key = node.parent = undefined;
  return node;
}

/** Runs a rule of the grammar into a builder. */
export function build<B extends Builder>(
  rule: 'document' | 'value',
  scanner: Scanner,
  builder: B,
): B {
  try {
    withinEngineLimits(
      () => grammar().read(rule, scanner, builder),
      () => detailsAt(scanner.source, scanner.offset),
    );
  } catch (error) {
    if (rule === 'value' || scanner.failedAt < 0) throw error;
    const [issue] = (error as JsonexError).issues;
    throw new JsonexError([changeIssue(issue, {}, likelyCause(scanner, issue.reason))]);
  }
  return builder;
}

/**
 * Finds the places where a source breaks the rules of a dialect. Throws if the source is not even
 * valid JSONEX.
 */
export function findBeyond(
  rules: DialectRules,
  source: Source,
  settings: ParseSettings,
  maxIssues?: number,
): Issue[] {
  const scanner = startScanner(source, {
    ...settings,
    dialect: undefined,
    bigIntegers: 'number',
    lenient: false,
  });
  return build('document', scanner, new DialectChecker(scanner, rules, maxIssues)).finish();
}

/** Throws if a source goes beyond the dialect that the settings name. */
export function checkDialect(source: Source, settings: ParseSettings): void {
  const rules = DIALECTS[settings.dialect ?? 'jsonex'];
  const issues = rules ? findBeyond(rules, source, settings) : [];
  if (issues.length > 0) throw new JsonexError(issues);
}

function startScanner(source: Source, settings: ParseSettings): Scanner {
  if (settings.dialect) checkDialect(source, settings);
  const scanner = new Scanner(source, settings);
  scanner.detectRoot();
  return scanner;
}

// Top values are gathered in an array; this says whether the document is just the first of them.
function isLoneValue(scanner: Scanner, count: number, firstIsArray: boolean): boolean {
  if (count > 1 || scanner.hasRootComma || scanner.settings.dialect === 'jsonl') return false;
  return scanner.settings.rootType !== 'array' || firstIsArray;
}
