import { JsonexError } from '../../errors/error.js';
import { detailsOf, TDNode } from '../../tree/node.js';
import { indexOfKey, type Key } from '../../util/key.js';
import type { Layout } from './layout.js';
import { Placer } from './placing.js';
import type { Splice } from './splice.js';

/**
 * A second tree of a text, which takes any number of new values. The text is changed once, from the
 * differences between the two trees.
 */
export class Draft {
  readonly root: TDNode;
  private readonly added = new Set<TDNode>();
  private readonly replaced = new Set<TDNode>();
  // The nodes of the text that hold a change.
  private readonly touched = new Set<TDNode>();

  constructor(private readonly layout: Layout) {
    this.root = layout.readRoot();
  }

  /** Puts a value at a path, or with `inserts` before the item there. */
  put(keys: readonly Key[], given: TDNode, inserts = false): void {
    let node = this.root;
    let depth = 0;
    for (let child; depth < keys.length && (child = node.getChild(keys[depth])); depth++) {
      this.touched.add(node);
      node = child;
    }
    const missing = keys.slice(depth);
    const list = missing.length === 0 ? node.parent : undefined;
    if (inserts && list?.type === 'array') {
      this.added.add(given);
      return void list.setChildren(list.children.toSpliced(node.key as number, 0, given));
    }
    const isNewItem =
      node.type === 'array' ? missing.length === 1 : missing.slice(-1).some(opensArray);
    if (inserts && !isNewItem) {
      const reason = 'only a list has places to insert at; end the path with an index';
      throw new JsonexError('PATH', reason, this.detailsOf(node, keys));
    }
    const isBlank = node.type === 'simple' && node.value === undefined;
    if (
      missing.length === 0 ||
      node.value === null ||
      (isBlank && (this.layout.dialect || opensArray(keys[0])))
    ) {
      const replacement = nest(missing, given);
      this.replaced.add(node.takeContent(replacement).takePlace(replacement));
      return;
    }
    const reason = whyNotAppendable(node, missing[0]);
    if (reason) throw new JsonexError('PATH', reason, this.detailsOf(node, keys));
    const entry = nest(missing.slice(1), given);
    this.touched.add(node);
    this.added.add(entry);
    const key = node.type === 'array' ? undefined : String(missing[0]);
    (node.type === 'simple' ? node.setType('map') : node).append(key, entry);
  }

  /** The splices that make the text read as this draft. */
  splices(old = this.layout.root, node = this.root): Splice[] {
    if (this.replaced.has(node) && !node.parent) {
      return new Placer(this.layout, old).replace(old, node);
    }
    if (!this.touched.has(node)) return [];
    let placer: Placer | undefined;
    const here = (): Placer => (placer ??= new Placer(this.layout, old));
    const appended: TDNode[] = [];
    let index = 0;
    const inside = node.children.flatMap((child) => {
      if (!this.added.has(child)) {
        const oldChild = old.children[index++];
        return this.replaced.has(child)
          ? here().replace(oldChild, child)
          : this.splices(oldChild, child);
      }
      if (index < old.children.length) return here().insert(old, index, child);
      appended.push(child);
      return [];
    });
    return appended.length > 0 ? [...inside, ...here().append(old, appended)] : inside;
  }

  // A value that an earlier `put` has added has no place in the text, though it may have one in its own source.
  private detailsOf(node: TDNode, keys: readonly Key[]): ReturnType<typeof detailsOf> {
    const { source, options } = this.layout;
    return node.source === source ? detailsOf(node, keys) : { file: options.file, path: keys };
  }
}

function opensArray(key: Key): boolean {
  return key === '-' || indexOfKey(key) === 0;
}

// A value inside the parents that lead to it.
function nest(keys: readonly Key[], value: TDNode): TDNode {
  return keys.reduceRight((inner, key) => {
    const outer = new TDNode().setType(opensArray(key) ? 'array' : 'map');
    outer.append(String(key), inner);
    return outer;
  }, value);
}

function whyNotAppendable(node: TDNode, key: Key): string | undefined {
  const { length } = node.children;
  if (node.type === 'simple' && node.value !== undefined) {
    return 'this path leads through a simple value; replace or remove that first';
  }
  return node.type === 'array' && key !== '-' && indexOfKey(key) !== length
    ? `this path leads into a list of ${length}; use an index up to ${length}, or - to append`
    : undefined;
}
