import {
  JSONCoderOption,
  resolveOption,
  SecretNames,
  type ResolvedOption,
} from '../coder/for-config.js';
import { realPathOf } from '../files/path.js';
import { readSource } from '../files/read.js';
import type { ParseSettings } from '../syntax/parse-options.js';
import { JsonexError } from '../errors/error.js';
import { createIssue, type ErrorCode, type Issue, type IssueDetails } from '../errors/issue.js';
import type { Key } from '../util/key.js';
import { getOwn } from '../util/plain.js';
import type { KeptDefaults } from './merge/kept-defaults.js';
import { Moves } from './moved/moves.js';
import type { Outdated } from './moved/outdated.js';
import type { ConfigOptions } from './options.js';
import { SecretStore, Unresolved } from './placeholders/secret-store.js';

/** What the command, the watcher and a save add to a load. */
export interface LoadHooks {
  /**
   * Texts to use in place of reading files, such as standard input or an edit that is not yet written.
   * A text counts under any name of its file. The file need not exist, and nor need its folder.
   */
  texts?: ReadonlyMap<string, string>;
  /** Called before each file is read, even if the file is absent. */
  onRead?: (path: string) => void;
  /**
   * Calls no resolver, and takes a value as unknown if it needs a resolver, or a missing variable or file, or
   * if it is required and a variable or a flag could give it. A config with an unknown value has no `value`.
   */
  allowsUnset?: boolean;
  /** Gives a config without a `value`, but with an `error`, if some of its values are wrong. */
  allowsErrors?: boolean;
  /** The defaults that earlier loads have made. This load adds its own. */
  kept?: KeptDefaults;
  /** The resolvers' answers, if several loads share them. */
  store?: SecretStore;
  /** Called with the keys and placeholders of the layers that have old spellings, even if the load then fails. */
  onOutdated?: (outdated: Outdated) => void;
}

/** A file that a load has looked for. A file that may be left out is not noted as absent. */
export interface Input {
  file: string;
  state: 'content' | 'empty' | 'absent';
  /** A layer in JSONEX or in a parser's format, a `.env` file, or a file that holds one secret. */
  kind: 'layer' | 'parsed' | 'variables' | 'secret';
}

/** What all stages of one pass over the sources share: the options, the files that were read, and the problems. */
export class LoadContext {
  /** The caller's option, over masks for the keys that are secret by name. */
  readonly option: ResolvedOption;
  readonly secretNames: SecretNames;
  /** Undefined without the option `moved`. */
  readonly moves: Moves | undefined;
  readonly issues: Issue[] = [];
  readonly warnings: Issue[] = [];
  /** The files that were looked for, by their role in the config. */
  readonly inputs = new Map<string, Input>();
  /** With `allowsUnset`: the `.env` files that are missing, although they are not optional. */
  readonly absentFiles: string[] = [];
  /** With `allowsUnset`: the paths of known values that an unknown value kept from being checked. */
  readonly unchecked: Key[][] = [];

  constructor(
    readonly options: ConfigOptions,
    readonly hooks: LoadHooks,
    /** The files that earlier passes have read. A pipe cannot be read twice. */
    private readonly texts = new Map<string, string>(),
    /** The resolvers' answers, which later passes need too. */
    readonly store: SecretStore = new SecretStore(),
  ) {
    this.secretNames = new SecretNames(options.secretNames, options.moreSecretNames);
    this.moves = options.moved && new Moves(options.moved);
    const byName = new JSONCoderOption();
    for (const filter of this.secretNames.filters) byName.addDefaultFilter(filter);
    this.option = resolveOption(byName, options.option);
  }

  /** How config text is parsed: a duplicate key is an error unless the option says otherwise. */
  get parseSettings(): ParseSettings {
    const { parseSettings, settings } = this.option;
    const duplicateKeys =
      settings.json.duplicateKeys ?? (parseSettings.lenient ? 'array' : 'error');
    return { ...parseSettings, duplicateKeys, rootType: 'map' };
  }

  /** The text of a file, without a BOM. */
  readText(file: string): string {
    this.hooks.onRead?.(file);
    const text =
      this.givenText(file) ??
      this.texts.get(file) ??
      readSource(file, this.option.parseSettings).text;
    this.texts.set(file, text);
    return text.replace(/^\ufeff/, '');
  }

  /** The text that the hooks give in place of a file's own. */
  givenText(file: string): string | undefined {
    const given = [...(this.hooks.texts ?? [])];
    return given.find(([path]) => realPathOf(path) === realPathOf(file))?.[1];
  }

  /** Notes what a file holds, so that a watcher can tell when it has lost its content. */
  noteInput(
    role: string,
    file: string,
    state: Input['state'],
    kind: Input['kind'] = 'layer',
  ): void {
    this.inputs.set(role, { file, state, kind });
  }

  /** The caller's parser for an extension such as `.yaml`. */
  parserFor(extension: string): ((text: string) => unknown) | undefined {
    return getOwn(this.options.parsers ?? {}, extension) as ((text: string) => unknown) | undefined;
  }

  /** Notes something that is ignored, or is probably not meant. */
  warn(code: ErrorCode, reason: string, details: IssueDetails): void {
    this.warnings.push(createIssue(code, reason, details));
  }

  /**
   * Saves an error's issues for the single error at the end. A limit error, or an error in the
   * program, ends the load at once.
   */
  collect(error: unknown): void {
    if (error instanceof Unresolved) return;
    if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
    for (const issue of error.issues) this.issues.push(issue);
  }
}
