import { convert, isList, mismatchReason, type ResolvedOption } from '../../coder/for-config.js';
import { readTree } from '../../syntax/parse.js';
import type { ParseSettings } from '../../syntax/parse-options.js';
import { JsonexError } from '../../tree/error.js';
import { createIssue, type Issue } from '../../tree/issue.js';
import type { Key } from '../../tree/key.js';
import { detailsOf, TDNode } from '../../tree/node.js';
import { Source } from '../../tree/source.js';
import { alternativesOf, describeType, isNullable, toDescriptor } from '../../types/descriptor.js';
import { classOf } from '../../types/lineage.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PlaceRules } from '../merge/place-rules.js';
import { splitTemplate } from '../placeholders/template.js';
import { configParseSettings } from './files.js';

/** The place that some text is meant for. */
export interface Destination {
  rules: PlaceRules;
  path: readonly Key[];
  /** The merged value that the text overrides. */
  lower: MergedValue | undefined;
  isSecret: boolean;
}

/** A node for the text of an environment variable. */
export function variableNode(name: string, text: string): TDNode {
  return Object.assign(new TDNode(), {
    value: text,
    source: new Source(text, { env: name }),
    start: 0,
  });
}

/**
 * Converts a text node by the declared type, else by the type of the value that it overrides, else
 * by its looks; `isGuess` tells of the last. Throws a JsonexError that names the node's origin.
 */
export function convertText(
  option: ResolvedOption,
  node: TDNode,
  place: Destination,
): { node: TDNode; isGuess?: boolean } {
  const { rules } = place;
  const lower = typedBeneath(place.lower);
  const text = node.value as string;
  const hasBrackets = /^\s*[[{]/.test(text);
  const structure = rules.coding?.structure;
  const { kind } = rules.type;
  if (
    text === 'null' &&
    isNullable(rules.type) &&
    !alternativesOf(rules.type).some((each) => each.class === String)
  ) {
    return { node: withValue(node, null) };
  }
  if (kind === 'union') return { node: hasBrackets ? guess(option, node, place, true) : node };
  if ((kind !== 'any' && kind !== 'json') || rules.type.coders.length > 0) {
    // The decoder reports what cannot be converted.
    if (structure === 'primitive') {
      return { node: withValue(node, convert(node, rules.type.class) ?? text) };
    }
    if (structure === 'value' || rules.type.members || (rules.isOpaque && !hasBrackets)) {
      return { node };
    }
    return {
      node: parseText(
        option,
        node,
        place,
        isList(structure) ? 'array' : hasBrackets ? undefined : 'map',
      ),
    };
  }
  if (lower?.kind === 'map' || lower?.kind === 'array') {
    return { node: parseText(option, node, place, lower.kind) };
  }
  const known = lower?.kind === 'simple' ? lower.node.value : undefined;
  if (known != null) return { node: convertLike(node, known, place) };
  return place.isSecret
    ? { node }
    : { node: guess(option, node, place, hasBrackets), isGuess: true };
}

// `${PORT:-8080}` is a string only until it is resolved, so it says nothing of the type.
function typedBeneath(lower: MergedValue | undefined): MergedValue | undefined {
  const text = lower?.kind === 'simple' && lower.layer === 'file' ? lower.node.value : undefined;
  const parts = typeof text === 'string' ? splitTemplate(text) : undefined;
  return parts?.length === 1 && typeof parts[0] !== 'string'
    ? typedBeneath(lower?.previous)
    : lower;
}

function withValue(node: TDNode, value: TDNode['value']): TDNode {
  return Object.assign(new TDNode().takePlace(node), { value, end: node.start });
}

function convertLike(
  node: TDNode,
  known: string | number | boolean | bigint,
  place: Destination,
): TDNode {
  const cls = classOf(known);
  const text = node.value as string;
  const integer = /^[+-]?\d{1,4096}$/.test(text) ? BigInt(text) : undefined;
  const value = cls === BigInt ? integer : convert(node, cls);
  if (value !== undefined) return withValue(node, value);
  const hint = 'that is the type of the value that it overrides';
  const reason = mismatchReason(node, place.isSecret, describeType(toDescriptor(cls)), hint);
  throw new JsonexError('TYPE', reason, detailsOf(node, place.path));
}

// Only what would be written back the same way is taken for a number, so 007 and 1.10 stay text.
function guess(
  option: ResolvedOption,
  node: TDNode,
  place: Destination,
  hasBrackets: boolean,
): TDNode {
  const text = node.value as string;
  if (text === 'true' || text === 'false') return withValue(node, text === 'true');
  if (Number.isFinite(Number(text)) && String(Number(text)) === text) {
    return withValue(node, Number(text));
  }
  try {
    return hasBrackets ? parseText(option, node, place, undefined) : node;
  } catch {
    // Text such as `[::1]:80` only starts like a list.
    return node;
  }
}

function parseText(
  option: ResolvedOption,
  node: TDNode,
  { path }: Destination,
  rootType: ParseSettings['rootType'],
): TDNode {
  const text = node.value as string;
  const isDirective = /^\s*\{\s*["']?\$(append|replace|delete)\b/.test(text);
  try {
    const settings = { ...configParseSettings(option), rootType: isDirective ? 'map' : rootType };
    const { file, line = 1, column = 1, env } = detailsOf(node, path);
    return readTree(new Source(text, { file, env, start: { line, column } }), settings);
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    const relocate = ({ code, reason }: Issue): Issue =>
      createIssue(code, reason, detailsOf(node, path));
    throw new JsonexError(error.issues.map(relocate));
  }
}
