import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { JsonexError } from 'jsonex';
import { scaled, searchOf } from './depth.js';
import { has } from './system.js';

/** The project's folder. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of an outside suite, or undefined where the suites are not beside the project. */
export function suite(name) {
  const folder = join(ROOT, '../shared/suites', name);
  return existsSync(folder) ? folder : undefined;
}

/** Runs work that must throw a JsonexError with this code and message, and returns the error. */
export function failure(work, code, message) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    if (code) expect(error.code, error.message).to.equal(code);
    if (message instanceof RegExp) expect(error.message).to.match(message);
    else if (message) expect(error.message).to.include(message);
    return error;
  }
  return expect.fail(`expected a ${code ?? 'Jsonex'} error`);
}

/**
 * Checks a property with a fixed seed, on `runs` cases at full depth. A quick run tries a tenth of them, but at least
 * `fewest`. SEED and RUNS in the environment search further.
 */
export function check(property, runs = 300, fewest = undefined) {
  return fc.assert(property, searchOf(runs, fewest));
}

/**
 * Counts the cases that a property reaches, so that it can assert that it reached them. `least` is meant for the full
 * depth. A quick run must reach each case a tenth as often, and at least once.
 */
export function tally() {
  const counts = new Map();
  return {
    note: (...names) => names.forEach((name) => counts.set(name, (counts.get(name) ?? 0) + 1)),
    expectEach(names, least = 1) {
      for (const name of names) expect(counts.get(name) ?? 0, name).to.be.at.least(scaled(least));
    },
  };
}

/** Runs work, and gives the messages of the process warnings that it emits, instead of printing them. */
export async function warningsOf(work) {
  const { emitWarning } = process;
  const messages = [];
  process.emitWarning = (message) => messages.push(message);
  try {
    await work();
  } finally {
    process.emitWarning = emitWarning;
  }
  return messages;
}

/** Whether a value is a list, an object or simple, for a tally. */
export function shapeOf(value) {
  return Array.isArray(value) ? 'list' : Object(value) === value ? 'object' : 'simple';
}

const scratches = new Map();

function newFolderIn(parent) {
  if (!scratches.has(parent)) {
    // Only the native function expands a short name of Windows, such as RUNNER~1.
    const scratch = realpathSync.native(mkdtempSync(join(parent, 'jsonex-test-')));
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
    scratches.set(parent, scratch);
  }
  return mkdtempSync(join(scratches.get(parent), 'case-'));
}

/** A temporary folder with these files in it. All are removed when the process ends. */
export function folderWith(files = {}) {
  return writeFiles(newFolderIn(tmpdir()), files);
}

/** Writes files below a folder, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A temporary project in which jsonex and some of its development tools can be imported. */
export function projectWith(files, packages = [], home = ROOT) {
  // Wine has no links at all. A folder inside our own package can import the same things without them.
  if (!has('junctions')) return writeFiles(newFolderIn(ROOT), files);
  const folder = folderWith({ 'package.json': '{"type": "module"}', ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/jsonex'), 'junction');
  for (const name of packages) {
    symlinkSync(join(home, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** Unsets the variables of this run that would change what a program does. */
export const UNSET = {
  CI: undefined,
  UPDATE_SNAPSHOTS: undefined,
  NODE_ENV: undefined,
  NO_COLOR: undefined,
  FORCE_COLOR: undefined,
  // The programs use no network, and reading certificates is a large part of Node's start-up.
  NODE_EXTRA_CA_CERTS: undefined,
};

/** The environment for a child process, with these variables. */
export const childEnv = (env) => ({ ...process.env, ...UNSET, ...env });

/** Runs Node, without the variables of this run that would change what it does. */
export function node(args, { env, ...options } = {}) {
  return spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
    env: childEnv(env),
  });
}

/** The same text in each encoding that is read without being named. */
export function encodings(text) {
  const utf16be = (each) => Buffer.from(each, 'utf16le').swap16();
  return {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a BOM': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': Buffer.from(text, 'utf16le'),
    'UTF-16LE with a BOM': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': utf16be(text),
    'UTF-16BE with a BOM': utf16be(`\ufeff${text}`),
  };
}
