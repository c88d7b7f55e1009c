import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { encodePlain, encodeText } from '../coder/encode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/registry/resolved-option.js';
import { FILE_PATH_RULE } from '../files/path.js';
import { readSource, withFile } from '../files/read.js';
import { writeSafely } from '../files/write.js';
import { TextStyle } from '../syntax/text-output.js';
import { JsonexError } from '../errors/error.js';
import { printable } from '../util/printable.js';
import { checkSettings, is, type Rules } from '../errors/setting-rules.js';
import { ANY } from '../types/descriptor.js';
import { locate } from './location.js';

/** Which snapshot to compare with, and how to encode the value. */
export interface SnapshotOptions {
  /**
   * Tells this snapshot from the test's others. With `file`, it is the snapshot's whole identity.
   */
  name?: string;
  /** The test file, such as `import.meta.url`. Default: that of the running mocha test. */
  file?: string | URL;
  /** Filters, masks, coders and settings. */
  option?: OptionLike;
}

const RULES: Rules<SnapshotOptions> = {
  name: is.string,
  file: FILE_PATH_RULE,
  option: is.object,
};

const EXTENSIONS = ['.jsonex', '.txt'];
const DIFF_TIMEOUT_MS = 2000;
const MOST_DIFF_LINES = 200;

function isSet(variable: string): boolean {
  return !/^(0|false|)$/i.test(process.env[variable] ?? '');
}

/**
 * Records a value the first time, and afterwards throws a SNAPSHOT error with a diff if it differs.
 */
export function assertMatchesSnapshot(value: unknown, options: SnapshotOptions = {}): void {
  const { file, name, option } = checkSettings(options, RULES, 'snapshot option');
  const stem = locate(file, name);
  const { text, extension } = render(value, resolveOption(option));
  const path = stem + extension;
  // A string that became an object is a mismatch, not a new snapshot.
  const stored = [extension, ...EXTENSIONS]
    .map((each) => stem + each)
    .find((each) => existsSync(each));
  const expected = stored && readSnapshot(stored);
  const matches = stored === path && expected === text;
  const remove = (each: string): void =>
    withFile(each, 'write', () => rmSync(each, { force: true }));
  for (const each of EXTENSIONS) if (existsSync(`${stem}${each}.tmp`)) remove(`${stem}${each}.tmp`);
  if (matches) return;

  if (isSet('UPDATE_SNAPSHOTS') || (!stored && !isSet('CI'))) {
    withFile(path, 'write', () => mkdirSync(dirname(path), { recursive: true }));
    writeSafely(path, text);
    if (stored && stored !== path) remove(stored);
    return;
  }
  if (!stored) {
    throw new JsonexError(
      'SNAPSHOT',
      'this snapshot is missing, and none is recorded under CI; record it locally and commit it',
      { file: path },
    );
  }
  writeSafely(`${path}.tmp`, text);
  const reason =
    'the value differs from this snapshot; to approve it, delete the file or set UPDATE_SNAPSHOTS=1';
  const error = new JsonexError('SNAPSHOT', reason, { file: stored });
  error.message += `\n${describeDifference(expected as string, text)}`;
  throw error;
}

// A string is stored as it is, unless a checkout or an editor could change it unseen.
function render(value: unknown, resolved: ResolvedOption): { text: string; extension: string } {
  const text = typeof value === 'string' && encodePlain(resolved, value);
  const isText = typeof text === 'string' && !/[\r\0\ufeff\p{Surrogate}]/u.test(text);
  if (isText) return { text, extension: '.txt' };
  const { json, maxDepth } = resolved.settings;
  const style = new TextStyle({ ...json, maxDepth });
  return { text: `${encodeText(resolved, value, ANY, style)}\n`, extension: '.jsonex' };
}

function readSnapshot(file: string): string {
  return readSource(file)
    .text.replace(/^\ufeff/, '')
    .replaceAll('\r\n', '\n');
}

function describeDifference(expected: string, actual: string): string {
  if (expected === actual) return 'One is a string, and the other is not.';
  const patch = createTwoFilesPatch('snapshot', 'actual', expected, actual, undefined, undefined, {
    context: 3,
    timeout: DIFF_TIMEOUT_MS,
  });
  const lines = patch?.trimEnd().split('\n').slice(1) ?? [];
  const isWhole = patch !== undefined && lines.length <= MOST_DIFF_LINES;
  const ending = isWhole
    ? []
    : ['… compare the snapshot with the .tmp file beside it for the rest'];
  return [...lines.slice(0, MOST_DIFF_LINES).map(printable), ...ending].join('\n');
}
