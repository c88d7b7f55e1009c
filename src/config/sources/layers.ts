import { dirname } from 'node:path';
import { pathFrom, realPathOf, realPathOfExisting } from '../../files/path.js';
import { isMissingFile, withFile } from '../../files/read.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { DEFAULT_LIMITS, limitError } from '../../errors/limits.js';
import { detailsOf, itemsOrSelf, visitNodes, type TDNode } from '../../tree/node.js';
import type { LoadContext } from '../load-context.js';
import { readConfigFile, toRequest, type FileRequest } from './files.js';
import { ConfigFolders } from './folder.js';
import type { ConfigSource } from './source.js';

interface Link {
  path: string;
  real: string;
}

/** The files that the options name. `paths` are those that were read, lowest layer first. */
export function filesSource(
  context: LoadContext,
  nodeEnv?: string,
): ConfigSource & { paths: string[] } {
  const trees = readLayers(context, nodeEnv);
  return {
    paths: trees.map(({ file }) => file as string),
    bindings: () => trees.map((tree) => ({ tree, layer: 'file' })),
  };
}

function readLayers(context: LoadContext, nodeEnv: string | undefined): TDNode[] {
  const { dir, files = [] } = context.options;
  if (dir === undefined) return readWithBases(context, files.map(toRequest));
  const folders = new ConfigFolders(context);
  const layers = readWithBases(context, folders.filesFor(nodeEnv));
  folders.checkNodeEnv(
    nodeEnv,
    layers.map(({ file }) => file as string),
  );
  return layers;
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

  const load = (request: FileRequest, chain: readonly Link[], mention?: TDNode): void => {
    const { path } = request;
    context.hooks.onRead?.(path);
    const real =
      context.givenText(path) !== undefined
        ? realPathOf(path)
        : withFile(path, 'read', () => realPathOfExisting(path));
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
    const root = readConfigFile(context, request);
    // `$schema` is for editors and `jsonex check`, and is no config value.
    if (context.option.settings.metaKeys && typeof root.getChild('$schema')?.value === 'string') {
      root.removeChild('$schema');
    }
    for (const base of context.option.settings.metaKeys ? takeExtends(root, report) : []) {
      attempt({ path: pathFrom(dirname(path), base.value as string) }, longer, base);
    }
    layers.push(root);
  };

  const attempt = (request: FileRequest, chain: readonly Link[], mention?: TDNode): void => {
    try {
      load(request, chain, mention);
    } catch (error) {
      if (!(error instanceof JsonexError) || error.code === 'LIMIT') throw error;
      if (mention && error.code === 'FILE') report(error.message, mention);
      else if (!request.optional || !isMissingFile(error)) issues.push(...error.issues);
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
  return itemsOrSelf(given).filter((node) => {
    if (typeof node.value !== 'string') report('expected a path, or a list of paths', node);
    return typeof node.value === 'string';
  });
}
