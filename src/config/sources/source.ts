import type { Issue } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import type { SourceOrigin } from '../../errors/source.js';
import type { Target } from '../bindings/targets.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { Need } from '../unknown/need.js';

/**
 * Where config values come from. Nothing outside this folder knows which source it is dealing with.
 */
export interface ConfigSource {
  /** What the source sets, lowest first. `root` is what the sources beneath it have made. */
  bindings(root: MergedValue): Iterable<Binding>;
  /** The name under which this source would set the value at a path, for a message. */
  nameFor?(path: readonly Key[], root: MergedValue): string | undefined;
  /** What the user could do about a problem with a value, if this source has to do with it. */
  adviceOn?(issue: Issue, merged: MergedValue | undefined): string | undefined;
}

/** One thing that a source sets. */
export type Binding = TreeBinding | TextBinding;

/** A whole layer, such as a file. */
export interface TreeBinding {
  tree: TDNode;
  layer: 'file' | 'override';
}

/** The text of one value, such as a variable. The type of its place says what the text means. */
export interface TextBinding {
  keys: readonly string[];
  text: string;
  origin: SourceOrigin;
  /**
   * For a name that spells a path: its keys as they are written, which are `keys` itself unless the
   * path has moved. A message gives the name to write instead, or the part of the text that has moved.
   */
  written?: { keys: readonly string[]; newName?: string; part?: string };
  /** The rank of its layer, if the source has several; the lowest wins. */
  rank?: number;
  /** How the text is read, if the source says. */
  format?: string;
  /** The name by which a placeholder can use the same text. */
  name?: string;
  /** Whether the text was built from other variables. */
  isExpanded?: boolean;
  /** What the deployment must supply, if the text is unknown. */
  needs?: readonly Need[];
  /** Whether a value is secret because of this source, whatever its path. */
  isSecret?(value: unknown, rules: PathRules): boolean;
  /** Whether the text's items are added to the list, even if lists are replaced. */
  appends?: boolean;
  /** Whether the key at an index matches only itself, rather than itself in any case style. */
  isExactKey?(index: number, owner: PathRules): boolean;
  /** The key to add for a key that matches none. Without this, it is added as it is written. */
  newKey?(written: string, owner: PathRules): string;
  /**
   * What was probably meant by the key at an index, which matches none. `path` leads to its owner.
   */
  adviceOnKey?(index: number, owner: Target, path: readonly Key[]): string | undefined;
  /** Whether the binding applies to the config as merged so far. Default: it always applies. */
  applies?: (root: MergedValue) => boolean;
}
