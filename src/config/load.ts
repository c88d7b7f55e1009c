import { withOwnErrors, type Decoded } from '../coder/for-config.js';
import { JsonexError } from '../tree/error.js';
import { limitIssues, type Issue } from '../tree/issue.js';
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
import { LoadContext } from './load-context.js';
import { mergedAt, MergedValue } from './merge/merged-value.js';
import { PlaceRules } from './merge/place-rules.js';
import { checkConfigOptions, type ConfigOptions } from './options.js';
import { Resolver } from './placeholders/resolver.js';
import { LoadedConfig, type Config } from './reporting/config.js';
import { discoverFiles } from './sources/discover.js';
import { applyBinding, findBindings } from './sources/environment.js';
import { readFileLayers } from './sources/files.js';
import { overridesTree } from './sources/overrides.js';
import { decodeMerged } from './validation/decode.js';
import { validate, type StandardSchema } from './validation/schema.js';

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
  const context = new LoadContext(options);
  const type = toDescriptor(options.type ?? ANY);
  const trees = readFileLayers(
    context.option,
    discoverFiles(options, context.variables),
    maxExtends,
    texts,
  );
  const history = mergeLayers(context, options, type, trees);
  const [root] = history;
  if (options.placeholders !== false) new Resolver(context, root, maxExpansion).resolve();
  const decoded = options.schema
    ? decodeBySchema(context, root, options.schema)
    : decodeMerged(context, root, type);

  // A placeholder that could not be resolved is no number either; once is enough to say so.
  if (context.issues.length + decoded.issues.length > 0) {
    const reported = new Set(context.issues.map(({ path }) => path && toPointer(path)));
    const isFresh = ({ path = [] }: Issue): boolean =>
      !reported.has(toPointer(path)) && !mergedAt(root, path)?.hasFailed;
    const issues = [...context.issues, ...decoded.issues.filter(isFresh)];
    throw new JsonexError(limitIssues(issues, context.option.settings.maxIssues));
  }
  const files = trees.map((tree) => tree.file as string);
  return new LoadedConfig(context, {
    value: decoded.value,
    warnings: decoded.warnings,
    files,
    type,
    history,
  });
}

// Gives the merged values after each layer, the last first.
function mergeLayers(
  context: LoadContext,
  { env, overrides }: ConfigOptions,
  type: TypeDescriptor,
  trees: TDNode[],
): MergedValue[] {
  const { option, variables } = context;
  const rules = PlaceRules.root(option, type);
  const files = context.merger('file');
  const history = [
    files.defaultsAt(rules) ?? new MergedValue('map', new TDNode(), 'default', rules),
  ];
  for (const tree of trees) history.unshift(files.merge(history[0], tree, rules));
  for (const binding of findBindings(variables, env?.prefix, history[0], (name) =>
    context.isSecretName(name),
  )) {
    try {
      history.unshift(applyBinding(option, context.merger('env'), history[0], binding));
    } catch (error) {
      context.collect(error);
    }
  }
  if (overrides) {
    history.unshift(
      context.merger('override').merge(history[0], overridesTree(option, overrides), rules),
    );
  }
  return history;
}

// A schema does not say its types, so text from the environment that it refuses as a number or a
// boolean is offered again as text.
function decodeBySchema(context: LoadContext, root: MergedValue, schema: StandardSchema): Decoded {
  const unknownKeys = context.option.settings.errorOnUnknownProperty ? 'error' : 'warn';
  const attempt = (): Decoded => {
    const plain = decodeMerged(context, root, ANY);
    return plain.issues.length > 0 ? plain : validate(schema, plain.value, root, unknownKeys);
  };
  const first = attempt();
  const guesses = first.issues
    .flatMap(({ path = [] }) => mergedAt(root, path) ?? [])
    .filter((merged) => merged.guessedFrom);
  if (guesses.length === 0) return first;
  const refused = new Map(guesses.map((merged) => [merged, merged.with({})]));
  for (const merged of guesses) {
    Object.assign(merged, {
      kind: 'simple',
      node: merged.guessedFrom,
      entries: new Map(),
      items: [],
    });
  }
  const second = attempt();
  // Where text does no better, the first complaint is the useful one: "too big", not "not a
  // number".
  const stillRefused = second.issues
    .flatMap(({ path = [] }) => mergedAt(root, path) ?? [])
    .filter((merged) => refused.has(merged));
  for (const merged of stillRefused) Object.assign(merged, refused.get(merged));
  return stillRefused.length > 0 ? attempt() : second;
}
