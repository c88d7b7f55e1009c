import { JsonexError } from '../../errors/error.js';
import { DEFAULT_LIMITS, limitError } from '../../errors/limits.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { LoadContext } from '../load-context.js';
import { splitTemplate } from '../placeholders/template.js';
import type { Variable } from './environment.js';

/** Expands `${NAME}` and `${NAME:-default}` in the values of `.env` files, for `env.expand`. */
export class Expansion {
  // Undefined while a variable is being expanded.
  private readonly known = new Map<string, Variable | undefined>();
  private produced = 0;

  constructor(
    private readonly context: LoadContext,
    private readonly read: (name: string, highestRank: number) => Variable | undefined,
  ) {}

  /** A variable of the layer at a rank, with other variables in place of its placeholders. */
  of(variable: Variable, rank: number): Variable {
    const { origin } = variable;
    const id = `${rank} ${origin.env}`;
    const known = this.known.get(id);
    if (known) return known;
    if (this.known.has(id)) {
      throw new JsonexError('PLACEHOLDER', 'this variable is made from itself', origin);
    }
    this.known.set(id, undefined);
    try {
      const result = { ...variable };
      result.text = this.expand(variable.text.replaceAll('\\${', '$$${'), result, rank);
      this.known.set(id, result);
      return result;
    } catch (error) {
      this.known.delete(id);
      throw error;
    }
  }

  private expand(text: string, result: Variable, rank: number): string {
    const { origin } = result;
    const { secretNames, options } = this.context;
    const { maxExpansion = DEFAULT_LIMITS.maxExpansion } = options;
    const fail = (reason: string): never => {
      throw new JsonexError(
        'PLACEHOLDER',
        `${reason}; for plain text, put the value in single quotes`,
        origin,
      );
    };
    const parts = splitTemplate(text) ?? fail('a ${ is never closed');
    return parts
      .map((part) => {
        if (typeof part === 'string') return part;
        const { name, fallback } = part;
        // `A=${A}:x` builds on the A of a lower file.
        const used = this.read(name, name === origin.env ? rank + 1 : 0);
        if (fallback !== undefined && !used?.text) return this.expand(fallback, result, rank);
        // In a password, what looks like a name may be a part of the password.
        if (!used) {
          return fail(
            `${/^[A-Z_][A-Z_\d]*$/.test(name) ? name : 'a variable in it'} is not set, and has no :-default`,
          );
        }
        result.isSecret ||=
          used.isSecret || secretNames.hides(name, guessSimple(used.text) ?? used.text);
        if ((this.produced += used.text.length) > maxExpansion) {
          throw limitError('maxExpansion', maxExpansion, 'variables expand to too much', origin);
        }
        return used.text;
      })
      .join('');
  }
}
