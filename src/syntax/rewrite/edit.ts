import { JsonexError } from '../../errors/error.js';
import { detailsAt } from '../../errors/issue.js';
import { type Key } from '../../util/key.js';
import { TDNode } from '../../tree/node.js';
import type { Path } from '../../tree/path.js';
import { checkSettings, is } from '../../errors/setting-rules.js';
import type { TextInput } from '../bytes.js';
import { writeTree } from '../stringify.js';
import { Draft } from './draft.js';
import { pathStart, resolvePath } from './edit-path.js';
import { formatLayout } from './format.js';
import { JSON_FAMILY, Layout, REWRITE_RULES, type RewriteOptions } from './layout.js';
import { removal } from './removal.js';
import { applySplices, type Splice } from './splice.js';

/** How `setValue` reads and edits. */
export interface SetOptions extends RewriteOptions {
  /** Puts the value before the list item that the path names, rather than in its place. */
  insert?: boolean;
}

const SET_RULES = { ...REWRITE_RULES, insert: is.boolean };

/**
 * Returns the text with a value at a path, and all else untouched. Missing parents are made. An
 * array's length, or `-`, appends to it.
 */
export function setValue(
  input: TextInput,
  path: Path,
  value: unknown,
  options: SetOptions = {},
): string {
  return setValues(input, [[path, () => value]], options);
}

/** A path, and a function that gives its new value from its old node and its keys. */
export type Assignment = [path: Path, valueFor: (old: TDNode | undefined, keys: Key[]) => unknown];

/** Like `setValue` for each assignment in turn, but the text is parsed and checked only once. */
export function setValues(
  input: TextInput,
  assignments: readonly Assignment[],
  options: SetOptions,
): string {
  const layout = new Layout(input, checkSettings(options, SET_RULES, 'edit option'), JSON_FAMILY);
  return setInLayout(layout, assignments, options.insert);
}

/** Like `setValues`, for a text that is already parsed. */
export function setInLayout(
  layout: Layout,
  assignments: readonly Assignment[],
  inserts?: boolean,
): string {
  const draft = new Draft(layout);
  for (const [path, valueFor] of assignments) {
    const keys = keysIn(layout, path, true, draft.root);
    const value = valueFor(draft.root.getByPath(keys), keys);
    const given = new TDNode().setValue(value);
    if (value instanceof TDNode) takeSpellings(given, value);
    if (given.type === 'simple' && given.value === undefined) {
      throw new JsonexError('USAGE', 'there is no value to set; removeValue removes one', {
        path: keys,
      });
    }
    draft.put(keys, given, inserts);
  }
  return keepingFormat(layout, () => verified(layout, draft.splices(), draft.root));
}

/**
 * Returns the text without the entry at a path, and all else untouched. If the path is absent, the
 * text is returned unchanged.
 */
export function removeValue(input: TextInput, path: Path, options: RewriteOptions = {}): string {
  const layout = new Layout(input, checkSettings(options, REWRITE_RULES, 'edit option'));
  const keys = keysIn(layout, path, false);
  if (keys.length === 0) throw new JsonexError('PATH', 'the root cannot be removed');
  return keepingFormat(layout, () => without(layout, keys));
}

function without(layout: Layout, keys: readonly Key[]): Layout {
  // Every duplicate of a key goes, or an earlier value would come back. Neighbours may share a
  // comma, so each pass takes only entries that stand apart.
  for (let node = layout.root.getByPath(keys); node; node = layout.root.getByPath(keys)) {
    const { key, parent } = node as TDNode & { parent: TDNode };
    const doomed = new Set<number>();
    parent.children.forEach(
      (child, index) =>
        child.key === key && !doomed.has(index - 1) && !doomed.has(index - 2) && doomed.add(index),
    );
    const splices = [...doomed].flatMap((index) => removal(layout, parent, index));
    const kept = parent.children.filter((_, index) => !doomed.has(index));
    parent.setChildren(kept);
    layout = verified(layout, splices);
    if (parent.type === 'array') break;
  }
  return layout;
}

/**
 * The text of an edit. A formatted text is formatted again, which changes only the edited map or
 * list and those around it.
 */
export function keepingFormat(layout: Layout, edit: () => Layout): string {
  const style = { keepIndent: true };
  const wasFormatted = formatLayout(layout, style) === layout.text;
  const edited = edit();
  return wasFormatted ? formatLayout(edited, style) : edited.text;
}

function keysIn(layout: Layout, path: Path, creates: boolean, root = layout.root): Key[] {
  const { dialect, options } = layout;
  return resolvePath(
    pathStart(root, path, Boolean(dialect?.isLines) && !options.dialect),
    path,
    creates,
  );
}

// Copies source positions, so that a number is written with its original digits.
function takeSpellings(copy: TDNode, original: TDNode): void {
  if (typeof copy.value === 'number') copy.takePlace(original);
  for (const child of copy.children) {
    takeSpellings(child, original.getChild(child.key as Key) as TDNode);
  }
}

/**
 * Applies the splices, and checks that the new text parses to the edited tree. That is needed
 * because a bare value's meaning depends on the text around it.
 */
export function verified(layout: Layout, splices: readonly Splice[], edited = layout.root): Layout {
  const fingerprint = (root: TDNode): string =>
    writeTree(root, { indentFactor: 0, maxDepth: Infinity });
  let result: Layout | undefined;
  try {
    result = new Layout(applySplices(layout.text, splices), layout.options);
  } catch (error) {
    if (!(error instanceof JsonexError) || error.code !== 'SYNTAX') throw error;
  }
  if (result && fingerprint(result.root) === fingerprint(edited)) {
    layout.checkRewrite(result.text);
    return result;
  }
  const reason =
    'this edit would change how a bare value beside it is read; quote that value first';
  throw new JsonexError('SYNTAX', reason, detailsAt(layout.source, splices[0].start));
}
