import { isMissingFile } from '../../files/read.js';
import { JsonexError } from '../../tree/error.js';
import { getOwn } from '../../tree/plain.js';
import type { SourceOrigin } from '../../tree/source.js';
import type { LoadContext } from '../load-context.js';
import type { Variables } from '../options.js';
import { toRequest } from '../sources/files.js';
import { readEnvFile } from './env-file.js';

/** The text of a variable, or of a secret's file, and where it comes from. */
export interface Variable {
  text: string;
  origin: SourceOrigin;
  /** Whether it was read from a file of its own, which makes it a secret. */
  isFromFile?: boolean;
}

/** The variables of one load: the real environment over its `.env` files. */
export class Environment {
  // The highest first.
  private readonly layers: { variables: Variables; file?: string }[];

  constructor(private readonly context: LoadContext) {
    const { source = process.env, files = [] } = context.options.env ?? {};
    const parsed = files.map(toRequest).flatMap(({ path, optional }) => {
      try {
        return { variables: readEnvFile(context, path), file: path };
      } catch (error) {
        if (optional && isMissingFile(error)) return [];
        throw error;
      }
    });
    this.layers = [{ variables: source }, ...parsed.reverse()];
  }

  /** The names of all variables. */
  get names(): string[] {
    return [...new Set(this.layers.flatMap(({ variables }) => Object.keys(variables)))];
  }

  /** A variable, if it is set. */
  read(name: string): Variable | undefined {
    for (const { variables, file } of this.layers) {
      // process.env on Windows ignores letter case, and `hasOwn` follows it.
      const text = getOwn(variables, name) as string | undefined;
      if (text === undefined || (text === '' && this.context.options.env?.ignoreEmpty)) continue;
      return { text: String(text), origin: { env: name, file } };
    }
    return undefined;
  }

  /** A variable, or the text of the file that its twin with the `fileSuffix` names. */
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
      // What was meant as a path may be the secret itself.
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
    return { text, origin: { file, isForeign: true }, isFromFile: true };
  }
}
