import { directiveOf } from '../../coder/for-config.js';
import { TDNode } from '../../tree/node.js';
import type { MergeContext } from '../merge/merge-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { Merger } from '../merge/merger.js';
import { Current } from './current.js';
import type { Place } from './place.js';

/** A node of the file without the directive that wraps it. */
export interface Unwrapped {
  name?: '$replace' | '$append';
  body?: TDNode;
}

/** Reads the nodes of a file or of changes as a load would. */
export class Nodes {
  constructor(private readonly context: MergeContext) {}

  /** Whether `$replace`, `$append` and `$delete` have their meaning. */
  get hasDirectives(): boolean {
    return this.context.option.settings.metaKeys;
  }

  /** A node's directive and its body, if it has any. */
  unwrap(node: TDNode | undefined): Unwrapped {
    const directive = node && this.hasDirectives ? directiveOf(node, () => true) : undefined;
    return directive && 'name' in directive ? directive : {};
  }

  /** What a node would make of a value, if it were in `overrides`. */
  overridden(lower: MergedValue | undefined, node: TDNode, { rules }: Place): MergedValue {
    const { option, defaults } = this.context;
    return new Merger(option, defaults, [], 'override').merge(lower, node, rules);
  }

  /** The place of an item that no layer has. */
  newItem({ path, rules }: Place, index: number): Place {
    return {
      path: [...path, index],
      rules: rules.member(index)[1],
      current: new Current(this.context),
      own: undefined,
      lower: undefined,
      written: undefined,
    };
  }
}

/** A directive around a node, in the place of the file's node. */
export function wrap(
  name: '$replace' | '$append',
  body: TDNode,
  written: TDNode | undefined,
): TDNode {
  return container('map', [Object.assign(body, { key: name })], written);
}

/** A new map or list in the place of a node of the file, by which the edit knows it. */
export function container(
  type: 'map' | 'array',
  children: readonly TDNode[],
  old?: TDNode,
): TDNode {
  const node = new TDNode().setChildren(children, type);
  return old ? node.takePlace(old) : node;
}
