import { oncePerShape } from '../util/memo.js';
import { ANY, bindArguments, toDescriptor, withCoders, type TypeDescriptor } from './descriptor.js';
import type { FieldSpec } from './spec.js';

/** How a property is reached: as data, through a getter and setter, or through a getter alone. */
export type Access = 'data' | 'accessor' | 'getter';

/** One property of a class. */
export class Field {
  /** The name in the text. */
  readonly name: string;
  /** The type as declared, without looking at the default value. */
  readonly declared: TypeDescriptor;
  /** The prefix of an unwrapped field's keys. */
  readonly prefix: string | undefined;
  private bind: ((args: readonly TypeDescriptor[]) => TypeDescriptor) | undefined = undefined;
  private known: TypeDescriptor | undefined = undefined;

  constructor(
    readonly property: string,
    readonly spec: FieldSpec,
    readonly access: Access,
    private readonly impliedType: () => TypeDescriptor,
    /** Whether its spec or the compiler says that its value is a promise. */
    readonly isPromise = false,
  ) {
    const { name, type, coder, unwrap } = spec;
    this.name = name ?? property;
    this.declared = this.coded(toDescriptor(type ?? coder?.getType() ?? ANY));
    this.prefix = unwrap === true ? '' : unwrap === false ? undefined : unwrap;
  }

  /** The declared type, or else that of the default value. May run the class's constructor. */
  get type(): TypeDescriptor {
    if (!this.known) {
      const isDeclared = this.spec.type ?? this.declared.resolved.kind !== 'any';
      this.known = isDeclared ? this.declared : this.coded(this.impliedType());
    }
    return this.known;
  }

  /** Whether a key of the text that means this field is an alias, which gives way to the current name. */
  isAlias(key: string): boolean {
    return this.spec.aliases !== undefined && key.toLowerCase() !== this.name.toLowerCase();
  }

  /** Whether input may set the field. */
  get isRead(): boolean {
    return !this.spec.ignore && this.spec.decode !== false;
  }

  /** The field's type in an instance of `owner`, whose arguments stand for each `t.arg`. */
  typeIn(owner: TypeDescriptor): TypeDescriptor {
    if (!this.spec.type) return this.type;
    this.bind ??= oncePerShape((args) => bindArguments(this.type, args));
    return this.bind(owner.args);
  }

  private coded(type: TypeDescriptor): TypeDescriptor {
    return this.spec.coder ? withCoders(type, [this.spec.coder]) : type;
  }
}
