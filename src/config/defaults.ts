import { Encoder } from '../coder/encode/encoder.js';
import { Scope } from '../coder/filter/scope.js';
import type { Profile } from '../coder/option/profile.js';
import { LOSSLESS } from '../coder/option/settings.js';
import type { Setup } from '../coder/option/setup.js';
import type { TDNode } from '../tree/node.js';
import { toDescriptor } from '../types/descriptor.js';
import { instantiate } from '../types/instantiate.js';

/** The defaults of classes as trees, so that layers, placeholders and `explain` can see them. */
export class ClassDefaults {
  private readonly known = new Map<Profile, { instance: object; tree: TDNode }>();
  private readonly setup: Setup;

  constructor(setup: Setup) {
    this.setup = setup.with({ ...LOSSLESS, ignoreReadOnly: true, skipThrowingGetters: true });
  }

  /** The tree of a class's defaults, if `new Cls()` shows any. */
  treeOf(profile: Profile | undefined): TDNode | undefined {
    if (profile?.structure !== 'instance' || !profile.plan.sample) return undefined;
    if (!this.known.has(profile)) {
      // The sample may be old, and defaults may read the clock or the environment.
      const instance = instantiate(profile.plan, []);
      const tree = new Encoder(this.setup).run(instance, toDescriptor(profile.cls), Scope.open());
      this.known.set(profile, { instance, tree });
    }
    return this.known.get(profile)?.tree;
  }

  /** The instance that a class's tree was made from. */
  instanceOf(profile: Profile | undefined): object | undefined {
    return profile && this.known.get(profile)?.instance;
  }
}
