import { JSONCoderOption, mask, resolveOption, type ResolvedOption } from '../coder/for-config.js';
import { JsonexError } from '../tree/error.js';
import type { Issue } from '../tree/issue.js';
import type { LayerKind } from './merge/merged-value.js';
import { Merger } from './merge/merger.js';
import type { ConfigOptions, Variables } from './options.js';
import { ClassDefaults } from './sources/defaults.js';

const SECRET_NAMES =
  /passw(?:or)?d|passphrase|secret|token|credential|(?:api|private|access)[-_. ]?key/i;

/** What the steps of one `loadConfig` share. */
export class LoadContext {
  /** The caller's option, over a mask for the keys that are secret by name. */
  readonly option: ResolvedOption;
  readonly variables: Variables;
  readonly defaults: ClassDefaults;
  readonly issues: Issue[] = [];
  private readonly secretName: RegExp | undefined;

  constructor({ option, env, secretNames = SECRET_NAMES }: ConfigOptions) {
    const byName = new JSONCoderOption();
    if (secretNames) byName.addDefaultFilter(mask(secretNames));
    this.secretName = secretNames
      ? new RegExp(secretNames, `${secretNames.flags.replace(/[giy]/g, '')}i`)
      : undefined;
    this.option = resolveOption(byName, option);
    this.variables = env?.source ?? process.env;
    this.defaults = new ClassDefaults(this.option);
  }

  /** Whether a variable's name says that it holds a secret. */
  isSecretName(name: string): boolean {
    return this.secretName?.test(name) ?? false;
  }

  /** A merger for one kind of layer. */
  merger(layer: LayerKind): Merger {
    return new Merger(this.option, this.defaults, this.issues, layer);
  }

  /**
   * Keeps an error's problems for the one error at the end. A limit, or a fault, ends the load now.
   */
  collect(error: unknown): void {
    if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
    for (const issue of error.issues) this.issues.push(issue);
  }
}
