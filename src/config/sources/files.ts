import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { ResolvedOption } from '../../coder/for-config.js';
import { isMissingFile, readBytes, withFile } from '../../files/read.js';
import { readTree, toSource } from '../../syntax/parse.js';
import type { ParseSettings } from '../../syntax/parse-options.js';
import { JsonexError } from '../../tree/error.js';
import { createIssue, type Issue } from '../../tree/issue.js';
import { limitError } from '../../tree/limits.js';
import { detailsOf, visitNodes, type TDNode } from '../../tree/node.js';
import type { FileRequest } from './discover.js';

interface Link {
  path: string;
  real: string;
}

/** How config text is parsed: a duplicate key is an error unless the option says otherwise. */
export function configParseSettings({ parseSettings, settings }: ResolvedOption): ParseSettings {
  const duplicateKeys = settings.json.duplicateKeys ?? (parseSettings.lenient ? 'array' : 'error');
  return { ...parseSettings, duplicateKeys, rootType: 'map' };
}

/**
 * Parses files, with what they extend beneath each. One error lists every file that cannot be used.
 */
export function readFileLayers(
  option: ResolvedOption,
  requests: readonly FileRequest[],
  maxExtends: number,
  texts: ReadonlyMap<string, string>,
): TDNode[] {
  const settings = configParseSettings(option);
  const layers: TDNode[] = [];
  const issues: Issue[] = [];
  const loaded = new Set<string>();
  const report = (reason: string, node: TDNode): void => {
    issues.push(createIssue('FILE', reason, detailsOf(node)));
  };

  const load = (path: string, chain: readonly Link[], mention?: TDNode): void => {
    const real = texts.has(path) ? path : withFile(path, 'read', () => realpathSync(path));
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
    const root = readTree(
      toSource(texts.get(path) ?? readBytes(path, settings), { ...settings, file: path }),
      settings,
    );
    for (const base of option.settings.metaKeys ? takeExtends(root, report) : []) {
      const target = base.value as string;
      attempt({ path: isAbsolute(target) ? target : join(dirname(path), target) }, longer, base);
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
