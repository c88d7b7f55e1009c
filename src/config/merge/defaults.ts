import {
  encodeTree,
  LOSSLESS,
  Scope,
  type ClassCoding,
  type ResolvedOption,
} from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import { toDescriptor } from '../../types/descriptor.js';
import { instantiate } from '../../types/instantiate.js';

/** The defaults of classes as trees, so that layers, placeholders and `explain` can see them. */
export class ClassDefaults {
  private readonly known = new Map<ClassCoding, { instance: object; tree: TDNode }>();
  private readonly option: ResolvedOption;

  constructor(
    option: ResolvedOption,
    private readonly onNew: (instance: object) => void,
  ) {
    this.option = option.with({
      ...LOSSLESS,
      strictOrder: false,
      ignoreReadOnly: true,
      skipThrowingGetters: true,
    });
  }

  /** The tree of a class's defaults, if `new Cls()` shows any. */
  treeOf(coding: ClassCoding | undefined): TDNode | undefined {
    if (coding?.structure !== 'instance' || !coding.layout.sample) return undefined;
    if (!this.known.has(coding)) {
      // The sample may be old, and defaults may read the clock or the environment.
      const instance = instantiate(coding.layout, []);
      this.onNew(instance);
      const tree = encodeTree(this.option, instance, toDescriptor(coding.cls), Scope.open());
      this.known.set(coding, { instance, tree });
    }
    return this.known.get(coding)?.tree;
  }

  /** The instance that a class's tree was made from. */
  instanceOf(coding: ClassCoding | undefined): object | undefined {
    return coding && this.known.get(coding)?.instance;
  }
}
