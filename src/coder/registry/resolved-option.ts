import { withParseDefaults, type ParseSettings } from '../../syntax/parse-options.js';
import { TextStyle } from '../../syntax/text-output.js';
import { STRICT_JSON } from '../../syntax/write-options.js';
import { isSameList } from '../../util/collections.js';
import { isObject, type PlainObject } from '../../util/plain.js';
import { globalDefinitions } from '../../types/definitions.js';
import type { Scope } from '../filter/scope.js';
import { checkJsonSettings } from '../option/json-option.js';
import { JSONCoderOption, type OptionLike } from '../option/option.js';
import type { Registrations } from '../option/registrations.js';
import {
  checkCoderSettings,
  DEFAULT_SETTINGS,
  type CoderSettings,
  type ResolvedSettings,
} from '../option/settings.js';
import { globalRevision, registryFor, type Registry } from './registry.js';

/** What a call works with: the global option with the caller's laid over it. It never changes. */
export class ResolvedOption {
  readonly settings: ResolvedSettings;
  readonly parseSettings: ParseSettings;
  /** How text is written: by default, as compact strict JSON. */
  readonly textStyle: TextStyle;
  /** The filters in force at the root. */
  readonly rootScope: Scope;

  constructor(
    settings: CoderSettings,
    readonly registry: Registry,
  ) {
    this.settings = {
      ...DEFAULT_SETTINGS,
      errorOnUnknownProperty: settings.strict ?? false,
      ...settings,
    };
    const { json, maxInputLength, maxDepth, maxIntegerDigits, view } = this.settings;
    this.parseSettings = withParseDefaults({ ...json, maxInputLength, maxDepth, maxIntegerDigits });
    this.textStyle = new TextStyle({ ...STRICT_JSON, ...json, maxDepth });
    this.rootScope = registry.rootScope(view);
  }

  /** Builds a `JSONCoderOption` with these settings and registrations, for a custom coder to read or pass on. */
  toOption(): JSONCoderOption {
    return JSONCoderOption.over(copySetting(this.settings), this.registry.layers);
  }

  /**
   * The same registrations with some settings overridden. An undefined setting is overridden too.
   */
  with(forced: Omit<CoderSettings, 'naming'>): ResolvedOption {
    return new ResolvedOption({ ...this.settings, ...forced }, this.registry);
  }
}

const MOST_REMEMBERED = 8;
const DEEPEST_SETTING = 3;

// Resolved options are cached by their contents, not their identity: options can be changed by
// assignment, and a literal is a new object on each call.
const remembered = new WeakMap<object, { contents: unknown[]; resolved: ResolvedOption }[]>();

/** Lays options over the global one; the later wins. Equal options are resolved only once. */
export function resolveOption(first?: OptionLike, second?: OptionLike): ResolvedOption {
  const options = [JSONCoderOption.global, first, second];
  const layers: Registrations[] = [];
  const contents: unknown[] = [globalRevision()];
  for (const option of options) {
    if (option !== undefined) listContents(option, contents, 0);
    if (!(option instanceof JSONCoderOption)) continue;
    for (const layer of option.registrations) {
      if (layer.revision === 0 || layers.includes(layer)) continue;
      layers.push(layer);
      contents.push(layer, layer.revision);
    }
  }
  const owner = layers.at(-1) ?? globalDefinitions;
  const known = remembered.get(owner) ?? [];
  for (const each of known) if (isSameList(each.contents, contents)) return each.resolved;
  const settings = mergeSettings(options);
  const resolved = new ResolvedOption(settings, registryFor(layers, settings.naming));
  remembered.set(owner, [{ contents, resolved }, ...known.slice(0, MOST_REMEMBERED - 1)]);
  return resolved;
}

function listContents(value: unknown, contents: unknown[], depth: number): void {
  if (!isObject(value) || depth === DEEPEST_SETTING) return void contents.push(value);
  for (const key in value) {
    contents.push(key);
    listContents((value as PlainObject)[key], contents, depth + 1);
  }
  contents.push(Object.getPrototypeOf(value));
}

function mergeSettings(options: readonly (OptionLike | undefined)[]): CoderSettings {
  const [settings, json]: PlainObject[] = [{}, {}];
  for (const option of options) {
    const checked = copySetting(option === undefined ? {} : checkCoderSettings(option));
    Object.assign(settings, checked);
    for (const [name, value] of Object.entries(checkJsonSettings(checked.json ?? {}))) {
      // A limit is one setting, whether it is given here or beside `json`.
      (name in DEFAULT_SETTINGS ? settings : json)[name] = value;
    }
  }
  return { ...settings, json };
}

// The caller may go on to change a list or an object that it gave.
function copySetting<T>(value: T): T {
  if (Array.isArray(value)) return [...(value as unknown[])] as T;
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, copySetting(each)]),
  ) as T;
}
