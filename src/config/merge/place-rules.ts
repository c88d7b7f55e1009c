import {
  BY_NAME,
  chosenBy,
  knowsKeys,
  MASKED,
  maskWhole,
  policyOf,
  tagOf,
  type ClassCoding,
  type MaskStrategy,
  type ResolvedOption,
  type Scope,
} from '../../coder/for-config.js';
import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import {
  alternativesOf,
  ANY,
  classOfType,
  fieldKey,
  memberType,
  toDescriptor,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import type { Class } from '../../types/lineage.js';
import type { MergeArray } from '../../types/spec.js';
import type { SchemaHint } from '../validation/schema-hint.js';

// What a place has besides its type.
interface Surroundings {
  scope: Scope;
  /** What becomes of a value here in print. Undefined if nothing hides it. */
  hider: MaskStrategy | undefined;
  isInOpaque: boolean;
  field: Field | undefined;
  hint: SchemaHint | undefined;
}

/** What the type, the schema and the option say about one place in a config. */
export class PlaceRules {
  readonly type: TypeDescriptor;
  /** The coding of the declared class, if there is one. */
  readonly coding: ClassCoding | undefined;
  /**
   * Whether a coder or a conversion reads the node here, which knows nothing of merge directives.
   */
  readonly isOpaque: boolean;
  private inside: Scope | undefined = undefined;
  private latest: PlaceRules | undefined = undefined;

  private constructor(
    private readonly option: ResolvedOption,
    declared: TypeDescriptor,
    private readonly around: Surroundings,
  ) {
    const type = (this.type = declared.resolved);
    const cls = classOfType(type);
    const coding = (this.coding = cls && option.registry.codingOf(cls));
    const isCoded =
      type.coders.length > 0 || coding?.coders.some((coder) => toDescriptor(coder.getType()).class);
    const isReshaped = type.kind === 'wrapped' || coding?.layout.spec.asValue !== undefined;
    this.isOpaque =
      around.isInOpaque || Boolean(isCoded) || isReshaped || coding?.structure === 'primitive';
  }

  /** The rules of a whole config. */
  static root(option: ResolvedOption, type: TypeDescriptor, hint?: SchemaHint): PlaceRules {
    const scope = option.registry.rootScope();
    return new PlaceRules(option, type, {
      scope,
      hider: undefined,
      isInOpaque: false,
      field: undefined,
      hint,
    });
  }

  /** What a schema says of the place. */
  get hint(): SchemaHint | undefined {
    return this.around.hint;
  }

  /** Whether its spec says that it is no secret, whatever any name suggests. */
  get isPublic(): boolean {
    return this.around.field?.spec.secret === false;
  }

  /** Whether a value is secret in this place. A name alone does not make a flag one. */
  hides(value: unknown): boolean {
    return this.around.hider?.(value) === MASKED;
  }

  /** How a list here meets the one beneath it. */
  get mergeArray(): MergeArray {
    if (this.isOpaque || this.coding?.structure === 'instance' || this.type.kind === 'json') {
      return false;
    }
    return policyOf(this.type, this.around.field, this.option.settings);
  }

  /** The fields of the declared class. */
  get fields(): readonly Field[] {
    const isInstance = this.coding?.structure === 'instance';
    return isInstance ? this.coding.layout.table.all.filter((field) => !field.spec.ignore) : [];
  }

  /** The keys that the type knows here. */
  get names(): string[] {
    const names = this.fields.flatMap(({ name, spec }) => [name, ...(spec.aliases ?? [])]);
    return [...names, ...(this.type.fields?.keys() ?? []), ...(this.hint?.names ?? [])];
  }

  /** This place, once a type name has chosen its class. */
  as(cls: Class | undefined): PlaceRules {
    if (!cls || cls === classOfType(this.type)) return this;
    return new PlaceRules(this.option, toDescriptor(cls), this.around);
  }

  /**
   * For a union, this place as the alternative that a map is of: the one that its tag names, or the
   * one beneath if that knows its keys, or else the first that does.
   */
  choose(map: TDNode, beneath: PlaceRules | undefined): PlaceRules {
    const { option, type } = this;
    if (type.kind !== 'union' || this.isOpaque) return this;
    const { registry } = option;
    const tag = tagOf(registry, type);
    const given = tag && map.getChild(tag.key);
    const alternatives = alternativesOf(type);
    const old = alternatives.filter((each) => each === beneath?.type);
    const keys = map.children.map(({ key }) => key as string);
    const chosen = given
      ? chosenBy(tag, given.value)
      : ((tag && old[0]) ??
        [...old, ...alternatives].find((each) => knowsKeys(registry, each, keys)));
    if (!chosen) return this;
    return new PlaceRules(option, chosen, this.around);
  }

  /** A member's own name, whatever alias or letter case it was written in, and its rules. */
  member<K extends Key>(written: K): [K, PlaceRules] {
    const { option, type, coding } = this;
    const { ignoreCase } = option.settings;
    const isField = coding?.structure === 'instance' && typeof written === 'string';
    const field = isField ? coding.layout.fieldNamed(written, ignoreCase) : undefined;
    const key =
      typeof written === 'number' ? written : (field?.name ?? fieldKey(type, written, ignoreCase));
    const declared =
      coding?.structure === 'instance' ? (field?.typeIn(type) ?? ANY) : memberType(type, key);
    const scope = (this.inside ??= this.around.scope.enter(
      (coding ?? option.registry.codingOf(Object)).filters,
    ));
    const verdict = field ? scope.renamedField(field.name, field.property) : scope.member(key);
    const isHidden = this.around.hider !== undefined || verdict.drop;
    const hider =
      isHidden || (verdict.mask && !BY_NAME.includes(verdict.mask)) ? maskWhole : verdict.mask;
    const hint = this.hint?.member(key);
    // Most members of one map, or of one list, have the same rules.
    const last = this.latest?.around;
    const isSame =
      last?.scope === verdict.scope &&
      last.hider === hider &&
      last.field === field &&
      last.hint === hint;
    if (!isSame || this.latest?.type !== declared.resolved) {
      this.latest = new PlaceRules(option, declared, {
        scope: verdict.scope,
        hider,
        isInOpaque: this.isOpaque,
        field,
        hint,
      });
    }
    return [key as K, this.latest];
  }
}
