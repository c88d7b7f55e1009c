import type { Key } from '../../util/key.js';
import { Located } from '../../tree/located.js';
import type { TDNode } from '../../tree/node.js';
import type { PlainObject } from '../../util/plain.js';
import type { Class } from '../../types/lineage.js';
import type { ListChange } from '../merge/merge-rules.js';

/** What config's layers have already decided about a value, so that it is not decided again. */
export interface LayeredFacts {
  /** The node of the last layer that wrote the value. */
  node: TDNode;
  isSecret: boolean;
  /** Whether a placeholder in the value could not be resolved. */
  hasFailed: boolean;
  /** Whether only a deployment knows the value. It is then skipped, and counts as failed. */
  isUnknown: boolean;
  /** The class that a type name has chosen. */
  cls: Class | undefined;
  /** Whether the value replaces the class's default completely. */
  replaces: boolean;
  /** For a list that is merged rather than replaced: what happens to the default's items. */
  change: ListChange | undefined;
  /** Is given an instance that was made for the value, before that is filled. */
  onNew(instance: object, args: readonly unknown[]): void;
  /** Its keys in written order. */
  keys(): string[];
  /** The facts of a member, and that member's key in the merged config. */
  member(key: Key): [Key, LayeredFacts] | undefined;
}

/** Data that was put together from config's layers. `$ref` and `$id` are plain data in it. */
export class Layered extends Located {
  constructor(
    value: unknown,
    readonly facts: LayeredFacts,
    key?: Key,
    parent?: Located,
  ) {
    super(value, key, parent, facts.node);
  }

  protected override order(): string[] {
    return this.facts.keys();
  }

  override child(key: Key, value: unknown = (this.value as PlainObject)[key]): Located {
    const member = this.facts.member(key);
    return member ? new Layered(value, member[1], member[0], this) : super.child(key, value);
  }
}

/** The facts of a value, if it comes from config's layers. */
export function factsOf(at: Located): LayeredFacts | undefined {
  return at instanceof Layered ? at.facts : undefined;
}

/** Whether a value of config's layers is or holds an unresolved value, so that no user's code may get it. */
export function isUnresolved(at: Located): boolean {
  return factsOf(at)?.hasFailed === true;
}

const WRAPPER_KEYS: readonly unknown[] = ['$value', '$replace', '$append'];

/** The roots of the documents that are read with `metaKeys: false`. */
export const rootsWithoutDirectives = new WeakSet<Located>();

/**
 * The path of a value for messages, without directive and type wrappers. Merged config has no such
 * wrappers.
 */
export function pathOfValue(at: Located): Key[] {
  const { path } = at;
  if (factsOf(at) || !path.some((key) => WRAPPER_KEYS.includes(key))) return path;
  // A `typeStyle` may wrap a value in `$value` even where directives are data.
  const wrappers = rootsWithoutDirectives.has(at.root) ? ['$value'] : WRAPPER_KEYS;
  return path.filter((key) => !wrappers.includes(key));
}
