// Which types the encoder takes a value to be of, seen by what it hides and by what it still shows.
import { expect } from 'chai';
import { coder, exclude, include, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';

// A key named pw with one of these values must be hidden, or shown.
const [HIDE, SHOW] = ['hide me', 'show me'];
const row = (pw = HIDE) => ({ id: 1, pw });
const make = (cls, values) => Object.assign(new cls(), values);
const base = new JSONCoderOption();
function classWith(defaults, fields = {}, spec = {}, Parent = class {}) {
  const cls = class extends Parent {
    constructor() {
      super();
      Object.assign(this, defaults);
    }
  };
  base.addType(cls, { fields, ...spec });
  return cls;
}

const User = classWith({ id: 0, pw: '' }, { pw: { secret: true } });
const Note = classWith({ id: 0, pw: '' });
// Where a value fits one of these, `free` is shown whole. Where it does not, every pw is hidden.
const Probe = t.object({ user: t.optional(User), free: t.any });
const Holder = classWith({ user: null, free: null }, { user: User, free: t.any });
const OpenHolder = classWith({ user: null }, { user: t.any });
const fitting = { user: row(), free: row(SHOW) };
const misfit = { other: row() };
const Fields = t.object({ id: Number, pw: String });
const NoPw = t.omit(Fields, 'pw');
const withToJSON = (cls, toJSON) => (Object.assign(cls.prototype, { toJSON }), cls);
const spread = function () {
  return { ...this };
};
const generic = (spec) => classWith({ it: null }, { it: t.arg(0) }, spec);
const SpreadUser = withToJSON(classWith({}, {}, {}, User), spread);
const Spread = withToJSON(generic(), spread);
const OnlyId = classWith({ id: 0, pw: '' });
base.addFilterFor(OnlyId, include('id'));

const count = (text, part) => text.split(part).length - 1;
const spelled = (value) =>
  JSON.stringify(value, (_, each) => (each instanceof Map ? [...each] : each));

function itJudges(cases, option = base) {
  for (const [title, [type, value]] of Object.entries(cases)) {
    it(title, () => {
      const text = JSONCoder.encode(value, option, type);
      expect([count(text, HIDE), count(text, SHOW)], text).to.eql([0, count(spelled(value), SHOW)]);
    });
  }
}

function itWrites(cases, settings) {
  for (const [title, [type, value, expected]] of Object.entries(cases)) {
    it(title, () => {
      expect(JSONCoder.toPlain(value, new JSONCoderOption(base).set(settings), type)).to.eql(
        expected,
      );
    });
  }
}

describe('a value fits its type, so only the declared secrets are hidden:', () => {
  const Needy = t.object({ a: Number, user: t.optional(User), free: t.any });
  const Parent = classWith({});
  const [Left, Right] = [
    classWith({ user: null }, { user: User }, {}, Parent),
    classWith({}, {}, {}, classWith({}, {}, {}, Parent)),
  ];
  itJudges({
    'a list of any length for t.array': [t.array(Probe), [fitting, fitting]],
    'a list as long as its tuple': [t.tuple(Probe), [fitting]],
    'a list without the optional item of its tuple': [t.tuple(Probe, t.optional(Probe)), [fitting]],
    'a Map with null for a literal': [
      t.union(t.map(t.any, t.literal('a')), User),
      new Map([[row(SHOW), null]]),
    ],
    'a tuple with an object in place of a text': [t.tuple(User, String), [row(), row(SHOW)]],
    'a record of objects': [t.record(Probe), { a: fitting }],
    'a record of objects and numbers': [t.record(t.union(Number, Probe)), { a: fitting, b: 1 }],
    'an object, with a key too many': [Needy, { a: 1, free: row(SHOW), extra: 1 }],
    'an object, with a key too few': [Needy, fitting],
    'a Map with the keys of a t.object': [Probe, new Map(Object.entries(fitting))],
    'any object for an empty t.object': [t.union(t.object({}), Needy), { other: row(SHOW) }],
    'a row with some keys of its class': [Holder, { ...fitting, other: 1 }],
    'a row, although the hidden names of its class stay hidden below an unknown key': [
      User,
      { id: SHOW, ...misfit },
    ],
    'an instance of a sibling of the declared class': [Left, make(Right, { other: row(SHOW) })],
    'an instance of another class that has some of the declared keys': [
      Holder,
      make(Note, { free: 1, other: row(SHOW) }),
    ],
    'an object for t.any': [t.union(Needy, t.any), { other: row(SHOW) }],
    'one object for a list': [t.array(Probe), fitting],
    'one object for a union of a list and a simple type': [
      t.union(String, t.array(Probe)),
      fitting,
    ],
    'one object for a list of a union': [t.array(t.union(Number, Probe)), fitting],
    'one instance for a list': [t.array(User), make(User, { pw: HIDE, other: row(SHOW) })],
    'one instance with a toJSON for a list': [
      t.array(SpreadUser),
      make(SpreadUser, { pw: HIDE, other: row(SHOW) }),
    ],
    'a list of objects for one object': [Probe, [fitting]],
    'a list of values for a record': [t.record(Probe), [{ user: row() }]],
    'the value of the asValue field for its class': [
      classWith({ it: null }, { it: Probe }, { asValue: 'it' }),
      { user: row() },
    ],
    'a plain copy for a class with asValue': [
      classWith({ it: null }, { it: Probe }, { asValue: 'it' }),
      { it: fitting },
    ],
  });
});

describe("a value does not fit, and so has its type's names hidden at every depth:", () => {
  const Needy = t.object({ a: Number, user: t.optional(User), free: t.any });
  const Renamed = classWith({ pw: '' }, { pw: { name: 'digest', aliases: ['old'], secret: true } });
  const Ignoring = classWith({ id: 0, pw: '' }, { pw: { ignore: true } });
  itJudges({
    'a list that is too long for a tuple': [t.tuple(Probe), [{ free: row() }, misfit]],
    'a record with a simple value': [t.record(Probe), { a: { free: row() }, b: 1 }],
    'objects for a record of numbers': [t.union(t.record(Number), Probe), misfit],
    'an object with a key too many and a key too few': [Needy, { free: row(), extra: 1 }],
    'a Map with other keys than text': [
      Probe,
      new Map([
        ['free', row()],
        [1, 1],
      ]),
    ],
    'an instance of an unrelated class': [Holder, make(Note, { pw: HIDE, ...misfit })],
    'an object for a simple type or an object': [t.union(t.enum(['a']), Number, Probe), misfit],
    'an object that is no item of the list': [t.array(Probe), misfit],
    'an object that is no value of the Map': [t.map(Number, Probe), { free: row() }],
    'the keys of a Map below it': [Probe, { other: new Map([[row(), 1]]) }],
    'the values of a Map below it': [t.map(User, Ignoring), { other: new Map([[{}, row()]]) }],
    'an instance below it': [
      Probe,
      { other: [make(User, { pw: HIDE, extra: row() }), make(Note, { pw: HIDE })] },
    ],
    'other names of a field': [
      t.array(Renamed),
      { other: { deep: { digest: HIDE, old: HIDE, name: SHOW } } },
    ],
    'the keys of an unwrapped field': [
      t.object({ it: classWith({ user: null }, { user: { type: User, unwrap: 'u_' } }) }),
      { other: { deep: { u_pw: HIDE, u_id: SHOW } } },
    ],
    'an ignored field': [t.array(Ignoring), { other: { deep: row() } }],
    'what a subset leaves out': [
      t.object({ it: NoPw }),
      { other: { deep: { pw: HIDE, id: SHOW } } },
    ],
    'the copy of an instance of the hiding class below it': [
      Probe,
      { other: make(SpreadUser, { extra: row() }) },
    ],
    'the arguments of a generic class': [
      t.generic(OpenHolder, User),
      make(OpenHolder, { user: misfit }),
    ],
  });
});

describe('in a union,', () => {
  const Named = classWith({ user: null }, { user: User });
  const Tagged = t.union(
    t.object({ kind: t.literal('a'), user: User }),
    t.object({ kind: t.literal('b'), user: t.any }),
  );
  itJudges({
    'an instance of one class is no lookalike of another': [
      t.union(User, Note),
      make(Note, { pw: SHOW }),
    ],
    'the members of an instance do not get the types of another class': [
      t.union(Named, OpenHolder),
      make(OpenHolder, { user: row(SHOW) }),
    ],
    'a row has the secrets of either class hidden': [t.union(Note, User), row()],
    'an alternative that is ruled out still hides': [Tagged, { kind: 'b', user: row() }],
    'an object that is ruled out hides in an instance too': [
      t.union(Probe, OpenHolder),
      make(OpenHolder, { user: row() }),
    ],
    'a class that is ruled out hides nothing below other keys': [
      t.union(User, t.object({ other: t.any })),
      { other: row(SHOW) },
    ],
    'a class is ruled out beside the items of a list': [
      t.union(
        t.array(t.object({ a: t.any, pw: String })),
        t.object({ a: User, b: Number, c: Number }),
      ),
      { a: row(), pw: SHOW },
    ],
    'a class is ruled out beside any item': [t.union(t.tuple(t.any), User), { other: row(SHOW) }],
    'a record beside an object hides in each key': [
      t.union(t.record(t.any), t.object({ b: User })),
      { a: row(SHOW), b: row() },
    ],
  });

  const [A, B] = [
    t.object({ a: Number, x: t.optional(Number) }),
    t.object({ a: String, y: t.optional(Number) }),
  ];
  const Wide = t.object({ a: Number, b: Number, c: Number, pw: String });
  itWrites(
    {
      'a subset is written if nothing fits exactly': [
        t.union(t.object({ a: String, b: Number }), t.pick(Wide, 'a')),
        { a: 1, b: 2 },
        { a: 1 },
      ],
      'null fits exactly': [
        t.union(t.pick(Wide, 'a'), t.object({ a: Number, z: Number })),
        { a: 1, z: null },
        { a: 1, z: null },
      ],
      'a subset that is ruled out beside the items of a list hides nothing': [
        t.union(
          t.array(t.object({ pw: String })),
          t.omit(t.object({ a: Number, pw: String }), 'pw'),
        ),
        { pw: SHOW },
        { pw: SHOW },
      ],
      'an exact fit with more keys wins over a subset': [
        t.union(t.pick(Wide, 'a'), t.object({ a: Number, z: Number })),
        { a: 1, z: 2 },
        { a: 1, z: 2 },
      ],
      'of two subsets, that with more keys is written': [
        t.union(t.pick(Wide, 'a'), t.pick(Wide, 'a', 'b')),
        { a: 1, b: 2, c: 3 },
        { a: 1, b: 2 },
      ],
      'of two subsets with as many keys, the first is written': [
        t.union(t.pick(Wide, 'a'), t.pick(Wide, 'b')),
        { a: 1, b: 2 },
        { a: 1 },
      ],
      'a subset that knows as many keys hides what it leaves out': [
        t.union(
          t.object({ id: Number, more: t.any }),
          t.omit(t.object({ id: Number, more: t.any, pw: String }), 'pw'),
        ),
        { id: 1, more: row() },
        { id: 1, more: { id: 1 } },
      ],
      'a subset that knows fewer keys hides nothing': [
        t.union(t.object({ id: Number, more: t.any }), NoPw),
        { id: 1, more: row(SHOW) },
        { id: 1, more: row(SHOW) },
      ],
      'a subset knows no key by taking any': [t.union(t.record(t.any), NoPw), row(), { id: 1 }],
    },
    {},
  );

  describe('under onlyDeclared,', () =>
    itWrites(
      {
        'the alternative that fits exactly is written': [
          t.union(A, B),
          { a: 'text', x: 1, y: 2 },
          { a: 'text', y: 2 },
        ],
        'the alternative with more of the keys is written if none fits exactly': [
          t.union(A, B),
          { a: true, y: 2, z: 3 },
          { a: true, y: 2 },
        ],
        'a list is not taken for an object': [
          t.union(A, t.array(B)),
          [{ a: 1, x: 1, y: 2 }],
          [{ a: 1, y: 2 }],
        ],
        'a tuple is not taken for a longer one': [
          t.union(t.tuple(A), t.tuple(B, B)),
          [
            { y: 1, a: 1 },
            { y: 2, a: 1 },
          ],
          [
            { y: 1, a: 1 },
            { y: 2, a: 1 },
          ],
        ],
        'one object is an item of the list': [
          t.union(Number, t.array(A)),
          { a: 1, z: 2 },
          { a: 1 },
        ],
      },
      { onlyDeclared: true },
    ));
});

describe('onlyDeclared', () => {
  const Item = t.object({ a: Number });
  const item = { a: 1, z: 2 };
  const Parent = classWith({ a: 0 }, {}, { name: 'declared parent' });
  const Child = classWith({ b: 0 }, {}, { name: 'declared child' }, Parent);
  const Loose = classWith({ it: null }, { it: t.any });
  class Coded {}
  base.addCoder({
    getType: () => Coded,
    encode: (_, __, target) => target.setValue({ z: 1 }),
    decode() {},
  });
  itWrites(
    {
      'empties an object where a simple type is declared': [t.union(String, t.enum([1])), item, {}],
      'empties a list there': [String, [1], []],
      'empties an object that is no item of a list': [t.array(Item), { 0: 1, z: 2 }, {}],
      'writes every item of a list': [t.array(Item), [item, item], [{ a: 1 }, { a: 1 }]],
      'writes the items of a list where one object is declared': [
        Note,
        [{ id: 1, z: 2 }],
        [{ id: 1 }],
      ],
      'takes no object for the values of a record that it does not fit': [
        t.record(Note),
        { a: 1 },
        { a: 1 },
      ],
      'takes no object for a list inside the list': [t.array(t.array(Item)), item, {}],
      'keeps what a coder builds by hand': [Item, new Coded(), { z: 1 }],
      "keeps the keys of a row that a union's coded alternative takes": [
        t.union(Number, t.coded(coder(Note, { encode: (each) => each, decode() {} }))),
        [{ id: 1, z: 2 }],
        [{ id: 1, z: 2 }],
      ],
      'keeps the items of a Set': [t.set(Number), new Set([1, 2]), [1, 2]],
      'takes the own class of an instance where any is one alternative': [
        t.array(t.union(Number, t.any)),
        make(Note, { z: 1 }),
        { id: 0, pw: '' },
      ],
      'takes the own class of an instance in what a toJSON gives': [
        t.generic(Spread, Note),
        make(Spread, { it: make(Note, { z: 1 }) }),
        { it: { id: 0, pw: '' } },
      ],
      'keeps the keys of a declared object in an instance of any class': [
        t.object({ z: Number }),
        make(Note, { z: 1 }),
        { z: 1 },
      ],
      "keeps what the declared class's toJSON gives, whatever the class hides elsewhere": [
        SpreadUser,
        make(SpreadUser, { z: row(SHOW) }),
        { id: 0, pw: '[Masked]', z: row(SHOW) },
      ],
      'takes the nearest named class of a subclass without a name': [
        Parent,
        new (classWith({ c: 0 }, {}, {}, Child))(),
        { $type: 'declared child', a: 0, b: 0 },
      ],
      'takes no row for the argument of a generic class': [t.generic(Loose, Item), item, {}],
      'keeps what the toJSON of one class of a union gives': [
        t.union(SpreadUser, Parent),
        make(SpreadUser, { id: 1 }),
        { id: 1, pw: '[Masked]' },
      ],
      'takes the own class of an instance that a toJSON gives for its parent': [
        t.generic(Spread, Note),
        make(Spread, { it: new (classWith({ c: 0 }, {}, {}, Note))() }),
        { it: { id: 0, pw: '', c: 0 } },
      ],
      'keeps the keys of t.json': [t.json, item, item],
      "keeps what a type's coder writes": [
        t.coded(coder(Item, { encode: () => ({ z: 1 }), decode() {} })),
        item,
        { z: 1 },
      ],
      'keeps the keys of the keys of a Map to their type': [
        t.map(Item, Number),
        new Map([[item, 1]]),
        [[{ a: 1 }, 1]],
      ],
      'takes the own class of an instance where none is declared': [
        Loose,
        make(Loose, { it: make(Note, { z: 1 }) }),
        { it: { id: 0, pw: '' } },
      ],
      'takes a named subclass': [
        Parent,
        make(Child, { z: 1 }),
        { $type: 'declared child', a: 0, b: 0 },
      ],
      'takes the declared class for a subclass without a name': [
        Child,
        new (classWith({ c: 0 }, {}, {}, Child))(),
        { a: 0, b: 0 },
      ],
      'takes no named class above the declared one': ((Middle) => [
        Middle,
        new Middle(),
        { a: 0, m: 0 },
      ])(classWith({ m: 0 }, {}, {}, Parent)),
    },
    { onlyDeclared: true },
  );

  it("masks in a row what a subclass's filter masks", () => {
    const option = new JSONCoderOption(base)
      .set({ onlyDeclared: true })
      .addFilterFor(Child, mask('a'));
    expect(JSONCoder.toPlain({ a: 1 }, option, Parent)).to.eql({ a: '[Masked]' });
  });
});

describe('in what is written instead of an instance,', () => {
  const Copied = withToJSON(classWith({ user: null }, { user: NoPw }), spread);
  const Own = withToJSON(classWith({}), () => row(SHOW));
  const Generic = withToJSON(classWith({ it: null }, { it: t.arg(0) }), spread);
  const GenericChild = classWith({}, {}, {}, Generic);
  const Unwrapped = classWith(
    { user: null },
    { user: { type: User, unwrap: 'u_' }, skipped: { type: Note, unwrap: 's_', ignore: true } },
  );
  const Boxed = classWith(
    { it: null },
    { it: t.record(classWith({ pw: '' }, { pw: { ignore: true } })) },
    { asValue: 'it' },
  );
  const Inner = classWith({ id: 0, pw: '' }, { pw: { ignore: true } });
  const unwrapping = (type, unwrap = 'u_') => classWith({ it: null }, { it: { type, unwrap } });
  class PassedOn {}
  base.addCoder({
    getType: () => PassedOn,
    encode: (value, context, target) => context.encodeDefault(value, target),
    decode() {},
  });
  const Unpacked = withToJSON(generic(), function () {
    return this.it;
  });
  const Cloned = withToJSON(classWith({ it: null }), function () {
    return structuredClone(this);
  });
  itJudges({
    'a subset holds for a field that is given in place of the instance': [
      t.generic(Unpacked, NoPw),
      make(Unpacked, { it: { id: SHOW, pw: HIDE } }),
    ],
    'a field of a cloned instance may not fit its type': [
      t.any,
      make(Cloned, { it: make(classWith({ probe: null }, { probe: Probe }), { probe: misfit }) }),
    ],
    "a field's subset holds": [t.any, make(Copied, { user: { id: SHOW, pw: HIDE } })],
    'a type argument holds': [t.generic(Generic, User), make(Generic, { it: row() })],
    'a type argument holds in a subclass': [
      t.generic(Generic, User),
      make(GenericChild, { it: row() }),
    ],
    'a type argument holds for one instance in place of a list': [
      t.record(t.generic(Generic, User)),
      make(Generic, { it: row() }),
    ],
    'the other classes of a union hide nothing': [t.union(User, Own), new Own()],
    'a declared class that it is no instance of hides': [
      User,
      new (withToJSON(classWith({ id: 0 }), () => row()))(),
    ],
    'a secret of an unwrapped field is hidden under its prefixed key': [
      Unwrapped,
      { u_id: SHOW, u_pw: HIDE },
    ],
    'an ignored field of an unwrapped field is hidden': [
      classWith({ it: null }, { it: { type: Inner, unwrap: 'u_' } }),
      { u_id: SHOW, u_pw: HIDE },
    ],
    'an unwrapped subset hides what it leaves out': [
      unwrapping(t.omit(Note, 'pw')),
      { u_id: SHOW, u_pw: HIDE },
    ],
    'an unwrapped subset hides no key of another unwrapped field': [
      classWith(
        { a: null, b: null },
        { a: { type: Note, unwrap: 'a_' }, b: { type: NoPw, unwrap: 'b_' } },
      ),
      { a_pw: SHOW, b_pw: HIDE },
    ],
    'an unwrapped field hides no key that lacks its prefix': [
      unwrapping(User),
      { u_id: 1, pw: SHOW },
    ],
    'an unwrapped subset of a t.object hides what it leaves out without a prefix': [
      unwrapping(NoPw, true),
      { id: SHOW, pw: HIDE },
    ],
    'an unwrapped subset hides what it leaves out below a misfit, and under two prefixes': [
      t.array(unwrapping(unwrapping(NoPw))),
      { rows: [[{ u_u_id: SHOW, u_u_pw: HIDE }]] },
    ],
    "an unwrapped field's property is hidden as its name is": [
      unwrapping(classWith({ pw: '' }, { pw: { name: 'digest', ignore: true } })),
      { u_pw: HIDE, u_digest: HIDE, u_id: SHOW },
    ],
    'a known key of an unwrapped field is not hidden for a deeper field of that name': [
      unwrapping(t.object({ pw: String, user: User })),
      { u_pw: SHOW },
    ],
    "a declared class's fields are known in an error": [
      Holder,
      Object.assign(new Error('e'), { user: row(), free: row(SHOW) }),
    ],
    'a secret of an unwrapped field is hidden in an instance that a coder passes on': [
      unwrapping(User),
      make(PassedOn, { u_id: SHOW, u_pw: HIDE }),
    ],
    'an ignored field of the asValue field is hidden': [
      classWith({ it: null }, { it: Inner }, { asValue: 'it' }),
      { id: SHOW, pw: HIDE },
    ],
    'an ignored field of the asValue field is hidden beside the asValue field itself': [
      classWith({ it: null }, { it: Inner }, { asValue: 'it' }),
      { it: SHOW, pw: HIDE },
    ],
    'an ignored field is hidden in the record of an asValue field': [
      Boxed,
      { a: { pw: HIDE, id: SHOW } },
    ],
  });
});

describe('a key with two names', () => {
  it('is judged apart from the same key with another second name', () => {
    const Key = t.coded(coder(String, { encode: () => 'x', decode() {} }));
    const maps = ['id', 'pin'].map((key) => new Map([[key, 1]]));
    const option = new JSONCoderOption().addDefaultFilter(mask('pin'));
    expect(JSONCoder.toPlain(maps, option, t.array(t.map(Key, Number)))).to.eql([
      { x: 1 },
      { x: '[Masked]' },
    ]);
  });

  it("has its property's type, although another field has that name", () => {
    const Swapped = classWith(
      { a: new User(), b: new Note() },
      { a: { name: 'b' }, b: { name: 'a' } },
    );
    expect(JSONCoder.toPlain(make(Swapped, { a: row(), b: row(SHOW) }), base)).to.eql({
      b: row('[Masked]'),
      a: row(SHOW),
    });
  });

  it("is an instance's own property, although an ignored field has that name", () => {
    const Row = classWith({ a: 1, b: 2 }, { a: { ignore: true, name: 'b' } });
    expect(JSONCoder.toPlain(new Row(), base)).to.eql({ b: 2 });
  });

  it("has no other letter case for a class's exclude, although decoding ignores the case", () => {
    const option = new JSONCoderOption(base)
      .set({ ignoreCase: true })
      .addFilterFor(Note, exclude('pw'));
    expect(JSONCoder.toPlain({ pw: HIDE, PW: SHOW }, option, Note)).to.eql({ PW: SHOW });
  });

  it('is judged apart from the same key with one', () => {
    const backed = {
      _pin: HIDE,
      get pin() {
        return HIDE;
      },
    };
    const option = new JSONCoderOption().addDefaultFilter(mask('pin'));
    expect(
      JSONCoder.toPlain([{ _pin: SHOW, pin: 1 }, backed, { _pin: SHOW, pin: 1 }], option).map(
        ({ _pin }) => _pin,
      ),
    ).to.eql([SHOW, '[Masked]', SHOW]);
  });

  it("is kept by a class's include under either", () => {
    const Renamed = classWith({ pw: '', id: 0 }, { pw: { name: 'digest' } });
    const option = new JSONCoderOption(base).addFilterFor(Renamed, include('pw'));
    expect(JSONCoder.toPlain({ pw: SHOW, id: 1 }, option, Renamed)).to.eql({ digest: SHOW });
  });
});

describe('a shared object is referred to', () => {
  const shared = { a: 1, b: 2, pw: 'x' };
  const Wide = t.object({ a: Number, b: Number, pw: String });
  const isShared = (x, y, value = shared) =>
    '$ref' in
    JSONCoder.toPlain(
      { x: value, y: value },
      new JSONCoderOption(base).set({ dedupWithRef: true }),
      t.object({ x, y }),
    ).y;

  it('only from a place that writes the same keys of it and its members', () => {
    const both = (p, q) => t.object({ p: t.pick(Wide, p), q: t.pick(Wide, q) });
    const Copy = withToJSON(classWith({ it: null }, { it: t.arg(0) }), function () {
      return { ...this };
    });
    expect([
      isShared(t.pick(Note, 'id'), t.pick(Note, 'id')),
      isShared(Wide, t.any),
      isShared(t.pick(Wide, 'a'), t.pick(Wide, 'b')),
      isShared(both('a', 'a'), both('a', 'b'), { p: { ...shared }, q: { ...shared } }),
      isShared(both('a', 'b'), both('b', 'a'), { p: { ...shared }, q: { ...shared } }),
      isShared(t.generic(Copy, NoPw), t.generic(Copy, Fields), make(Copy, { it: row() })),
    ]).to.eql([true, true, false, false, false, false]);
  });

  it('only if the keys of its members are divided alike', () => {
    const Letters = t.object({ a: Number, b: Number, ab: Number });
    const value = { p: { a: 1, ab: 2 }, q: { b: 3 } };
    const [apart, joined] = [
      t.object({ p: t.pick(Letters, 'a'), q: t.pick(Letters, 'b') }),
      t.object({ p: t.pick(Letters, 'ab'), q: t.any }),
    ];
    expect(isShared(apart, joined, value)).to.equal(false);
  });

  it('from a place whose class hides nothing of it', () => {
    // If any class hides or renames a key, the object is written twice. So no other test has this key.
    const value = { 77: 1 };
    class Member {
      77 = 0;
      pw = '';
    }
    const option = new JSONCoderOption({ dedupWithRef: true });
    option.addType(Member, { fields: { pw: { secret: true } } });
    const type = t.object({ x: Member, y: t.any });
    expect(JSONCoder.toPlain({ x: value, y: value }, option, type).y).to.have.property('$ref');
    expect(isShared(t.array(Note), t.any, { other: 1 })).to.equal(true);
  });

  it('from a place that it does not fit, if nothing is hidden there', () => {
    expect(isShared(OpenHolder, String, { other: { user: 1 } })).to.equal(true);
  });

  it('from a key that its t.object lacks, and under onlyDeclared from a list of numbers', () => {
    const [option, list] = [new JSONCoderOption(base).set({ dedupWithRef: true }), [1]];
    const type = t.tuple(t.object({ a: Number }), t.any);
    expect(JSONCoder.toPlain([{ a: 1, more: list }, list], option, type)[1]).to.have.key('$ref');
    option.set({ onlyDeclared: true });
    expect(JSONCoder.toPlain([list, list], option, t.tuple(t.array(Number), t.any))[1]).to.have.key(
      '$ref',
    );
  });

  it('not from a place that hides less below it', () => {
    const value = { other: [row(SHOW)] };
    const option = new JSONCoderOption(base).set({ dedupWithRef: true });
    expect(JSONCoder.toPlain([value, value], option, t.tuple(t.array(User), Fields))[1]).to.eql(
      value,
    );
  });

  it('from a place that an alternative which was ruled out would limit', () => {
    const either = t.union(t.object({ a: Number, b: Number, pw: String }), t.pick(Wide, 'a'));
    expect(isShared(either, t.any)).to.equal(true);
  });
});

describe('a type is followed', () => {
  const Keyed = classWith({ map: null }, { map: t.map(Probe, Number) });
  const Parent = classWith({});
  const Child = classWith({ user: new User() }, {}, {}, Parent);
  const Boxed = classWith({ it: null }, { it: Probe }, { asValue: 'it' });
  const Mixed = classWith({ pw: '', free: null }, { pw: { secret: true }, free: t.any });
  const either = (a, b) => t.union(t.object({ it: a }), t.object({ it: b }));
  itJudges({
    "into the keys of a row's Map": [Keyed, { map: new Map([[fitting, 1]]) }],
    "into a subclass's own fields": [Parent, make(Child, { user: row() })],
    'into asValue, which a value may not fit': [Boxed, misfit],
    'into asValue, where it is a subset': [t.generic(generic({ asValue: 'it' }), NoPw), row()],
    'for each instance apart, where one of the possible types may not fit it': [
      t.array(either(OpenHolder, Probe)),
      [
        { it: make(OpenHolder, { user: row() }) },
        { it: make(OpenHolder, { user: row(), ...misfit }) },
      ],
    ],
    "into a list below a row's other key": [User, { id: 1, other: [row()] }],
    "into a copy's other key, through instances too": [
      t.any,
      {
        it: make(User, { other: make(Note, { pw: HIDE }) }),
        toJSON() {
          return { it: { ...this.it } };
        },
      },
    ],
    'into asValue within asValue': [
      classWith({ box: null }, { box: Boxed }, { asValue: 'box' }),
      { user: row() },
    ],
    "into a row's known key, without the class's hidden names": [Mixed, { free: row(SHOW) }],
    "into a row's other key, with those names at any depth": [
      User,
      { id: 1, other: { deep: { deeper: row() } } },
    ],
    "into a row's other key, up to an instance": [User, { id: 1, other: make(Note, { pw: SHOW }) }],
    "into another instance's other key, without them": [
      User,
      make(Note, { pw: HIDE, other: row(SHOW) }),
    ],
    'to the one of two possible classes that an instance has': [
      either(User, Note),
      { it: make(Note, { pw: SHOW }) },
    ],
    'to a possible t.object beside the class of an instance': [
      either(Probe, OpenHolder),
      { it: make(OpenHolder, { user: row() }) },
    ],
    "into a row's field that only a default shows, beside a subset": [
      t.generic(
        classWith({ it: null, pw: '', free: null }, { it: t.arg(0), pw: { secret: true } }),
        NoPw,
      ),
      { free: row(SHOW) },
    ],
    "into the default of a row's field": [classWith({ user: new User() }), { user: row() }],
    'to a possible t.object in a union with a class': [
      either(t.union(Note, Probe), OpenHolder),
      { it: make(OpenHolder, { user: row() }) },
    ],
    'with its hidden names through the declared instances of a misfit': [
      Probe,
      { other: make(classWith({ it: null }, { it: Note }), { it: make(Note, { pw: HIDE }) }) },
    ],
    "from an instance to its copy in a plain object's toJSON": [
      t.any,
      {
        it: make(User, { pw: HIDE }),
        toJSON() {
          return { it: { ...this.it } };
        },
      },
    ],
  });

  it('only so far into a class whose asValue is of that class', () => {
    const Loop = classWith({ it: null, pw: 0 }, { it: t.lazy(() => Loop) }, { asValue: 'it' });
    expect(JSONCoder.toPlain({ pw: 1 }, base, Loop)).to.eql({ pw: 1 });
  });

  it('into no keys of a Map that has no type arguments, or is a tuple', () => {
    const map = new Map([[row(SHOW), 1]]);
    for (const type of [Map, t.union(t.tuple(User), t.map(t.any, Number))]) {
      expect(JSONCoder.toPlain(map, base, type)).to.eql([[row(SHOW), 1]]);
    }
  });

  it('into the keys of a Map where a class is declared', () => {
    expect(JSONCoder.toPlain(new Map([[row(), 1]]), base, User)).to.eql([[row('[Masked]'), 1]]);
  });

  it('without running a constructor, as long as no key could be hidden', () => {
    let runs = 0;
    class Counted {
      part = { n: runs++ };
    }
    JSONCoder.encode(new Counted(), new JSONCoderOption().addFilterFor(User, mask('pw')));
    expect(runs).to.equal(1);
  });

  it("below a misfit, with a class's include only for that class's fields", () => {
    expect(JSONCoder.toPlain({ other: row() }, base, t.array(OnlyId))).to.eql({ other: { id: 1 } });
  });

  it('below a misfit, with no type arguments or key limits for the instances there', () => {
    const value = { other: make(Spread, { it: make(Spread, { ...row(), z: 1 }) }) };
    expect(JSONCoder.toPlain(value, base, t.generic(Spread, NoPw))).to.eql({
      other: { it: { it: null, id: 1, z: 1 } },
    });
  });

  it('into what a coder builds by hand for a misfit', () => {
    const Other = classWith({ other: 1 });
    const encode = (_, __, target) => target.setValue({ deep: row() });
    const option = new JSONCoderOption(base).addCoder({
      getType: () => Other,
      encode,
      decode() {},
    });
    expect(JSONCoder.encode(new Other(), option, Probe))
      .to.include('pw')
      .and.not.include(HIDE);
  });

  it("to the other names of a field that a class's filter hides, below a misfit", () => {
    const Aliased = classWith({ pw: '' }, { pw: { aliases: ['old'] } });
    const option = new JSONCoderOption(base).addFilterFor(Aliased, mask('pw'));
    expect(JSONCoder.toPlain({ other: { old: HIDE } }, option, t.object({ it: Aliased }))).to.eql({
      other: { old: '[Masked]' },
    });
  });

  it('to the other names of a field that a default filter hides, below a misfit', () => {
    for (const pin of [{ name: 'code' }, { aliases: ['code'] }]) {
      const type = t.object({ it: classWith({ pin: '' }, { pin }) });
      const option = new JSONCoderOption(base).addDefaultFilter(mask('pin'));
      expect(JSONCoder.toPlain({ other: { code: HIDE } }, option, type)).to.eql({
        other: { code: '[Masked]' },
      });
    }
  });

  it("to a URL's parameter with the alias of an excluded field, below a misfit", () => {
    const Aliased = classWith({ pin: '' }, { pin: { aliases: ['old'] } });
    const option = new JSONCoderOption(base).addFilterFor(Aliased, exclude('pin'));
    const value = { other: new URL('https://h/?old=1&new=2') };
    expect(JSONCoder.toPlain(value, option, t.object({ it: Aliased }))).to.eql({
      other: 'https://h/?new=2',
    });
  });

  it('for each accessor of a plain object apart', () => {
    const value = {
      _a: 1,
      _b: 2,
      get a() {
        return 1;
      },
      get b() {
        return 2;
      },
    };
    expect(JSONCoder.toPlain(value, new JSONCoderOption().addDefaultFilter(mask('b')))).to.include({
      _a: 1,
      _b: '[Masked]',
    });
  });
});

describe('a subset', () => {
  const Reshaping = withToJSON(classWith({ it: null }, { it: NoPw }), () => ({
    it: { other: 1, more: row() },
  }));
  itWrites(
    {
      'empties a value without any of its keys': [t.pick(Fields, 'id'), { other: 1 }, {}],
      'takes no key in another letter case': [t.pick(Note, 'id'), { id: 1, ID: 2 }, { id: 1 }],
      'drops a renamed field that it does not have': [
        NoPw,
        make(classWith({ id: 0, pin: 0 }, { pin: { name: 'code' } }), {}),
        { id: 0 },
      ],
      "keeps a property that is an ignored field's name": [
        t.partial(classWith({ a: 0, b: 0 }, { a: { ignore: true, name: 'b' }, b: { name: 'c' } })),
        { a: 1, b: 2 },
        { c: 2 },
      ],
      'without fields empties a value in what a toJSON gives': [
        t.generic(Spread, t.pick(Fields)),
        make(Spread, { it: { other: 1 } }),
        { it: {} },
      ],
      'hides what it leaves out below another key of what its coder gives': [
        t.coded(coder(NoPw, { encode: () => ({ id: 1, other: row() }), decode() {} })),
        { id: 1 },
        { id: 1, other: { id: 1 } },
      ],
      'empties a value without any of its keys in a union too': [
        t.union(Number, t.pick(Fields, 'id')),
        { other: 1 },
        {},
      ],
      'only hides what it leaves out, where a toJSON has given another shape': [
        t.any,
        new Reshaping(),
        { it: { other: 1, more: { id: 1 } } },
      ],
    },
    {},
  );
  itWrites(
    { 'and onlyDeclared drop the extra items of a tuple': [t.tuple(Number), [1, 2], [1, null]] },
    { onlyDeclared: true },
  );
});

describe('in a union of lists,', () => {
  const Id = t.pick(Note, 'id');
  const Tagged = t.union(t.tuple(t.literal('public'), Id), t.tuple(t.literal('all'), Note));
  const OrTexts = t.union(t.tuple(Id), t.array(String));
  itWrites(
    {
      'a tag chooses the tuple with the whole class': [
        Tagged,
        ['all', make(Note, row(SHOW))],
        ['all', row(SHOW)],
      ],
      'a tag chooses the tuple with the subset': [
        Tagged,
        ['public', make(Note, row())],
        ['public', { id: 1 }],
      ],
      'a subset holds under an unknown tag': [Tagged, ['other', row()], ['other', { id: 1 }]],
      'a subset holds for a row in a list that fits none': [OrTexts, [row(), 1], [{ id: 1 }, 1]],
      'a subset holds for an instance in a list that fits none': [
        OrTexts,
        [make(Note, row()), 1],
        [{ id: 1 }, 1],
      ],
      'null may stand for a literal': [
        t.union(t.tuple(Id), t.tuple(Note, t.literal('a'))),
        [row(SHOW), null],
        [row(SHOW), null],
      ],
      'an item needs to suit only one of its alternatives': [
        t.union(t.tuple(Id), t.tuple(Note, t.union(String, Note))),
        [row(SHOW), row(SHOW)],
        [row(SHOW), row(SHOW)],
      ],
      'simple values and null are no reason to doubt': [
        t.union(t.tuple(Id), t.tuple(Note, String, Date)),
        [row(SHOW), null, new Date(0)],
        [row(SHOW), null, '1970-01-01T00:00:00.000Z'],
      ],
    },
    {},
  );
});
