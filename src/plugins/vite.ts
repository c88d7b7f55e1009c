import { readFileSync } from 'node:fs';
import { JsonexError, type ParseOptions } from '../index.js';
import { moduleSource } from './module-source.js';

/** As much of a Vite or Rollup plug-in as is used here. */
interface VitePlugin {
  name: string;
  transform(
    this: { error(message: string, position?: { line: number; column: number }): never },
    text: string,
    id: string,
  ): { code: string; map: { mappings: '' }; moduleType: 'js' } | undefined;
}

// With these queries, Vite gives a file's text or its address.
const AS_ASSET = /[?&](?:raw|url|inline|no-inline)\b/;

/**
 * Makes the plug-in for Vite and Rollup, with which a `.jsonex` file can be imported. The file is parsed
 * at build time. Placeholders and `$extends` are not resolved; `loadConfig` does that.
 */
export default function jsonex(options: ParseOptions = {}): VitePlugin {
  return {
    name: 'jsonex',
    // A `load` hook would bypass the dev server's list of the files that it may serve.
    transform(text, id) {
      const [file] = id.split('?');
      if (!file.endsWith('.jsonex') || AS_ASSET.test(id)) return undefined;
      // The bundler has read the file as UTF-8, and has replaced any bytes that are not.
      const isMisread = options.encoding !== undefined || /[\0\ufffd]/.test(text);
      try {
        const code = moduleSource(isMisread ? readFileSync(file) : text, { ...options, file });
        return { code, map: { mappings: '' }, moduleType: 'js' };
      } catch (error) {
        if (!(error instanceof JsonexError) || error.line === undefined) throw error;
        return this.error(error.message, { line: error.line, column: (error.column ?? 1) - 1 });
      }
    },
  };
}
