import { Located } from './located.js';
import { TDNode, type SimpleValue } from './node.js';
import { isObject, setOwn, type PlainObject } from '../util/plain.js';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- its prototype is joined to TDNode's below */
interface NodeView extends TDNode {
  at: Located;
}

// A TDNode for one located value. Its children, parent and position are computed on demand.
class NodeView {
  constructor(at: Located) {
    this.type = at.type;
    this.key = at.key;
    this.value = isObject(at.value) ? undefined : (at.value as SimpleValue);
    this.at = at;
    at.view = this;
  }
}
Object.setPrototypeOf(NodeView.prototype, TDNode.prototype);

const ON_DEMAND: { [K in keyof TDNode]?: (view: NodeView) => TDNode[K] } = {
  children: (view) => childrenOf(view),
  parent(view) {
    const parent = view.at.parent && (viewOf(view.at.parent) as NodeView);
    if (parent && !hasChildren(parent)) parent.children = childrenOf(parent, view);
    return parent;
  },
  source: ({ at }) => at.node?.source,
  start: ({ at }) => at.node?.start ?? -1,
  end: ({ at }) => at.node?.end ?? -1,
  keyStart: ({ at }) => at.node?.keyStart ?? -1,
};

for (const [name, find] of Object.entries(ON_DEMAND)) {
  Object.defineProperty(NodeView.prototype, name, {
    get(this: NodeView): unknown {
      return ((this as unknown as PlainObject)[name] = find(this));
    },
    set(this: NodeView, value: unknown) {
      Object.defineProperty(this, name, { value, writable: true, enumerable: true });
    },
  });
}

function hasChildren(view: NodeView): boolean {
  return Object.hasOwn(view, 'children');
}

function childrenOf({ at }: NodeView, known?: NodeView): TDNode[] {
  return at.children.map((child) => (known && child.key === known.key ? known : viewOf(child)));
}

/** A value as a node, for a user's code. */
export function viewOf(at: Located): TDNode {
  return at.view ?? new NodeView(at);
}

/** Whether a node is a view whose members nobody has asked for, and so nobody has changed. */
export function isUntouchedView(node: TDNode): boolean {
  return node instanceof NodeView && !hasChildren(node);
}

/**
 * Converts a node from a user's code back to located data. That code may have changed or created
 * the node.
 */
export function locateView(node: TDNode): Located {
  const value = dataOf(node);
  if (node instanceof NodeView && Object.is(value, node.at.value)) return node.at;
  const at = new Located(value, node.key, (node.parent as NodeView | undefined)?.at, node);
  at.view = node;
  return at;
}

// Changes to a view are written into its original data, because references identify their targets
// by that object.
function dataOf(node: TDNode): unknown {
  if (node.type === 'simple') return node.value;
  const shown = node instanceof NodeView && node.type === node.at.type ? node.at.value : undefined;
  if (shown && !hasChildren(node as NodeView)) return shown;
  const data = (shown ?? (node.type === 'map' ? {} : [])) as PlainObject;
  const entries = node.children.map((child) => [child.key as string, dataOf(child)] as const);
  if (Array.isArray(data)) data.length = 0;
  else for (const key of Object.keys(data).reverse()) delete data[key];
  for (const [key, member] of entries) setOwn(data, key, member);
  return data;
}
