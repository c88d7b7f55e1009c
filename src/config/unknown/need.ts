/** Something that a deployment must supply, and without which a value is unknown. */
export interface Need {
  kind: 'variable' | 'flag' | 'file' | 'resolver';
  /** The variable or the flag, the file's path, or the resolver with its reference. */
  name: string;
  /** What stands for it in the text of an unknown value, such as `${DB_PW}`. */
  placeholder: string;
  /** A path or a reference with its own placeholders replaced. It may hold a secret, so it is only compared. */
  target?: string;
}

/** The need for a variable. */
export function variableNeed(name: string): Need {
  return { kind: 'variable', name, placeholder: `\${${name}}` };
}
