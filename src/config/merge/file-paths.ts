import { dirname, isAbsolute, resolve, sep } from 'node:path';
import { decodeData, isList, type ResolvedOption } from '../../coder/for-config.js';
import { JsonexError, unlessRefused } from '../../errors/error.js';
import { pathFrom, toFilePath } from '../../files/path.js';
import { Located } from '../../tree/located.js';
import { detailsOf, standInFor, type TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { alternativesOf } from '../../types/union.js';
import { addNew } from '../../util/collections.js';
import { homedir } from '../node-helpers.js';
import { forEachMember, visitMerged, type MergedValue } from './merged-value.js';

const HOME = sep === '/' ? /^~(?=\/|$)/ : /^~(?=[/\\]|$)/;

/**
 * Makes each `t.path` in a merged value absolute, in place. A text with placeholders is left until
 * those are resolved, if `skipsTemplates`. Returns whether any value has changed.
 */
export function makePathsAbsolute(
  option: ResolvedOption,
  merged: MergedValue,
  skipsTemplates: boolean,
): boolean {
  const { kind, node, rules } = merged;
  let isChanged = false;
  forEachMember(merged, (member) => {
    if (makePathsAbsolute(option, member, skipsTemplates)) isChanged = true;
  });
  // An unknown text may turn out to be absolute, so no folder is put before it.
  const isWaiting = (skipsTemplates && merged.isTemplate) || merged.needs !== undefined;
  const isItem = option.settings.singleAsList && isList(rules.coding?.structure);
  const { type } = isItem ? rules.member(0)[1] : rules;
  if (kind === 'simple' && isPath(option, type, node) && !isWaiting) {
    // With `template` set, a folder whose name has `${` is not taken for a placeholder.
    merged.template ??= node;
    merged.writtenPath ??= node.text;
    merged.node = standInFor(node, absolutePath(node));
    isChanged = true;
  }
  // The decoder leaves a default as the class has it, unless the default is written out.
  if (isChanged && merged.layer === 'default') {
    merged.isWrittenOut = true;
    if (rules.type.kind === 'tuple') visitMerged(merged, (each) => (each.isWrittenOut = true));
  }
  return isChanged;
}

/** Whether a type is a `t.path`, or a union or a collection with one. */
export function takesPaths(type: TypeDescriptor, seen = new Set<TypeDescriptor>()): boolean {
  const { constraint, args, fields } = type;
  const parts = [...args, ...(fields?.values() ?? [])];
  return (
    addNew(seen, type) &&
    (constraint?.isPath === true || parts.some(({ resolved }) => takesPaths(resolved, seen)))
  );
}

// In a union, a listed word such as `stdout` is no path, nor is a text that an earlier alternative takes.
function isPath(option: ResolvedOption, type: TypeDescriptor, node: TDNode): boolean {
  const alternatives = alternativesOf(type);
  const index = alternatives.findIndex(({ constraint }) => constraint?.isPath);
  if (index < 0 || node.value == null || node.value === '') return false;
  const takes = (other: TypeDescriptor): boolean =>
    decodeData(option, { at: new Located(node.value), type: other }).issues.length === 0;
  const isText = typeof node.value === 'string';
  return !alternatives.some((other, position) => {
    if (position === index || other.kind === 'array' || other.kind === 'any') return false;
    if (!isText) return takes(other);
    if (other.members) return [...other.members.values()].includes(node.value);
    const isConversion = (other.class === Number || other.class === Boolean) && !other.constraint;
    return position < index && !isConversion && takes(other);
  });
}

// A variable has a file too if it comes from a `.env` file or through `fileSuffix`.
function folderOf({ source }: TDNode): string {
  const { file, env } = source?.origin ?? {};
  return file === undefined || env !== undefined ? '.' : dirname(file);
}

function absolutePath(node: TDNode): string {
  const written = unlessRefused(() => toFilePath(node.text as string));
  if (written === undefined) {
    throw new JsonexError('TYPE', 'this file: URL names no path on this system', detailsOf(node));
  }
  const [folder, path] = [folderOf(node), written.replace(HOME, homedir)];
  // `resolve` would fold `..` before links are followed. It knows Windows' `C:a` and `\a`, though.
  if (!path.split(/[/\\]/).includes('..')) return resolve(folder, path);
  return isAbsolute(path) && sep === '/' ? path : resolve(pathFrom(resolve(folder), path));
}
