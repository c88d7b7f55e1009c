import type { Scope } from '../coder/filter/scope.js';
import type { Profile } from '../coder/option/profile.js';
import type { Setup } from '../coder/option/setup.js';
import type { Key } from '../tree/key.js';
import {
  ANY,
  classOfType,
  fieldKey,
  memberType,
  toDescriptor,
  type TypeDescriptor,
} from '../types/descriptor.js';
import type { Field } from '../types/field.js';
import type { Class } from '../types/lineage.js';
import type { MergeArray } from '../types/spec.js';

/** What the type and the option say about one place in a config. */
export class Guide {
  readonly type: TypeDescriptor;
  /** The profile of the declared class, if there is one. */
  readonly profile: Profile | undefined;
  /**
   * Whether a coder or a conversion reads the node here, which knows nothing of merge directives.
   */
  readonly isOpaque: boolean;

  private constructor(
    private readonly setup: Setup,
    declared: TypeDescriptor,
    private readonly scope: Scope,
    readonly isSecret: boolean,
    private readonly isInOpaque: boolean,
    private readonly field?: Field,
  ) {
    const type = (this.type = declared.resolved);
    const cls = classOfType(type);
    const profile = (this.profile = cls && setup.registry.profileOf(cls));
    const isCoded =
      type.coders.length > 0 ||
      profile?.coders.some((coder) => toDescriptor(coder.getType()).class);
    const isReshaped = type.kind === 'wrapped' || profile?.plan.spec.asValue !== undefined;
    this.isOpaque =
      isInOpaque || Boolean(isCoded) || isReshaped || profile?.structure === 'primitive';
  }

  /** The guide of a whole config. */
  static root(setup: Setup, type: TypeDescriptor): Guide {
    return new Guide(setup, type, setup.registry.rootScope(), false, false);
  }

  /** How a list here meets the one beneath it. */
  get mergeArray(): MergeArray {
    if (this.isOpaque || this.type.kind === 'tuple' || this.profile?.structure === 'instance') {
      return false;
    }
    return this.field?.spec.mergeArray ?? this.setup.settings.mergeArray;
  }

  /** The fields of the declared class. */
  get fields(): readonly Field[] {
    const isInstance = this.profile?.structure === 'instance';
    return isInstance ? this.profile.plan.table.all.filter((field) => !field.spec.ignore) : [];
  }

  /** The keys that the type knows here. */
  get names(): string[] {
    const names = this.fields.flatMap(({ name, spec }) => [name, ...(spec.aliases ?? [])]);
    return [...names, ...(this.type.fields?.keys() ?? [])];
  }

  /** This place, once a type name has chosen its class. */
  as(cls: Class | undefined): Guide {
    if (!cls || cls === classOfType(this.type)) return this;
    return new Guide(
      this.setup,
      toDescriptor(cls),
      this.scope,
      this.isSecret,
      this.isInOpaque,
      this.field,
    );
  }

  /** A member's own name, whatever alias or letter case it was written in, and its guide. */
  member<K extends Key>(written: K): [K, Guide] {
    const { setup, type, profile } = this;
    const { ignoreCase } = setup.settings;
    const isField = profile?.structure === 'instance' && typeof written === 'string';
    const field = isField ? profile.plan.fieldNamed(written, ignoreCase) : undefined;
    const key =
      typeof written === 'number' ? written : (field?.name ?? fieldKey(type, written, ignoreCase));
    const declared =
      profile?.structure === 'instance' ? (field?.typeIn(type) ?? ANY) : memberType(type, key);
    const scope = this.scope.enter((profile ?? setup.registry.profileOf(Object)).filters);
    const verdict = field ? scope.renamedField(field.name, field.property) : scope.member(key);
    const isSecret = this.isSecret || verdict.drop || verdict.mask !== undefined;
    return [key as K, new Guide(setup, declared, verdict.scope, isSecret, this.isOpaque, field)];
  }
}
