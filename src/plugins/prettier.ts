// The Prettier plug-in. Prettier converts the line ends itself.
import { format, JsonexError } from '../index.js';
import { moduleSource } from './module-source.js';

/** The options of Prettier that the plug-in follows. */
interface PrettierOptions {
  filepath?: string;
  printWidth: number;
  tabWidth: number;
  useTabs?: boolean;
}

/** A whole file, which is the only node that Prettier gets. */
interface PrettierDocument {
  text: string;
  formatted: string;
  end: number;
}

const LEADING_COMMENTS = /^(?:\s|(?:\/\/|#).*|\/\*[^]*?\*\/)*/;

/** Claims `.jsonex` files, and `jsonex` blocks in Markdown. */
export const languages = [
  { name: 'JSONEX', parsers: ['jsonex'], extensions: ['.jsonex'], vscodeLanguageIds: ['jsonex'] },
];

/** The parser `jsonex`, which formats the text with `format`. */
export const parsers = {
  jsonex: {
    astFormat: 'jsonex',
    parse(text: string, options: PrettierOptions): PrettierDocument {
      const { filepath: file, printWidth: width, tabWidth: indentFactor, useTabs } = options;
      try {
        return {
          text,
          formatted: format(text, { file, width, indentFactor, useTabs }),
          end: text.length,
        };
      } catch (error) {
        throw error instanceof JsonexError && error.line !== undefined ? withPlace(error) : error;
      }
    },
    locStart: (): number => 0,
    locEnd: ({ end }: PrettierDocument): number => end,
    hasPragma: (text: string): boolean => startsWithPragma(text, 'format|prettier'),
    hasIgnorePragma: (text: string): boolean => startsWithPragma(text, 'noformat|noprettier'),
  },
};

/** Prints what the parser has formatted. */
export const printers = {
  jsonex: {
    print: ({ node }: { node: PrettierDocument }): string => node.formatted,
    insertPragma(text: string): string {
      const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
      const shebang = /^#!.*\s*/.exec(text)?.[0] ?? '';
      const parts = [`${shebang}// @format${lineEnd}`, text.slice(shebang.length)];
      return parts.filter(Boolean).join(lineEnd);
    },
    // `--debug-check` compares what this gives for the input and for the output.
    massageAstNode: ({ text }: PrettierDocument): object => ({ value: moduleSource(text, {}) }),
  },
};

/** The whole plug-in, for `plugins: [jsonex]`. */
const plugin = { languages, parsers, printers };
export default plugin;

// Whether a line of the comments at the top starts with a pragma, such as `// @format`.
function startsWithPragma(text: string, names: string): boolean {
  const [comments] = LEADING_COMMENTS.exec(text) as RegExpExecArray;
  return new RegExp(`^[ \\t/*#]*@(?:${names})(?![\\w-])`, 'm').test(comments);
}

// Prettier names the file, and draws a frame for an error that has a `loc`.
function withPlace(cause: JsonexError): SyntaxError {
  const { line, column, issues } = cause;
  const error = new SyntaxError(`${issues[0].reason} (${line}:${column})`, { cause });
  return Object.assign(error, { loc: { start: { line, column } } });
}
