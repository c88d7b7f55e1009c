import {
  listedIn,
  memberSchema,
  namedSchema,
  partsOf,
  type SchemaParts,
} from '../../tree/json-schema.js';
import { percentDecoded, type Key } from '../../tree/key.js';
import { Located } from '../../tree/located.js';
import { toKeys } from '../../tree/path.js';
import { isObject } from '../../tree/plain.js';
import type { StandardSchema } from './schema.js';

interface JsonSchema extends SchemaParts {
  $ref?: string;
  type?: string | string[];
}

/** What a Standard Schema's JSON Schema says about one place: its keys, and the types that it takes. */
export class SchemaHint {
  /** The JSON types of the alternatives that take more than listed values; `any` for an open one. */
  readonly types = new Set<string>();
  /** The listed values. */
  readonly values: unknown[] = [];
  private readonly alternatives: JsonSchema[];
  private readonly members = new Map<Key | undefined, SchemaHint | undefined>();

  private constructor(
    private readonly root: JsonSchema,
    schemas: JsonSchema[],
  ) {
    const seen = new Set<JsonSchema>();
    this.alternatives = schemas.flatMap((schema) => this.flatten(schema, seen));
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

  /** The hint for a whole config, if its schema can describe itself. */
  static of(schema: StandardSchema): SchemaHint | undefined {
    const { jsonSchema } = schema['~standard'] as {
      jsonSchema?: { input(options: object): JsonSchema };
    };
    try {
      // Without the second option, zod gives up on a whole schema for one Date in it.
      const root = jsonSchema?.input({
        target: 'draft-2020-12',
        libraryOptions: { unrepresentable: 'any' },
      });
      return root && new SchemaHint(root, [root]);
    } catch {
      return undefined;
    }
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
    // All other members have the same.
    const slot = isNamed ? key : typeof key === 'number' ? -1 : undefined;
    if (!this.members.has(slot)) {
      const schemas = this.alternatives.map((each) => memberSchema(each, key)).filter(isObject);
      this.members.set(slot, schemas.length > 0 ? new SchemaHint(this.root, schemas) : undefined);
    }
    return this.members.get(slot);
  }

  private flatten(schema: JsonSchema, seen: Set<JsonSchema>): JsonSchema[] {
    if (!isObject(schema) || seen.has(schema)) return [];
    seen.add(schema);
    const { $ref } = schema;
    const target =
      $ref?.startsWith('#') &&
      new Located(this.root).getByPath(toKeys(percentDecoded($ref.slice(1))));
    const parts = [...partsOf(schema), ...(target ? [target.value] : [])] as JsonSchema[];
    const isOnlyParts = parts.length > 0 && schema.type === undefined;
    return [...(isOnlyParts ? [] : [schema]), ...parts.flatMap((part) => this.flatten(part, seen))];
  }
}
