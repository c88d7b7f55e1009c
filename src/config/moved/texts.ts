import { unlessRefused } from '../../errors/error.js';
import { createIssue } from '../../errors/issue.js';
import { Source } from '../../errors/source.js';
import { isQuote } from '../../syntax/chars.js';
import { readTree } from '../../syntax/parse.js';
import type { TDNode } from '../../tree/node.js';
import { addTo } from '../../util/collections.js';
import { formatPath } from '../../util/key.js';
import { foldName } from '../../util/suggest.js';
import type { LoadContext } from '../load-context.js';
import type { TextBinding } from '../sources/source.js';
import type { Moves } from './moves.js';

/**
 * Reports the variables or flags that spell an old path. A text that holds an old key, as in
 * `APP_DB='{pool: 5}'`, is split into a text for each key.
 */
export function moveTexts(
  context: LoadContext,
  moves: Moves,
  given: readonly TextBinding[],
): TextBinding[] {
  const bindings = given.flatMap((binding) => split(context, moves, binding) ?? binding);
  const rivals = new Map<string, TextBinding[]>();
  for (const binding of bindings) if (binding.written) addTo(rivals, slotOf(binding), binding);
  const newKeys = new Set(moves.all.flatMap(({ to }) => to));
  return bindings.map((binding) => {
    const { keys, origin, written } = binding;
    if (!written || written.keys === keys) return binding;
    const rival = rivals
      .get(slotOf(binding))
      ?.find((each) => folded(each.written?.keys) !== folded(written.keys));
    const advice = rival
      ? `which ${rival.origin.env ?? rival.origin.flag} sets too; keep only one`
      : written.newName && `so write ${written.newName}`;
    const path = formatPath(keys.map((key) => (newKeys.has(key) ? key : key.toLowerCase())));
    const reason = [`${written.part ?? 'this'} has moved to ${path}`, advice];
    const issue = createIssue('MOVED', reason.filter(Boolean).join(', '), origin);
    (rival ? context.issues : context.warnings).push(issue);
    return {
      ...binding,
      newKey: (key, owner) => (newKeys.has(key) ? key : (binding.newKey?.(key, owner) ?? key)),
    };
  });
}

function folded(keys: readonly string[] = []): string {
  return foldName(keys.join('/'));
}

// The real environment and each `.env` file are layers of their own.
function slotOf({ keys, rank = 0 }: TextBinding): string {
  return `${rank}/${folded(keys)}`;
}

// Undefined if the text is no object with an old key in it.
function split(
  context: LoadContext,
  moves: Moves,
  binding: TextBinding,
): TextBinding[] | undefined {
  const { text, format = 'json', keys, written } = binding;
  const spelled = written?.keys ?? keys;
  if (!format.startsWith('json') || ![spelled, keys].some((each) => moves.leadsToOld(each))) {
    return undefined;
  }
  const settings = { ...context.parseSettings, dialect: undefined };
  const entries = unlessRefused(() => readTree(new Source(text), settings))?.children ?? [];
  if (entries.some(({ key }) => (key as string).startsWith('$'))) return undefined;
  let holdsOld = false;
  const parts = entries.flatMap((node) => {
    const key = node.key as string;
    const old = [...spelled, key];
    const current = moves.followName(old);
    const isOld = folded(current) !== folded([...keys, key]);
    const to = isOld ? current : [...keys, key];
    const part: TextBinding = {
      ...binding,
      ...textOf(node, text),
      keys: to,
      written: isOld
        ? { keys: old, part: `its key ${key}` }
        : written && { ...written, keys: written.keys === keys ? to : old },
      isExactKey: undefined,
      adviceOnKey: undefined,
      newKey: (name, owner) => (name === key ? key : (binding.newKey?.(name, owner) ?? name)),
    };
    const inner = node.type === 'map' ? split(context, moves, part) : undefined;
    holdsOld ||= isOld || inner !== undefined;
    return inner ?? part;
  });
  return holdsOld ? parts : undefined;
}

// A part keeps the type that its quotes, or `null`, gave it in the whole text.
function textOf({ value, start, end }: TDNode, text: string): Pick<TextBinding, 'text' | 'format'> {
  if (typeof value === 'string' && !isQuote(text.charCodeAt(start))) {
    return { text: value, format: undefined };
  }
  const isExact = typeof value === 'string' || value === null;
  return { text: text.slice(start, end), format: isExact ? 'json' : undefined };
}
