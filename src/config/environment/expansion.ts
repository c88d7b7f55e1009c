import { JsonexError } from '../../errors/error.js';
import { Source } from '../../errors/source.js';
import { TDNode } from '../../tree/node.js';
import { ANY } from '../../types/descriptor.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { LoadContext } from '../load-context.js';
import { MergedValue } from '../merge/merged-value.js';
import { PathRules } from '../merge/path-rules.js';
import { Expander } from '../placeholders/expander.js';
import type { Variable, VariableReader } from './variable.js';

/** Expands the values of `.env` files, for `env.expand`, as a config file's values are expanded. */
export class Expansion {
  // Undefined while a variable is being expanded.
  private readonly known = new Map<string, Variable | undefined>();
  private readonly expander: Expander;
  private readonly rules: PathRules;

  constructor(
    private readonly context: LoadContext,
    private readonly variables: VariableReader,
  ) {
    // Variables are read before the layers are merged, so no config value can be named.
    this.expander = new Expander(context, variables, () => undefined);
    this.rules = PathRules.root(context.option, ANY);
  }

  /** A variable of a `.env` file with its placeholders replaced. */
  of(variable: Variable): Variable {
    const { origin, rank } = variable;
    const id = `${rank} ${origin.env}`;
    const known = this.known.get(id);
    if (known) return known;
    if (this.known.has(id)) {
      throw new JsonexError('PLACEHOLDER', 'this variable is made from itself', origin);
    }
    this.known.set(id, undefined);
    try {
      return this.known.set(id, this.expand(variable)).get(id) as Variable;
    } catch (error) {
      this.known.delete(id);
      throw error;
    }
  }

  private expand(variable: Variable): Variable {
    const { text, origin } = variable;
    const node = Object.assign(new TDNode(), {
      value: text,
      source: new Source(text, origin),
      start: 0,
    });
    const merged = new MergedValue('simple', node, 'text', this.rules);
    const expanded = this.expander.expandToText(text, { merged, path: [], variable });
    const usesSecretName = merged.placeholders?.some(({ source }) => {
      const value = this.variables.rawText(source as string) ?? expanded;
      return this.context.secretNames.hides(source as string, guessSimple(value) ?? value);
    });
    return {
      ...variable,
      text: expanded,
      isExpanded: true,
      needs: merged.needs,
      isSecret: merged.isTainted || usesSecretName,
    };
  }
}
