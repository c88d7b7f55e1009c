// The Prettier plug-in. Prettier reads the three exports, and converts the line ends itself.
import { format, JsonexError } from '../index.js';

/** The options of Prettier that the plug-in follows. */
interface PrettierOptions {
  filepath?: string;
  printWidth: number;
  tabWidth: number;
  useTabs?: boolean;
}

/** A whole file, which is the only node that Prettier gets. */
interface PrettierDocument {
  formatted: string;
  end: number;
}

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
          formatted: format(text, { file, width, indentFactor, useTabs }),
          end: text.length,
        };
      } catch (error) {
        throw error instanceof JsonexError && error.line !== undefined ? withPlace(error) : error;
      }
    },
    locStart: (): number => 0,
    locEnd: ({ end }: PrettierDocument): number => end,
  },
};

/** Prints what the parser has formatted. */
export const printers = {
  jsonex: { print: ({ node }: { node: PrettierDocument }): string => node.formatted },
};

// Prettier names the file, and draws a frame for an error that has a `loc`.
function withPlace(cause: JsonexError): SyntaxError {
  const { line, column, issues } = cause;
  const error = new SyntaxError(`${issues[0].reason} (${line}:${column})`, { cause });
  return Object.assign(error, { loc: { start: { line, column } } });
}
