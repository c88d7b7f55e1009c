import { mask } from '../coder/filter/filter.js';
import { compile, type Step } from '../coder/filter/pattern.js';
import { JSONCoderOption } from '../coder/option/option.js';
import { ResolvedOption } from '../coder/option/resolved-option.js';
import { JsonexError } from '../tree/error.js';
import type { Issue } from '../tree/issue.js';
import { ClassDefaults } from './sources/defaults.js';
import { Merger } from './merge/merger.js';
import type { ConfigOptions, Variables } from './options.js';
import type { LayerKind } from './merge/merged-value.js';

const SECRET_NAMES =
  /passw(?:or)?d|passphrase|secret|token|credential|(?:api|private|access)[-_. ]?key/i;

/** What the steps of one `loadConfig` share. */
export class LoadContext {
  /** The caller's option, over a mask for the keys that are secret by name. */
  readonly option: ResolvedOption;
  readonly variables: Variables;
  readonly defaults: ClassDefaults;
  readonly issues: Issue[] = [];
  private readonly secretName: Step | undefined;

  constructor({ option, env, secretNames = SECRET_NAMES }: ConfigOptions) {
    const byName = new JSONCoderOption();
    if (secretNames) byName.addDefaultFilter(mask(secretNames));
    this.secretName = secretNames ? compile(secretNames, true).name : undefined;
    this.option = new ResolvedOption(byName, option);
    this.variables = env?.source ?? process.env;
    this.defaults = new ClassDefaults(this.option);
  }

  /** Whether a variable's name says that it holds a secret. */
  isSecretName(name: string): boolean {
    return this.secretName?.matches(name) ?? false;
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
