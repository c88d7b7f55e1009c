import { deprecationIn, deprecationKeywords } from '../../schema/deprecation.js';
import type { SchemaParts } from '../../schema/keywords.js';
import { Located } from '../../tree/located.js';
import { toKeys } from '../../tree/path.js';
import { percentDecoded } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import type { PlainObject } from '../../util/plain.js';
import type { StandardSchema } from './standard-schema.js';

// Variables need the keys and types of a schema. A Standard Schema may give its JSON Schema. Those
// of valibot, zod 3 and zod/mini do not, so as much as is needed is read from their definitions.

/** Marks a schema whose value goes through a function of the user's before it is checked. */
export const CONVERTED = 'x-converted';

/** Marks a schema whose output a function of the user's makes. It holds the function's code, if that is known. */
export const TRANSFORMED = 'x-transformed';

/** Marks a schema that coerces any value to a boolean. */
export const COERCED = 'x-coerced';

/** Marks a schema that parses its default as if it were input, which zod 4's `default` does not. */
export const PARSES_DEFAULT = 'x-parses-default';

/** As much of a JSON Schema as config uses. */
export interface InputSchema extends SchemaParts {
  $ref?: string;
  type?: string | string[];
  required?: string[];
  description?: string;
  default?: unknown;
  /** From a field's metadata. It means what it does in a spec. */
  secret?: unknown;
  /** From a field's metadata: true, or the reason. */
  deprecated?: unknown;
  deprecationMessage?: unknown;
  [CONVERTED]?: boolean;
  [TRANSFORMED]?: { code: string };
  [COERCED]?: boolean;
  [PARSES_DEFAULT]?: boolean;
}

/** The JSON Schema of what a Standard Schema takes, if that can be found out. */
export function inputSchemaOf(schema: StandardSchema): InputSchema | undefined {
  const { jsonSchema } = schema['~standard'] as {
    jsonSchema?: { input(options: object): InputSchema };
  };
  if (!jsonSchema) return definitionOf(schema) && describe(schema);
  const override = (each: { zodSchema: object; jsonSchema: InputSchema }): unknown =>
    Object.assign(
      each.jsonSchema,
      marksOf(definitionOf(each.zodSchema) ?? {}),
      secrecyOf(each.zodSchema),
    );
  try {
    // Without `unrepresentable`, zod gives up on a whole schema for one Date in it.
    return jsonSchema.input({
      target: 'draft-2020-12',
      libraryOptions: { unrepresentable: 'any', override },
    });
  } catch {
    return undefined;
  }
}

/** Whether a schema is of a library whose definitions show its transforms. */
export function showsTransforms(schema: StandardSchema): boolean {
  return definitionOf(schema) !== undefined;
}

/** The part of a schema that a `$ref` within that schema leads to. */
export function followReference(root: InputSchema, reference: string): Located | undefined {
  if (!reference.startsWith('#')) return undefined;
  return new Located(root).getByPath(toKeys(percentDecoded(reference.slice(1))));
}

// The three libraries have other names for the same things. `kind` is in lower case, without "Zod".
type Definition = PlainObject & { kind?: string };

/** The definition of a schema of zod or valibot. */
export function definitionOf(schema: unknown): Definition | undefined {
  const { _zod, _def, kind, type } = Object(schema) as {
    _zod?: { def: PlainObject };
    _def?: PlainObject;
  } & PlainObject;
  if (_zod) return { ..._zod.def, kind: _zod.def.type as string };
  if (typeof _def?.typeName === 'string') {
    return { ..._def, kind: _def.typeName.slice('Zod'.length).toLowerCase() };
  }
  return kind === 'schema' ? { ...(schema as object), kind: type as string } : undefined;
}

function marksOf(definition: Definition): InputSchema {
  const { kind, coerce, effect, schema, in: first, checks } = definition;
  const pipe = stepsOf(definition);
  if (kind === 'boolean' && coerce) return { [COERCED]: true };
  const takesAnyValue = (each: unknown): boolean =>
    /^(any|unknown|transform)$/.test(definitionOf(each)?.kind ?? '');
  const step = (effect as { type?: string } | undefined)?.type;
  const isConverted =
    pipe.length > 0
      ? takesAnyValue(pipe[0]) && pipe.some((each: PlainObject) => each.kind === 'transformation')
      : step === 'preprocess' ||
        (step === 'transform' && takesAnyValue(schema)) ||
        takesAnyValue(first);
  const steps = [pipe, checks].filter(Array.isArray).flat() as {
    kind?: string;
    _zod?: { def: PlainObject };
  }[];
  // JSON Schema has no flags, so such a pattern would refuse what zod takes.
  const hasFlags = steps.some((each) =>
    /[ims]/.test((each._zod?.def.pattern as RegExp | undefined)?.flags ?? ''),
  );
  const isTransformed =
    /^(pipe|pipeline|transform)$/.test(kind ?? '') ||
    (step !== undefined && step !== 'refinement') ||
    // The transforms in a pipe's later schemas, and in a schema that the input chooses, are out of sight.
    pipe.slice(1).some((each) => each.kind === 'schema') ||
    isChosenByInput(definition) ||
    steps.some((each) => each.kind === 'transformation' || each._zod?.def.check === 'overwrite');
  return {
    ...(isConverted && { [CONVERTED]: true }),
    ...(isTransformed && { [TRANSFORMED]: { code: functionsOf(definition).join() } }),
    ...(kind === 'prefault' && { [PARSES_DEFAULT]: true }),
    ...(hasFlags && { pattern: undefined, allOf: undefined }),
  };
}

// The last word on `secret` in a schema's metadata, or in that of its pipe's later schemas.
function secrecyOf(schema: unknown): InputSchema {
  const out = (schema as { _zod?: { def: PlainObject } })._zod?.def.out;
  const later = out && secrecyOf(out).secret ? { secret: true } : undefined;
  const { secret } =
    [later, ...metadataOf(schema)].findLast((each) => each?.secret !== undefined) ?? {};
  return secret === undefined ? {} : { secret };
}

// The metadata of a zod schema, or of each step of a valibot pipe.
function metadataOf(schema: unknown): (InputSchema | undefined)[] {
  // zod/mini has no `meta()`, but all copies of zod share this registry.
  const registry = (
    globalThis as { __zod_globalRegistry?: { get(schema: unknown): InputSchema | undefined } }
  ).__zod_globalRegistry;
  const { _zod, meta } = schema as {
    _zod?: { def: PlainObject };
    meta?: () => InputSchema | undefined;
  };
  if (_zod) return [meta ? meta.call(schema) : registry?.get(schema)];
  return stepsOf(schema as PlainObject).map(
    ({ metadata, description }) => (metadata ?? { description }) as InputSchema,
  );
}

// The steps of a valibot pipe, which keeps an inner pipe as one step.
function stepsOf({ pipe }: PlainObject): PlainObject[] {
  const steps = Array.isArray(pipe) ? (pipe as PlainObject[]) : [];
  return steps.flatMap((step) => (step.pipe ? stepsOf(step) : [step]));
}

// valibot's `lazy` may choose a schema by the input.
function isChosenByInput({ getter }: Definition): boolean {
  return typeof getter === 'function' && getter.length > 0;
}

// The transforms of a schema's own steps.
function functionsOf(definition: Definition = {}): unknown[] {
  const { transform, effect, in: first, out, schema } = definition;
  return [
    transform,
    (effect as PlainObject | undefined)?.transform,
    ...stepsOf(definition).map((step) => step.operation ?? step.action),
    ...[first, out, schema].flatMap((each) => (each ? functionsOf(definitionOf(each)) : [])),
  ];
}

/** The schema of zod or valibot that each result of `describe` stands for. */
export const describedSchemas = new WeakMap<InputSchema, object>();

/** What the definition of a schema says that it takes. */
export const describe: (schema: object) => InputSchema = oncePerObject((schema: object) => {
  const described = describeAnew(schema);
  describedSchemas.set(described, schema);
  return described;
});

// The parts are described when they are asked for, since a schema may hold itself.
function describeAnew(schema: object): InputSchema {
  const definition = definitionOf(schema) ?? {};
  const { kind = '', description, defaultValue, default: initial = defaultValue } = definition;
  const deprecation = metadataOf(schema)
    .map(deprecationIn)
    .findLast((each) => each !== undefined);
  const own: InputSchema = {
    ...marksOf(definition),
    ...secrecyOf(schema),
    ...deprecationKeywords(deprecation),
  };
  const described =
    description ?? metadataOf(schema).findLast((each) => each?.description)?.description;
  if (typeof described === 'string') own.description = described;
  if (initial !== undefined) {
    if (!('_zod' in schema)) own[PARSES_DEFAULT] = true;
    Object.defineProperty(own, 'default', { get: () => called(initial), enumerable: true });
  }
  const lazily = (keyword: keyof InputSchema, get: () => unknown): InputSchema =>
    Object.defineProperty(own, keyword, { get, enumerable: false });
  const all = (schemas: unknown[]): InputSchema[] =>
    schemas.map((each) => describe(each as object));

  const fields = called(definition.shape ?? (kind === 'enum' ? undefined : definition.entries)) as
    PlainObject | undefined;
  const rest =
    definition.valueType ??
    definition.rest ??
    definition.catchall ??
    (kind === 'record' ? definition.value : undefined);
  if (fields || kind === 'record') {
    own.type = 'object';
    const isLoose = kind === 'loose_object' || definition.unknownKeys === 'passthrough';
    if (isLoose || (rest && definitionOf(rest)?.kind !== 'never')) {
      lazily('additionalProperties', () => (isLoose ? {} : describe(rest as object)));
    }
    own.required = Object.keys(fields ?? {}).filter(
      (key) => !MAY_BE_ABSENT.test(definitionOf(fields?.[key])?.kind ?? ''),
    );
    return lazily('properties', () =>
      Object.fromEntries(
        Object.entries(fields ?? {}).map(([key, each]) => [key, describe(each as object)]),
      ),
    );
  }
  if (kind === 'array') {
    own.type = 'array';
    return lazily('items', () =>
      describe((definition.item ?? definition.element ?? definition.type) as object),
    );
  }
  if (kind.endsWith('tuple')) {
    own.type = 'array';
    if (rest || kind === 'loose_tuple') lazily('items', () => (rest ? describe(rest) : {}));
    return lazily('prefixItems', () => all(definition.items as unknown[]));
  }
  if (/^(literal|enum|nativeenum|picklist)$/.test(kind)) {
    const { options, values, entries, literal, value } = definition;
    return {
      ...own,
      enum: Object.values(options ?? values ?? entries ?? [literal ?? value]),
    };
  }
  if (/^(string|number|boolean|null)$/.test(kind)) return { ...own, type: kind };

  const first = definitionOf(definition.in)?.kind === 'transform' ? definition.out : definition.in;
  const inner =
    definition.wrapped ??
    definition.innerType ??
    definition.schema ??
    first ??
    (kind === 'branded' ? definition.type : undefined);
  if (isChosenByInput(definition)) return own;
  const parts = (): unknown[] =>
    (definition.options as unknown[] | undefined) ??
    [inner, called(definition.getter), definition.left, definition.right].filter(Boolean);
  return lazily(/^intersect/.test(kind) ? 'allOf' : 'anyOf', () => [
    ...all(parts()),
    ...(/^null(able|ish)$/.test(kind) ? [{ type: 'null' }] : []),
  ]);
}

const MAY_BE_ABSENT = /optional|nullish|default|prefault|catch/;

/** The result of a function, or any other value as it is. */
export function called(value: unknown): unknown {
  return typeof value === 'function' ? (value as () => unknown)() : value;
}
