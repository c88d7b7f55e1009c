// Classes that use every feature of the coder, and seeded documents and values for them.
import fc from 'fast-check';
import { dataOf } from '../support/arbitraries.js';

export class Part {
  n = 0;
  at = new Date(0);
}
export class Named extends Part {
  label = 'x';
}
class Unnamed extends Named {}
class Needy {
  id = '';
  tags = ['a'];
}
class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}
class Email {
  text = '';
}
class Point {
  x = 0;
  y = 0;
}
class Flat {
  point = new Point();
  rest = {};
}
class Pair {
  left = null;
  right = null;
}
class Frozen {
  n = 1;
  constructor() {
    Object.freeze(this);
  }
}
class Page {
  items = [];
}
class Child {
  owner = null;
  n = 0;
}
export class Whole {
  s = '';
  n = 1;
  on = false;
  big = 1n;
  part = new Part();
  parts = [];
  keyed = [Object.assign(new Needy(), { id: 'a' })];
  any = null;
  loose = { a: 1, part: new Part() };
  level = 'a';
  pin = 1;
  skip = 0;
  set = new Set([1]);
  map = new Map([['a', new Part()]]);
  byNumber = new Map();
  record = {};
  shape = null;
  tuple = null;
  needy = null;
  money = null;
  email = new Email();
  point = new Point();
  flat = null;
  pair = null;
  frozen = new Frozen();
  page = null;
  child = null;
  hex = 10;
  boxed = null;
  bytes = Uint8Array.of(1);
  next = null;
  #level = 1;
  get limit() {
    return this.#level;
  }
  set limit(value) {
    if (value > 9) throw new RangeError('too high');
    this.#level = value;
  }
}

/** The option that describes the classes, made with either build of the library. */
export function optionOf({ coder, exclude, include, JSONCoderOption, mask, t }, chosen) {
  const { extras = [], ...settings } = chosen;
  const hex = coder(Number, {
    as: String,
    encode: (n) => n.toString(16),
    decode: (text) => parseInt(text, 16),
  });
  const option = new JSONCoderOption(settings)
    .addType(Named, { name: 'named', fields: { label: { name: 'title', aliases: ['b'] } } })
    .addType(Needy, { fields: { id: { required: true } } })
    .addType(Money, { args: ['cents'], fields: { cents: Number } })
    .addType(Email, { asValue: 'text' })
    .addType(Point, { asArray: true })
    .addType(Flat, {
      fields: { point: { unwrap: 'p_' }, rest: { unwrap: true, type: t.record(t.any) } },
    })
    .addType(Page, { fields: { items: t.array(t.arg()) } })
    .addType(Child, { fields: { owner: { type: Whole, parent: true } } })
    .addType(Whole, {
      fields: {
        parts: t.array(Part),
        keyed: { mergeArray: { key: 'id' } },
        level: t.enum(['a', 'b']),
        pin: { secret: true },
        skip: { ignore: true },
        byNumber: t.map(Number, String),
        record: t.record(Number),
        shape: t.object({ a: Number, b: t.optional(t.array(String)) }),
        tuple: t.tuple(String, t.optional(Part)),
        needy: Needy,
        money: Money,
        flat: Flat,
        pair: Pair,
        page: t.generic(Page, Part),
        child: Child,
        hex: { coder: hex, order: 'first' },
        boxed: t.wrapped('a', Part),
        next: Whole,
      },
    })
    .addCoder({
      getType: () => Pair,
      encode(pair, context, target) {
        context.encode(pair.left, target.createChild('a'), Part);
        context.encode(pair.right, target.createChild('b'));
        return target;
      },
      decode(node, _, context) {
        node.getChild('a')?.removeChild('at');
        const left = context.decode(node.getChild('a'), Part);
        const right = `${node.line}:${node.column} ${node.parent?.type} ${node.getChild('b')?.text}`;
        return Object.assign(new Pair(), { left, right });
      },
    });
  const additions = {
    mask: () => option.addDefaultFilter(mask('a')),
    strategy: () => option.addDefaultFilter(mask((value) => [typeof value], 'n')),
    exclude: () => option.addDefaultFilter(exclude('any.b', 'parts.0')),
    include: () => option.addFilterFor(Whole, include('any', 'part.n', 'parts.*.at', 'next')),
    rename: () => option.addFilterFor(Part, ({ name }) => (name === 'n' ? { name: 'N' } : {})),
    skip: () => option.addSkippedClasses(Email),
    pass: () =>
      option.addCoder({
        getType: () => t.any,
        encode: (value, context, target) => context.encodeDefault(value, target),
        decode: (node, type, context) => context.decodeDefault(node, type),
      }),
  };
  for (const name of extras) additions[name]();
  return option;
}

export const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const few = (fields, maxLength = 4) =>
  fc
    .subarray(Object.keys(fields), { maxLength: Math.min(maxLength, Object.keys(fields).length) })
    .chain((keys) =>
      fc.record(Object.fromEntries(keys.map((key) => [key, fields[key]])), {
        noNullPrototype: true,
      }),
    );
const rarely = (usual, odd, weight = 8) => fc.oneof({ arbitrary: usual, weight }, odd);
const list = (item) => fc.array(item, { maxLength: 3 });
export const small = fc.nat(12);
const word = fc.constantFrom('a', 'b', 'B', '', 'x "y"\n');
const keys = fc.constantFrom('a', 'b', 'n', '0', '$$ref', '__proto__', 'part');

/** Stands for a number that is spelled 1.10. */
export const SPELLED = 1.125;

const oddity = fc.constantFrom(
  ...[null, '1', SPELLED, true, [], {}, [[1, 2]], { $delete: true }, { $append: [1] }],
  ...['/part', '../', '../../', '#1', '#x', '/any', '/parts/0', '/n'].map(($ref) => ({ $ref })),
  ...['named', 'nobody', 'Object'].map(($type) => ({ $type })),
  { $type: 'Date', $value: 5 },
  { $type: 'Set', $value: [1] },
  { $id: 1, $value: [1] },
);
const odd = (usual) =>
  rarely(
    usual,
    fc.oneof(
      oddity,
      oddity,
      usual.map(($replace) => ({ $replace })),
    ),
    6,
  );
const oddList = (item) =>
  odd(
    rarely(
      list(item),
      list(item).map(($append) => ({ $append })),
      3,
    ),
  );
const part = odd(
  few({
    $type: fc.constant('named'),
    $id: fc.constantFrom(1, 'x'),
    n: odd(small),
    at: odd(fc.constantFrom('2020-01-31T00:00:00Z', '2020-02-30T00:00:00.000Z', 5, '2020/1/2')),
    title: word,
    b: word,
    N: small,
  }),
);
const needy = odd(some({ id: odd(word), tags: oddList(word) }));
const anything = dataOf(odd(fc.oneof(small, word)), keys);

/** Data for a Whole, most of it right. */
export const documents = fc.letrec((tie) => ({
  whole: few({
    s: odd(word),
    n: odd(small),
    on: odd(fc.boolean()),
    big: odd(small),
    part,
    parts: oddList(part),
    keyed: oddList(rarely(needy, fc.constant({ id: 'a', $delete: true }), 3)),
    any: anything,
    loose: odd(some({ a: odd(small), part, b: anything })),
    level: odd(word),
    pin: odd(small),
    skip: small,
    set: oddList(odd(small)),
    map: odd(some({ a: part, b: part })),
    byNumber: odd(some({ 10: odd(word), '02': word, x: word })),
    record: odd(some({ a: odd(small), $$id: small })),
    shape: odd(some({ a: odd(small), b: oddList(word), A: small })),
    tuple: odd(fc.oneof(fc.tuple(word), fc.tuple(odd(word), part))),
    needy,
    money: odd(some({ cents: odd(small) })),
    email: odd(word),
    point: odd(list(odd(small))),
    flat: odd(some({ p_x: fc.oneof(small, word), other: anything })),
    pair: odd(some({ a: part, b: odd(small) })),
    frozen: odd(some({ n: odd(small) })),
    page: odd(some({ items: oddList(part) })),
    child: odd(some({ n: small })),
    hex: odd(small),
    boxed: odd(some({ a: part })),
    bytes: odd(list(odd(small))),
    limit: odd(small),
    next: fc.oneof({ maxDepth: 2 }, oddity, tie('whole')),
    toString: small,
  }),
})).whole;

const make = (cls, fields) => few(fields, 2).map((each) => Object.assign(new cls(), each));
const ROOT = Symbol('the root');
const instance = fc.oneof(
  make(Part, { n: small, at: fc.constantFrom(null, new Date(NaN)) }),
  make(Named, { label: word, n: small }),
  make(Unnamed, { n: small, label: fc.constant(undefined) }),
);
const shared = [new Part(), [1], { a: 1 }, new Set([new Named()])];
const leaf = fc.oneof(
  small,
  word,
  instance,
  fc.constantFrom(ROOT, ROOT, ...shared, ...shared),
  fc.constantFrom(undefined, null, NaN, -0, 1e20, 1n, new Date(0), /a/g, Buffer.from('a')),
  fc.constantFrom(
    new Map([[shared[0], 1]]),
    new Map([['$id', null]]),
    new Email(),
    new Money(5),
    new TypeError('no'),
    Float32Array.of(1, NaN, 2),
    { toJSON: () => ({ a: shared[1] }) },
    { toJSON() {} },
    Object.defineProperty({}, 'c', { enumerable: true, get: () => JSON.parse('{') }),
  ),
);
const member = dataOf(leaf, keys);

function tie(value, root) {
  for (const [key, { value: each }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    if (each === ROOT) Object.defineProperty(value, key, { value: root });
    else if ([Array, Object, Pair, Flat].includes(each?.constructor)) tie(each, root);
  }
  return root;
}

/** Instances of Whole, with cycles and shared objects. */
export const values = few({
  s: fc.oneof(word, fc.constant(null)),
  part: instance,
  parts: list(fc.oneof(instance, fc.constant(shared[0]))),
  any: member,
  loose: fc.dictionary(keys, member, { maxKeys: 3, noNullPrototype: true }),
  set: list(leaf).map((items) => new Set(items)),
  byNumber: list(fc.tuple(small, word)).map((entries) => new Map(entries)),
  tuple: fc.tuple(word, leaf),
  flat: make(Flat, { rest: some({ a: member, p_x: small }) }),
  pair: make(Pair, { left: instance, right: member }),
  page: make(Page, { items: list(instance) }),
  child: fc.constant(new Child()),
  boxed: instance,
  next: fc.constant(ROOT),
}).map((fields) => {
  const root = Object.assign(new Whole(), fields);
  return tie(root, root);
});
