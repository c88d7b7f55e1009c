import { errorCoder } from '../coder/builtin/error.js';
import { toSimple } from '../coder/encode/simple.js';
import { MASKED, maskWhole, type MaskStrategy } from '../coder/filter/filter.js';
import { Scope } from '../coder/filter/scope.js';
import { SecretNames } from '../coder/filter/secret-names.js';
import { nextCoder, type ICoder } from '../coder/option/icoder.js';
import { isList, PRIMITIVES, type ClassCoding } from '../coder/registry/class-coding.js';
import type { ResolvedOption } from '../coder/registry/resolved-option.js';
import { JsonexError } from '../errors/error.js';
import { addNew } from '../util/collections.js';
import type { Key } from '../util/key.js';
import { ANY, orNull, toDescriptor, type TypeDescriptor } from '../types/descriptor.js';
import { classOfType, isTransparent, itemType } from '../types/kinds.js';
import { isSubclass } from '../types/lineage.js';
import { contentOfSecret, isSecretType, withoutSecret } from '../types/secret-type.js';
import { alternativesOf, isNullable } from '../types/union.js';
import { builtinSchema } from './builtins.js';
import { classSchema } from './classes.js';
import { Defaults } from './defaults.js';
import { keySchema } from './keys.js';
import { LayerForms } from './layer.js';
import { objectSchema, reservedKeys } from './objects.js';
import { anyOf, exactly, positions, SharedSchema, type JSONSchema } from './pieces.js';

/** Which documents a schema is for. */
export interface Purpose {
  isDraft7: boolean;
  isLayer: boolean;
  /**
   * Whether the schema must also accept the output of `encode`, in which filters may have masked or
   * dropped fields.
   */
  coversOutput: boolean;
  /** Whether it is of decoded values alone, in which a field with a default is always there. */
  isDecoded: boolean;
}

/** What a value's schema depends on besides its type. */
export interface SchemaContext {
  /** The filters of encoding. */
  scope: Scope;
  /** The filters of encoding, plus the masks for secret names. Undefined inside a secret. */
  secrecy: Scope | undefined;
  isTopOfFile?: boolean;
  /** NaN and the infinities in the default of the nearest field, as they are written, with commas between. */
  nonFinite?: string;
}

const NULL = { type: 'null' };
const DEEPEST_TYPE = 5000;
// A type has a schema for each set of filters that reaches it, and `**` filters of classes combine
// exponentially. So there are at most this many schemas for each type on average, and some to spare.
const SCHEMAS_PER_TYPE = 8;
const SPARE_SCHEMAS = 500;
// An enum with more members may become a definition.
const SHORT_ENUM = 16;
// Stands for the keys of a record, which no filter knows by name.
const ANY_KEY = '\0';

/** Works out the schemas of types under one option. */
export class Describer {
  readonly secretNames = new SecretNames();
  private readonly layerForms: LayerForms;
  private readonly ids = new Map<unknown, number>();
  private readonly shared = new Map<string, SharedSchema>();
  private readonly typeKeys = new Set<string>();
  // Shared schemas wait here to be filled in, so that a long chain of classes cannot overflow the
  // stack.
  private readonly pending: (() => void)[] = [];
  readonly defaults = new Defaults();
  private current: { depth: number; shared?: SharedSchema; isInClass?: boolean } = { depth: 0 };

  constructor(
    readonly option: ResolvedOption,
    readonly purpose: Purpose,
  ) {
    this.layerForms = new LayerForms(option.settings.metaKeys);
  }

  /** The schema of a whole document. */
  root(type: TypeDescriptor): JSONSchema {
    const { option, purpose } = this;
    const schema = this.value(type, {
      scope: purpose.coversOutput ? option.rootScope : Scope.open(),
      secrecy: Scope.root([...option.registry.defaultFilters, ...this.secretNames.filters], []),
      isTopOfFile: purpose.isLayer,
    });
    for (let fill; (fill = this.pending.pop());) fill();
    this.defaults.removeSecrets();
    return schema;
  }

  /** The schema of a member of a map or list, with what may stand in for its value. */
  member(type: TypeDescriptor, context: SchemaContext, mask?: MaskStrategy): JSONSchema {
    const schema = this.value(type, context);
    const resolved = withoutSecret(type);
    if (this.purpose.isLayer) {
      const cls = resolved.members ? String : classOfType(resolved);
      const structure = cls && this.option.registry.codingOf(cls).structure;
      const forms = this.layerForms.around(schema, structure);
      // The mark tells `jsonex check` not to print the value's line.
      return isSecretType(type.resolved) ? { ...forms, writeOnly: true } : forms;
    }
    if (!mask) return schema;
    return mask === maskWhole ? orMask(schema) : {};
  }

  /** The schema of each item of a list, or each value of a record. */
  item(
    type: TypeDescriptor,
    { scope, secrecy, nonFinite }: SchemaContext,
    key: Key = ANY_KEY,
  ): JSONSchema {
    const verdict = scope.member(key);
    const mask = verdict.mask ?? (key === ANY_KEY ? scope.maskOfSomeKey : undefined);
    const hidden = secrecy?.member(key);
    // An undefined item of a list is written as null.
    return this.member(
      typeof key === 'number' && type.optional ? orNull(type) : type,
      { scope: verdict.scope, secrecy: hidden?.mask ? undefined : hidden?.scope, nonFinite },
      mask,
    );
  }

  /** The schema of a type. `used` lists the coders that have already been applied. */
  value(
    declared: TypeDescriptor,
    context: SchemaContext,
    used: readonly ICoder[] = [],
  ): JSONSchema {
    const type = declared.resolved;
    const { registry } = this.option;
    const cls = classOfType(type);
    const coding = cls && registry.codingOf(cls);
    const coder = nextCoder([...type.coders, ...registry.codersFor(type, coding)], used, true);
    let schema: JSONSchema;
    if (!coder && isSecretType(type)) {
      const content = this.value(contentOfSecret(type), { ...context, secrecy: undefined });
      schema = this.purpose.isDecoded ? orMask(content) : content;
    } else if (!coder || coder === errorCoder) {
      schema = this.uncoded(type, context, coding);
      // A list's constraint is applied inside its shared schema instead.
      if (type.constraint && type.class) {
        schema = type.constraint.schema(schema, this.purpose.isLayer);
      }
    } else if (coder === coding?.builtin?.coder) {
      schema = builtinSchema(coding.builtin, this.option.settings, this.purpose.isLayer);
    } else {
      schema = coder.writtenType
        ? this.value(toDescriptor(coder.writtenType), context, [...used, coder])
        : {};
    }
    return type.nullable && schema !== NULL ? anyOf(schema, NULL) : schema;
  }

  private uncoded(type: TypeDescriptor, context: SchemaContext, coding?: ClassCoding): JSONSchema {
    switch (type.kind) {
      case 'any':
      case 'json':
      case 'argument':
      case 'lazy':
        return {};
      case 'enum':
      case 'literal':
        return this.listed(type, type.members as ReadonlyMap<string, unknown>);
      case 'class':
      case 'array':
      case 'tuple':
      case 'record':
      case 'object':
      case 'union':
      case 'wrapped':
        return this.structured(type, context, coding);
    }
  }

  private structured(
    type: TypeDescriptor,
    context: SchemaContext,
    coding?: ClassCoding,
  ): JSONSchema {
    const { kind } = type;
    const primitive = PRIMITIVES.find((each) => coding && isSubclass(coding.cls, each));
    // JSON has no such number, so it is written as text.
    if (primitive === Number && context.nonFinite) {
      return anyOf(
        { type: 'number' },
        ...context.nonFinite.split(',').map((text) => ({ const: text })),
      );
    }
    if (primitive) return { type: primitive.name.toLowerCase() };
    const isInstance = coding?.structure === 'instance';
    const isInClass = isInstance || this.current.isInClass;
    const typeKey = this.keyOf([
      isInClass,
      kind,
      type.class,
      type.fields,
      type.key,
      type.constraint,
      type.keyType,
      ...type.args,
    ]);
    const key = `${typeKey} ${this.keyOf(Object.values(context))}`;
    const isCrowded = this.shared.size > SPARE_SCHEMAS + SCHEMAS_PER_TYPE * this.typeKeys.size;
    if (!addNew(this.typeKeys, typeKey) && isCrowded && !this.shared.has(key)) {
      // Filters may change the output in any way. Of the input, they only hide defaults.
      if (this.purpose.coversOutput) return {};
      if (context.secrecy) return this.structured(type, { ...context, secrecy: undefined }, coding);
    }
    const isObject = kind === 'object';
    let shared = this.shared.get(key);
    if (!shared) {
      if (this.current.depth === DEEPEST_TYPE) {
        throw new JsonexError(
          'USAGE',
          'this type never ends; let t.lazy give a type that is made once',
        );
      }
      const created = new SharedSchema(type.class?.name ?? kind);
      this.shared.set(key, (shared = created));
      // The type of a class's field is spelled out in the class, for as long as that is short.
      shared.isWorthSharing = isInstance || this.purpose.isLayer || (isObject && !isInClass);
      const depth = this.current.depth + 1;
      this.pending.push(() => {
        this.current = { depth, shared: created, isInClass };
        created.schema = this.composite(type, context, coding);
      });
    }
    // A list of lists or unions is not repeated, since each level of nesting could double its size.
    if (!isInClass && !isObject && this.current.shared) this.current.shared.isWorthSharing = true;
    const { dedupWithRef } = this.option.settings;
    const mayBeReference = dedupWithRef && coding && !this.purpose.isLayer;
    return mayBeReference ? anyOf({ $ref: shared }, exactly({ $ref: {} })) : { $ref: shared };
  }

  private keyOf(identity: unknown[]): string {
    const { ids } = this;
    return identity.map((each) => ids.get(each) ?? ids.set(each, ids.size).size - 1).join();
  }

  private composite(
    type: TypeDescriptor,
    context: SchemaContext,
    coding?: ClassCoding,
  ): JSONSchema {
    const { args, kind } = type;
    const { isDraft7 } = this.purpose;
    if (isTransparent(type)) {
      const alternatives = alternativesOf(type);
      // A nested union may take null.
      const addsNull = !type.nullable && isNullable(type) && !alternatives.some(isNullable);
      return anyOf(
        ...alternatives.map((each) => this.value(each, context)),
        ...(addsNull ? [NULL] : []),
      );
    }
    if (!coding) {
      return exactly({ [type.key]: this.value(args[0], { ...context, isTopOfFile: false }) });
    }
    if (coding.structure === 'instance') return classSchema(this, type, coding, context);
    if (type.fields) return objectSchema(this, type, context);
    if (kind === 'tuple') {
      const items = args.map((each, index) => this.item(each, context, index));
      return positions(items, args.findLastIndex(({ optional }) => !optional) + 1, isDraft7);
    }
    if (isList(coding.structure)) {
      const items = this.item(itemType(type, 0), context, 0);
      const list = type.constraint?.schema({ type: 'array', items }, this.purpose.isLayer) ?? {
        type: 'array',
        items,
      };
      const takesSingle = this.option.settings.singleAsList && !this.purpose.coversOutput;
      return takesSingle ? anyOf(list, items) : list;
    }
    const value = this.item(itemType(type, 0), context);
    const keyType = coding.structure === 'map' ? (args[0] ?? ANY).resolved : undefined;
    const names = type.keyType ?? keyType;
    const entries = {
      type: 'object',
      properties: reservedKeys(this, context),
      additionalProperties: value,
      propertyNames: names && keySchema(this, names, context),
    };
    if (!keyType || (keyType.class === String && keyType.coders.length === 0)) return entries;
    const pair = positions([this.item(keyType, context, 0), value], 2, isDraft7);
    return anyOf(entries, { type: 'array', items: pair });
  }

  private listed(
    { kind, fallback }: TypeDescriptor,
    members: ReadonlyMap<string, unknown>,
  ): JSONSchema {
    const values = [...members.values()].map(toSimple);
    if (kind === 'literal') return values[0] === null ? NULL : { const: values[0] };
    const takesNames = this.purpose.isLayer || this.option.settings.showEnumName;
    const names = [...members].filter(
      ([name, value]) => takesNames && (name !== String(value) || !this.purpose.isLayer),
    );
    const all = [...new Set([...values, ...names.map(([name]) => name)])];
    const [type, other] = new Set(all.map((each) => typeof each));
    let schema: JSONSchema = { type: other ? undefined : type, enum: all };
    if (members.size > SHORT_ENUM) {
      const key = this.keyOf([members]);
      const shared = this.shared.get(key) ?? Object.assign(new SharedSchema(kind), { schema });
      this.shared.set(key, shared);
      schema = { $ref: shared };
    }
    return fallback === undefined ? schema : anyOf(schema, { type: 'string' });
  }
}

function orMask(schema: JSONSchema): JSONSchema {
  const isPlainText = schema.type === 'string' && Object.keys(schema).length === 1;
  return isPlainText ? schema : anyOf(schema, { const: MASKED });
}
