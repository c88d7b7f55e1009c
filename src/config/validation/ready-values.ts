import type { Key } from '../../util/key.js';
import { getOwn, type PlainObject } from '../../util/plain.js';
import { definitionOf } from '../schema/input-schema.js';
import type { StandardSchema } from '../schema/standard-schema.js';

// A default of zod 4 is output, so a part that is transformed has no input that gives it. A copy of the
// schema takes a token for that part instead, and the enclosing checks and transforms get the real value.

/** A value that is already the output of the schema at its path. */
export interface ReadyValue {
  path: readonly Key[];
  schema: object | undefined;
  value: unknown;
  /** Puts a token in the value's place in the input. It is not called if the path has another schema. */
  replaceBy(token: symbol): void;
}

interface Zod {
  _zod: {
    def: PlainObject;
    constr: new (def: object) => Zod;
    run(payload: { value: unknown }, context: unknown): unknown;
  };
}

/** A copy of a schema of zod 4 that hands out some values as they are. Only the way to those values is copied. */
export function withReadyValues(
  schema: StandardSchema,
  values: readonly ReadyValue[],
): StandardSchema {
  return adapt(schema, values) as StandardSchema;
}

function adapt(given: unknown, values: readonly ReadyValue[]): unknown {
  const schema = given as Zod | undefined;
  if (values.length === 0 || !schema?._zod) return given;
  const deeper = values.filter(({ path }) => path.length > 0);
  const own = values.filter((each) => each.path.length === 0 && each.schema === schema);
  const copy = deeper.length > 0 ? copyWith(schema, adaptedParts(schema, deeper)) : schema;
  return own.length > 0 ? takingTokens(copy, own) : copy;
}

function adaptedParts(schema: Zod, values: readonly ReadyValue[]): PlainObject {
  const { def } = schema._zod;
  const same = (part: unknown): unknown => adapt(part, values);
  const member = (part: unknown, key?: Key): unknown =>
    adapt(
      part,
      values
        .filter(({ path }) => key === undefined || path[0] === key)
        .map((each) => ({ ...each, path: each.path.slice(1) })),
    );
  const ways: Record<string, (part: never) => unknown> = {
    shape: (shape: PlainObject) =>
      Object.fromEntries(Object.entries(shape).map(([key, each]) => [key, member(each, key)])),
    items: (items: unknown[]) => items.map(member),
    element: member,
    rest: member,
    valueType: member,
    catchall: member,
    options: (options: unknown[]) => options.map(same),
    innerType: same,
    left: same,
    right: same,
    [definitionOf(def.in)?.kind === 'transform' ? 'out' : 'in']: same,
    getter: (getter: () => unknown) => {
      const inner = same(getter());
      return () => inner;
    },
    // `z.lazy` may keep what its getter gave.
    _cachedInner: () => undefined,
  };
  return Object.fromEntries(
    Object.entries(ways)
      .filter(([name]) => getOwn(def, name))
      .map(([name, way]) => [name, way(def[name] as never)]),
  );
}

// A computed default is a getter of the definition, and must stay one.
function copyWith({ _zod }: Zod, parts: PlainObject): Zod {
  const descriptors = {
    ...Object.getOwnPropertyDescriptors(_zod.def),
    ...Object.getOwnPropertyDescriptors(parts),
  };
  return new _zod.constr(Object.defineProperties({}, descriptors));
}

function takingTokens(schema: Zod, values: readonly ReadyValue[]): unknown {
  const byToken = new Map<unknown, unknown>();
  for (const each of values) {
    const token = Symbol('default');
    byToken.set(token, each.value);
    each.replaceBy(token);
  }
  const run: Zod['_zod']['run'] = (payload, context) =>
    byToken.has(payload.value)
      ? Object.assign(payload, { value: byToken.get(payload.value) })
      : schema._zod.run(payload, context);
  const internals: unknown = Object.create(schema._zod, { run: { value: run } });
  return Object.create(schema, { _zod: { value: internals } });
}
