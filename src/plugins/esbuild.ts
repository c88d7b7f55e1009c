import { readFile } from 'node:fs/promises';
import { JsonexError, type ParseOptions } from '../index.js';
import { moduleSource } from './module-source.js';

/** The module that a file becomes, or else its errors. */
interface LoadResult {
  contents: string;
  loader: 'js';
  errors?: { text: string; location: { file?: string; line?: number; column: number } }[];
  watchFiles: string[];
}

/** As much of an esbuild or Bun plug-in as is used here. */
interface EsbuildPlugin {
  name: string;
  setup(build: {
    onLoad(
      options: { filter: RegExp; namespace: string },
      load: (args: {
        path: string;
        suffix?: string;
        with?: Record<string, string>;
      }) => Promise<LoadResult | undefined>,
    ): unknown;
  }): void;
}

/**
 * Makes the plug-in for esbuild and Bun, with which a `.jsonex` file can be imported. The file is parsed
 * at build time. Placeholders and `$extends` are not resolved; `loadConfig` does that.
 */
export default function jsonex(options: ParseOptions = {}): EsbuildPlugin {
  return {
    name: 'jsonex',
    setup(build) {
      build.onLoad(
        { filter: /\.jsonex$/, namespace: 'file' },
        async ({ path, suffix, with: attributes }) =>
          // `?raw` and `with { type: 'text' }` ask for the file itself.
          !suffix && attributes?.type === undefined ? load(path, options) : undefined,
      );
    },
  };
}

async function load(file: string, options: ParseOptions): Promise<LoadResult> {
  const result: LoadResult = { contents: '', loader: 'js', watchFiles: [file] };
  try {
    return { ...result, contents: moduleSource(await readFile(file), { ...options, file }) };
  } catch (error) {
    // Bun ignores `errors`. esbuild would stop watching a file whose plug-in throws.
    if (!(error instanceof JsonexError) || 'bun' in process.versions) throw error;
    const errors = error.issues.map(({ reason, line, column = 1 }) => ({
      text: reason,
      location: { file, line, column: column - 1 },
    }));
    return { ...result, errors };
  }
}
