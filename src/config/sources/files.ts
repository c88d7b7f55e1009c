import { realpathSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { pathFrom, toFilePath } from '../../files/path.js';
import { isMissingFile, withFile } from '../../files/read.js';
import { readTree } from '../../syntax/parse.js';
import { findWarnings } from '../../syntax/mistakes/warnings.js';
import { isUrl } from '../../tree/builtin-kinds.js';
import { JsonexError, messageOf } from '../../tree/error.js';
import { createIssue, type Issue, type IssueDetails } from '../../tree/issue.js';
import { DEFAULT_LIMITS, limitError } from '../../tree/limits.js';
import { detailsOf, visitNodes, type TDNode } from '../../tree/node.js';
import { getOwn, isPlainObject } from '../../tree/plain.js';
import { Source } from '../../tree/source.js';
import type { LoadContext } from '../load-context.js';
import type { ConfigFile } from '../options.js';
import { dataTree } from './data.js';
import { ConfigFolders } from './folder.js';

/** A file to load. */
export interface FileRequest {
  path: string;
  optional?: boolean;
}

interface Link {
  path: string;
  real: string;
}

/** A file as the options name it. */
export function toRequest(file: ConfigFile): FileRequest {
  return typeof file === 'string' || isUrl(file)
    ? { path: toFilePath(file) }
    : { ...file, path: toFilePath(file.path) };
}

/** Parses the files that the options name, lowest layer first. */
export function readLayers(context: LoadContext, nodeEnv: string | undefined): TDNode[] {
  const { dir, files = [] } = context.options;
  if (dir === undefined) return readWithBases(context, files.map(toRequest));
  const folders = new ConfigFolders(context);
  const layers = readWithBases(context, folders.filesFor(nodeEnv).map(toRequest));
  folders.checkNodeEnv(
    nodeEnv,
    layers.map(({ file }) => file as string),
  );
  return layers;
}

/** Parses one file, by the parser for its extension if the options have one. */
export function readConfigFile(context: LoadContext, file: string): TDNode {
  const text = context.readText(file);
  const parser = getOwn(context.options.parsers ?? {}, extname(file)) as
    ((text: string) => unknown) | undefined;
  if (!parser) {
    const [source, settings] = [new Source(text, { file }), context.parseSettings];
    const root = readTree(source, settings);
    const written = settings.duplicateKeys === 'error' ? root : readTree(source, settings, 'keep');
    for (const warning of findWarnings(written, settings)) context.warnings.push(warning);
    return root;
  }
  const data = parseForeign(parser, text, { file }) ?? {};
  if (!isPlainObject(data)) {
    throw new JsonexError('TYPE', 'a config file must hold an object', { file });
  }
  return dataTree(context.option, data, new Source('', { file, isForeign: true }));
}

/** Runs a user's parser. Its message may quote a secret line, so it goes where a frame does. */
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

// Puts what each file extends beneath it. One error lists every file that cannot be used.
function readWithBases(context: LoadContext, requests: readonly FileRequest[]): TDNode[] {
  const { maxExtends = DEFAULT_LIMITS.maxExtends } = context.options;
  const layers: TDNode[] = [];
  const issues: Issue[] = [];
  const loaded = new Set<string>();
  const report = (reason: string, node: TDNode): void => {
    issues.push(createIssue('FILE', reason, detailsOf(node)));
  };

  const load = (path: string, chain: readonly Link[], mention?: TDNode): void => {
    context.hooks.onRead?.(path);
    const real = context.hooks.texts?.has(path)
      ? path
      : withFile(path, 'read', () => realpathSync.native(path));
    const longer = [...chain, { path, real }];
    if (mention && chain.some((link) => link.real === real)) {
      return report(
        `files extend each other in a cycle: ${longer.map((link) => link.path).join(' -> ')}`,
        mention,
      );
    }
    if (mention && chain.length > maxExtends) {
      throw limitError(
        'maxExtends',
        maxExtends,
        'the chain of $extends is too long',
        detailsOf(mention),
      );
    }
    // Loaded again, a common base would undo what the first file that extends it has changed.
    if (mention && loaded.has(real)) return;
    loaded.add(real);
    const root = readConfigFile(context, path);
    // It is there for editors and for `jsonex check`.
    if (context.option.settings.metaKeys && typeof root.getChild('$schema')?.value === 'string') {
      root.removeChild('$schema');
    }
    for (const base of context.option.settings.metaKeys ? takeExtends(root, report) : []) {
      attempt({ path: pathFrom(dirname(path), base.value as string) }, longer, base);
    }
    layers.push(root);
  };

  const attempt = (
    { path, optional }: FileRequest,
    chain: readonly Link[],
    mention?: TDNode,
  ): void => {
    try {
      load(path, chain, mention);
    } catch (error) {
      if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
      if (mention && error.code === 'FILE') report(error.message, mention);
      else if (!optional || !isMissingFile(error)) issues.push(...error.issues);
    }
  };

  for (const request of requests) attempt(request, []);
  if (issues.length > 0) throw new JsonexError(issues);
  return layers;
}

// Removes `$extends` from a file's tree, and returns the nodes of its paths.
function takeExtends(root: TDNode, report: (reason: string, node: TDNode) => void): TDNode[] {
  const given = root.children.find(({ key }) => key === '$extends') && root.removeChild('$extends');
  visitNodes(root, (node) => {
    if (node.key === '$extends') report('$extends can only stand at the top of a file', node);
  });
  const paths = given?.type === 'array' ? given.children : given ? [given] : [];
  return paths.filter((node) => {
    if (typeof node.value !== 'string') report('expected a path, or a list of paths', node);
    return typeof node.value === 'string';
  });
}
