import { unlessRefused } from '../../errors/error.js';
import { ANY, toDescriptor } from '../../types/descriptor.js';
import type { Key } from '../../util/key.js';
import { Environment } from '../environment/environment.js';
import { LoadContext } from '../load-context.js';
import { mergeLayers } from '../merge-layers.js';
import { MergeContext } from '../merge/merge-context.js';
import { forEachMember, type MergedValue } from '../merge/merged-value.js';
import type { ConfigFile, ConfigOptions } from '../options.js';
import { SecretStore, Unresolved } from '../placeholders/secret-store.js';
import { toRequest } from '../sources/files.js';
import { ConfigFolders } from '../sources/folder.js';
import { filesSource } from '../sources/layers.js';
import { variableNames, type VariableNames } from '../sources/variables.js';

/** A text of a file that has placeholders, and that no later file has replaced. */
export interface WrittenTemplate {
  path: Key[];
  text: string;
  merged: MergedValue;
  /** Whether later files give the value if the placeholder is not set. */
  hasOverlays: boolean;
}

/** What a config is before any variable or flag: its type's defaults, and its files. */
export interface DefaultsInForce {
  context: MergeContext;
  /** The merged values after each layer, the last first. A value that needs the deployment has `hasFailed`. */
  history: MergedValue[];
  names: VariableNames;
  templates: WrittenTemplate[];
}

class EmptyEnvironment extends Environment {
  override readSecretFile(): never {
    throw new Unresolved();
  }
}

/** Merges the defaults and the files that exist. It reads no variable or secret file, and calls no resolver. */
export function defaultsInForce(given: ConfigOptions, nodeEnv?: string): DefaultsInForce {
  const options: ConfigOptions = {
    ...given,
    dir: lacksFiles(given, nodeEnv) ? undefined : given.dir,
    files: asOptional(given.files),
    env: { ...given.env, source: {}, files: [] },
  };
  const neverAnswers = (): Promise<never> => new Promise(() => undefined);
  const resolvers = Object.keys(given.resolvers ?? {}).map((name) => [name, neverAnswers] as const);
  const store = new SecretStore(Object.fromEntries(resolvers));
  const context = new MergeContext(options, {}, undefined, store);
  const type = toDescriptor(options.type ?? ANY);
  const sources = [filesSource(context, nodeEnv)];
  const names = variableNames(context);
  const variables = new EmptyEnvironment(context);
  const { history, taint, resolve } = mergeLayers(context, type, sources, variables, names);
  // A listing also reads the layers beneath the last. It shows a `t.path` as that is written.
  history.slice(1).forEach(taint);
  const templates = options.placeholders === false ? [] : templatesIn(history[0], []);
  resolve();
  return { context, history, names, templates };
}

/** Files that may be absent, as those of a deployment are on another machine. */
export function asOptional(files: readonly ConfigFile[] = []): ConfigFile[] {
  return files.map((file) => ({ path: toRequest(file).path, optional: true }));
}

// A new project has no folder yet, and a folder may hold only profiles.
function lacksFiles(options: ConfigOptions, nodeEnv: string | undefined): boolean {
  const hasProfile = [options.profile ?? nodeEnv ?? []].flat().length > 0;
  return (
    !hasProfile && !unlessRefused(() => new ConfigFolders(new LoadContext(options, {})).hasBase)
  );
}

function templatesIn(merged: MergedValue, path: Key[]): WrittenTemplate[] {
  if (merged.isTemplate) {
    const text = merged.node.value as string;
    return [{ path, text, merged, hasOverlays: merged.overlays !== undefined }];
  }
  const found: WrittenTemplate[] = [];
  forEachMember(merged, (member, key) => found.push(...templatesIn(member, [...path, key])));
  return found;
}
