import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { toFilePath } from '../../files/path.js';
import { withFile } from '../../files/read.js';
import { isUrl } from '../../tree/builtin-kinds.js';
import { JsonexError } from '../../tree/error.js';
import { quoted } from '../../tree/printable.js';
import { didYouMean } from '../../tree/suggest.js';
import type { ConfigOptions, Variables } from '../options.js';

/** A file to load. */
export interface FileRequest {
  path: string;
  optional?: boolean;
}

const EXTENSIONS = ['.jsonex', '.json5', '.jsonc', '.json'];

/** The files that the options name, lowest layer first. */
export function discoverFiles(
  { files = [], dir, profile }: ConfigOptions,
  variables: Variables,
): FileRequest[] {
  if (dir !== undefined) return discoverInDir(toFilePath(dir), profile, variables.NODE_ENV);
  return files.map((file) => {
    const isPath = typeof file === 'string' || isUrl(file);
    return isPath ? { path: toFilePath(file) } : { ...file, path: toFilePath(file.path) };
  });
}

function discoverInDir(
  dir: string,
  named: string | undefined,
  ambient: string | undefined,
): FileRequest[] {
  const present = withFile(dir, 'read', () => readdirSync(dir));
  const fail = (reason: string): never => {
    throw new JsonexError('FILE', reason, { file: dir });
  };
  const endings = `ending in ${EXTENSIONS.join(', ')}`;
  const layers = [...new Set(['default', named ?? (ambient || 'default'), 'local'])];
  const found = layers.flatMap((layer) => {
    const names = EXTENSIONS.map((extension) => layer + extension).filter((name) =>
      present.includes(name),
    );
    if (names.length > 1) fail(`${names.join(' and ')} differ only in their extension; keep one`);
    if (names.length === 0 && layer === named) {
      const hint = didYouMean(
        layer,
        present.map((name) => name.replace(/\.[^.]*$/, '')).filter((name) => name !== layer),
      );
      fail(`no file for the profile ${quoted(layer)}, ${endings}${hint}`);
    }
    return names;
  });
  if (found.length === 0) fail(`no config file here; expected ${layers.join(' or ')}, ${endings}`);
  return found.map((name) => ({ path: join(dir, name) }));
}
