import { join } from 'node:path';
import { loadConfig } from 'jsonex/config';
import { folderWith } from '../support/index.js';

/** Loads texts as the files 0, 1, … with these variables and no others. */
export function load(texts, { variables = {}, ...options } = {}) {
  const folder = folderWith({ ...texts });
  const files = texts.map((_, index) => join(folder, String(index)));
  return loadConfig({
    files,
    env: { prefix: 'APP_', source: variables },
    onWarning() {},
    ...options,
  });
}

/** A message or an origin without the temporary folder. */
export function local(value) {
  return JSON.parse(JSON.stringify(value).replace(/(?:[A-Z]:)?[/\\][^"\s(:]*case-\w+[/\\]+/g, ''));
}

/** Loads a folder with these files, and no variables but those in `env.source`. */
export const inDir = (files, env = {}, options = {}) =>
  loadConfig({
    dir: folderWith(files),
    env: { prefix: 'APP_', source: {}, ...env },
    onWarning() {},
    ...options,
  });
