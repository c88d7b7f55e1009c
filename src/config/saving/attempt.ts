import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { JsonexError } from '../../errors/error.js';
import type { Issue } from '../../errors/issue.js';
import { realPathOf } from '../../files/path.js';
import { withFile } from '../../files/read.js';
import { LoadContext } from '../load-context.js';
import { load } from '../load.js';
import type { MergeContext } from '../merge/merge-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { ConfigOptions } from '../options.js';
import { SecretStore } from '../placeholders/secret-store.js';
import type { LoadedConfig } from '../reporting/config.js';
import { withoutSecretKeys } from '../reporting/problems.js';
import { holdsSecret } from '../secrets/texts.js';
import type { Steps } from '../steps.js';
import { changeTree, secretTextsOf } from './changes.js';
import { Current } from './current.js';
import { LayerFile } from './layer-file.js';
import { Layers } from './layers.js';
import { OldKeys } from './old-keys.js';
import { Planner } from './planner.js';

/** An edit that is known to load. */
export interface Prepared {
  config: LoadedConfig;
  /** Writes the edit, unless the file has changed since it was read. Absent if there is nothing to write. */
  write?: () => void;
}

// The merged layers of a load, with its config or the reason why it has none.
interface Outcome {
  context: MergeContext;
  layers: Layers;
  result: LoadedConfig | JsonexError;
}

/** One call of `saveConfig`, which may have to prepare its edit more than once. */
export class Save {
  /** Whether the file holds the latest edit. */
  isDone = false;
  /** The warnings of the latest load. */
  warnings: Issue[] = [];
  private readonly store: SecretStore;

  constructor(
    private readonly options: ConfigOptions,
    private readonly path: string,
    private readonly changes: object,
    private readonly signal?: AbortSignal,
  ) {
    this.store = new SecretStore(options.resolvers, signal);
  }

  /** Reads the file, edits its text, and loads the config with the new text. */
  *prepare(): Steps<Prepared> {
    const file = new LayerFile(this.path, new LoadContext(this.options, {}));
    // The old config may be invalid: the changes may be what mends it.
    const old = yield* this.loadWith(file.text);
    const valid = old.result instanceof JsonexError ? undefined : old.result;
    const changes = changeTree(old.context, this.changes, old.layers.top.rules);
    const oldKeys = new OldKeys(this.options, old.layers.defaults);
    const outdated = oldKeys.moveChanges(changes);
    const planner = new Planner(old.context, old.layers, file);
    const current = Current.root(old.context, old.layers.top, valid);
    const text = file.edited((root) =>
      oldKeys.edit(root, (moved) => planner.plan(changes, current, moved)),
    );

    const { context, layers, result } =
      text === file.text ? old : yield* this.loadWith(text, secretTextsOf(changes));
    if (result instanceof JsonexError) throw result;
    const hidden = planner.saved.flatMap((path) => layers.hiddenAt(path));
    for (const warning of [...outdated, ...hidden]) {
      context.warnings.push(withoutSecretKeys(warning, layers.top));
    }
    this.warnings = context.warnings;
    this.isDone = text === file.text;
    if (this.isDone) return { config: result };
    const isPrivate = layers.ownValues().some((value) => holdsSecret(value, context.secretNames));
    const write = (): void => {
      this.signal?.throwIfAborted();
      this.isDone = file.replaceWith(text, isPrivate);
    };
    return { config: result, write };
  }

  /** Makes the file's folder, in which its lock is taken, and returns the file's real path. */
  makeFolder(): string {
    const real = realPathOf(this.path);
    withFile(this.path, 'write', () => mkdirSync(dirname(real), { recursive: true }));
    return real;
  }

  private *loadWith(text: string, secrets = new Set<string | undefined>()): Steps<Outcome> {
    const { path, store, signal } = this;
    this.warnings = [];
    const options = { ...this.options, onWarning: (issue: Issue) => this.warnings.push(issue) };
    let merged: Omit<Outcome, 'result'> | undefined;
    const onMerged = (context: MergeContext, history: readonly MergedValue[]): void => {
      merged = { context, layers: new Layers(history, path) };
      // The text no longer says which values came in a Secret, and no message may show those.
      for (const own of merged.layers.ownValues()) own.isTainted ||= secrets.has(own.node.text);
    };
    let result: Outcome['result'];
    try {
      result = yield* load(options, { texts: new Map([[path, text]]), store }, signal, onMerged);
    } catch (error) {
      if (!merged || !(error instanceof JsonexError)) throw error;
      result = error;
    }
    return { ...(merged as Omit<Outcome, 'result'>), result };
  }
}
