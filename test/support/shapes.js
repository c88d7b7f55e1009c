// Every way in which a type can hold a class, nested in each other at random.
import fc from 'fast-check';
import { JSONCoderOption, t } from 'jsonex';

/** The secret that the innermost class holds. */
export const SECRET = 'hunter2';

// A shape has a `type`, and three functions of the innermost object: `hold` puts a value in the
// shape, `write` puts a text in the shape's text, and `open` takes the value out again. `keys` is
// the path in the text. `isImplied` says that a default alone shows the type.
function core(option) {
  class Vault {
    pin = 'default-pin';
    code = 0;
    host = 'h';
    tags = ['default'];
    id = 0;
  }
  option.addType(Vault, {
    fields: {
      pin: { secret: true },
      code: { secret: true },
      host: { env: 'PGHOST' },
      tags: { mergeArray: true },
      id: { decode: false },
    },
  });
  const same = (each) => each;
  const path = (key) => [key];
  return {
    Vault,
    type: Vault,
    hold: same,
    write: same,
    open: same,
    path,
    isImplied: true,
    isMap: true,
  };
}

// A class whose field `part` holds the inner shape.
function owner(inner, option, { spec, field, create = () => inner.hold(new inner.Vault()) } = {}) {
  class Owner {
    part = create();
  }
  const type = inner.isImplied ? undefined : inner.type;
  option.addType(Owner, { ...spec, fields: { part: { type, ...field } } });
  return {
    type: Owner,
    hold: (value, isCopy) =>
      Object.assign(isCopy?.() ? {} : new Owner(), { part: inner.hold(value, isCopy) }),
    open: (value) => inner.open(value.part),
    ...under('part', inner),
    isImplied: true,
  };
}

function under(key, inner) {
  const isMap = typeof key === 'string';
  return {
    write: (text) => (isMap ? { [key]: inner.write(text) } : [inner.write(text)]),
    path: (name) => [key, ...inner.path(name)],
    isMap,
  };
}

function plain(type, key, inner, more = {}) {
  return {
    type,
    hold: (value, isCopy) => ({ ...more, [key]: inner.hold(value, isCopy) }),
    open: (value) => inner.open(value[key]),
    ...under(key, inner),
    isImplied: false,
  };
}

function unwrapped(prefix) {
  return (inner, option) =>
    inner.isMap &&
    !inner.isPositional &&
    (prefix || !/^(part|kind)$/.test(inner.path('')[0])) &&
    !(inner.isTagged && !prefix) && {
      ...owner(inner, option, { field: { unwrap: prefix || true } }),
      write: (text) =>
        Object.fromEntries(
          Object.entries(inner.write(text)).map(([key, each]) => [prefix + key, each]),
        ),
      path: (name) => inner.path(name).map((key, i) => (i === 0 ? prefix + key : key)),
    };
}

const WAYS = {
  field: owner,
  unwrap: unwrapped(''),
  prefix: unwrapped('p_'),
  asArray: (inner, option) => ({
    ...owner(inner, option, { spec: { asArray: true } }),
    ...under(0, inner),
  }),
  asValue: (inner, option) => ({
    ...owner(inner, option, { spec: { asValue: 'part' } }),
    write: inner.write,
    path: inner.path,
    isMap: false,
  }),
  wrapped: (inner) => ({
    ...inner,
    type: t.wrapped('w', inner.type),
    ...under('w', inner),
    isImplied: false,
  }),
  union: (inner) => ({ ...inner, type: t.union(Boolean, inner.type), isImplied: false }),
  tagged(inner) {
    const alternative = (kind, fields) => t.object({ kind: t.literal(kind), ...fields });
    const type = t.union(alternative('none', {}), alternative('some', { it: inner.type }));
    const shape = plain(type, 'it', inner, { kind: 'some' });
    return { ...shape, write: (text) => ({ kind: 'some', ...shape.write(text) }), isTagged: true };
  },
  object: (inner) => plain(t.object({ o: inner.type }), 'o', inner),
  plainDefault: (inner, option) =>
    inner.isImplied &&
    owner({ ...inner, ...plain(undefined, 'd', inner), isImplied: true }, option),
  generic(inner, option) {
    const shape = owner(inner, option, { field: { type: t.arg(0) } });
    return { ...shape, type: t.generic(shape.type, inner.type), isImplied: false };
  },
  list: (inner) => ({
    type: t.array(inner.type),
    hold: (value, isCopy) => [inner.hold(value, isCopy)],
    open: (value) => inner.open(value[0]),
    ...under(0, inner),
    isImplied: false,
  }),
};

/** The names of the ways to hold a class. */
export const WAY_NAMES = Object.keys(WAYS);

/** Lists of ways, innermost first. */
export const waysOf = (names) =>
  fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 4 });

/** A root class that holds a new `Vault` class in these ways. `used` are the ways that were possible. */
export function shapeOf(ways) {
  const option = new JSONCoderOption();
  const used = [];
  const shape = [...ways, 'field'].reduce((inner, name) => {
    const outer = WAYS[name](inner, option);
    if (outer) used.push(name);
    return outer ? { ...outer, Vault: inner.Vault } : inner;
  }, core(option));
  return { ...shape, option, used };
}
