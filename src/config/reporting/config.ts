import { SecretSearch, toSimple } from '../../coder/for-config.js';
import { writeTree } from '../../syntax/stringify.js';
import { JsonexError } from '../../errors/error.js';
import type { Issue } from '../../errors/issue.js';
import { withinEngineLimits } from '../../errors/limits.js';
import { TDNode, visitNodes } from '../../tree/node.js';
import { toKeys, type Path } from '../../tree/path.js';
import { formatPath, toPointer, type Key } from '../../util/key.js';
import { printableJson } from '../../util/printable.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { Environment } from '../environment/environment.js';
import type { Input } from '../load-context.js';
import type { MergeContext } from '../merge/merge-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { maskedTree } from '../secrets/printing.js';
import { withSureDefaults } from '../secrets/schema-defaults.js';
import { secretTextsOfConfig } from '../secrets/texts.js';
import { gapsOf, type Gaps } from '../unknown/gaps.js';
import { isUnknownAt } from '../unknown/values.js';
import { changedPaths, comparableTree, hiddenChanges } from './changes.js';
import { envLinesOf } from './env-lines.js';
import { explain, type Explanation } from './explain.js';
import { maskedWrittenTree, writtenTree } from './written.js';

/** A loaded config. Everything that prints it masks its secrets; `value` holds the real ones. */
export interface Config<T = unknown> {
  /** The decoded config. */
  readonly value: T;
  /**
   * What was ignored or is probably not meant, such as an unknown key. Each has been emitted too.
   */
  readonly warnings: readonly Issue[];
  /** The files that were read, lowest layer first. */
  readonly files: readonly string[];
  /** The value at a path, where it came from, and all that it overrode. */
  explain(path: Path): Explanation;
  /**
   * A text, such as a driver's error, with the config's secret texts of four characters or more masked:
   * plain, URL-encoded or JSON-escaped.
   */
  redact(this: void, text: string): string;
  /** The config as JSONEX. */
  toString(): string;
  /** The config as plain values. */
  toJSON(): unknown;
}

/** What a finished load knows. */
export interface Loaded {
  value: unknown;
  files: readonly string[];
  type: TypeDescriptor;
  /** The merged values after each layer, the last first. */
  history: readonly MergedValue[];
  /** The last merged values, with a schema's defaults. Only printing needs them, so they are made on demand. */
  input: (fill?: (root: MergedValue) => MergedValue) => MergedValue;
  variables: Environment;
  /** Whether the layers are shown and compared in place of `value`, as they must be if a value is wrong or unknown. */
  isAsWritten?: boolean;
  /** With `allowsErrors`: the error that the load would have thrown. */
  error?: JsonexError;
}

/**
 * A `Config`. Its state is private and `value` is a getter, so no logger that walks it finds a
 * secret.
 */
export class LoadedConfig implements Config {
  readonly #loaded: Loaded;
  readonly #context: MergeContext;
  #masked: TDNode | undefined;
  #written: unknown;
  #knownInput: MergedValue | undefined;
  #secrets: SecretSearch | undefined;

  constructor(context: MergeContext, loaded: Loaded) {
    this.#context = context;
    this.#loaded = loaded;
  }

  get value(): unknown {
    return this.#loaded.value;
  }

  get warnings(): readonly Issue[] {
    return this.#context.warnings;
  }

  get files(): readonly string[] {
    return this.#loaded.files;
  }

  explain(path: Path): Explanation {
    const { history, variables, isAsWritten } = this.#loaded;
    const value = isAsWritten
      ? (this.#written ??= writtenTree(this.#context, this.#input).toValue())
      : this.value;
    const { option, secretNames } = this.#context;
    const masked = this.#masked ?? this.maskedTree();
    const envLines = envLinesOf(
      this.#context,
      variables,
      () => (this.#secrets ??= this.#findSecrets()),
    );
    return explain(
      {
        history,
        input: this.#input,
        value,
        masked,
        registry: option.registry,
        secretNames,
        envLines,
      },
      toKeys(path, history[0]),
    );
  }

  // A getter, so that the function may be handed to a logger without its config.
  get redact(): (text: string) => string {
    return (text) => {
      if (typeof text !== 'string') {
        throw new JsonexError('USAGE', "redact takes a text, such as an error's message");
      }
      return (this.#secrets ??= this.#findSecrets()).redact(text);
    };
  }

  toString(): string {
    return printableJson(writeTree(this.maskedTree(), { maxDepth: Infinity }));
  }

  toJSON(): unknown {
    // JSON.stringify refuses a bigint.
    const plain = new TDNode().setValue(this.maskedTree());
    visitNodes(plain, (node) => (node.value = toSimple(node.value)));
    return plain.toValue();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.maskedTree().toValue();
  }

  /** The files that the load has looked for. */
  get inputs(): ReadonlyMap<string, Input> {
    return this.#context.inputs;
  }

  /** With `allowsErrors`: the error that the load would have thrown. */
  get error(): JsonexError | undefined {
    return this.#loaded.error;
  }

  /** With `allowsUnset`: what the load could not know. */
  gaps(): Gaps {
    return gapsOf(this.#context, this.#loaded.history[0]);
  }

  /** Whether only a deployment knows the value at a path. */
  isUnknown(path: readonly Key[]): boolean {
    return isUnknownAt(this.#loaded.history[0], path);
  }

  /** The paths at which the value differs from that of an earlier load. */
  changesSince(earlier: LoadedConfig): string[] {
    return this.changedKeys(earlier).map((path) => formatPath(path));
  }

  /** Like `changesSince`, with each path as its keys. Both configs or neither must be `isAsWritten`. */
  changedKeys(earlier: LoadedConfig): Key[][] {
    const [before, after] = [earlier, this].map((config) =>
      config.isAsWritten
        ? writtenTree(config.#context, config.#input)
        : comparableTree(config.#context.option, config.#loaded),
    );
    const roots = [earlier.#loaded.history[0], this.#loaded.history[0]];
    const { options, option } = this.#context;
    const hidden = options.schema ? hiddenChanges(option, roots, this.value) : [];
    const paths = [...changedPaths(before, after, roots), ...hidden];
    return [...new Map(paths.map((path) => [toPointer(path), path])).values()];
  }

  /** Whether the layers are shown and compared in place of the value. */
  get isAsWritten(): boolean {
    return this.#loaded.isAsWritten === true;
  }

  /** This config as its layers give it, to be compared with a config that has no value. */
  asWritten(): LoadedConfig {
    return new LoadedConfig(this.#context, {
      ...this.#loaded,
      value: undefined,
      isAsWritten: true,
    });
  }

  /** The merged layers. They hold secrets, so this is no property that a logger could walk. */
  layers(): MergedValue {
    return this.#loaded.history[0];
  }

  /** The value as it is now, as a tree with its secrets masked. */
  maskedTree(): TDNode {
    const { value, type, isAsWritten } = this.#loaded;
    return (this.#masked = withinEngineLimits(() =>
      isAsWritten
        ? maskedWrittenTree(this.#context, this.#input, this.#findSecrets())
        : maskedTree(this.#context, value, type, this.#input, this.#findSecrets()),
    ));
  }

  get #input(): MergedValue {
    return (this.#knownInput ??= this.#loaded.input(
      this.isAsWritten ? withSureDefaults : undefined,
    ));
  }

  #findSecrets(): SecretSearch {
    // A default may be built from a secret default of an alternative that is not shown.
    const inputs = [this.#input, ...(this.isAsWritten ? [this.#loaded.input()] : [])];
    return new SecretSearch(
      inputs.flatMap((input) => secretTextsOfConfig(input, this.value, this.#context.secretNames)),
    );
  }
}
