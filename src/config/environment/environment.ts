import { isMissingFile } from '../../files/read.js';
import { JsonexError } from '../../errors/error.js';
import { getOwn } from '../../util/plain.js';
import type { SourceOrigin } from '../../errors/source.js';
import type { LoadContext } from '../load-context.js';
import type { Variables } from '../options.js';
import { toRequest } from '../sources/files.js';
import { readEnvFile, type EnvFile } from './env-file.js';
import { Expansion } from './expansion.js';

/** The text of a variable, or of a secret's file, and where it comes from. */
export interface Variable {
  text: string;
  origin: SourceOrigin;
  /** Whether the text is secret because of its origin, such as a secret file. */
  isSecret?: boolean;
}

/** The variables of one load: the real environment over its `.env` files. */
export class Environment {
  // The highest first.
  private readonly layers: (Partial<EnvFile> & { variables: Variables; file?: string })[];
  private readonly expansion: Expansion | undefined;

  constructor(private readonly context: LoadContext) {
    const { source = process.env, files = [], expand } = context.options.env ?? {};
    const parsed = files.map(toRequest).flatMap(({ path, optional }) => {
      try {
        return { ...readEnvFile(context, path), file: path };
      } catch (error) {
        if (optional && isMissingFile(error)) return [];
        throw error;
      }
    });
    this.layers = [{ variables: source }, ...parsed.reverse()];
    this.expansion = expand
      ? new Expansion(context, (name, rank) => this.read(name, rank))
      : undefined;
  }

  /** The names of all variables. */
  get names(): string[] {
    return [...new Set(this.layers.flatMap(({ variables }) => Object.keys(variables)))];
  }

  /** Reads a variable from the layers at `rank` and below. The real environment has rank 0. */
  read(name: string, highest = 0): Variable | undefined {
    for (let rank = highest; rank < this.layers.length; rank++) {
      const { variables, file, literal } = this.layers[rank];
      // process.env on Windows ignores letter case, and `hasOwn` follows it.
      const text = getOwn(variables, name) as string | undefined;
      if (text === undefined || (text === '' && this.context.options.env?.ignoreEmpty)) continue;
      const variable = { text: String(text), origin: { env: name, file } };
      return this.expansion && literal?.has(name) === false
        ? this.expansion.of(variable, rank)
        : variable;
    }
    return undefined;
  }

  /** Reads a variable such as `X`, or else the file that `X_FILE` names. */
  readOrFile(name: string): Variable | undefined {
    const suffix = this.context.options.env?.fileSuffix;
    const [own, twin] = [
      this.read(name),
      suffix === undefined ? undefined : this.read(name + suffix),
    ];
    if (!twin) return own;
    // The real environment wins over a `.env` file here too.
    const rank = ({ origin }: Variable): number =>
      this.layers.findIndex(({ file }) => file === origin.file);
    if (own && rank(own) < rank(twin)) return own;
    if (own && rank(own) === rank(twin)) {
      throw new JsonexError('FILE', `${name} is set too; set only one of them`, twin.origin);
    }
    try {
      return {
        ...this.readSecretFile(twin.text),
        origin: { env: twin.origin.env, file: twin.text },
      };
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      // The path is left out of the error, since the user may have put the secret itself there.
      throw new JsonexError(
        error.code,
        `the file that this names is not usable: ${error.issues[0].reason}`,
        twin.origin,
      );
    }
  }

  /** The text of a file without its last line end. */
  readSecretFile(file: string): Variable {
    const text = this.context.readText(file).replace(/\r?\n$/, '');
    this.context.noteInput(file, file, text === '' ? 'empty' : 'content');
    return { text, origin: { file, isForeign: true }, isSecret: true };
  }
}
