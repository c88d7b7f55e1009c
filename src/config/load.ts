import { withOwnErrors } from '../coder/for-config.js';
import { emitWarning } from '../files/emit-warning.js';
import { withinEngineLimits } from '../tree/limits.js';
import { TDNode } from '../tree/node.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { applyBinding } from './environment/apply.js';
import { findBindings } from './environment/bindings.js';
import { Environment } from './environment/environment.js';
import { LoadContext, type LoadHooks } from './load-context.js';
import { MergedValue } from './merge/merged-value.js';
import { PlaceRules } from './merge/place-rules.js';
import { checkConfigOptions, type ConfigOptions } from './options.js';
import { Resolver } from './placeholders/resolver.js';
import { LoadedConfig, type Config } from './reporting/config.js';
import { settleProblems } from './reporting/problems.js';
import { dataTree } from './sources/data.js';
import { readLayers } from './sources/layers.js';
import { decodeMerged } from './validation/decode.js';
import { SchemaHint } from './validation/schema-hint.js';
import { decodeBySchema, type StandardSchema } from './validation/schema.js';

/** What a Standard Schema gives. */
export type OutputOf<S extends StandardSchema> = NonNullable<S['~standard']['types']>['output'];

/** Merges class defaults, files, the environment and overrides, and decodes the result once. */
export function loadConfig<K extends Type>(options: ConfigOptions & { type: K }): Config<Infer<K>>;
export function loadConfig<S extends StandardSchema>(
  options: ConfigOptions & { schema: S },
): Config<OutputOf<S>>;
export function loadConfig(options: ConfigOptions): Config<Record<string, unknown>>;
export function loadConfig(given: ConfigOptions): Config {
  return loadWithHooks(given, {});
}

/** Like `loadConfig`, for the command and the watcher. */
export function loadWithHooks(given: ConfigOptions, hooks: LoadHooks): LoadedConfig {
  const context = new LoadContext(checkConfigOptions(given), hooks);
  try {
    return withinEngineLimits(() => withOwnErrors(() => load(context)));
  } finally {
    // A file that was ignored may well be why the load has failed.
    for (const warning of context.warnings) (given.onWarning ?? emitWarning)(warning);
  }
}

function load(context: LoadContext): LoadedConfig {
  const { schema, placeholders } = context.options;
  const type = toDescriptor(context.options.type ?? ANY);
  const variables = new Environment(context);
  const trees = readLayers(context, variables.read('NODE_ENV')?.text);
  const history = mergeLayers(context, variables, type, trees);
  const [root] = history;
  if (placeholders !== false) new Resolver(context, variables, root).resolveAll();
  const decoded = schema
    ? decodeBySchema(context, root, schema)
    : decodeMerged(context, root, type);
  settleProblems(context, root, decoded);
  const files = trees.map((tree) => tree.file as string);
  return new LoadedConfig(context, { value: decoded.value, files, type, history });
}

// Gives the merged values after each layer, the last first.
function mergeLayers(
  context: LoadContext,
  variables: Environment,
  type: TypeDescriptor,
  trees: TDNode[],
): MergedValue[] {
  const { schema, overrides } = context.options;
  const rules = PlaceRules.root(context.option, type, schema && SchemaHint.of(schema));
  const files = context.merger('file');
  const history = [
    files.defaultsAt(rules) ?? new MergedValue('map', new TDNode(), 'default', rules),
  ];
  for (const tree of trees) history.unshift(files.merge(history[0], tree, rules));
  for (const binding of findBindings(context, variables, history[0])) {
    if (binding.applies?.(history[0]) === false) continue;
    try {
      history.unshift(applyBinding(context, history[0], binding));
    } catch (error) {
      context.collect(error);
    }
  }
  if (overrides) {
    history.unshift(
      context.merger('override').merge(history[0], dataTree(context.option, overrides), rules),
    );
  }
  return history;
}
