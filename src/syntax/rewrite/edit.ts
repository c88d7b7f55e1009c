import { JsonexError } from '../../errors/error.js';
import { detailsAt } from '../../errors/issue.js';
import { indexOfKey, type Key } from '../../util/key.js';
import { detailsOf, TDNode } from '../../tree/node.js';
import type { Path } from '../../tree/path.js';
import { checkSettings, is } from '../../errors/setting-rules.js';
import type { TextInput } from '../bytes.js';
import { writeTree } from '../stringify.js';
import { pathStart, resolvePath } from './edit-path.js';
import { formatLayout } from './format.js';
import { JSON_FAMILY, Layout, REWRITE_RULES, type RewriteOptions } from './layout.js';
import { Placer } from './placing.js';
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
  const layout = new Layout(input, checkSettings(options, SET_RULES, 'edit option'), JSON_FAMILY);
  const keys = keysIn(layout, path, true);
  const given = new TDNode().setValue(value);
  if (value instanceof TDNode) takeSpellings(given, value);
  if (given.type === 'simple' && given.value === undefined) {
    throw new JsonexError('USAGE', 'there is no value to set; removeValue removes one', {
      path: keys,
    });
  }
  return keepingFormat(layout, () => verified(layout, put(layout, keys, given, options.insert)));
}

// Puts a value into the tree, and gives the splices that do the same to the text.
function put(layout: Layout, keys: Key[], given: TDNode, inserts = false): Splice[] {
  let node = layout.root;
  let depth = 0;
  for (let child; depth < keys.length && (child = node.getChild(keys[depth])); depth++) {
    node = child;
  }
  const missing = keys.slice(depth);
  const list = missing.length === 0 ? node.parent : undefined;
  if (inserts && list?.type === 'array') {
    const index = node.key as number;
    const splices = new Placer(layout, list).insert(list, index, given);
    list.setChildren(list.children.toSpliced(index, 0, given));
    return splices;
  }
  const isNewItem =
    node.type === 'array' ? missing.length === 1 : missing.slice(-1).some(opensArray);
  if (inserts && !isNewItem) {
    const reason = 'only a list has places to insert at; end the path with an index';
    throw new JsonexError('PATH', reason, detailsOf(node, keys));
  }
  const isBlank = node.type === 'simple' && node.value === undefined;
  if (
    missing.length === 0 ||
    node.value === null ||
    (isBlank && (layout.dialect || opensArray(keys[0])))
  ) {
    const replacement = nest(missing, given);
    const splices = new Placer(layout, node.parent ?? node).replace(node, replacement);
    node.takeContent(replacement);
    return splices;
  }
  checkAppendable(node, missing[0], keys);
  const key = node.type === 'array' ? undefined : String(missing[0]);
  const entry = nest(missing.slice(1), given);
  const splices = new Placer(layout, node).append(node, key, entry);
  (node.type === 'simple' ? node.setType('map') : node).append(key, entry);
  return splices;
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

// A formatted text is formatted again, which changes only the edited map or list and those around
// it.
function keepingFormat(layout: Layout, edit: () => Layout): string {
  const style = { keepIndent: true };
  const wasFormatted = formatLayout(layout, style) === layout.text;
  const edited = edit();
  return wasFormatted ? formatLayout(edited, style) : edited.text;
}

function keysIn({ root, dialect, options }: Layout, path: Path, creates: boolean): Key[] {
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

function opensArray(key: Key): boolean {
  return key === '-' || indexOfKey(key) === 0;
}

// A value inside the parents that lead to it.
function nest(keys: readonly Key[], value: TDNode): TDNode {
  return keys.reduceRight((inner, key) => {
    const outer = new TDNode().setType(opensArray(key) ? 'array' : 'map');
    outer.append(String(key), inner);
    return outer;
  }, value);
}

function checkAppendable(node: TDNode, key: Key, path: readonly Key[]): void {
  const { length } = node.children;
  let reason: string | undefined;
  if (node.type === 'simple' && node.value !== undefined) {
    reason = 'this path leads through a simple value; replace or remove that first';
  } else if (node.type === 'array' && key !== '-' && indexOfKey(key) !== length) {
    reason = `this path leads into a list of ${length}; use an index up to ${length}, or - to append`;
  }
  if (reason) throw new JsonexError('PATH', reason, detailsOf(node, path));
}

// Applies the splices, and checks that the new text parses to the edited tree. That is needed
// because a bare value's meaning depends on the text around it.
function verified(layout: Layout, splices: readonly Splice[]): Layout {
  const fingerprint = ({ root }: Layout): string =>
    writeTree(root, { indentFactor: 0, maxDepth: Infinity });
  let result: Layout | undefined;
  try {
    result = new Layout(applySplices(layout.text, splices), layout.options);
  } catch (error) {
    if (!(error instanceof JsonexError) || error.code !== 'SYNTAX') throw error;
  }
  if (result && fingerprint(result) === fingerprint(layout)) {
    layout.checkRewrite(result.text);
    return result;
  }
  const reason =
    'this edit would change how a bare value beside it is read; quote that value first';
  throw new JsonexError('SYNTAX', reason, detailsAt(layout.source, splices[0].start));
}
