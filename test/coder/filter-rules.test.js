// The finer rules of patterns, and of how several filters combine.
import { expect } from 'chai';
import { exclude, include, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { failure, warningsOf } from '../support/index.js';

const { toPlain } = JSONCoder;
const M = '[Masked]';
const optionWith = (...filters) =>
  filters.reduce((option, each) => option.addDefaultFilter(each), new JSONCoderOption());
const filtered = (value, ...filters) => toPlain(value, optionWith(...filters));
const keysLeft = (keys, filter) =>
  Object.keys(filtered(Object.fromEntries(keys.map((key) => [key, 1])), filter));
const classOf = (values) =>
  class {
    constructor() {
      Object.assign(this, values);
    }
  };

describe('a pattern', () => {
  it('matches the pieces of a glob in order, without overlap', () => {
    expect(keysLeft(['abc', 'b', 'xbxcx', 'cb', 'ac'], exclude('*b*c*'))).to.eql(['b', 'cb', 'ac']);
    expect(keysLeft(['ab', 'abab', 'bc', 'x'], exclude('*ab*ab*', '*b*c'))).to.eql(['ab', 'x']);
  });

  it('keeps to its letter case, unless it masks', () => {
    expect(keysLeft(['a', 'A', 'b', 'B'], exclude('a', /b/))).to.eql(['A', 'B']);
  });

  it('keeps the flags of a regular expression', () => {
    expect(filtered({ 'a\nB': 1 }, mask(/^b/m))).to.eql({ 'a\nB': M });
  });

  it('reads each pair of brackets on its own', () => {
    const value = { 'a[0]': { 'b[0]': 1, b: [1] }, a: [{ 'b[0]': 1, b: [1] }] };
    const hidden = { 'b[0]': M, b: [M] };
    expect(filtered(value, mask('a[0].b[0]'))).to.eql({ 'a[0]': hidden, a: [hidden] });
  });

  it('reads brackets as an index or as a part of a key, however many it has', () => {
    expect(filtered({ a: [1, 2], 'a[0]': 3 }, mask('a[0]'))).to.eql({ a: [M, 2], 'a[0]': M });
    const nested = Array(40)
      .fill()
      .reduce((inner) => ({ a: [inner] }), 1);
    expect(JSON.stringify(filtered(nested, mask(Array(40).fill('a[0]').join('.'))))).to.include(M);
  });

  it('takes only digits or a star for an index, and any other key reaches into the items', () => {
    expect(filtered({ a: [{ 10: 1 }] }, mask('a.10'))).to.eql({ a: [{ 10: 1 }] });
    expect(filtered({ a: [{ x1: 1, '1x': 2 }] }, mask('a.x1', 'a.1x'))).to.eql({
      a: [{ x1: M, '1x': M }],
    });
    expect(filtered({ a: [1], 0: 1 }, mask('0', 'b.c'))).to.eql({ a: [1], 0: M });
    expect(filtered([1], mask('0', 'b.c'))).to.eql([1]);
    expect(filtered([1, { 0: 1 }], mask('0'))).to.eql([1, { 0: M }]);
  });

  it('that is empty matches only the empty key', () => {
    expect(keysLeft(['', 'a'], exclude('', []))).to.eql(['a']);
  });

  it('is refused if it is no name, path or regular expression, and so is a filter that is none', () => {
    failure(
      () => mask(1),
      'USAGE',
      "a filter's pattern must be a name, a path or a regular expression",
    );
    failure(() => optionWith('a'), 'USAGE', 'a function, or come from include, exclude or mask');
  });

  it('can be added to a filter that is in use', () => {
    const filter = mask('a');
    const option = optionWith(filter);
    toPlain({ b: 1 }, option);
    filter.addProperties('b');
    expect(toPlain({ b: 1 }, option)).to.eql({ b: M });
  });
});

describe('a list of plain names', () => {
  it('is one path, with one warning that shows both spellings', async () => {
    expect(
      await warningsOf(() => [mask(['pin', 'tan']), mask(['pin', 'tan']), exclude(['pin'])]),
    ).to.eql([
      'mask(["pin", "tan"]) matches one path, not each name; for the names write mask("pin", "tan"), and for the path mask("pin.tan")',
      'exclude(["pin"]) matches one path, not each name; for the names write exclude("pin"), and for the path exclude("/pin")',
    ]);
  });

  it('warns with the code USAGE', () => {
    const { emitWarning } = process;
    let options;
    process.emitWarning = (_, given) => (options = given);
    try {
      mask(['cvv', 'cvc']);
    } finally {
      process.emitWarning = emitWarning;
    }
    expect(options).to.eql({ type: 'JsonexWarning', code: 'USAGE' });
  });

  it('has no warning under include, or if it can only be a path', async () => {
    const make = () => [
      include(['pin', 'tan']),
      mask([], ['a', 0], ['a', 'b.c'], ['a', 'b/'], ['[a'], 'a'),
    ];
    expect(await warningsOf(make)).to.eql([]);
  });
});

describe('filters together', () => {
  it('let the later mask win, and a strategy hold for one of two patterns', () => {
    expect(
      filtered(
        { a: 1, b: 1 },
        mask(() => 'first', 'a', 'b'),
        mask(() => 'second', 'a'),
      ),
    ).to.eql({ a: 'second', b: 'first' });
    expect(filtered({ a: { x: 1, y: 1 }, b: { x: 1, y: 1 } }, mask('a.x', 'b.y'))).to.eql({
      a: { x: M, y: 1 },
      b: { x: 1, y: M },
    });
  });

  it("apply a class's function to its own fields only, and no function to an item", () => {
    const Row = classOf({ a: { a: 1 }, list: [1] });
    const names = [];
    const option = optionWith(({ name }) => void names.push(name)).addFilterFor(
      Row,
      ({ name }) => ({ name: name.toUpperCase() }),
    );
    expect([toPlain(new Row(), option), names]).to.eql([
      { A: { a: 1 }, LIST: [1] },
      ['a', 'a', 'list'],
    ]);
  });

  it('keep the items of a list under include by name, but not by path', () => {
    expect(filtered([1, { a: 1, b: 1 }], include('a'))).to.eql([1, { a: 1 }]);
    expect(filtered([1, 2], include(['1']))).to.eql([2]);
  });

  it('apply one filter as a default and for a class, each in its own way', () => {
    const [Row, filter] = [classOf({ b: { a: 1 } }), mask('a', 'c.d')];
    expect(toPlain(new Row(), optionWith(filter).addFilterFor(Row, filter))).to.eql({
      b: { a: M },
    });
  });

  it("hold below a row's key under each name of the field", () => {
    const Row = classOf({ data: null });
    const option = (filter) =>
      new JSONCoderOption()
        .addType(Row, { fields: { data: { aliases: ['old'] } } })
        .addFilterFor(Row, filter);
    const row = { old: { pin: 1, id: 2 } };
    expect(toPlain(row, option(mask('data.pin')), Row)).to.eql({ old: { pin: M, id: 2 } });
    expect(toPlain(row, option(include('old', 'data.id')), Row)).to.eql(row);
  });
});

describe("a field's spec", () => {
  const specified = (pin, more) => {
    const Row = classOf({ pin: 1, other: 2 });
    Row.prototype.toJSON = () => ({ pin: 1, code: 1, old: 1, other: 2 });
    const fields = { pin: { name: 'code', aliases: ['old'], ...pin }, ...more };
    return (view) => toPlain(new Row(), new JSONCoderOption({ view }).addType(Row, { fields }));
  };
  const whole = { pin: 1, code: 1, old: 1, other: 2 };

  it('hides each of its names, except in its views', () => {
    const [masked, viewed] = [
      specified({ secret: { showIn: ['admin'] } }),
      specified({ views: ['admin'] }),
    ];
    expect([masked(), masked('admin')]).to.eql([{ pin: M, code: M, old: M, other: 2 }, whole]);
    expect([viewed(), viewed(['other', 'admin'])]).to.eql([{ other: 2 }, whole]);
    for (const spec of [{ encode: false }, { ignore: true }]) {
      expect(specified(spec)('admin')).to.eql({ other: 2 });
    }
  });

  it("hides each of its names in a row where the class's parent is declared", () => {
    const Parent = classOf({ id: 0 });
    class Child extends Parent {
      pin = 0;
    }
    const option = new JSONCoderOption().addType(Child, {
      fields: { pin: { name: 'code', aliases: ['old'], secret: true } },
    });
    expect(toPlain({ id: 1, pin: 1, code: 1, old: 1 }, option, Parent)).to.eql({
      id: 1,
      pin: M,
      code: M,
      old: M,
    });
  });

  it('hides the keys of an unwrapped value in errors, and a secret name there lets a flag through', () => {
    const Row = classOf({ inner: null });
    const optionFor = (spec) =>
      new JSONCoderOption().addType(Row, {
        fields: { inner: { type: classOf({ useToken: false }), unwrap: true, ...spec } },
      });
    const read = () => JSONCoder.decode('useToken: hunter2', Row, optionFor({ encode: false }));
    expect(failure(read, 'TYPE').message).not.to.include('hunter2');
    const config = load(['useToken: true', 'useToken: false'], {
      type: Row,
      option: optionFor({}),
    });
    expect(config.explain('useToken').overridden[0].value).to.equal(true);
  });

  it('leaves the name of an ignored field to another field that has taken it', () => {
    const Row = classOf({ pin: 1, other: 2, third: 3 });
    const fields = { pin: { ignore: true }, other: { name: 'pin' }, third: { ignore: true } };
    const option = new JSONCoderOption().addType(Row, { fields });
    expect(toPlain(new Row(), option, t.pick(Row, 'other'))).to.eql({ pin: 2 });
  });

  it("hides an ignored field where another class's subset names it", () => {
    const [Row, Other] = [classOf({ pin: 1, id: 2, name: 3 }), classOf({ pin: 0, id: 0 })];
    const option = new JSONCoderOption().addType(Row, {
      fields: { pin: { ignore: true }, id: Number },
    });
    expect(toPlain(new Row(), option, t.partial(Other))).to.eql({ id: 2 });
  });

  it("turns config's mask by name off with secret: false, but no mask of the option", () => {
    const App = classOf({ token: 'a', password: 'b', secret: 'c' });
    const fields = { token: { secret: false }, password: { secret: false }, secret: String };
    const option = optionWith(mask(() => 'own', 'password')).addType(App, { fields });
    expect(loadConfig({ type: App, option }).toJSON()).to.eql({
      token: 'a',
      password: 'own',
      secret: M,
    });
  });
});

describe('what config prints', () => {
  it('is hidden alike for keys that follow each other in one record', () => {
    const option = optionWith(
      exclude('gone'),
      mask('deep.pin'),
      include('a', 'deep', 'gone', 'b', 'c'),
    );
    const overrides = { a: 1, gone: 1, b: 1, left: 1, c: { pin: 1 }, deep: { pin: 1 } };
    const config = loadConfig({ overrides, option });
    const paths = ['a', 'gone', 'b', 'left', 'c.pin', 'deep.pin'];
    expect(paths.map((path) => config.explain(path).value)).to.eql([1, M, 1, M, 1, M]);
  });
});

describe('what config has overridden', () => {
  it('is judged for each key of a record, whatever the key before it', () => {
    const layer = (value) =>
      `a: ${value}, gone: ${value}, b: ${value}, deep { pin: ${value} }, c { pin: ${value} }`;
    const shownUnder = (filter) => {
      const config = load([layer(1), layer(2)], { option: optionWith(filter) });
      return ['a', 'gone', 'b', 'deep.pin', 'c.pin']
        .filter((path) => config.explain(path).overridden[0].value === 1)
        .join();
    };
    expect([exclude('gone'), mask('deep.pin'), include('a', 'b')].map(shownUnder)).to.eql([
      'a,b,deep.pin,c.pin',
      'a,gone,b,c.pin',
      'a,b',
    ]);
  });

  it("is judged for each key under a class's filters too", () => {
    const App = classOf({ all: {} });
    const option = new JSONCoderOption()
      .addType(App, { fields: { all: t.record(Number) } })
      .addFilterFor(App, include('all.a'));
    const config = load(['all { a: 1, b: 1 }', 'all { a: 2, b: 2 }'], { type: App, option });
    expect(['all.a', 'all.b'].map((path) => config.explain(path).overridden[0].value)).to.eql([
      1,
      M,
    ]);
  });

  it("is hidden for an excluded field, and a placeholder still gets that field's default", () => {
    const App = classOf({ pin: 'abc', copy: '' });
    const option = new JSONCoderOption().addType(App, { fields: { pin: { encode: false } } });
    const config = load(['copy: "${pin}"'], { type: App, option });
    expect([config.value.copy, config.toJSON().copy]).to.eql(['abc', M]);
  });
});

describe('an error', () => {
  it('hides an excluded value that follows one which is merely not included', () => {
    const option = optionWith(include('a'), exclude('gone'));
    const { issues } = failure(
      () => JSONCoder.decode('left: shown, gone: hunter2', t.record(Number), option),
      'TYPE',
    );
    expect(issues.map(({ reason }) => /shown|hunter2/.test(reason))).to.eql([true, false]);
  });
});

describe("a subset that keeps a property with a left-out field's name", () => {
  it("is no error in a config's default, of which nothing is hidden", () => {
    const [Row, App] = [classOf({ a: 1, b: 2 }), classOf({ row: { b: 5 } })];
    const option = new JSONCoderOption()
      .addType(Row, { fields: { a: { name: 'b' }, b: { name: 'c' } } })
      .addType(App, { fields: { row: t.pick(Row, 'b') } });
    expect(load([''], { type: App, option }).value.row).to.eql({ b: 5 });
  });
});

describe('a skipped class', () => {
  it("leaves the other items of a config's default at their indexes", () => {
    const Skipped = classOf({ id: 0 });
    const App = classOf({ list: [new Skipped(), 'x'], copy: '' });
    const option = new JSONCoderOption().addSkippedClasses(Skipped);
    expect(load(['copy: "${list.1}"'], { type: App, option }).value.copy).to.equal('x');
  });
});

describe('the schema of a wrapper', () => {
  it('requires its key, which no filter judges', () => {
    const type = t.wrapped('data', Number);
    expect(toJSONSchema(type, optionWith(exclude('other'))).required).to.eql(['data']);
  });
});

describe("the schema of a record's values", () => {
  const valuesUnder = (...filters) =>
    toJSONSchema(t.record(Number), optionWith(...filters)).additionalProperties;
  const NUMBER = { type: 'number' };
  const MASKABLE = { anyOf: [NUMBER, { const: M }] };

  it('takes a mask if some key may get one, and anything under a strategy', () => {
    expect([
      valuesUnder(),
      valuesUnder(exclude('a'), () => {}),
      valuesUnder(mask('a')),
      valuesUnder(mask('a'), mask(String, 'b')),
    ]).to.eql([NUMBER, NUMBER, MASKABLE, {}]);
  });

  it("takes a class's mask only where its path leads", () => {
    const Row = classOf({ a: {}, b: {} });
    const option = new JSONCoderOption()
      .addType(Row, { fields: { a: t.record(Number), b: t.record(Number) } })
      .addFilterFor(Row, mask('a.x'));
    const { a, b } = toJSONSchema(Row, option).properties;
    expect([a.additionalProperties, b.additionalProperties]).to.eql([MASKABLE, NUMBER]);
  });
});
