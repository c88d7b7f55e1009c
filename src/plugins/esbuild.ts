import { readFile } from 'node:fs/promises';
import { JsonexError, type Issue, type ParseOptions } from '../index.js';
import { moduleSource, requiredInBundle } from './module-source.js';

/** An error or a warning. */
interface Message {
  text: string;
  location?: { file?: string; line?: number; column: number; lineText: string };
}

/** The module that a file becomes, or else its errors. */
interface LoadResult {
  contents: string;
  loader: 'js';
  errors?: Message[];
  warnings?: Message[];
  watchFiles: string[];
}

/** An import, as far as esbuild needs to know it to find the file. */
interface Request {
  kind: string;
  importer: string;
  namespace: string;
  resolveDir: string;
  pluginData: unknown;
}

/** Where an import leads. */
interface Resolution {
  path: string;
  namespace: string;
  suffix: string;
  external: boolean;
}

/** The part of esbuild's interface that finds files. */
interface Resolver {
  resolve(path: string, request: Request): Promise<Resolution>;
  onResolve(
    options: { filter: RegExp },
    resolve: (args: Request & { path: string }) => Promise<Resolution | undefined>,
  ): void;
}

/** As much of an esbuild or Bun plug-in as is used here. */
interface EsbuildPlugin {
  name: string;
  setup(build: {
    /** Bun lacks this, and cannot resolve a path for a plug-in. */
    esbuild?: unknown;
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

const filter = /\.jsonex$/;

// A required file is a module of its own, so that an imported value has no property added.
const REQUIRED = '?jsonex-required';

/**
 * Makes the plug-in for esbuild and Bun, with which a `.jsonex` file can be imported. The file is parsed
 * at build time. Placeholders and `$extends` are not resolved; `loadConfig` does that.
 */
export default function jsonex(options: ParseOptions = {}): EsbuildPlugin {
  return {
    name: 'jsonex',
    setup(build) {
      if (build.esbuild) markRequired(build as typeof build & Resolver);
      build.onLoad({ filter, namespace: 'file' }, async ({ path, suffix, with: attributes }) => {
        const isRequired = suffix === REQUIRED;
        // `?raw` and `with { type: 'text' }` ask for the file itself.
        if ((suffix && !isRequired) || attributes?.type !== undefined) return undefined;
        return load(path, options, isRequired);
      });
    },
  };
}

function markRequired(build: Resolver): void {
  build.onResolve(
    { filter },
    async ({ path, kind, importer, namespace, resolveDir, pluginData }) => {
      // `resolve` calls this function again.
      if (kind !== 'require-call' || pluginData === REQUIRED) return undefined;
      const request = { kind, importer, namespace, resolveDir, pluginData: REQUIRED };
      const found = await build.resolve(path, request);
      const isFile = found.namespace === 'file' && !found.external && !found.suffix;
      return isFile && filter.test(found.path) ? { ...found, suffix: REQUIRED } : undefined;
    },
  );
}

async function load(file: string, options: ParseOptions, isRequired: boolean): Promise<LoadResult> {
  const result: LoadResult = { contents: '', loader: 'js', watchFiles: [file] };
  const bytes = await readFile(file);
  try {
    if (!isRequired) return { ...result, contents: moduleSource(bytes, { ...options, file }) };
    const { expression, warning } = requiredInBundle(bytes, { ...options, file });
    const warnings = warning ? [{ text: warning }] : [];
    return { ...result, contents: `module.exports = ${expression};\n`, warnings };
  } catch (error) {
    // Bun ignores `errors`. esbuild would stop watching a file whose plug-in throws.
    if (!(error instanceof JsonexError) || 'bun' in process.versions) throw error;
    const lines = linesOf(bytes, error.code === 'USAGE' ? undefined : options.encoding);
    return { ...result, errors: error.issues.map((issue) => messageOf(issue, file, lines)) };
  }
}

// Zeros are a sign of UTF-16, whose lines are not shown.
function linesOf(bytes: Buffer, encoding: string | undefined): string[] {
  return bytes.includes(0) ? [] : new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
}

// esbuild counts columns from 0, in bytes of UTF-8.
function messageOf({ reason, line, column = 1 }: Issue, file: string, lines: string[]): Message {
  const lineText = lines[(line ?? 0) - 1] ?? '';
  const before = lineText.padEnd(column - 1).slice(0, column - 1);
  return { text: reason, location: { file, line, column: Buffer.byteLength(before), lineText } };
}
