import { extname } from 'node:path';
import { toFilePath } from '../../files/path.js';
import { findWarnings } from '../../syntax/mistakes/warnings.js';
import { readTree } from '../../syntax/parse.js';
import { isUrl } from '../../util/builtin-kinds.js';
import { JsonexError, messageOf } from '../../errors/error.js';
import type { IssueDetails } from '../../errors/issue.js';
import type { TDNode } from '../../tree/node.js';
import { isPlainObject } from '../../util/plain.js';
import { Source } from '../../errors/source.js';
import type { LoadContext } from '../load-context.js';
import type { ConfigFile } from '../options.js';
import { dataTree } from './data.js';

/** A file to load. */
export interface FileRequest {
  path: string;
  optional?: boolean;
  /**
   * The file's role, such as a layer's name, if files with other names could have the same role.
   * Default: its path.
   */
  role?: string;
}

/** A file as the options name it. */
export function toRequest(file: ConfigFile): FileRequest {
  return typeof file === 'string' || isUrl(file)
    ? { path: toFilePath(file) }
    : { ...file, path: toFilePath(file.path) };
}

/** Parses one file, by the parser for its extension if the options have one. */
export function readConfigFile(
  context: LoadContext,
  { path: file, role = file }: FileRequest,
): TDNode {
  const text = context.readText(file);
  const parser = context.parserFor(extname(file));
  if (!parser) {
    const [source, settings] = [new Source(text, { file }), context.parseSettings];
    const root = readTree(source, settings);
    const written = settings.duplicateKeys === 'error' ? root : readTree(source, settings, 'keep');
    for (const warning of findWarnings(written, settings)) context.warnings.push(warning);
    context.noteInput(
      role,
      file,
      root.children.length > 0 || text[root.start] === '{' ? 'content' : 'empty',
    );
    return root;
  }
  const parsed = parseForeign(parser, text, { file });
  context.noteInput(
    role,
    file,
    parsed == null || text.trim() === '' ? 'empty' : 'content',
    'parsed',
  );
  const data = parsed ?? {};
  if (!isPlainObject(data)) {
    throw new JsonexError('TYPE', 'a config file must hold an object', { file });
  }
  return dataTree(context.option, data, new Source('', { file, isForeign: true }));
}

/**
 * Runs a user's parser. Its message may quote a secret line, so the message goes into the error's
 * `frame`.
 */
export function parseForeign(
  parser: (text: string) => unknown,
  text: string,
  origin: IssueDetails,
): unknown {
  try {
    return parser(text);
  } catch (thrown) {
    const frame = messageOf(thrown);
    const [, line, column] = /(?:line |\()(\d+)(?:,? column |:)(\d+)/.exec(frame) ?? [];
    const position =
      line === undefined || origin.env !== undefined
        ? {}
        : { line: Number(line), column: Number(column) };
    throw new JsonexError(
      'SYNTAX',
      "its parser refuses it; that parser's message is in error.frame",
      { ...origin, ...position, frame },
    );
  }
}
