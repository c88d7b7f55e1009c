import { withParseDefaults, type ParseSettings } from '../../syntax/parse-options.js';
import type { WriteOptions } from '../../syntax/write-options.js';
import { checkJsonSettings, type JsonSettings } from './json-option.js';
import { JSONCoderOption, type OptionLike } from './option.js';
import type { Registrations } from './registrations.js';
import { registryFor, type Registry } from './registry.js';
import {
  checkCoderSettings,
  DEFAULT_SETTINGS,
  type CoderSettings,
  type ResolvedSettings,
} from './settings.js';

/** Everything that one call works with: the global option with the caller's laid over it. */
export class ResolvedOption {
  readonly settings: ResolvedSettings = { ...DEFAULT_SETTINGS };
  readonly registry: Registry;
  private readonly json: JsonSettings = {};
  private readonly options: (OptionLike | undefined)[];
  private readonly layers: Registrations[] = [];
  private asOption: JSONCoderOption | undefined = undefined;

  /** Later options win. */
  constructor(...options: (OptionLike | undefined)[]) {
    this.options = options;
    for (const option of [JSONCoderOption.global, ...options]) {
      if (option !== undefined) this.lay(option);
    }
    this.settings.json = this.json;
    this.registry = registryFor(this.layers);
  }

  /** The options for reading text. */
  get parseSettings(): ParseSettings {
    const { maxInputLength, maxDepth, maxIntegerDigits } = this.settings;
    return Object.assign(withParseDefaults(this.json), {
      maxInputLength,
      maxDepth,
      maxIntegerDigits,
    });
  }

  /** The options for writing text: by default, compact strict JSON. */
  get writeOptions(): WriteOptions {
    const {
      indentFactor = 0,
      quoteChar = '"',
      alwaysQuoteName = true,
      trailingComma,
      omitRootBrackets,
    } = this.json;
    const { maxDepth } = this.settings;
    return { indentFactor, quoteChar, alwaysQuoteName, trailingComma, omitRootBrackets, maxDepth };
  }

  /** All of it as one option, for coders to read or to pass on. */
  get effective(): JSONCoderOption {
    return (this.asOption ??= JSONCoderOption.over(this.settings, this.layers));
  }

  /** The same registrations with some settings forced, to undefined if need be. */
  with(forced: CoderSettings): ResolvedOption {
    const resolved = new ResolvedOption(...this.options);
    Object.assign(resolved.settings, forced);
    return resolved;
  }

  private lay(option: OptionLike): void {
    const checked = checkCoderSettings(option);
    const { json } = checked;
    Object.assign(this.settings, checked);
    for (const [name, value] of json ? Object.entries(checkJsonSettings(json)) : []) {
      // A limit is one setting, whether it is given here or beside `json`.
      Object.assign(name in DEFAULT_SETTINGS ? this.settings : this.json, {
        [name]: value as unknown,
      });
    }
    if (!(option instanceof JSONCoderOption)) return;
    for (const layer of option.registrations) {
      if (layer.revision > 0 && !this.layers.includes(layer)) this.layers.push(layer);
    }
  }
}
