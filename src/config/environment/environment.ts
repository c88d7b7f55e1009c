import { isMissingFile } from '../../files/read.js';
import { JsonexError } from '../../errors/error.js';
import { getOwn } from '../../util/plain.js';
import type { LoadContext } from '../load-context.js';
import type { Origin } from '../merge/origin.js';
import type { Variables } from '../options.js';
import { toRequest } from '../sources/files.js';
import { variableNeed, type Need } from '../unknown/need.js';
import { readEnvFile, toTemplate, type EnvFile } from './env-file.js';
import { Expansion } from './expansion.js';
import type { Variable, VariableReader } from './variable.js';

/** The variables of one load: the real environment over its `.env` files. */
export class Environment implements VariableReader {
  // The real environment, and then the `.env` files from the last to the first.
  private readonly layers: (Partial<Pick<EnvFile, 'templates' | 'lineOf'>> & {
    variables: Variables;
    file?: string;
  })[];
  private readonly expansion: Expansion | undefined;

  constructor(private readonly context: LoadContext) {
    const { source = process.env, files = [], expand } = context.options.env ?? {};
    const parsed = files.map(toRequest).flatMap(({ path, optional }) => {
      try {
        return { ...readEnvFile(context, path), file: path };
      } catch (error) {
        if (!isMissingFile(error)) throw error;
        if (!optional && context.hooks.allowsUnset) context.absentFiles.push(path);
        if (optional || context.hooks.allowsUnset) return [];
        const { issues, cause } = error as JsonexError;
        const reason = `${issues[0].reason}; if it may be absent, list it in env.files as { path, optional: true }`;
        throw new JsonexError('FILE', reason, { file: path, cause });
      }
    });
    this.layers = [{ variables: source }, ...parsed.reverse()];
    this.expansion = expand ? new Expansion(context, this) : undefined;
    for (const { variables, templates } of expand ? parsed : []) {
      for (const [name, place] of templates) {
        const warn = (reason: string): void =>
          context.warn('SYNTAX', `in ${name}, ${reason}`, place);
        variables[name] = toTemplate(
          variables[name],
          (each) => this.rawText(each) !== undefined,
          warn,
        );
      }
    }
  }

  /** The name and text of each variable that `env.expand` expands, even if another layer wins over it. */
  get templates(): [string, string][] {
    return (this.expansion ? this.layers : []).flatMap(({ variables, templates }) =>
      [...(templates?.keys() ?? [])].map((name): [string, string] => [
        name,
        variables[name] as string,
      ]),
    );
  }

  /** The names of all variables. */
  get names(): string[] {
    return [...new Set(this.layers.flatMap(({ variables }) => Object.keys(variables)))];
  }

  /** Reads a variable from the layers at a rank and below. */
  read(name: string, highest = 0): Variable | undefined {
    const rank = this.rankOf(name, highest);
    if (rank === this.layers.length) return undefined;
    const { variables, file, templates } = this.layers[rank];
    const variable = { text: String(variables[name]), origin: { env: name, file }, rank };
    const isTemplate = this.expansion && templates?.has(name) && variable.text.includes('${');
    return isTemplate ? this.expansion.of(variable) : variable;
  }

  rawText(name: string): string | undefined {
    const layer = this.layers.at(this.rankOf(name));
    return layer && String(layer.variables[name]);
  }

  /** The rank of the first layer that sets a variable; the number of layers, if none does. */
  rankOf(name: string, highest = 0): number {
    const rank = this.layers.findIndex(({ variables }, index) => {
      // process.env on Windows ignores letter case, and `hasOwn` follows it.
      const text = getOwn(variables, name);
      return (
        index >= highest &&
        text !== undefined &&
        !(text === '' && this.context.options.env?.ignoreEmpty)
      );
    });
    return rank < 0 ? this.layers.length : rank;
  }

  /** The lines of `.env` files that set a variable, or its `fileSuffix` twin, and that a higher layer overrides. */
  overriddenLines(name: string): { text: string; origin: Origin; isTwin: boolean }[] {
    const suffix = this.context.options.env?.fileSuffix;
    const stem = suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
    const names = suffix ? [stem, stem + suffix] : [name];
    const winner = Math.min(...names.map((each) => this.rankOf(each)));
    return this.layers.slice(winner + 1).flatMap(({ variables, file, lineOf }) =>
      names
        .filter((env) => Object.hasOwn(variables, env))
        .map((env) => ({
          text: variables[env] as string,
          origin: { file, line: lineOf?.(env), env },
          isTwin: env !== stem,
        })),
    );
  }

  readOrFile(name: string, highest = 0): Variable | undefined {
    const suffix = this.context.options.env?.fileSuffix;
    const twin = suffix === undefined ? undefined : this.read(name + suffix, highest);
    // The real environment wins over a `.env` file here too.
    const ownRank = this.rankOf(name, highest);
    if (!twin || ownRank < (twin.rank as number)) return this.read(name, highest);
    if (ownRank === twin.rank) {
      throw new JsonexError('FILE', `${name} is set too; set only one of them`, twin.origin);
    }
    try {
      return {
        ...this.readSecretFile(twin.text),
        origin: { env: twin.origin.env, file: twin.text },
        rank: twin.rank,
      };
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      if (this.context.hooks.allowsUnset && isMissingFile(error)) {
        const need: Need = { ...variableNeed(name), kind: 'file', name: `\${${name}${suffix}}` };
        return { text: need.placeholder, origin: twin.origin, rank: twin.rank, needs: [need] };
      }
      // The path is left out of the error, since the user may have put the secret itself there.
      throw new JsonexError(
        error.code,
        `the file that this names is not usable: ${error.issues[0].reason}`,
        twin.origin,
      );
    }
  }

  readSecretFile(file: string): Variable {
    const text = this.context.readText(file).replace(/\r?\n$/, '');
    this.context.noteInput(file, file, text === '' ? 'empty' : 'content', 'secret');
    return { text, origin: { file, isForeign: true }, isSecret: true };
  }
}
