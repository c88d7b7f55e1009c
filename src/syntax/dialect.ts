/** JSONEX, or one of the syntaxes that it includes. `jsonl` is JSON Lines. */
export type Dialect = 'json' | 'jsonc' | 'json5' | 'jsonl' | 'jsonex';

/** What a dialect has beyond JSON. */
export interface DialectRules {
  /** Its name in messages. */
  name: string;
  hasComments?: true;
  hasLastComma?: true;
  /** Bare keys, single quotes, and JavaScript's numbers, escapes and spaces. */
  isJson5?: true;
  /** A list of values, one to a line. */
  isLines?: true;
  mayBeEmpty?: true;
}

/** The rules of each dialect. JSONEX has none but those of the grammar. */
export const DIALECTS = {
  json: { name: 'JSON' },
  jsonc: { name: 'JSONC', hasComments: true, hasLastComma: true, mayBeEmpty: true },
  json5: { name: 'JSON5', hasComments: true, hasLastComma: true, isJson5: true },
  jsonl: { name: 'JSON Lines', isLines: true, mayBeEmpty: true },
  jsonex: undefined,
} as const satisfies Record<Dialect, DialectRules | undefined>;

/** What `.json` files hold in practice. */
export const COMMENTED_JSON: DialectRules = { name: 'JSON', hasComments: true };

const JSON_LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

// The tools that read these files take comments and trailing commas.
const JSONC_FILE =
  /(?:^|[/\\])(?:[jt]sconfig[^/\\]*\.json|\.?devcontainer\.json|\.eslintrc(?:\.json)?|\.vscode[/\\][^/\\]+\.json)$|\.code-(?:workspace|snippets)$/i;

/** The dialect that a file's name implies. */
export function dialectOfFile(file = ''): Dialect | undefined {
  if (JSONC_FILE.test(file)) return 'jsonc';
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase().replace('ndjson', 'jsonl');
  return extension && Object.hasOwn(DIALECTS, extension) ? (extension as Dialect) : undefined;
}

/**
 * The rules that a file's name implies. Unlike the `json` dialect, they allow comments in `.json`.
 */
export function rulesOfFile(file: string | undefined): DialectRules | undefined {
  const name = dialectOfFile(file) ?? 'jsonex';
  return name === 'json' ? COMMENTED_JSON : DIALECTS[name];
}

/** Whether a dialect allows a literal as it is spelled. */
export function hasLiteral(rules: DialectRules | undefined, spelling: string): boolean {
  return !rules || (rules.isJson5 ? !/^[+-]?0[bo]/i.test(spelling) : JSON_LITERAL.test(spelling));
}
