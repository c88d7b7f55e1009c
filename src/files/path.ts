import { fileURLToPath } from 'node:url';
import { isUrl } from '../tree/builtin-kinds.js';
import { rule } from '../tree/rules.js';
import { withFile } from './read.js';

/** Accepts what `toFilePath` does. */
export const FILE_PATH_RULE = rule(
  'a path or a file URL',
  (value) => typeof value === 'string' || isUrl(value),
);

/** A path as it is, or the path of a `file:` URL, such as `import.meta.url`. */
export function toFilePath(file: string | URL): string {
  if (!isUrl(file) && !file.startsWith('file://')) return file;
  return withFile(String(file), 'read', () => fileURLToPath(String(file)));
}
