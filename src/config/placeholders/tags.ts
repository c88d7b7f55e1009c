import type { Key } from '../../util/key.js';
import type { VariableReader } from '../environment/variable.js';
import type { MergeContext } from '../merge/merge-context.js';
import { forEachMember, visitMerged, type MergedValue } from '../merge/merged-value.js';
import type { TagTexts } from '../merge/tag-texts.js';
import type { Steps } from '../steps.js';
import { Resolver } from './resolver.js';

/**
 * Resolves the new tags that a pass has met, and returns whether the layers must be merged again. The
 * problems of such a pass are dropped with its context.
 */
export function* resolveTags(
  context: MergeContext,
  tags: TagTexts,
  variables: VariableReader,
  root: MergedValue,
): Steps<boolean> {
  if (tags.pending.size === 0) return false;
  const resolver = new Resolver(context, variables, root);
  for (const written of [...tags.pending]) {
    const uses = context.templates.filter((each) => (each.template ?? each.node).value === written);
    const own = uses.length > 0 ? textOf(resolver.resolveCopy(uses[0])) : undefined;
    if (context.store.isWaiting) yield context.store.wait();
    // A placeholder that a later layer has replaced need not be set. The later tag then stands for it.
    else tags.settle(written, own ?? textOf(successorOf(uses, root)));
  }
  return true;
}

function textOf(tag: MergedValue | undefined): string | undefined {
  return tag?.kind === 'simple' && !tag.needs && !tag.hasFailed ? tag.node.text : undefined;
}

// The value in force at the place where one of some replaced values stood.
function successorOf(replaced: readonly MergedValue[], root: MergedValue): MergedValue | undefined {
  const wasAt = (owner: MergedValue, key: Key): boolean =>
    versionsOf(owner)
      .flatMap((each) => versionsOf(each.getChild(key)))
      .some((each) => replaced.includes(each));
  let found: MergedValue | undefined;
  visitMerged(root, (owner) =>
    forEachMember(owner, (member, key) => (found ??= wasAt(owner, key) ? member : undefined)),
  );
  return found;
}

function versionsOf(merged: MergedValue | undefined): MergedValue[] {
  return merged ? [merged, ...versionsOf(merged.previous)] : [];
}
