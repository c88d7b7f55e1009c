import { deprecationIn } from '../../schema/deprecation.js';
import { listedIn, memberSchema, namedSchema, partsOf } from '../../schema/keywords.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { isDeepStrictEqual } from '../node-helpers.js';
import {
  COERCED,
  CONVERTED,
  followReference,
  inputSchemaOf,
  PARSES_DEFAULT,
  showsTransforms,
  TRANSFORMED,
  type InputSchema,
} from './input-schema.js';
import type { StandardSchema } from './standard-schema.js';

const OPAQUE: InputSchema = { [TRANSFORMED]: { code: '' } };

/**
 * What a Standard Schema's JSON Schema says about one config path: its keys, and the types that it
 * accepts.
 */
export class SchemaHint {
  /**
   * The JSON types of the alternatives that take more than listed values; `any` for an open one.
   */
  readonly types = new Set<string>();
  /** The listed values. */
  readonly values: unknown[] = [];
  /**
   * Whether a user's function converts this value, or an enclosing object, before the schema checks
   * it.
   */
  readonly isConverted: boolean;
  /** What the metadata says: true if any alternative is secret, and false if each says that it is not. */
  readonly secret: boolean | undefined;
  /** Why the value is going away, if the metadata of all alternatives says that it is. It may be empty. */
  readonly deprecated: string | undefined;
  private readonly parts = new Set<InputSchema>();
  private readonly alternatives: InputSchema[];
  private readonly members = new Map<Key | undefined, SchemaHint | undefined>();
  private readonly narrowings = new Map<InputSchema, SchemaHint>();

  private constructor(
    private readonly root: InputSchema,
    /** The subschemas that apply here. Below a union, there may be several. */
    readonly schemas: InputSchema[],
    isInConverted: boolean,
  ) {
    this.alternatives = schemas.flatMap((schema) => this.flatten(schema, this.parts));
    this.isConverted = isInConverted || [...this.parts].some((each) => each[CONVERTED]);
    this.secret = this.findSecret(schemas) ?? (this.makesSecret || undefined);
    this.deprecated = this.findDeprecated(schemas);
    for (const schema of this.alternatives) {
      const listed = listedIn(schema);
      if (listed) this.values.push(...listed);
      else {
        for (const type of [schema.type ?? 'any'].flat()) {
          this.types.add(type === 'integer' ? 'number' : type);
        }
      }
    }
  }

  /** The hint for a whole config. A schema whose transforms cannot be seen counts as one transform. */
  static of(schema: StandardSchema): SchemaHint {
    const root = inputSchemaOf(schema) ?? OPAQUE;
    return new SchemaHint(root, [showsTransforms(schema) ? root : { ...root, ...OPAQUE }], false);
  }

  /** The hint for one part of a JSON Schema. */
  static at(root: InputSchema, part: InputSchema): SchemaHint {
    return new SchemaHint(root, [part], false);
  }

  /**
   * Whether a function of the user's converts the value first, and so must get a variable's text.
   */
  get takesText(): boolean {
    // A coerced boolean would make true of the text "false".
    return this.isConverted && !this.alternatives.some((each) => each[COERCED]);
  }

  /** Whether a function of the user's makes the output for this value. */
  get isTransformed(): boolean {
    return [...this.parts].some((each) => each[TRANSFORMED]);
  }

  /** The source code of the transforms that make the output, as far as it is known. */
  get code(): string {
    return [...this.parts].map((each) => each[TRANSFORMED]?.code).join();
  }

  /** What the schema says of the value for people. */
  get notes(): Pick<InputSchema, 'description' | 'default'> {
    return Object.assign({}, ...[...this.parts].reverse()) as InputSchema;
  }

  /** The default for a key of an object here, if all alternatives of a union have the same. */
  defaultFor(key: Key): unknown {
    const [first, ...others] = this.alternatives
      .filter(({ type }) => type === 'object')
      .map(
        (each) =>
          new SchemaHint(this.root, [namedSchema(each, key) ?? {}] as InputSchema[], false).notes
            .default,
      );
    return others.every((other) => isDeepStrictEqual(other, first)) ? first : undefined;
  }

  /** For a union of objects, the alternatives that know some entries' keys and take their tags. For any other schema, undefined. */
  alternativesFor(entries: Iterable<readonly [string, unknown]>): SchemaHint[] | undefined {
    const objects = this.alternatives.filter(({ type }) => type === 'object');
    const isUnion = [...this.parts].some(({ anyOf, oneOf }) => (anyOf ?? oneOf ?? []).length > 1);
    if (!isUnion || objects.length < 2) return undefined;
    const hints = objects.map((each) => {
      const hint = this.narrowings.get(each) ?? new SchemaHint(this.root, [each], this.isConverted);
      this.narrowings.set(each, hint);
      return hint;
    });
    // A key that no alternative knows is a typo, and says nothing.
    const known = [...entries].filter(([key]) => this.member(key));
    return hints.filter((hint) =>
      known.every(([key, value]) => {
        const member = hint.member(key);
        return member && (member.types.size > 0 || member.values.includes(value));
      }),
    );
  }

  /** The hint for an object with some entries. Undefined if those leave a union's alternative open. */
  narrowedTo(entries: Iterable<readonly [string, unknown]>): SchemaHint | undefined {
    const fitting = this.alternativesFor(entries) ?? [this];
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /** Whether the schema treats its default for this value as it would the same input. */
  get parsesDefault(): boolean {
    return [...this.parts].some((each) => each[PARSES_DEFAULT]);
  }

  /** The keys of each object in a union. The objects of an intersection count as one. */
  get keySets(): string[][] {
    if ([...this.parts].some(({ allOf }) => allOf)) return [this.names];
    return this.alternatives.flatMap(({ properties }) =>
      properties ? [Object.keys(properties)] : [],
    );
  }

  /** Whether an object here must have a key. */
  requires(key: string): boolean {
    return this.alternatives.every(({ required }) => required?.includes(key));
  }

  /** Whether a list here has a schema for each index. */
  get isTuple(): boolean {
    return this.alternatives.some((each) => namedSchema(each, 0));
  }

  /** Whether any object that may stand here must have a key. */
  mayRequire(key: string): boolean {
    return this.alternatives.some(({ required }) => required?.includes(key));
  }

  /** Whether the schema tells nothing about its input. */
  get isOpaque(): boolean {
    return this.root === OPAQUE;
  }

  /** Whether it says what types the place takes. */
  get isTyped(): boolean {
    return !this.types.has('any') && this.alternatives.length > 0;
  }

  /** The keys that it knows. */
  get names(): string[] {
    return this.alternatives.flatMap(({ properties = {} }) => Object.keys(properties));
  }

  /** The hint for a member. */
  member(key: Key): SchemaHint | undefined {
    const isNamed = this.alternatives.some((each) => namedSchema(each, key));
    // All members that the schema does not name share one hint.
    const slot = isNamed ? key : typeof key === 'number' ? -1 : undefined;
    if (!this.members.has(slot)) {
      const schemas = this.alternatives.map((each) => memberSchema(each, key)).filter(isObject);
      this.members.set(
        slot,
        schemas.length > 0 ? new SchemaHint(this.root, schemas, this.isConverted) : undefined,
      );
    }
    return this.members.get(slot);
  }

  // The input of a Secret must be hidden before the Secret exists, as in an error. The transform of a
  // whole object may make a Secret of any one of its members.
  private get makesSecret(): boolean {
    return this.names.length === 0 && /\bnew [\w$.]*\bSecret\b/.test(this.code);
  }

  private findSecret(schemas: InputSchema[]): boolean | undefined {
    const declaring = [...this.parts].filter(({ secret }) => secret !== undefined);
    if (declaring.length === 0) return undefined;
    if (declaring.some(({ secret }) => secret !== false)) return true;
    return this.isCoveredBy(declaring, schemas) ? false : undefined;
  }

  private findDeprecated(schemas: InputSchema[]): string | undefined {
    const declaring = [...this.parts].filter((each) => deprecationIn(each) !== undefined);
    return declaring.length > 0 && this.isCoveredBy(declaring, schemas)
      ? deprecationIn(declaring[0])
      : undefined;
  }

  // Whether each alternative other than null lies within one of the declaring parts.
  private isCoveredBy(declaring: InputSchema[], schemas: InputSchema[]): boolean {
    const silent = schemas.flatMap((schema) => this.flatten(schema, new Set(declaring)));
    return silent.every(({ type }) => type === 'null');
  }

  private flatten(schema: InputSchema, seen: Set<InputSchema>): InputSchema[] {
    if (!isObject(schema) || seen.has(schema)) return [];
    seen.add(schema);
    const { $ref } = schema;
    const target = $ref && followReference(this.root, $ref);
    const parts = [...partsOf(schema), ...(target ? [target.value] : [])] as InputSchema[];
    const isOnlyParts = parts.length > 0 && schema.type === undefined;
    return [...(isOnlyParts ? [] : [schema]), ...parts.flatMap((part) => this.flatten(part, seen))];
  }
}
