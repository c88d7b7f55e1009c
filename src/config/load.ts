import { withOwnErrors } from '../coder/callback.js';
import type { Decoded } from '../coder/decode/decode-tree.js';
import { JsonexError } from '../tree/error.js';
import { toPointer } from '../tree/key.js';
import { DEFAULT_LIMITS, withinEngineLimits } from '../tree/limits.js';
import { TDNode } from '../tree/node.js';
import {
  ANY,
  toDescriptor,
  type Infer,
  type Type,
  type TypeDescriptor,
} from '../types/descriptor.js';
import { LoadedConfig, type Config } from './config.js';
import { decodeSettings } from './decode-settings.js';
import { discoverFiles } from './discover.js';
import { applyBinding, findBindings } from './environment.js';
import { readFileLayers } from './file-layers.js';
import { Guide } from './guide.js';
import { Loading } from './loading.js';
import { checkConfigOptions, type ConfigOptions } from './options.js';
import { overridesTree } from './overrides.js';
import { Resolver } from './placeholders.js';
import { validate, type StandardSchema } from './schema.js';
import { createSetting, settingAt, visitSettings, type Setting } from './setting.js';

type OutputOf<S extends StandardSchema> = NonNullable<S['~standard']['types']>['output'];

/** Merges class defaults, files, the environment and overrides, and decodes the result once. */
export function loadConfig<K extends Type>(options: ConfigOptions & { type: K }): Config<Infer<K>>;
export function loadConfig<S extends StandardSchema>(
  options: ConfigOptions & { schema: S },
): Config<OutputOf<S>>;
export function loadConfig(options: ConfigOptions): Config<Record<string, unknown>>;
export function loadConfig(given: ConfigOptions): Config {
  return loadFromSources(given, new Map());
}

/** Like `loadConfig`, with the texts of some files given rather than read, as standard input is. */
export function loadFromSources(
  given: ConfigOptions,
  texts: ReadonlyMap<string, string>,
): LoadedConfig {
  const options = checkConfigOptions(given);
  return withinEngineLimits(() => withOwnErrors(() => load(options, texts)));
}

function load(options: ConfigOptions, texts: ReadonlyMap<string, string>): LoadedConfig {
  const { maxExtends = DEFAULT_LIMITS.maxExtends, maxExpansion = DEFAULT_LIMITS.maxExpansion } =
    options;
  const loading = new Loading(options);
  const type = toDescriptor(options.type ?? ANY);
  const trees = readFileLayers(
    loading.setup,
    discoverFiles(options, loading.variables),
    maxExtends,
    texts,
  );
  const history = mergeLayers(loading, options, type, trees);
  const [root] = history;
  if (options.placeholders !== false) new Resolver(loading, root, maxExpansion).resolve();
  const decoded = options.schema
    ? decodeBySchema(loading, root, options.schema)
    : decodeSettings(loading, root, type);

  // A placeholder that could not be resolved is no number either; once is enough to say so.
  const reported = new Set(loading.issues.map(({ path }) => path && toPointer(path)));
  visitSettings(root, ({ hasFailed }, path) => hasFailed && reported.add(toPointer(path)));
  const fresh = decoded.issues.filter(({ path = [] }) => !reported.has(toPointer(path)));
  if (loading.issues.length + decoded.issues.length > 0) {
    throw new JsonexError([...loading.issues, ...fresh]);
  }
  const files = trees.map((tree) => tree.file as string);
  return new LoadedConfig(loading, {
    value: decoded.value,
    warnings: decoded.warnings,
    files,
    type,
    history,
  });
}

// Gives the merged settings after each layer, the last first.
function mergeLayers(
  loading: Loading,
  { env, overrides }: ConfigOptions,
  type: TypeDescriptor,
  trees: TDNode[],
): Setting[] {
  const { setup, variables } = loading;
  const guide = Guide.root(setup, type);
  const files = loading.merger('file');
  const history = [files.defaultsAt(guide) ?? createSetting('map', new TDNode(), 'default', guide)];
  for (const tree of trees) history.unshift(files.merge(history[0], tree, guide));
  for (const binding of findBindings(variables, env?.prefix, history[0], (name) =>
    loading.isSecretName(name),
  )) {
    try {
      history.unshift(applyBinding(setup, loading.merger('env'), history[0], binding));
    } catch (error) {
      loading.collect(error);
    }
  }
  if (overrides) {
    history.unshift(
      loading.merger('override').merge(history[0], overridesTree(setup, overrides), guide),
    );
  }
  return history;
}

// A schema does not say its types, so text from the environment that it refuses as a number or a
// boolean is offered again as text.
function decodeBySchema(loading: Loading, root: Setting, schema: StandardSchema): Decoded {
  const unknownKeys = loading.setup.settings.errorOnUnknownProperty ? 'error' : 'warn';
  const attempt = (): Decoded => {
    const plain = decodeSettings(loading, root, ANY);
    return plain.issues.length > 0 ? plain : validate(schema, plain.value, root, unknownKeys);
  };
  const first = attempt();
  const guesses = first.issues
    .flatMap(({ path = [] }) => settingAt(root, path) ?? [])
    .filter((setting) => setting.guessedFrom);
  if (guesses.length === 0) return first;
  const refused = new Map(guesses.map((setting) => [setting, { ...setting }]));
  for (const setting of guesses) {
    Object.assign(setting, { kind: 'simple', node: setting.guessedFrom, entries: {}, items: [] });
  }
  const second = attempt();
  // Where text does no better, the first complaint is the useful one: "too big", not "not a
  // number".
  const stillRefused = second.issues
    .flatMap(({ path = [] }) => settingAt(root, path) ?? [])
    .filter((setting) => refused.has(setting));
  for (const setting of stillRefused) Object.assign(setting, refused.get(setting));
  return stillRefused.length > 0 ? attempt() : second;
}
