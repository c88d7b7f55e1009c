import type { TypeDescriptor } from '../types/descriptor.js';
import type { Environment } from './environment/environment.js';
import type { MergeContext } from './merge/merge-context.js';
import type { MergedValue } from './merge/merged-value.js';
import { mergeSources } from './merge/sources.js';
import { Mover } from './moved/mover.js';
import { aliasesIn, nothingMoved } from './moved/outdated.js';
import { Resolver } from './placeholders/resolver.js';
import { spreadTaint } from './secrets/taint.js';
import { taintByVariableNames } from './secrets/variable-names.js';
import type { ConfigSource } from './sources/source.js';
import type { VariableNames } from './sources/variables.js';

/** Merged layers under their current paths, whose placeholders are yet to be resolved. */
export interface MergedLayers {
  /** The merged values after each layer, the last first. */
  history: MergedValue[];
  /** Marks the values of a config that are secret by a variable's name or by an old path. */
  taint: (root: MergedValue) => void;
  /** Resolves the placeholders in place, and marks all that is secret. */
  resolve: () => void;
}

/** Lays sources over a type's defaults, for a load and for a listing of settings alike. */
export function mergeLayers(
  context: MergeContext,
  type: TypeDescriptor,
  sources: readonly ConfigSource[],
  variables: Environment,
  names: VariableNames,
): MergedLayers {
  const mover = context.moves && new Mover(context, context.moves);
  const moved = sources.map((source) => mover?.wrap(source) ?? source);
  const history = mergeSources(context, type, moved);
  const [root] = history;
  mover?.followPlaceholders(variables, root);
  context.hooks.onOutdated?.({
    ...(mover?.outdated ?? nothingMoved()),
    aliases: aliasesIn(history),
  });
  const taint = (merged: MergedValue): void => {
    taintByVariableNames(merged, names.namedIn(merged), context.secretNames);
    mover?.taint([merged, ...history.slice(1)]);
  };
  const resolve = (): void => {
    // Taint before resolving, since a placeholder may copy a secret, and afterwards, since a placeholder
    // may stand for an object that holds a secret.
    taint(root);
    const users =
      context.options.placeholders === false
        ? []
        : new Resolver(context, variables, root).resolveAll();
    if (users.length > 0) taint(root);
    spreadTaint(context, variables, root, users);
  };
  return { history, taint, resolve };
}
