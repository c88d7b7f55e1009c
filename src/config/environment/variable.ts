import type { SourceOrigin } from '../../errors/source.js';
import type { Need } from '../unknown/need.js';

/** The text of a variable, or of a secret's file, and where it comes from. */
export interface Variable {
  text: string;
  origin: SourceOrigin;
  /** Whether the text is secret because of its origin, such as a secret file. */
  isSecret?: boolean;
  /** The index of its layer. The real environment has rank 0, and wins. */
  rank?: number;
  /** Whether it had placeholders, which may turn out to stand for secrets. */
  isExpanded?: boolean;
  /** What the deployment must supply, if the text is unknown. */
  needs?: readonly Need[];
}

/** What placeholders and sources ask of the variables of a load. */
export interface VariableReader {
  /** A variable's text, without expanding it. */
  rawText(name: string): string | undefined;
  /** Reads a variable such as `X`, or else the file that `X_FILE` names, from the layers at a rank and below. */
  readOrFile(name: string, highest?: number): Variable | undefined;
  /** The text of a file without its last line end. */
  readSecretFile(file: string): Variable;
}
