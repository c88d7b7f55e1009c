// Every protection, container and form of a value, to be nested in each other at random.
// A shape has a `type` and a `value`. `uses` names the functions of `t` and the settings that it covers.
import { coder, exclude, include, JSONCoderOption, mask, t } from 'jsonex';

/** The value of the hidden field, and of the public field. */
export const [HIDDEN, PUBLIC] = ['hunter2', 'public-value'];

const spec = (hash) => (option, User) => void option.addType(User, { fields: { hash } });
const filter = (each) => (option, User) => void option.addFilterFor(User, each);
const named = (protect) => (option, User) =>
  protect(option.addType(User, { naming: 'PascalCase' }), User);
const Fields = t.object({ id: String, hash: String });

// `protect` may return a type to use in place of the class. A closed type drops the keys that it
// does not know. `key` is the key under which a row has the hidden value.
export const PROTECTIONS = {
  secret: { protect: spec({ secret: true }), uses: ['secret', 'fields'] },
  showIn: { protect: spec({ secret: { showIn: ['admin'] } }) },
  encode: { protect: spec({ encode: false }), uses: ['encode'] },
  ignore: { protect: spec({ ignore: true }), uses: ['ignore'] },
  views: { protect: spec({ views: ['admin'] }), uses: ['views'] },
  alias: { protect: spec({ aliases: ['old'], encode: false }), key: 'old', uses: ['aliases'] },
  ignoredAlias: { protect: spec({ aliases: ['old'], ignore: true }), key: 'old' },
  renamed: { protect: spec({ name: 'digest', secret: true }), key: 'digest', uses: ['name'] },
  namedSecret: { protect: named(spec({ secret: true })), key: 'Hash', uses: ['naming'] },
  namedMaskOfName: { protect: named(filter(mask('Hash'))) },
  namedMaskOfProperty: { protect: named(filter(mask('hash'))), key: 'Hash' },
  namedDefaultMask: {
    protect: named((option) => void option.addDefaultFilter(mask('hash'))),
    key: 'Hash',
  },
  namedOmit: { protect: named((_, User) => t.omit(User, 'hash')), key: 'Hash', isClosed: true },
  classMask: { protect: filter(mask('hash')) },
  classExclude: { protect: filter(exclude('hash')) },
  classInclude: { protect: filter(include('id')), isClosed: true },
  classFunction: { protect: filter(({ name }) => ({ drop: name === 'hash' })) },
  pick: { protect: (_, User) => t.pick(User, 'id'), isClosed: true, uses: ['pick'] },
  omit: { protect: (_, User) => t.omit(User, 'hash'), isClosed: true, uses: ['omit'] },
  partial: {
    protect: (_, User) => t.partial(t.omit(User, 'hash')),
    isClosed: true,
    uses: ['partial'],
  },
  pickOfObject: { protect: () => t.pick(Fields, 'id'), isClosed: true },
  onlyDeclared: {
    protect: (option) => (option.set({ onlyDeclared: true }), t.object({ id: String })),
    isClosed: true,
  },
};

const jsonApi = (attributes) => ({ type: 'resource', attributes });

// How an instance is handed to the encoder. `isNested` forms put its fields under other keys.
export const FORMS = {
  instance: { form: (instance) => instance },
  row: { form: (instance) => ({ ...instance }), isCopy: true },
  toJSON: { form: (instance) => writtenBy(instance, (each) => ({ ...each })) },
  jsonApi: {
    form: (instance) => writtenBy(instance, (each) => jsonApi({ ...each })),
    isNested: true,
  },
  coder: {
    form: (instance, option) => codedBy(instance, option, (each) => ({ ...each })),
    isCoded: true,
  },
  nestingCoder: {
    form: (instance, option) => codedBy(instance, option, (each) => jsonApi({ ...each })),
    isNested: true,
    isCoded: true,
  },
  childCoder: {
    form(instance, option) {
      const encode = (each, context, target) => {
        const attributes = target.setType('map').createChild('attributes').setType('map');
        for (const key of Object.keys(each)) context.encode(each[key], attributes.createChild(key));
        return target;
      };
      option.addCoder({ getType: () => instance.constructor, encode, decode() {} });
      return instance;
    },
    isNested: true,
    isCoded: true,
  },
};

function writtenBy(instance, write) {
  instance.constructor.prototype.toJSON = function () {
    return write(this);
  };
  return instance;
}

function codedBy(instance, option, encode) {
  option.addCoder(coder(instance.constructor, { encode, decode() {} }));
  return instance;
}

const plain = (type, hold, uses) => ({
  build: (inner) => ({ type: type(inner.type), value: hold(inner.value) }),
  uses,
});
const same = (each) => each;

// A class whose field `part` holds the inner shape. Its instance is handed over in a form.
const owned = (describe, uses) => ({
  build(inner, option, form) {
    const { spec, field, type = same, initial } = describe(inner);
    class Owner {
      part = initial?.();
    }
    option.addType(Owner, { ...spec, fields: { part: { type: inner.type, ...field } } });
    const value = form(Object.assign(new Owner(), { part: inner.value }), option);
    return { type: type(Owner), value, make: type === same && (() => new Owner()) };
  },
  uses,
  isOwner: true,
});

export const CONTAINERS = {
  array: plain(t.array, (each) => [each], ['array']),
  set: plain(t.set, (each) => new Set([each]), ['set']),
  tuple: plain(t.tuple, (each) => [each], ['tuple']),
  map: plain(t.map, (each) => new Map([['key', each]]), ['map']),
  mapKey: plain(
    (each) => t.map(each, Number),
    (each) => new Map([[each, 1]]),
  ),
  record: plain(t.record, (key) => ({ key }), ['record']),
  object: plain(
    (it) => t.object({ it }),
    (it) => ({ it }),
    ['object'],
  ),
  optional: plain(t.optional, same, ['optional']),
  nullable: plain(t.nullable, same, ['nullable']),
  lazy: plain((each) => t.lazy(() => each), same, ['lazy']),
  wrapped: plain((each) => t.wrapped('w', each), same, ['wrapped']),
  oneOrMany: plain(
    (each) => t.union(each, t.array(each)),
    (each) => [each],
    ['union'],
  ),
  orNumber: plain((each) => t.union(Number, each), same),
  result: plain(
    (it) => t.union(t.object({ error: String }), t.object({ ok: Boolean, it })),
    (it) => ({ ok: true, it }),
  ),
  uncertain: plain(
    (it) => t.union(t.object({ it: t.any }), t.object({ it })),
    (it) => ({ it }),
  ),
  tagged: plain(
    (it) => t.union(t.object({ kind: t.literal('a') }), t.object({ kind: t.literal('b'), it })),
    (it) => ({ kind: 'b', it }),
    ['literal'],
  ),
  coded: plain(
    (each) =>
      t.coded(
        coder(t.array(each), {
          encode: (list) => (Array.isArray(list) ? [...list] : list),
          decode() {},
        }),
      ),
    (each) => [each],
    ['coded'],
  ),
  field: owned(() => ({}), ['type']),
  // Where no default can show the inner type, the field declares it.
  default: owned(({ make }) => (make ? { field: { type: undefined }, initial: make } : {})),
  generic: owned(
    ({ type }) => ({ field: { type: t.arg(0) }, type: (Owner) => t.generic(Owner, type) }),
    ['generic', 'arg'],
  ),
  get: owned(() => ({ field: { get: ({ part }) => part } }), ['get']),
  fieldCoder: owned(
    ({ type }) => ({ field: { coder: coder(type, { encode: same, decode() {} }) } }),
    ['coder'],
  ),
  unwrap: owned(() => ({ field: { unwrap: 'p{i}_' } }), ['unwrap']),
  asArray: owned(() => ({ spec: { asArray: true } }), ['asArray']),
  asValue: owned(() => ({ spec: { asValue: 'part' } }), ['asValue']),
  named: owned(
    () => ({ spec: { name: `owner${count++}`, typeStyle: 'wrapperArray', rootName: 'root' } }),
    ['typeStyle', 'rootName'],
  ),
  withoutToJSON: owned(() => ({ spec: { useToJSON: false } }), ['useToJSON']),
};
let count = 0;

// Values that do not fit the declared type.
export const WRONG_SHAPES = {
  oneForList: plain(t.array, same),
  // A list of records cannot be told from a record that is written as a list.
  listForOne: { ...plain(same, (each) => [each]), isNested: true },
  oneForRecord: { ...plain(t.record, same), isNested: true },
  longTuple: { ...plain(t.tuple, (each) => [null, each]), isNested: true },
  otherKey: { ...plain(same, (data) => ({ data })), isNested: true },
};

/** Whether a case has a part that `onlyDeclared` leaves alone: `t.any`, a coder or a `toJSON`. */
export function hasOwnForm(leafForm, layers) {
  const forms = [
    leafForm,
    ...layers.filter(([name]) => CONTAINERS[name]?.isOwner).map(([, form]) => form),
  ];
  return (
    forms.some((form) => form !== 'instance' && form !== 'row') ||
    layers.some(([name]) => /^(coded|fieldCoder|uncertain)$/.test(name))
  );
}

/**
 * Builds a value that holds the hidden and the public value, and its type. `layers` are pairs of a
 * container or a wrong shape and a form, innermost first. `mayDropAll` says that the public value
 * may be left out too, as it is when a closed type meets unknown keys.
 */
export function buildCase(protection, leafForm, layers) {
  const option = new JSONCoderOption();
  class User {
    id = PUBLIC;
    hash = HIDDEN;
  }
  const { protect, key, isClosed } = PROTECTIONS[protection];
  const type = protect(option, User) ?? User;
  const { form, isCopy } = FORMS[leafForm];
  const value = isCopy && key ? { id: PUBLIC, [key]: HIDDEN } : form(new User(), option);
  const leaf = { type, value, make: type === User && (() => new User()) };
  const steps = layers.map(([name, each]) => [CONTAINERS[name] ?? WRONG_SHAPES[name], FORMS[each]]);
  const shape = steps.reduce((inner, [{ build }, { form }]) => build(inner, option, form), leaf);
  const isNested = steps.some(
    ([step, { isNested }]) => step.isNested ?? (step.isOwner && isNested),
  );
  // A class's `include` also applies to what may be an entry of another alternative's record.
  const names = `${protection} ${layers.map(([name]) => name).join(' ')}`;
  const isIncludedTwice = /^classInclude .*(record|map).* oneOrMany/.test(names);
  return {
    ...shape,
    option,
    mayDropAll: Boolean(isClosed && (isNested || isIncludedTwice || FORMS[leafForm].isNested)),
  };
}
