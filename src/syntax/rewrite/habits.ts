import { entryStart, visitNodes, type TDNode } from '../../tree/node.js';
import { isQuote } from '../chars.js';
import { isBracketless, keyEndOf, lineAt } from '../gaps.js';
import { isIdentifier } from '../spelling.js';
import type { Layout } from './layout.js';

/** How a text separates entries that stand on lines of their own. */
export interface Commas {
  between: boolean;
  afterLast: boolean;
}

/** How the author of a text writes, judged by the first place that shows it. */
export interface Habits {
  /** One level of indentation. */
  indent: string;
  quoteChar: '"' | "'" | '`';
  quotesKeys: boolean;
  /** A key's colon with the space around it. */
  colon: string;
}

/** The first answer that any node of a tree gives. */
export function firstAnswer<T>(root: TDNode, ask: (node: TDNode) => T | undefined): T | undefined {
  let answer: T | undefined;
  visitNodes(root, (node) => (answer ??= ask(node)));
  return answer;
}

/** Whether a container puts commas between lines, if any two of its entries show it. */
export function commasBetween(layout: Layout, container: TDNode): boolean | undefined {
  for (let index = 1; index < container.children.length; index++) {
    const { hasLineEnd, comma } = layout.gapBefore(container, index);
    if (hasLineEnd) return comma >= 0;
  }
  return undefined;
}

/**
 * How the text uses commas inside brackets. If no bracketed map or array shows that, the top level
 * decides.
 */
export function commasOf(layout: Layout): Commas {
  if (layout.model) return commasOf(layout.model);
  const inBrackets = (ask: (node: TDNode) => boolean | undefined): boolean | undefined =>
    firstAnswer(layout.root, (node) =>
      node.children.length === 0 || isBracketless(node) ? undefined : ask(node),
    );
  const { root, dialect } = layout;
  const byDefault =
    root.type === 'map' && isBracketless(root) ? commasBetween(layout, root) === true : true;
  // In a dialect with commas, a missing comma is a typo and no habit.
  const between =
    dialect !== undefined || (inBrackets((node) => commasBetween(layout, node)) ?? byDefault);
  if (dialect && !dialect.hasLastComma) return { between, afterLast: false };
  const afterLast = inBrackets((node) => {
    const { hasLineEnd, comma } = layout.gapBefore(node, node.children.length);
    return hasLineEnd ? comma >= 0 : undefined;
  });
  return { between, afterLast: between && afterLast === true };
}

/** The habits of a text, looking first at the entries of one container. */
export function habitsOf(layout: Layout, near: TDNode): Habits {
  const { text, root, dialect } = layout;
  const find = <T>(ask: (node: TDNode) => T | undefined): T | undefined =>
    firstAnswer(near, ask) ?? firstAnswer(root, ask);
  const colon = find((node) => {
    const between = node.keyStart < 0 ? '' : text.slice(keyEndOf(node), node.start);
    return /^ ?: ?$/.test(between) ? between : undefined;
  });
  // Only the first entry of each container is asked, since finding a line's start is slow on long
  // lines.
  const indent = firstAnswer(root, (node) => {
    if (
      node.children.length === 0 ||
      isBracketless(node) ||
      !layout.gapBefore(node, 0).hasLineEnd
    ) {
      return undefined;
    }
    const [outer, inner] = [node.start, entryStart(node.children[0])].map(
      (offset) => lineAt(layout.text, offset).indent,
    );
    return inner.slice(outer.length) || undefined;
  });
  const { quoteChar, quotesKeys } = quoteHabitsOf(text, root, near);
  const needsJsonQuotes = dialect !== undefined && !dialect.isJson5;
  const earlier = layout.model && habitsOf(layout.model, layout.model.root);
  return {
    indent: indent ?? earlier?.indent ?? '  ',
    quoteChar: needsJsonQuotes ? '"' : (earlier?.quoteChar ?? quoteChar),
    quotesKeys: needsJsonQuotes || (quotesKeys ?? earlier?.quotesKeys ?? false),
    colon: colon ?? earlier?.colon ?? ': ',
  };
}

/**
 * Which quote a text uses, and whether it quotes keys that need no quotes. The latter is undefined
 * if no key shows it.
 */
export function quoteHabitsOf(
  text: string,
  root: TDNode,
  near: TDNode,
): { quoteChar: Habits['quoteChar']; quotesKeys: boolean | undefined } {
  const quoteAt = (offset: number): Habits['quoteChar'] | undefined =>
    text[offset] === '"' || text[offset] === "'" ? text[offset] : undefined;
  const quoteOf = ({ start, keyStart }: TDNode): Habits['quoteChar'] | undefined =>
    quoteAt(start) ?? quoteAt(keyStart);
  const isKeyQuoted = ({ key, keyStart }: TDNode): boolean | undefined =>
    keyStart >= 0 && isIdentifier(key as string) ? isQuote(text.charCodeAt(keyStart)) : undefined;
  return {
    quoteChar: firstAnswer(near, quoteOf) ?? firstAnswer(root, quoteOf) ?? '"',
    quotesKeys: firstAnswer(near, isKeyQuoted) ?? firstAnswer(root, isKeyQuoted),
  };
}
