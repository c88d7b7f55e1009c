// Stands in for `node:fs`: what `loadConfig` needs to read files, over texts in memory.
import { basename, dirname, isAbsolute, join } from './path.js';

const WORKING_DIRECTORY = '/app';
const FOLDER = Symbol('folder');

// The bytes of each file, or FOLDER, by absolute path.
let entries = new Map();

/** Makes these texts, by their paths from the working directory, the only files that exist. */
export function setFiles(texts) {
  entries = new Map();
  for (const [name, text] of Object.entries(texts)) {
    let path = join(WORKING_DIRECTORY, name);
    entries.set(path, new TextEncoder().encode(text));
    while (path !== '/') entries.set((path = dirname(path)), FOLDER);
  }
}

function fail(code) {
  throw Object.assign(new Error(code), { code });
}

// Goes name by name, as the system does: `missing/../config` is not `config`.
export function realpathSync(path) {
  let real = isAbsolute(path) ? '/' : WORKING_DIRECTORY;
  for (const name of path.split('/')) {
    if (entries.get(real) !== FOLDER) fail('ENOTDIR');
    real = join(real, name);
    if (!entries.has(real)) fail('ENOENT');
  }
  return real;
}
realpathSync.native = realpathSync;

export function existsSync(path) {
  try {
    return entries.has(realpathSync(path));
  } catch {
    return false;
  }
}

export function readdirSync(path) {
  const folder = realpathSync(path);
  return [...entries.keys()]
    .filter((each) => each !== folder && dirname(each) === folder)
    .map((each) => basename(each));
}

export function readFileSync(path) {
  const entry = entries.get(realpathSync(path));
  return entry === FOLDER ? fail('EISDIR') : entry;
}

// The size is never 0, since the loader would then read the file as a pipe, with Node's Buffer.
export function statSync(path) {
  return { size: readFileSync(path).length || 1, isFile: () => true };
}
