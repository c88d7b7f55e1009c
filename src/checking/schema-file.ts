import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathFrom, toFilePath } from '../files/path.js';
import { readSource, withFile } from '../files/read.js';
import { withParseDefaults } from '../syntax/parse-options.js';
import { parseTree, readData } from '../syntax/parse.js';
import { JsonexError, messageOf } from '../errors/error.js';
import { isPlainObject, type PlainObject } from '../util/plain.js';
import { detailsOf } from '../tree/node.js';
import { idOf, localCopyOf, type Referrer } from './sibling-files.js';
import type { FaultReporter, Validator } from './validator/index.js';

/** A schema with all that it refers to. */
export interface LoadedSchema extends Validator {
  /** The file that was read for each address. */
  files: Map<string, string>;
  /** The addresses that it refers to, and that were not read. They take any value. */
  remote: string[];
}

// A load, with the modification time and size of each file that it has looked for.
interface CachedLoad {
  stamps: Map<string, string>;
  schema: Promise<LoadedSchema>;
}

const cache = new Map<string, CachedLoad>();

/** The file that a reference names, from the file that holds it; undefined if it is not local. */
export function localPath(reference: string, from = '.'): string | undefined {
  if (/^file:\/\/\//i.test(reference)) return toFilePath(reference);
  // On Windows, two slashes start the name of another machine.
  const isRemote = /^(?:[a-z][\w+.-]+:|[/\\]{2})/i.test(reference);
  return isRemote ? undefined : pathFrom(dirname(from), reference.replace(/#$/, ''));
}

/** Reads a schema file, which may be JSONEX, as plain data. */
export function readSchemaData(file: string): PlainObject | boolean {
  if (!withFile(file, 'read', () => statSync(file)).isFile()) {
    throw new JsonexError('FILE', 'cannot read it: this is not a regular file', { file });
  }
  const settings = withParseDefaults({ file, bigIntegers: 'number' });
  const data = readData(readSource(file, settings), settings);
  if (isPlainObject(data) || typeof data === 'boolean') return data;
  throw new JsonexError('TYPE', 'a JSON Schema must be an object', { file });
}

/**
 * Reads a schema and the local files that it refers to. The result is the same until a file
 * changes.
 */
export function loadSchema(file: string): Promise<LoadedSchema> {
  let load = cache.get(resolve(file));
  if (!load || [...load.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) {
    const stamps = new Map([[resolve(file), stampOf(file)]]);
    cache.set(resolve(file), (load = { stamps, schema: compileFile(file, stamps) }));
  }
  return load.schema;
}

/** Drops the cached loads of all schemas but those of the given absolute paths. */
export function keepOnlySchemas(files: ReadonlySet<string>): void {
  for (const file of cache.keys()) if (!files.has(file)) cache.delete(file);
}

/** The files that the latest load of a schema has looked for, even if it failed. */
export function filesOfSchema(file: string): string[] {
  return [...(cache.get(resolve(file))?.stamps.keys() ?? [])];
}

async function compileFile(file: string, stamps: Map<string, string>): Promise<LoadedSchema> {
  const rootAddress = pathToFileURL(file).href;
  const files = new Map<string, string>();
  const remote: string[] = [];
  const referrers: Referrer[] = [];
  const readFile = (path: string): PlainObject | boolean => {
    stamps.set(resolve(path), stampOf(path));
    return readSchemaData(path);
  };
  const read = (address: string): unknown => {
    const path = files.size === 0 ? file : localCopyOf(address, referrers, readFile);
    if (path === undefined) return void remote.push(address);
    const schema = readFile(path);
    files.set(address, path);
    referrers.push({ path, id: idOf(schema, address) ?? address, text: JSON.stringify(schema) });
    return schema;
  };
  const toError: FaultReporter = (reason, { address, keys }) => {
    const path = files.get(address) as string;
    const node = parseTree(readSource(path).text, { file: path }).getByPath(keys);
    const details = node ? detailsOf(node) : { file: path, path: [...keys] };
    return new JsonexError('VALIDATION', `this schema cannot be used: ${reason}`, details);
  };
  const { compileSchema } = await import('./validator/index.js');
  try {
    return { ...(await compileSchema(rootAddress, read, toError)), files, remote };
  } catch (cause) {
    throw unusableSchema(file, cause);
  }
}

/** The error for what the validator has thrown, which it does for a schema that makes no sense. */
export function unusableSchema(file: string, cause: unknown): JsonexError {
  const inner = cause instanceof Error && cause.name === 'RetrievalError' ? cause.cause : cause;
  if (inner instanceof JsonexError) return inner;
  const why = inner instanceof RangeError ? 'it refers to itself without end' : messageOf(inner);
  return new JsonexError('VALIDATION', `this schema cannot be used: ${why}`, { file, cause });
}

function stampOf(file: string): string {
  const stats = existsSync(file) ? statSync(file) : undefined;
  return `${stats?.mtimeMs} ${stats?.size}`;
}
