import assert from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption, parseTree, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decode, encode, fromPlain } = JSONCoder;

class Db {
  host = 'localhost';
  port = 5432;
}
class App {
  name = '';
  debug = false;
  budget = 0n;
  started = new Date(0);
  db = new Db();
  ports = [80];
  tags = new Set();
  quota = new Map([['cpu', 1]]);
  pool = { size: 1, idle: 2 };
  note;
  start() {}
  stop = () => {};
}

describe('decode', () => {
  it('takes types from defaults', () => {
    const app = decode(
      'name: 1.10, debug: on, budget: 7, started: 2020-01-31, db { port: "1" }, ports: ["8"], tags: [a], quota { mem: "2" }, pool { size: "3", x: 010 }, note: [1]',
      App,
    );
    expect(app)
      .to.be.instanceOf(App)
      .and.deep.include({
        name: '1.10',
        debug: true,
        budget: 7n,
        started: new Date('2020-01-31T00:00:00Z'),
        ports: [8],
        tags: new Set(['a']),
        quota: new Map([['mem', 2]]),
        pool: { size: 3, idle: 2, x: '010' },
        note: [1],
      });
    assert.deepStrictEqual(app.db, Object.assign(new Db(), { port: 1 }));
  });

  for (const [type, good, bad] of [
    [
      Number,
      {
        '"8080"': 8080,
        '010': 10,
        '"-0"': -0,
        '"0x1F"': 31,
        '"1e3"': 1000,
        '"NaN"': NaN,
        9007199254740992: 2 ** 53,
        123456789012345680000: 1.2345678901234568e20,
        null: null,
      },
      [
        '""',
        '"12abc"',
        '" 1"',
        'true',
        '9007199254740993',
        '"9007199254740993"',
        `"${'9'.repeat(400)}"`,
        '"1e999"',
        '[1]',
        '{}',
        '',
      ],
    ],
    [
      Boolean,
      { '"false"': false, no: false, OFF: false, 0: false, Yes: true, '"1"': true },
      ['""', '2', 'maybe', '[]'],
    ],
    [
      String,
      {
        '1.10': '1.10',
        '0x1F': '0x1F',
        true: 'true',
        '{a: [1], $type: x}': '{"a":[1],"$type":"x"}',
      },
      [''],
    ],
    [
      BigInt,
      {
        1: 1n,
        '"-007"': -7n,
        '1e3': 1000n,
        '12345678901234567890': 12345678901234567890n,
        '"0xff"': 255n,
      },
      ['1.5', '""', '1e30', '{}'],
    ],
  ]) {
    it(`converts to ${type.name} exactly, or not at all`, () => {
      for (const [source, value] of Object.entries(good)) {
        assert.strictEqual(decode(source, type), value, source);
      }
      for (const source of bad) failure(() => decode(source, type), 'TYPE', 'expected a');
    });
  }

  it('refuses a known type name where a string is declared', () => {
    failure(
      () => decode(encode(new Date(0), { showType: true }), String),
      'TYPE',
      'cannot stand for a string',
    );
  });

  it('reports every problem at once, each with its place', () => {
    const source =
      'debug: maybe\nports: [1, x]\nstarted: 5.5\ndb {\n  port: 54x2\n}\npool: 1\ntags: {}\nquota: [1]';
    const error = failure(() => decode(source, App, { json: { file: 'prod.jsonex' } }), 'TYPE');
    expect(error.issues.map((issue) => issue.path.join('.'))).to.eql([
      'debug',
      'ports.1',
      'started',
      'db.port',
      'pool',
      'tags',
      'quota',
    ]);
    expect(error.message.split('\n')[3]).to.equal(
      'prod.jsonex:5:9: db.port: expected a number, got "54x2"',
    );
    expect(error).to.deep.include({ file: 'prod.jsonex', line: 1, column: 8, path: ['debug'] });
    failure(() => decode('db: 1', App), 'TYPE', 'expected an object for Db, got 1');
  });

  it('keeps a secret out of its errors', () => {
    class Login {
      pin = 0;
      keys = [];
    }
    defineType(Login, {
      fields: { pin: { secret: true }, keys: { type: t.array(t.enum(['hunter3'])), secret: true } },
    });
    const error = failure(
      () => decode('pin: hunter2, keys: [hunter2]', Login),
      'TYPE',
      'got [Masked]',
    );
    expect(inspect(error)).not.to.match(/hunter2|did you mean/);
  });

  it('ignores unknown properties unless asked, and never overwrites a method', () => {
    const app = decode('nmae: x, start: 1, stop: 2, constructor: 3, toString: 4', App);
    expect(Object.keys(app)).to.eql(Object.keys(new App()));
    expect(app.stop).to.be.a('function');
    const error = failure(
      () => decode('nmae: x\nvalueOf: 1', App, { errorOnUnknownProperty: true }),
      'UNKNOWN_PROPERTY',
    );
    expect(error.message).to.equal(
      '1:1: nmae: unknown property; did you mean "name"?\n2:1: valueOf: unknown property',
    );
  });

  it('follows ignoreCase, names, aliases and ignore', () => {
    expect(decode('DB { PORT: 1 }', App, { ignoreCase: true }).db.port).to.equal(1);
    expect(decode('A: 1', t.object({ a: Number }), { ignoreCase: true })).to.eql({ a: 1 });
    const option = new JSONCoderOption().addType(Db, {
      fields: { host: { name: 'server', aliases: ['h'] }, port: { ignore: true } },
    });
    expect(decode('h: x, port: 1', Db, option)).to.include({ host: 'x', port: 5432 });
    expect(encode(new Db(), option)).to.equal('{"server":"localhost"}');
    failure(
      () =>
        decode(
          'port: 1',
          Db,
          new JSONCoderOption().addType(Db, { fields: { host: { name: 'port' } } }),
        ),
      'USAGE',
      'both have the name',
    );
  });

  it('reads each descriptor', () => {
    const tree = t.object({ id: Number, kids: t.optional(t.array(t.lazy(() => tree))) });
    expect(decode('id: "1", kids: [{id: 2, x: 0}]', tree)).to.eql({ id: 1, kids: [{ id: 2 }] });
    expect(decode('[1, 2]', t.tuple(String, Number, t.optional(Date)))).to.eql(['1', 2]);
    expect(decode('a: 1', t.record(String))).to.eql({ a: '1' });
    expect(decode('a: 1', t.map(String))).to.eql(new Map([['a', '1']]));
    expect(decode('[1, 1]', t.set(String))).to.eql(new Set(['1']));
    failure(() => decode('[1]', t.tuple(Number, Number)), 'TYPE', 'expected 2 items, got 1');
    failure(() => decode('[1, 2]', t.tuple(t.optional(Number))), 'TYPE', 'expected 0 to 1 items');
    expect(
      failure(() => decode('kids: [{id: null}, {id: x}]', tree)).issues.map(({ code }) => code),
    ).to.eql(['REQUIRED', 'TYPE', 'REQUIRED']);
    failure(
      () =>
        decode(
          '1',
          t.lazy(() => JSON.parse('{')),
        ),
      'CALLBACK',
      't.lazy',
    );
  });

  it('gives a generic class its arguments', () => {
    class Page {
      items = [];
      first = null;
      meta = null;
    }
    defineType(Page, {
      fields: {
        items: t.array(t.arg(0)),
        first: t.optional(t.arg(0)),
        meta: t.object({ key: t.arg(1) }),
      },
    });
    const page = decode(
      'items: [{port: 1}], first: {}, meta {key: 1}',
      t.generic(Page, Db, String),
    );
    expect([page.items[0], page.first].map((each) => each.constructor)).to.eql([Db, Db]);
    expect(page.meta.key).to.equal('1');
    expect(decode('items: [{port: 1}]', Page).items).to.eql([{ port: 1 }]);
  });

  it('lets the type say what a text without top brackets is', () => {
    expect(decode('# nothing', Db)).to.eql(new Db());
    expect(decode('', t.array(String))).to.eql([]);
    expect(decode('a', t.array(String))).to.eql(['a']);
    expect(decode('{"port": 1}\n', t.array(Db))[0].port).to.equal(1);
    expect(decode('')).to.equal(undefined);
    failure(() => decode('a: 1', t.array(t.any)), 'TYPE', 'expected an array');
  });

  it('reads bytes, nodes, plain data and a part of a document', () => {
    expect(decode(Buffer.from('port: 1'), Db).port).to.equal(1);
    expect(decode(parseTree('a: {port: 2}, b: {$ref: /a}').getChild('b'), Db).port).to.equal(2);
    expect(fromPlain({ started: new Date(5), budget: 5n }, App)).to.deep.include({
      started: new Date(5),
      budget: 5n,
    });
    expect(decode('a: [{port: 3}]', Db, { nodePath: 'a.0' }).port).to.equal(3);
    failure(() => decode('a: 1', Db, { nodePath: 'b' }), 'PATH', 'b: ');
  });

  it('checks required fields, also in defaults that the text never mentions', () => {
    class Auth {
      constructor(key = '') {
        this.key = key;
      }
    }
    class Service {
      url;
      auth = new Auth();
      preset = new Auth('k');
    }
    defineType(Auth, { fields: { key: { required: true } } });
    defineType(Service, { fields: { url: { type: String, required: true } } });
    expect(failure(() => decode('{}', Service), 'REQUIRED').issues.map(({ path }) => path)).to.eql([
      ['url'],
      ['auth', 'key'],
    ]);
    failure(
      () => decode('url: null, auth { key: x }', Service),
      'REQUIRED',
      '1:6: url: a value is required',
    );
    const service = decode('url: u, auth { key: "" }', Service);
    expect(JSONCoder.decodeTo('auth {}', service).url).to.equal('u');
    failure(() => JSONCoder.decodeTo('url: {$delete: true}', service), 'REQUIRED');
  });

  it('never changes a default that instances share', () => {
    const shared = {
      db: new Db(),
      limits: new Map([['a', 1]]),
      deep: { n: 1 },
      list: [{ id: 1, n: 1 }],
    };
    const before = structuredClone(shared);
    class Holder {
      all = shared;
      copy = { ...shared };
    }
    const patch = '{db { port: 1 }, limits { b: 2 }, deep { n: 2 }, list: [{id: 1, n: 2}]}';
    const holder = JSONCoder.decodeTo(`all: ${patch}, copy: ${patch}`, decode('all {}', Holder), {
      mergeArray: { key: 'id' },
    });
    expect(structuredClone(shared)).to.eql(before);
    expect(holder.copy)
      .to.eql(holder.all)
      .and.deep.include({
        limits: new Map([
          ['a', 1],
          ['b', 2],
        ]),
        deep: { n: 2 },
        list: [{ id: 1, n: 2 }],
      });
  });

  it('keeps apart what a default aliases', () => {
    class Ring {
      n = 0;
      next = this;
      a = new Db();
      b = this.a;
    }
    const ring = decode('n: 1, next { n: 2 }, a { port: 1 }, b { port: 2 }', Ring);
    expect([ring.n, ring.next.n, ring.a.port, ring.b.port]).to.eql([1, 2, 1, 2]);
  });

  it('works out what it knows of a class once', () => {
    let made = 0;
    class Counted {
      n = 0;
      constructor() {
        made++;
      }
    }
    decode(encode(Array(100).fill({ n: 1 })), t.array(Counted));
    expect(made).to.equal(101);
  });
});

describe('enums', () => {
  const Level = { Info: 0, Warn: 1, 0: 'Info', 1: 'Warn' };
  const Colour = { Red: 'r', Green: 'g' };

  it('are read by name or value, in any case', () => {
    expect(decode('[0, "1", Warn, INFO]', t.array(t.enum(Level)))).to.eql([0, 1, 1, 0]);
    expect(decode('[r, G, red]', t.array(t.enum(Colour)))).to.eql(['r', 'g', 'r']);
    expect(decode('[A, 1.10, "2"]', t.array(t.enum(['a', '1.10', 2])))).to.eql(['a', '1.10', 2]);
  });

  it('refuse what is unknown or ambiguous, unless they have a default', () => {
    failure(
      () => decode('Wran', t.enum(Level)),
      'TYPE',
      'expected one of Info, Warn, got "Wran"; did you mean "Warn"?',
    );
    failure(() => decode('Mb', t.enum(['mb', 'MB'])), 'TYPE');
    failure(() => decode('{}', t.enum(Level, { default: 0 })), 'TYPE');
    expect(decode('Fatal', t.enum(Level, { default: 0 }))).to.equal(0);
  });

  it('are written by value, or by name', () => {
    expect(encode([1], {}, t.array(t.enum(Level)))).to.equal('[1]');
    expect(encode([0, 1, 7], { showEnumName: true }, t.array(t.enum(Level)))).to.equal(
      '["Info","Warn",7]',
    );
  });
});

describe('a map of simple values in a list of t.object', () => {
  const type = t.array(t.object({ a: Number, b: t.optional(String) }));
  // The first item compiles the reader, so the others take its shortcut if they may.
  const second = (item, option) => JSONCoder.decode(`[{"a":1},${item}]`, type, option)[1];

  it('is converted, checked and cut as any other', () => {
    expect(
      ['{"b":"x","a":2}', '{"a":"2","b":3}', '{"a":2,"c":3}', '{"a":2,"b":null}'].map((item) =>
        second(item),
      ),
    ).to.eql([{ b: 'x', a: 2 }, { a: 2, b: '3' }, { a: 2 }, { a: 2, b: null }]);
    for (const item of ['{"b":"x"}', '{"a":null}']) failure(() => second(item), 'REQUIRED');
    failure(() => second('[]'), 'TYPE');
    failure(() => second('{"a":2,"c":3}', { strict: true }), 'UNKNOWN_PROPERTY');
  });

  it('is not shared with the input of fromPlain', () => {
    const input = [{ a: 1 }, { a: 2 }];
    expect(JSONCoder.fromPlain(input, type)[1]).to.eql(input[1]).and.not.equal(input[1]);
  });
});
