import type { TDNode } from '../../tree/node.js';
import type { VariableReader } from '../environment/variable.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { Binding, ConfigSource } from '../sources/source.js';
import type { Moves } from './moves.js';
import { nothingMoved, type Moved } from './outdated.js';
import { movePlaceholders, templatesIn } from './placeholders.js';
import { taintByOldPaths, withOldSecrecy } from './secrecy.js';
import { moveTexts } from './texts.js';
import { moveEntries } from './trees.js';

/** Renames old paths as each layer comes in, so that the later stages of a load see only new paths. */
export class Mover {
  /** What has been renamed in the trees of the layers. */
  readonly outdated: Moved = nothingMoved();
  private readonly trees: TDNode[] = [];

  constructor(
    private readonly context: LoadContext,
    private readonly moves: Moves,
  ) {}

  /** A source whose bindings have new paths. */
  wrap(source: ConfigSource): ConfigSource {
    return { ...source, bindings: (root) => this.move([...source.bindings(root)], root) };
  }

  /** Renames the placeholders of all layers. Only the merged values show which names mean variables. */
  followPlaceholders(variables: VariableReader, root: MergedValue): void {
    if (this.context.options.placeholders === false) return;
    for (const node of this.trees.flatMap(templatesIn)) {
      const renamed = movePlaceholders(this.context, this.moves, variables, root, node);
      if (renamed.size > 0) this.outdated.placeholders.set(node, renamed);
    }
  }

  /** Marks the values that are secret by an old path, in the merged values after any layers. */
  taint(roots: readonly MergedValue[]): void {
    for (const root of roots) taintByOldPaths(this.moves, root, this.context.secretNames);
  }

  private move(bindings: readonly Binding[], root: MergedValue): Binding[] {
    const { context, moves } = this;
    const layers = bindings.filter((each) => 'tree' in each);
    for (const { tree } of layers) {
      const { moved, emptied } = moveEntries(context, moves, tree, root);
      this.outdated.entries.push(...moved);
      this.outdated.emptied.push(...emptied);
      this.trees.push(tree);
    }
    const texts = moveTexts(
      context,
      moves,
      bindings.filter((each) => 'text' in each),
    );
    return [...layers, ...texts.map((each) => withOldSecrecy(moves, root, each))];
  }
}
