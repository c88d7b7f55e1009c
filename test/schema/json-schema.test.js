import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, defineType, exclude, JSONCoder, JSONCoderOption, mask, parse, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toJSONSchema, toStandardSchema } from 'jsonex/schema';
import { DateTime, Duration, Interval } from 'luxon';
import { Temporal } from 'temporal-polyfill';
import { check, failure, tally } from '../support/index.js';

const VALIDATORS = { 'draft-2020-12': Ajv2020, 'draft-07': Ajv };
const ajvs = Object.fromEntries(
  Object.entries(VALIDATORS).map(([target, Validator]) => [
    target,
    addFormats(new Validator({ strictTuples: false, strictTypes: true })),
  ]),
);

function validatorOf(type, option, { target = 'draft-2020-12', layer } = {}) {
  const schema = toJSONSchema(type, option, { target, layer });
  expect(JSON.parse(JSON.stringify(schema))).to.eql(schema);
  return ajvs[target].compile(schema);
}

// A type, its values, and written values that are not of it.
const word = fc.string({ maxLength: 3 });
const sort = (type, values, ...wrong) => ({ type, values, wrong });
const LEAVES = [
  sort(String, word, 1, {}),
  sort(Number, fc.double({ noNaN: true, noDefaultInfinity: true }), 'x', []),
  sort(Boolean, fc.boolean(), 'x', 0),
  sort(BigInt, fc.bigInt(), 'x', 1.5),
  sort(
    Date,
    fc.integer().map((n) => new Date(n * 1000)),
    [],
    true,
  ),
  sort(
    DateTime,
    fc.nat().map((n) => DateTime.fromSeconds(n)),
    {},
  ),
  sort(
    Duration,
    fc.nat().map((n) => Duration.fromMillis(n)),
    {},
  ),
  sort(URL, fc.constant(new URL('https://example.org/a')), 1),
  sort(
    Buffer,
    word.map((text) => Buffer.from(text)),
    1,
  ),
  sort(Uint8Array, fc.uint8Array({ maxLength: 2 }), ['x']),
  sort(
    Error,
    word.map((text) => new Error(text)),
    1,
  ),
  sort(t.enum({ Low: 0, High: 1 }), fc.constantFrom(0, 1), 2, 'x'),
  sort(t.literal('k'), fc.constant('k'), 'l'),
  sort(t.coded(coder(Number, { as: String, encode: String, decode: Number })), fc.nat(), 1),
  sort(t.json, fc.jsonValue({ maxDepth: 1 })),
];
const zone = fc.constantFrom('UTC', 'Europe/Paris', 'UTC+5:30', 'America/St_Johns');
const instant = fc.integer({ min: -4e12, max: 4e12 });
const zoned = fc.tuple(instant, zone).map(([ms, name]) => DateTime.fromMillis(ms, { zone: name }));
const temporal = instant.map((ms) =>
  Temporal.Instant.fromEpochMilliseconds(ms).toZonedDateTimeISO('Europe/Paris'),
);
const bytes = fc.uint8Array({ maxLength: 3 });
const formOf = (text) => {
  const form = new FormData();
  form.append('a', text);
  return form;
};
const BUILT_IN = [
  sort(DateTime, zoned),
  sort(
    Date,
    instant.map((ms) => new Date(ms)),
  ),
  sort(
    Interval,
    zoned.map((start) => Interval.after(start, 5)),
  ),
  sort(RegExp, fc.constant(/a.b/gi)),
  sort(
    URLSearchParams,
    word.map((a) => new URLSearchParams({ a })),
  ),
  sort(
    ArrayBuffer,
    bytes.map((each) => each.buffer),
  ),
  sort(
    DataView,
    bytes.map((each) => new DataView(each.buffer)),
  ),
  ...[
    Int8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
  ].map((List) =>
    sort(
      List,
      bytes.map((each) => List.from(each)),
    ),
  ),
  ...[BigInt64Array, BigUint64Array].map((List) =>
    sort(
      List,
      bytes.map((each) => List.from(each, BigInt)),
    ),
  ),
  sort(Headers, fc.constant(new Headers({ accept: 'a' }))),
  sort(FormData, word.map(formOf)),
  sort(Request, fc.constant(new Request('https://example.org/'))),
  sort(Response, fc.constant(new Response('a'))),
  sort(
    AggregateError,
    word.map((text) => new AggregateError([new TypeError(text)], text)),
  ),
  sort(Temporal.ZonedDateTime, temporal),
  sort(
    Temporal.Duration,
    fc.nat().map((seconds) => Temporal.Duration.from({ seconds })),
  ),
  ...['Instant', 'PlainDate', 'PlainTime', 'PlainDateTime'].map((name) =>
    sort(
      Temporal[name],
      temporal.map((each) => each[`to${name}`]()),
    ),
  ),
  ...['PlainYearMonth', 'PlainMonthDay'].map((name) =>
    sort(
      Temporal[name],
      temporal.map((each) => each.toPlainDate()[`to${name}`]()),
    ),
  ),
  sort(t.port, fc.nat(65535)),
  sort(t.duration, fc.nat()),
  sort(t.bytes, fc.nat()),
];
let count = 0;
function classOf(a, b, spec, fieldSpec, Base = class {}) {
  const Made = class extends Base {};
  defineType(Made, {
    ...spec,
    fields: { a: { type: a.type, required: true }, b: { type: t.optional(b.type), ...fieldSpec } },
  });
  return [
    Made,
    fc
      // Under `strict`, empty text is no value of a required field.
      .record({ a: a.values.filter((value) => value !== ''), b: b.values }, { requiredKeys: ['a'] })
      .map((fields) => Object.assign(new Made(), fields)),
  ];
}
const style = fc.constantFrom(
  undefined,
  'wrapperObject',
  'wrapperArray',
  { property: 'kind' },
  { typeKey: 'k', valueKey: 'v' },
);
const fieldSpec = fc.constantFrom(
  {},
  { name: '$ref' },
  { secret: true },
  { encode: false },
  { decode: false },
  { aliases: ['c'] },
);
const few = { maxLength: 2 };
const { sorts } = fc.letrec((tie) => {
  const one = tie('sorts');
  const two = fc.tuple(one, one);
  return {
    sorts: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...LEAVES),
      one.map((a) =>
        sort(t.array(a.type), fc.array(a.values, few), {}, ...a.wrong.map((each) => [each])),
      ),
      one.map((a) =>
        sort(
          t.set(a.type),
          fc.array(a.values, few).map((items) => new Set(items)),
          1,
        ),
      ),
      one.map((a) =>
        sort(
          t.record(a.type),
          fc.dictionary(word, a.values, { maxKeys: 2 }),
          [],
          ...a.wrong.map((k) => ({ k })),
        ),
      ),
      one.map((a) => sort(t.nullable(a.type), fc.option(a.values), ...a.wrong)),
      one.map((a) => sort(t.wrapped('w', a.type), a.values, {}, ...a.wrong.map((w) => ({ w })))),
      two.map(([a, b]) =>
        sort(
          t.map(a.type, b.type),
          fc.array(fc.tuple(a.values, b.values), few).map((pairs) => new Map(pairs)),
          1,
        ),
      ),
      two.map(([a, b]) =>
        sort(t.tuple(a.type, b.type), fc.tuple(a.values, b.values), [], [1, 2, 3]),
      ),
      one.map((a) =>
        sort(
          t.union(t.object({ u: a.type }), Number),
          fc.oneof(fc.record({ u: a.values }), fc.nat()),
          'x',
        ),
      ),
      two.map(([a, b]) =>
        sort(
          t.object({ a: a.type, b: t.optional(b.type) }),
          fc.record({ a: a.values, b: b.values }, { requiredKeys: ['a'] }),
          [],
          ...a.wrong.map((each) => ({ a: each })),
        ),
      ),
      fc
        .tuple(two, fieldSpec)
        .map(([[a, b], field]) =>
          sort(...classOf(a, b, {}, field), 1, ...a.wrong.map((each) => ({ a: each }))),
        ),
      fc
        .tuple(two, fc.constantFrom({ asArray: true }, { asValue: 'a' }))
        .map(([[a, b], spec]) => sort(...classOf(a, b, spec, {}))),
      fc.tuple(two, style).map(([[a, b], typeStyle]) => {
        const Base = defineType(class {}, { abstract: true, typeStyle });
        const variants = [
          classOf(a, b, { name: `n${count++}` }, {}, Base),
          classOf(b, a, { name: `n${count++}` }, {}, Base),
        ];
        return sort(
          Base,
          fc.oneof(...variants.map(([, values]) => values)),
          {},
          { $type: 'other' },
        );
      }),
    ),
  };
});
const settings = fc.record(
  {
    strict: fc.constant(true),
    showEnumName: fc.constant(true),
    dedupWithRef: fc.constant(true),
    dateFormat: fc.constantFrom(null, 'yyyy'),
    rootName: fc.constant('r'),
  },
  { requiredKeys: [] },
);

describe('toJSONSchema', () => {
  it('takes whatever encode writes for a type, and refuses values of the wrong shape', () => {
    const reached = tally();
    check(
      fc.property(
        sorts,
        settings,
        fc.constantFrom(...Object.keys(VALIDATORS)),
        fc.nat(),
        ({ type, values, wrong }, option, target, seed) => {
          reached.note(target, type.kind ?? 'class');
          const isValid = validatorOf(type, option, { target });
          for (const value of fc.sample(values, { numRuns: 5, seed })) {
            const text = JSONCoder.encode(value, option, type);
            expect(isValid(JSON.parse(text)), `${text} ${JSON.stringify(isValid.schema)}`).to.equal(
              true,
            );
          }
          for (const value of wrong) {
            expect(
              isValid(option.rootName ? { r: value } : value),
              JSON.stringify([value, isValid.schema]),
            ).to.equal(false);
          }
        },
      ),
      150,
    );
    reached.expectEach([...Object.keys(VALIDATORS), 'class', 'array', 'union', 'object'], 3);
  });

  it('takes what is written for every built-in type, with formats asserted', () => {
    const reached = tally();
    const options = fc.constantFrom({}, { timeZone: 'Asia/Kolkata' }, { dateFormat: null });
    for (const { type, values } of [...LEAVES, ...BUILT_IN]) {
      const validators = new Map();
      check(
        fc.property(values, options, (value, option) => {
          if (!validators.has(option)) validators.set(option, validatorOf(type, option));
          const text = JSONCoder.encode(value, option, type);
          expect(validators.get(option)(JSON.parse(text)), `${type.name} ${text}`).to.equal(true);
          if (type === DateTime) reached.note(text.includes('[') ? 'zone name' : 'offset');
        }),
        30,
      );
    }
    reached.expectEach(['zone name', 'offset']);
  });

  it('grows in step with nested unions, and ends for a long ring of classes', () => {
    const nested = Array(25)
      .fill()
      .reduce((inner) => t.union(t.array(inner), t.record(inner)), Number);
    const ring = Array.from({ length: 1000 }, () => class {});
    ring.forEach((cls, at) =>
      defineType(cls, { fields: { next: t.array(ring[(at + 1) % ring.length]) } }),
    );
    for (const layer of [false, true]) {
      expect(JSON.stringify(toJSONSchema(nested, {}, { layer })).length).to.be.below(60_000);
      expect(
        JSON.stringify(toJSONSchema(ring[0], {}, { layer })).match(/"next":/g),
      ).to.have.length.at.least(1000);
    }
  });

  it('gives names, descriptions and defaults, but no secret and no passing default', () => {
    class Db {
      host = 'h';
      password = 'hunter2';
      pin = 1234;
    }
    class App {
      port = 80;
      name = null;
      limit = Infinity;
      id = Math.random();
      at = new Date();
      url = 'pg://u:hunter2@h';
      db = Object.assign(new Db(), { host: 'other' });
      keys = { main: 'hunter2' };
      get label() {
        return 'x';
      }
    }
    defineType(Db, { fields: { pin: { secret: true } } });
    defineType(App, {
      description: 'The app.',
      fields: {
        port: { name: 'p', description: 'Its port.' },
        name: String,
        keys: { secret: true },
      },
    });
    const schema = toJSONSchema(App);
    const { p, id, at, label, db } = schema.properties;
    expect(schema).to.include({ description: 'The app.', type: 'object' });
    expect({ p, id, at, label }).to.eql({
      p: { type: 'number', description: 'Its port.', default: 80 },
      id: { type: 'number' },
      at: { type: 'string', format: 'date-time' },
      label: { type: 'string', readOnly: true },
    });
    expect(db.properties.host.default).to.equal('h');
    expect(JSON.stringify([schema, toJSONSchema(App, {}, { layer: true })])).not.to.match(
      /hunter2|1234/,
    );
    expect(validatorOf(App)(JSONCoder.toPlain(new App()))).to.equal(true);
  });

  it('describes types that hold themselves, and generic ones', () => {
    class Page {}
    defineType(Page, { fields: { item: t.arg(), next: t.optional(t.generic(Page, t.arg())) } });
    const Tree = t.object({ kids: t.array(t.lazy(() => Tree)) });
    for (const target of Object.keys(VALIDATORS)) {
      const isValid = validatorOf(
        t.tuple(t.generic(Page, Number), t.generic(Page, Tree)),
        {},
        { target },
      );
      const pages = (number, tree) => [
        { next: { item: number } },
        { next: { item: { kids: [tree] } } },
      ];
      expect(
        [pages(1, { kids: [] }), pages('x', { kids: [] }), pages(1, {})].map((each) =>
          isValid(each),
        ),
      ).to.eql([true, false, false]);
      expect(
        [{ kids: [{ kids: [] }] }, { kids: [1] }].map((each) =>
          validatorOf(Tree, {}, { target })(each),
        ),
      ).to.eql([true, false]);
    }
    const endless = () => t.object({ next: t.lazy(endless) });
    failure(() => toJSONSchema(endless()), 'USAGE', 'never ends');
    failure(() => toJSONSchema(Tree, { flatten: true }), 'USAGE', 'no schema');
  });

  it('follows filters, unwrapped fields, toJSON and type names', () => {
    class Place {
      city = '';
    }
    class Own {
      toJSON() {
        return 1;
      }
    }
    class User {
      age = 1;
      note = 'n';
      own = new Own();
      home = new Place();
      trips = [new Place()];
      counts = { age: 1 };
      rest = { x: true };
    }
    defineType(User, {
      fields: {
        note: { required: true, aliases: ['memo'] },
        home: { unwrap: 'home_' },
        trips: { unwrap: 'trip{i}_' },
        counts: t.record(Number),
        rest: { type: t.record(Boolean), unwrap: true },
      },
    });
    const option = new JSONCoderOption({ strict: true }).addDefaultFilter(
      mask('age'),
      exclude('note'),
    );
    const written = JSONCoder.toPlain(new User(), option);
    const isValid = validatorOf(User, option);
    expect(
      [written, { ...written, home_city: 1 }, { ...written, y: 1 }].map((each) => isValid(each)),
    ).to.eql([true, false, false]);
    expect([{}, { memo: '' }].map((each) => validatorOf(User)(each))).to.eql([false, true]);
    const named = { showType: true, strict: true };
    expect(validatorOf(Place, named)(JSONCoder.toPlain(new Place(), named))).to.equal(true);
  });

  it('describes a layer: nothing is required, and placeholders and directives may stand in', () => {
    class Store {}
    defineType(
      class extends Store {
        path = '';
      },
      { name: 'disk' },
    );
    const type = t.object({
      port: Number,
      level: t.enum({ Low: 0 }),
      hosts: t.array(String),
      db: t.object({ user: String }),
      store: Store,
      at: Date,
    });
    const good = [
      '',
      '$schema: a, $extends: [b]',
      'port: ${PORT}, db: ${other}, level: Low, at: 2020-01-01',
      'db { user { $delete: true } }',
      'hosts { $append: [a] }, db { $replace: { user: u } }',
      'store { path: p }',
      'store { $type: disk }',
    ];
    const bad = [
      'prot: 1',
      'port: x',
      'db { $schema: a }',
      'db { $append: [] }',
      'hosts { $append: [{}] }',
      'db { $replace: { usr: u } }',
      'store { $type: cloud }',
    ];
    for (const target of Object.keys(VALIDATORS)) {
      const isValid = validatorOf(type, {}, { layer: true, target });
      expect([...good, ...bad].filter((text) => isValid(parse(text, { rootType: 'map' })))).to.eql(
        good,
      );
    }
  });
});

describe('toStandardSchema', () => {
  class Order {
    count = 1;
  }
  defineType(Order, { fields: { sku: String, pin: { type: t.optional(Number), secret: true } } });
  const standard = toStandardSchema(Order)['~standard'];

  it('gives an instance, or every issue with its path, and is strict unless told otherwise', () => {
    expect(standard.validate({ sku: 'a' }).value).to.be.instanceOf(Order);
    expect(
      standard.validate({ count: 'x', cont: 1 }).issues.map(({ path }) => path),
    ).to.have.deep.members([['count'], ['cont'], ['sku']]);
    for (const value of [undefined, null, 1, () => {}]) {
      expect(standard.validate(value)).to.have.property('issues');
    }
    expect(
      toStandardSchema(Order, { strict: false })['~standard'].validate({ cont: 1 }),
    ).to.have.property('value');
  });

  it('gives its JSON Schema, by which config reads variables', () => {
    expect(standard.jsonSchema.input({ target: 'draft-07' })).to.deep.include({
      required: ['sku'],
      additionalProperties: false,
    });
    expect(standard.jsonSchema.input({ target: 'draft-07' }).properties.pin).to.eql({
      type: 'number',
    });
    expect(standard.jsonSchema.output({ target: 'draft-2020-12' }).properties.pin).to.have.property(
      'anyOf',
    );
    failure(() => standard.jsonSchema.input({ target: 'draft-03' }), 'USAGE');
    const env = { prefix: 'A_', source: { A_SKU: '007', A_COUNT: '2' } };
    expect({ ...loadConfig({ files: [], schema: toStandardSchema(Order), env }).value }).to.eql({
      sku: '007',
      count: 2,
    });
  });
});

describe('a class with ref and unref', () => {
  it('is not taken for a handle of Node', () => {
    class Counted {
      count = 0;
      ref() {}
      unref() {}
    }
    expect(toJSONSchema(Counted).properties).to.have.property('count');
  });
});

describe("a schema's default", () => {
  it('is left out if it holds the default of a secret field, in any class', () => {
    class Db {
      password = 'hun"ter2';
    }
    class App {
      hint = 'try hun"ter2';
      list = ['hun"ter2'];
      name = 'shop';
      db = new Db();
    }
    const text = JSON.stringify(toJSONSchema(App, {}, { layer: true }));
    expect(text).to.include('shop').and.not.include('ter2');
  });
});
