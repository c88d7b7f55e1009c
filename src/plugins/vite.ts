import { existsSync, readFileSync } from 'node:fs';
import { JsonexError, type ParseOptions } from '../index.js';
import forEsbuild from './esbuild.js';
import { inputOf } from './input.js';
import { moduleSource, requiredInBundle } from './module-source.js';

/** What a bundler offers while it transforms a module. */
interface TransformContext {
  error(message: string, position?: { line: number; column: number }): never;
  warn(message: string): void;
  addWatchFile(file: string): void;
}

/** What a bundler offers while it resolves an import. */
interface ResolveContext {
  resolve(
    source: string,
    importer: string | undefined,
    options: object,
  ): Promise<{ id: string; external: unknown } | null>;
}

/** As much of a Rollup or Rolldown plug-in as is used here. */
interface BundlerPlugin {
  name: string;
  resolveId: {
    order: 'pre';
    filter: { id: RegExp };
    handler(
      this: ResolveContext,
      source: string,
      importer: string | undefined,
      request: object,
    ): Promise<string | undefined>;
  };
  load: {
    filter: { id: RegExp };
    handler(this: Pick<TransformContext, 'addWatchFile'>, id: string): string | undefined;
  };
  transform(
    this: TransformContext,
    text: string,
    id: string,
  ): { code: string; map: { mappings: '' }; moduleType: 'js' } | undefined;
}

/** As much of a Vite plug-in as is used here. */
interface VitePlugin extends BundlerPlugin {
  config(this: unknown): object;
}

// With these queries, Vite gives a file's text or its address.
const AS_ASSET = /[?&](?:raw|url|inline|no-inline)\b/;

const JAVASCRIPT = /\bexport\s*(?:[{*]|(?:default|const|let|var)\b)|\bmodule\.exports\b/;

// A required file is a module of its own, so that an imported value has no property added. Rolldown
// gets that module by this query.
const REQUIRED = '?jsonex-required';

// @rollup/plugin-commonjs, which Vite uses before version 8, makes this module for a required file.
const COMMONJS_PROXY = /^\0(.*\.jsonex)\?commonjs-proxy$/;

/**
 * Makes the plug-in for Vite and Rollup, with which a `.jsonex` file can be imported. The file is parsed
 * at build time. Placeholders and `$extends` are not resolved; `loadConfig` does that.
 */
export default function jsonex(options: ParseOptions = {}): VitePlugin {
  return {
    ...forBundler(options),
    // Vite bundles workers and dependencies apart, without the plug-ins of the project.
    config() {
      const context = this as { meta?: { rolldownVersion?: string } } | undefined;
      return {
        worker: { plugins: () => [forBundler(options)] },
        optimizeDeps: context?.meta?.rolldownVersion
          ? { rolldownOptions: { plugins: [forBundler(options)] } }
          : { esbuildOptions: { plugins: [forEsbuild(options)] } },
      };
    },
  };
}

function forBundler(options: ParseOptions): BundlerPlugin {
  const requiredFiles = new Map<string, string>();
  return {
    name: 'jsonex',
    resolveId: {
      order: 'pre',
      filter: { id: /\.jsonex$/ },
      async handler(source, importer, request) {
        if (!('kind' in request) || request.kind !== 'require-call') return undefined;
        const found = await this.resolve(source, importer, request);
        // A second copy of this plug-in has added the query already.
        const file = found?.id.replace(REQUIRED, '');
        if (found?.external || !file?.endsWith('.jsonex') || !existsSync(file)) return undefined;
        requiredFiles.set(file + REQUIRED, file);
        return file + REQUIRED;
      },
    },
    // To load any other id would bypass the dev server's list of the files that it may serve.
    load: {
      filter: { id: /\?jsonex-required$/ },
      handler(id) {
        const file = requiredFiles.get(id);
        if (file) this.addWatchFile(file);
        return file && readFileSync(file, 'utf8');
      },
    },
    transform(text, id) {
      try {
        const code = codeOf(this, text, id, options);
        return code === undefined ? undefined : { code, map: { mappings: '' }, moduleType: 'js' };
      } catch (error) {
        if (!(error instanceof JsonexError) || error.line === undefined) throw error;
        return this.error(error.message, { line: error.line, column: (error.column ?? 1) - 1 });
      }
    },
  };
}

function codeOf(
  context: TransformContext,
  text: string,
  id: string,
  options: ParseOptions,
): string | undefined {
  const required = (input: string | Buffer, file: string): string => {
    const { expression, warning } = requiredInBundle(input, { ...options, file });
    if (warning) context.warn(warning);
    return expression;
  };
  const proxied = COMMONJS_PROXY.exec(id)?.[1];
  if (proxied && existsSync(proxied)) {
    context.addWatchFile(proxied);
    return `export default ${required(readFileSync(proxied), proxied)};\n`;
  }
  const [file] = id.split('?');
  if (!file.endsWith('.jsonex') || AS_ASSET.test(id) || isCompiled(text, file)) return undefined;
  const input = inputOf(text, file, options);
  return id.endsWith(REQUIRED)
    ? `module.exports = ${required(input, file)};\n`
    : moduleSource(input, { ...options, file });
}

// Whether another plug-in, or a second copy of this plug-in, has already made a module of the file.
// Either sign alone is too little: a plug-in may supply JSONEX, and a file may hold the word `export`.
function isCompiled(text: string, file: string): boolean {
  if (!JAVASCRIPT.test(text)) return false;
  return !existsSync(file) || readFileSync(file, 'utf8').trim() !== text.trim();
}
