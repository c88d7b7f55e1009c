import { pathToFileURL } from 'node:url';
import { checkAsyncOptions, type AsyncConfigOptions } from '../../config/options.js';
import type { StandardSchema } from '../../config/schema/standard-schema.js';
import { JsonexError, messageOf } from '../../errors/error.js';
import { isPlainObject, type PlainObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import { didYouMean } from '../../util/suggest.js';
import { isType, type Type } from '../../types/descriptor.js';
import { divertOtherOutput } from '../report.js';

/** The class, descriptor or Standard Schema that `./app.js#App` names. This runs that module. */
export async function importType(
  reference: string,
): Promise<{ type: Type } | { schema: StandardSchema }> {
  const { value, fail } = await importExport(reference);
  if (isType(value)) return { type: value };
  if ('~standard' in Object(value)) return { schema: value as StandardSchema };
  return fail('is no class, type from t, or Standard Schema');
}

/**
 * The options of `loadConfig` that `./config.js#options` names, or that a function of that name
 * gives.
 */
export async function importOptions(reference: string): Promise<AsyncConfigOptions> {
  const { value, fail } = await importExport(reference);
  let options = value;
  try {
    if (typeof value === 'function') options = await (value as () => unknown)();
  } catch (thrown) {
    fail(`threw: ${messageOf(thrown)}`);
  }
  return isPlainObject(options)
    ? checkAsyncOptions(options)
    : fail('is no object of config options');
}

/** The module and the name in `./app.js#App`. */
export function splitReference(reference: string): { file: string; name: string } {
  const [, file, name = 'default'] = /^(.*?)(?:#([^#/]+))?$/s.exec(reference) as string[];
  return { file, name };
}

async function importExport(
  reference: string,
): Promise<{ value: unknown; fail: (why: string) => never }> {
  const { file, name } = splitReference(reference);
  let exported: PlainObject;
  divertOtherOutput();
  try {
    exported = (await import(pathToFileURL(file).href)) as PlainObject;
  } catch (cause) {
    const needsLoader =
      /\.[cm]?tsx?$/.test(file) &&
      /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_TYPESCRIPT_SYNTAX)$/.test(
        String((cause as NodeJS.ErrnoException | undefined)?.code),
      );
    const advice = needsLoader
      ? `; install tsx, and run: NODE_OPTIONS='--import tsx' npx jsonex ${process.argv[2]} …`
      : '';
    throw new JsonexError('FILE', `cannot import it: ${messageOf(cause)}${advice}`, {
      file,
      cause,
    });
  }
  // Node cannot always see the names that a CommonJS module exports.
  const value = exported[name] ?? (exported.default as PlainObject | undefined)?.[name];
  if (value === undefined) {
    throw new JsonexError(
      'USAGE',
      `it exports no ${quoted(name)}${didYouMean(name, Object.keys(exported))}`,
      { file },
    );
  }
  const fail = (why: string): never => {
    throw new JsonexError('USAGE', `${quoted(name)} ${why}`, { file });
  };
  return { value, fail };
}
