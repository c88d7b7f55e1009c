import assert from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { JSONCoder, JSONCoderOption, mask, stringify, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { check, failure, tally } from '../support/index.js';
import { SECRET, shapeOf, WAY_NAMES, waysOf } from '../support/shapes.js';

const { encode, decode, decodeTo, toPlain } = JSONCoder;
const FIXED_PATHS = WAY_NAMES.filter((name) => name !== 'list');

// Checks a property of shapes, and that it met each way to hold a class.
function forShapes(names, arbitrary, test, runs = 150) {
  const reached = tally();
  check(
    fc.property(waysOf(names), arbitrary, (ways, more) => {
      const shape = shapeOf(ways);
      reached.note(...shape.used, `depth ${shape.used.length}`);
      test(shape, more);
    }),
    runs,
  );
  reached.expectEach([...names, 'depth 4'], 3);
}

describe('in every shape,', () => {
  it('encode masks a secret, in instances and in copies', () => {
    const flags = fc.array(fc.boolean(), { minLength: 8, maxLength: 8 });
    forShapes(
      WAY_NAMES,
      flags,
      ({ type, hold, Vault, option, used }, copies) => {
        const vault = Object.assign(new Vault(), { pin: SECRET });
        // A copy is written with the keys that it has, which an unwrapping owner could collide with.
        const isCopy = () => copies.pop() && !used.includes('unwrap');
        const value = hold(copies.pop() ? { ...vault } : vault, isCopy);
        expect(encode(value, option, type))
          .to.include('"[Masked]"')
          .and.not.include(SECRET);
      },
      300,
    );
  });

  it('decode and the schema quote no secret', () => {
    forShapes(WAY_NAMES, fc.constant(), ({ type, write, option }) => {
      const error = failure(() => decode(stringify(write({ code: SECRET })), type, option));
      expect(inspect(error.issues)).not.to.include(SECRET);
      expect(JSON.stringify(toJSONSchema(type, option))).not.to.include('default-pin');
    });
  });

  it('config shows no secret, nor what is made from one', () => {
    forShapes(
      WAY_NAMES,
      fc.constant(),
      ({ type, write, path, open, option }) => {
        option.addType(type, { fields: { url: String } });
        const keys = path('pin');
        const layers = [
          write({ pin: `old-${SECRET}` }),
          { ...write({ pin: SECRET }), url: `x-\${${keys.join('.')}}` },
        ];
        const texts = layers.map((each) => stringify(each));
        const config = load(texts, { type, option });
        expect([open(config.value).pin, config.value.url]).to.eql([SECRET, `x-${SECRET}`]);
        const paths = [['url'], ...keys.map((_, i) => keys.slice(0, i + 1))];
        expect(
          inspect([config, paths.map((each) => config.explain(each))], { depth: null }),
        ).not.to.include(SECRET);

        const variables = { [`APP_${path('code').join('__').toUpperCase()}`]: SECRET };
        const error = failure(() => load(texts, { type, option, variables }), 'TYPE');
        expect(inspect(error.issues)).not.to.include(SECRET);
      },
      100,
    );
  });

  it("config reads a field's variable", () => {
    forShapes(FIXED_PATHS, fc.boolean(), ({ type, write, open, option }, hasFile) => {
      const texts = hasFile ? [stringify(write({ host: 'file', pin: 'p' }))] : [];
      const { value } = load(texts, { type, option, variables: { PGHOST: 'pg' } });
      expect(open(value)).to.include({ host: 'pg', pin: hasFile ? 'p' : 'default-pin' });
    });
  });

  it('layers merge as successive decodeTo calls do', () => {
    const words = fc.array(fc.constantFrom('a', 'b'), { maxLength: 2 });
    const tags = fc.oneof(
      words,
      words,
      words.map(($replace) => ({ $replace })),
    );
    const patch = fc.record(
      { tags, code: fc.nat(9), id: fc.nat(9) },
      { requiredKeys: ['tags'], noNullPrototype: true },
    );
    forShapes(
      FIXED_PATHS,
      fc.array(patch, { minLength: 1, maxLength: 3 }),
      ({ type, write, open, option }, patches) => {
        const texts = patches.map((each) => stringify(write(each)));
        const merged = texts.reduce((target, text) => decodeTo(text, target, option), new type());
        const expected = patches.reduce(
          (all, { tags }) => tags.$replace ?? [...all, ...tags],
          ['default'],
        );
        expect(open(merged)).to.deep.include({ tags: expected, id: 0 });
        assert.deepStrictEqual(load(texts, { type, option }).value, merged);
      },
    );
  });

  it('a mask that is sent back keeps the secret', () => {
    forShapes(WAY_NAMES, fc.boolean(), ({ hold, open, Vault, option }, isEdited) => {
      const target = hold(Object.assign(new Vault(), { pin: SECRET, code: 7 }));
      const text = encode(target, option).replace('"h"', isEdited ? '"edited"' : '"h"');
      decodeTo(text, target, option);
      expect(open(target)).to.include({ pin: SECRET, code: 7, host: isEdited ? 'edited' : 'h' });
    });
  });

  it('$replace keeps a field that is not read', () => {
    forShapes(FIXED_PATHS, fc.boolean(), ({ hold, write, open, Vault, option }, isMentioned) => {
      const target = hold(Object.assign(new Vault(), { id: 7, host: 'old' }));
      decodeTo(stringify({ $replace: isMentioned ? write({ id: 1 }) : {} }), target, option);
      expect(open(target)).to.include({ id: 7, host: 'h' });
    });
  });
});

describe('type arguments', () => {
  class User {
    pw = '';
  }
  class Page {
    items = [];
  }
  const option = new JSONCoderOption()
    .addType(User, { fields: { pw: { encode: false } } })
    .addType(Page, { fields: { items: t.array(t.arg(0)) } });

  it('say what the items of a copy are', () => {
    const items = [{ pw: SECRET }];
    expect(toPlain({ items }, option, t.generic(Page, User))).to.eql({ items: [{}] });
    class Reply {}
    const replying = new JSONCoderOption(option).addType(Reply, {
      fields: { page: t.generic(Page, User) },
    });
    expect(toPlain({ page: Object.assign(new Page(), { items }) }, replying, Reply)).to.eql({
      page: { items: [{}] },
    });
  });
});

describe('a secret that is all of its class', () => {
  class Pin {
    digits = 0;
  }
  class App {
    pin = new Pin();
    url = '';
  }
  const option = new JSONCoderOption().addType(Pin, {
    asValue: 'digits',
    fields: { digits: { secret: true, env: 'PIN' } },
  });

  it('is hidden in config and in the error of a union', () => {
    const config = load(['pin: 1234, url: "x-${pin}"'], {
      type: App,
      option,
      variables: { PIN: '5678' },
    });
    expect(config.value.url).to.equal('x-5678');
    expect(inspect([config.explain('pin'), config.explain('url')], { depth: null })).not.to.match(
      /1234|5678/,
    );
    expect(failure(() => decode(SECRET, t.union(Pin, Boolean), option)).message).not.to.include(
      SECRET,
    );
  });
});

describe('an unwrapped key', () => {
  class Db {
    pin = 1234;
  }
  class App {
    db = new Db();
    replicas = [];
  }
  const option = new JSONCoderOption()
    .addType(App, {
      fields: { db: { unwrap: 'db_' }, replicas: { unwrap: 'r{i}_', type: t.array(Db) } },
    })
    .addDefaultFilter(mask('db_pin', 'r*_pin'));

  it('is masked by its written name, in errors and in the schema', () => {
    const { issues } = failure(() => decode(`db_pin: ${SECRET}, r0_pin: ${SECRET}`, App, option));
    expect(issues.map(({ reason }) => reason)).to.eql(
      Array(2).fill('expected a number, got [Masked]'),
    );
    expect(JSON.stringify(toJSONSchema(App, option))).not.to.include('1234');
  });
});

describe('a subclass that a function picks', () => {
  it('keeps its secrets out of explain', () => {
    class Login {}
    class Basic extends Login {
      pin = '';
    }
    const option = new JSONCoderOption()
      .addType(Login, { subtype: () => Basic })
      .addType(Basic, { fields: { pin: { secret: true } } });
    const config = load([`login { pin: ${SECRET} }`, 'login { pin: other }'], {
      type: t.object({ login: Login }),
      option,
    });
    expect(config.explain('login.pin').overridden[0].value).to.equal('[Masked]');
  });
});

describe("a field's variable in a union", () => {
  class Sqlite {
    kind = 'sqlite';
    file = '';
  }
  class Pg {
    kind = 'pg';
    host = '';
  }
  const option = new JSONCoderOption().addType(Pg, { fields: { host: { env: 'PGHOST' } } });
  const type = t.object({ db: t.optional(t.union(Sqlite, Pg)) });
  const dbOf = (texts, more) =>
    load(texts, {
      type,
      option: new JSONCoderOption(option).set({ strict: true }),
      variables: { PGHOST: 'pg', ...more },
    }).value.db;

  it('applies once its alternative is chosen, by a file or by a variable', () => {
    expect(dbOf(['db { kind: pg }']).host).to.equal('pg');
    expect(dbOf([], { APP_DB__KIND: 'pg' }).host).to.equal('pg');
    assert.deepStrictEqual(dbOf(['db { kind: sqlite }']), new Sqlite());
    expect(dbOf([])).to.equal(undefined);
  });

  it('is found without following every path of a recursive type', () => {
    const Node = t.lazy(() => Nodes);
    const kinds = Array.from({ length: 20 }, (_, i) =>
      t.object({ kind: t.literal(i), left: Node, right: Node }),
    );
    const Nodes = t.union(Pg, ...kinds);
    const { value } = load(['tree { kind: pg }'], {
      type: t.object({ tree: Node }),
      option,
      variables: { PGHOST: 'pg' },
    });
    expect(value.tree.host).to.equal('pg');
  });
});
