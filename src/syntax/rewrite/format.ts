import { JsonexError } from '../../errors/error.js';
import { withinEngineLimits } from '../../errors/limits.js';
import { checkSettings, is } from '../../errors/setting-rules.js';
import type { TextInput } from '../bytes.js';
import type { DialectRules } from '../dialect.js';
import { WRITE_RULES, type WriteOptions } from '../write-options.js';
import { Formatter } from './formatter.js';
import { Layout, REWRITE_RULES, type RewriteOptions } from './layout.js';

/** How `format` reads and writes. What is not set stays as the text has it; indentation is 2. */
export interface FormatOptions extends RewriteOptions, Omit<WriteOptions, 'omitRootBrackets'> {
  /** Indents with tabs; `'keep'` does if the text does. */
  useTabs?: boolean | 'keep';
  /** Indents as the text's first nested entry is, with tabs or any number of spaces. */
  keepIndent?: boolean;
  /**
   * The column up to which a map or array that was written on one line stays there. Default: 100.
   */
  width?: number;
}

const { indentFactor, quoteChar, alwaysQuoteName, trailingComma } = WRITE_RULES;
const RULES = {
  ...REWRITE_RULES,
  indentFactor,
  quoteChar,
  alwaysQuoteName,
  trailingComma,
  useTabs: is.oneOf(true, false, 'keep'),
  keepIndent: is.boolean,
  width: is.limit,
};
/** Lays a text out evenly. Comments, blank-line groups, key order and spellings are kept. */
export function format(input: TextInput, options: FormatOptions = {}): string {
  const checked = checkSettings(options, RULES, 'format option');
  const layout = new Layout(input, checked);
  keepToDialect(checked, layout.dialect);
  const formatted = formatLayout(layout, checked);
  layout.checkRewrite(formatted);
  return formatted;
}

/** Lays out a text that is already parsed. */
export function formatLayout(layout: Layout, options: FormatOptions): string {
  return withinEngineLimits(() => {
    const lines = new Formatter(layout, options).formatDocument();
    const bom = layout.text.startsWith('\ufeff') ? '\ufeff' : '';
    return bom + [...lines, ''].join('\n').replace(/\r\n?|\n/g, layout.lineEnd);
  });
}

// A dialect that the file's name gives wins over a style that is meant for all files.
function keepToDialect(options: FormatOptions, rules: DialectRules | undefined): void {
  if (!rules) return;
  const { quoteChar: quote = '"', trailingComma: hasLastComma } = options;
  const fits = {
    quoteChar: quote === '"' || (quote === "'" && rules.isJson5),
    trailingComma: !hasLastComma || rules.hasLastComma,
  };
  for (const name of ['quoteChar', 'trailingComma'] as const) {
    if (fits[name]) continue;
    if (options.dialect) {
      throw new JsonexError('USAGE', `this ${name} would not give ${rules.name}`);
    }
    delete options[name];
  }
}
