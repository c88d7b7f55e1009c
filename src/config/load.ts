import { emitWarning } from '../errors/emit-warning.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { Environment } from './environment/environment.js';
import { freezeDeeply } from './freeze.js';
import type { LoadHooks } from './load-context.js';
import { mergeLayers } from './merge-layers.js';
import { makePathsAbsolute } from './merge/file-paths.js';
import { MergeContext } from './merge/merge-context.js';
import type { MergedValue } from './merge/merged-value.js';
import { TagTexts } from './merge/tag-texts.js';
import { checkMoves } from './moved/check.js';
import {
  checkAsyncOptions,
  checkConfigOptions,
  type AsyncConfigOptions,
  type ConfigOptions,
} from './options.js';
import { SecretStore, Unresolved } from './placeholders/secret-store.js';
import { resolveTags } from './placeholders/tags.js';
import { LoadedConfig, type Config, type Loaded } from './reporting/config.js';
import { settleProblems } from './reporting/problems.js';
import type { StandardSchema } from './schema/standard-schema.js';
import { withDefaults } from './secrets/schema-defaults.js';
import { flagsSource } from './sources/flags.js';
import { filesSource } from './sources/layers.js';
import { overridesSource } from './sources/overrides.js';
import type { ConfigSource } from './sources/source.js';
import { variableNames, variablesSource } from './sources/variables.js';
import { runAsync, runNow, type Steps } from './steps.js';
import { RequiredValues } from './unknown/required.js';
import { holdsUnknown } from './unknown/values.js';
import { decodeMerged } from './validation/decode.js';
import { decodeBySchema } from './validation/schema.js';

/** What a Standard Schema gives. */
export type OutputOf<S extends StandardSchema> = NonNullable<S['~standard']['types']>['output'];

/**
 * Merges class defaults, files, the environment, flags and overrides, and decodes the result once.
 */
export function loadConfig<K extends Type>(options: ConfigOptions & { type: K }): Config<Infer<K>>;
export function loadConfig<S extends StandardSchema>(
  options: ConfigOptions & { schema: S },
): Config<OutputOf<S>>;
export function loadConfig(options: ConfigOptions): Config<Record<string, unknown>>;
export function loadConfig(given: ConfigOptions): Config {
  return loadWithHooks(given, {});
}

/**
 * Like `loadConfig`, but waits for resolvers and for an asynchronous schema. Files are still read
 * synchronously.
 */
export function loadConfigAsync<K extends Type>(
  options: AsyncConfigOptions & { type: K },
): Promise<Config<Infer<K>>>;
export function loadConfigAsync<S extends StandardSchema>(
  options: AsyncConfigOptions & { schema: S },
): Promise<Config<OutputOf<S>>>;
export function loadConfigAsync(
  options: AsyncConfigOptions,
): Promise<Config<Record<string, unknown>>>;
export function loadConfigAsync(given: AsyncConfigOptions): Promise<Config> {
  return loadWithHooksAsync(given, {});
}

/** Like `loadConfig`, for the watcher. */
export function loadWithHooks(given: ConfigOptions, hooks: LoadHooks): LoadedConfig {
  return runNow(load(checkConfigOptions(given), hooks));
}

/** Like `loadConfigAsync`, for the command. */
export async function loadWithHooksAsync(
  given: AsyncConfigOptions,
  hooks: LoadHooks,
): Promise<LoadedConfig> {
  const { signal, ...options } = checkAsyncOptions(given);
  return runAsync(load(options, hooks, signal), signal);
}

/**
 * The steps of a load. A pass that meets a resolver's promise is run again once that has settled, and
 * then finds the answer. `onMerged` gets the merged layers, even if they then prove invalid.
 */
export function* load(
  options: ConfigOptions,
  hooks: LoadHooks,
  signal?: AbortSignal,
  onMerged?: (context: MergeContext, history: readonly MergedValue[]) => void,
): Steps<LoadedConfig> {
  const texts = new Map<string, string>();
  const store = hooks.store ?? new SecretStore(options.resolvers, signal);
  const type = toDescriptor(options.type ?? ANY);
  const required = new RequiredValues();
  const tags = new TagTexts();
  let context: MergeContext | undefined;
  try {
    for (;;) {
      context = new MergeContext(options, hooks, texts, store);
      checkMoves(context, type);
      context.tags = tags;
      const merged = mergeAll(context, type, required);
      if (!merged || store.isWaiting) {
        yield store.wait();
        continue;
      }
      const { sources, ...layers } = merged;
      const { history, input } = layers;
      const [root] = history;
      if (yield* resolveTags(context, tags, layers.variables, root)) continue;
      onMerged?.(context, history);
      const decoded = options.schema
        ? yield* decodeBySchema(context, root, options.schema, input)
        : decodeMerged(context, root, type);
      if (hooks.allowsUnset && required.learn(decoded.issues, input(), sources)) continue;
      const error = settleProblems(context, root, decoded, sources);
      if (error && !hooks.allowsErrors) throw error;
      if (error || (hooks.allowsUnset && holdsUnknown(root))) {
        return new LoadedConfig(context, {
          ...layers,
          value: undefined,
          type,
          error,
          isAsWritten: true,
        });
      }
      const value = options.freeze
        ? freezeDeeply(context.option.registry, decoded.value)
        : decoded.value;
      return new LoadedConfig(context, { ...layers, value, type });
    }
  } finally {
    // Warnings are emitted even if the load fails, since an ignored file may be the cause.
    for (const warning of context?.warnings ?? []) (options.onWarning ?? emitWarning)(warning);
  }
}

// Merges all sources, and resolves their placeholders. Undefined if the choice of files has to wait for a resolver.
function mergeAll(
  context: MergeContext,
  type: TypeDescriptor,
  required: ConfigSource,
): (Omit<Loaded, 'value' | 'type'> & { sources: ConfigSource[] }) | undefined {
  try {
    const variables = new Environment(context);
    const files = filesSource(context, variables.read('NODE_ENV')?.text);
    const names = variableNames(context);
    const sources = [
      files,
      variablesSource(context, variables, names),
      flagsSource(context),
      required,
      overridesSource(context),
    ];
    const { history, taint, resolve } = mergeLayers(context, type, sources, variables, names);
    const [root] = history;
    if (type !== ANY) {
      makePathsAbsolute(context.option, root, context.options.placeholders !== false);
    }
    resolve();
    const input = (fill = withDefaults): MergedValue => {
      if (!context.options.schema) return root;
      const filled = fill(root);
      taint(filled);
      return filled;
    };
    return { sources, history, files: files.paths, input, variables };
  } catch (error) {
    if (error instanceof Unresolved) return undefined;
    throw error;
  }
}
