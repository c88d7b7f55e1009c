import { fileURLToPath } from 'node:url';
import { rule } from '../tree/rules.js';
import { withFile } from './read.js';

/** Accepts what `toFilePath` does. */
export const FILE_PATH_RULE = rule(
  'a path or a file URL',
  (value) => typeof value === 'string' || value instanceof URL,
);

/** A path as it is, or the path of a `file:` URL, such as `import.meta.url`. */
export function toFilePath(file: string | URL): string {
  const isUrl = file instanceof URL || file.startsWith('file://');
  return isUrl ? withFile(String(file), 'read', () => fileURLToPath(file)) : file;
}
