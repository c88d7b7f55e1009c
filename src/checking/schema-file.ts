import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dereference, type Schema, type SchemaDraft } from '@cfworker/json-schema';
import { pathFrom, toFilePath } from '../files/path.js';
import { readSource, withFile } from '../files/read.js';
import { withParseDefaults } from '../syntax/parse-options.js';
import { readData } from '../syntax/parse.js';
import { JsonexError, messageOf } from '../tree/error.js';
import { isPlainObject } from '../tree/plain.js';

/** A schema with all that it refers to. */
export interface LoadedSchema {
  root: Schema | boolean;
  draft: SchemaDraft;
  /** Every part of it, by its URI. */
  lookup: Record<string, Schema | boolean>;
  /** The addresses that it refers to, and that were not read. They take any value. */
  remote: string[];
  /** For each file that was read, what shows a change. */
  stamps: Map<string, string>;
}

const loaded = new Map<string, LoadedSchema>();

/** The file that a reference names, from the file that holds it; undefined if it is not local. */
export function localPath(reference: string, from = '.'): string | undefined {
  if (/^file:\/\/\//i.test(reference)) return toFilePath(reference);
  // On Windows, two slashes start the name of another machine.
  const isRemote = /^(?:[a-z][\w+.-]+:|[/\\]{2})/i.test(reference);
  return isRemote ? undefined : pathFrom(dirname(from), reference.replace(/#$/, ''));
}

/** Reads a schema file, which may be JSONEX, as plain data. */
export function readSchemaData(file: string): Schema | boolean {
  if (!withFile(file, 'read', () => statSync(file)).isFile()) {
    throw new JsonexError('FILE', 'cannot read it: this is not a regular file', { file });
  }
  const settings = withParseDefaults({ file, bigIntegers: 'number' });
  const data = readData(readSource(file, settings), settings);
  if (isPlainObject(data) || typeof data === 'boolean') return data;
  throw new JsonexError('TYPE', 'a JSON Schema must be an object', { file });
}

/** Reads a schema and the local files that it refers to. The result is the same until one changes. */
export function loadSchema(file: string): LoadedSchema {
  const known = loaded.get(resolve(file));
  if (known && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return known;
  const lookup = Object.create(null) as LoadedSchema['lookup'];
  const stamps = new Map<string, string>();
  const add = (path: string): Schema | boolean => {
    stamps.set(resolve(path), stampOf(path));
    const schema = readSchemaData(path);
    const url = pathToFileURL(path);
    asSchemaError(path, () => dereference(schema, lookup, url));
    return (lookup[url.href] = schema);
  };
  const root = add(file);
  const remote: string[] = [];
  for (let count = 0; count < stamps.size;) {
    count = stamps.size;
    for (const { __absolute_ref__: target } of Object.values(lookup) as Schema[]) {
      if (target === undefined || target in lookup) continue;
      const [address] = target.split('#');
      if (address.startsWith('file:///')) {
        if (!(address in lookup)) add(toFilePath(address));
      } else if (!(address in lookup) || remote.includes(address)) {
        lookup[target] = true;
        if (!remote.includes(address)) remote.push(address);
      }
    }
  }
  const named = /draft-0([467])|2019-09/.exec(String((root as Schema).$schema));
  const draft = !named ? '2020-12' : named[1] === '4' ? '4' : named[1] ? '7' : '2019-09';
  const schema: LoadedSchema = { root, draft, lookup, remote, stamps };
  loaded.set(resolve(file), schema);
  return schema;
}

/** Runs the validator, which throws for a schema that makes no sense. */
export function asSchemaError<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const [why] = messageOf(cause).split(/\n| {2}/);
    throw new JsonexError('VALIDATION', `this schema cannot be used: ${why}`, { file, cause });
  }
}

function stampOf(file: string): string {
  const stats = withFile(file, 'read', () => statSync(file));
  return `${stats.mtimeMs} ${stats.size}`;
}
