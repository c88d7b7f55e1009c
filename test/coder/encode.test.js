import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, JSONCoder, JSONCoderOption, parseTree, t } from 'jsonex';
import { dataOf, text } from '../support/arbitraries.js';
import { check, failure, shapeOf, tally } from '../support/index.js';

const { encode, toPlain, decode } = JSONCoder;

describe('encode', () => {
  it('writes plain data as JSON.stringify does', () => {
    const simple = fc.oneof(
      text,
      fc.integer(),
      fc.constantFrom(true, null, undefined, Symbol(), () => 1, 0.1),
    );
    const reached = tally();
    check(
      fc.property(dataOf(simple), (value) => {
        reached.note(shapeOf(value));
        expect(encode([value], { metaKeys: false })).to.equal(JSON.stringify([value]));
        expect(encode([value], { metaKeys: false, json: { indentFactor: 2 } })).to.equal(
          JSON.stringify([value], null, 2),
        );
      }),
    );
    reached.expectEach(['list', 'object', 'simple'], 20);
  });

  it('writes as strings what JSON has no number for', () => {
    expect(encode([1n, NaN, -Infinity, -0, new Date(0), Object(1), Object('s')])).to.equal(
      '["1","NaN","-Infinity",-0,"1970-01-01T00:00:00.000Z",1,"s"]',
    );
    expect(encode(undefined)).to.equal('');
  });

  class Account {
    id = 1;
    _balance = 5;
    _note = 'kept';
    none = null;
    get balance() {
      return this._balance;
    }
    set balance(value) {
      this._balance = value;
    }
    get label() {
      return `#${this.id}`;
    }
    method() {}
  }

  it('writes own fields, then getters, and hides only backing fields', () => {
    expect(encode(new Account())).to.equal(
      '{"id":1,"_note":"kept","none":null,"balance":5,"label":"#1"}',
    );
    expect(toPlain(new Account(), { showPrivateField: true })).to.include({
      _balance: 5,
      balance: 5,
    });
  });

  it('follows omitNull and ignoreReadOnly', () => {
    const account = Object.defineProperties(new Account(), {
      id: { writable: false },
      own: { get: () => 1, enumerable: true },
    });
    expect(toPlain(account, { omitNull: true, ignoreReadOnly: true })).to.eql({
      _note: 'kept',
      balance: 5,
    });
    expect(toPlain(Object.freeze(new Account()), { ignoreReadOnly: true })).to.include({ id: 1 });
    expect(
      encode([null, new Map([['a', null]]), new Map([[1, null]])], { omitNull: true }),
    ).to.equal('[null,{},[]]');
  });

  it('sorts under strictOrder, but never an array', () => {
    const value = {
      z: new Set([10, 9, 'b', 'a']),
      m: new Map([
        [10, 0],
        [9, 0],
      ]),
      a: [2, 1],
      c: new Account(),
    };
    expect(encode(value, { strictOrder: true })).to.equal(
      '{"a":[2,1],"c":{"_note":"kept","balance":5,"id":1,"label":"#1","none":null},"m":[[9,0],[10,0]],"z":[9,10,"a","b"]}',
    );
  });

  it('honours toJSON unless the spec says not to', () => {
    class Point {
      x = 1;
      toJSON(key) {
        return key === 'gone' ? undefined : key === 'self' ? this : { key, at: new Date(0) };
      }
    }
    const point = new Point();
    expect(toPlain({ p: point, gone: point, self: point })).to.eql({
      p: { key: 'p', at: '1970-01-01T00:00:00.000Z' },
      self: { x: 1 },
    });
    expect(encode(point, new JSONCoderOption().addType(Point, { useToJSON: false }))).to.equal(
      '{"x":1}',
    );
    expect(encode({ node: parseTree('a: 1') })).to.equal('{"node":{"a":1}}');
  });

  it('reports what user code throws as the cause, or skips the getter', () => {
    const cause = new Error('boom');
    const raise = () => {
      throw cause;
    };
    const value = {
      a: [Object.defineProperty({ ok: 1 }, 'bad', { get: raise, enumerable: true })],
    };
    expect(
      failure(() => encode(value), 'CALLBACK', 'a.0.bad: the getter threw: boom').cause,
    ).to.equal(cause);
    expect(encode(value, { skipThrowingGetters: true })).to.equal('{"a":[{"ok":1}]}');
    failure(() => encode({ a: { toJSON: raise } }), 'CALLBACK', 'a: toJSON threw');
    expect(failure(() => encode(new Proxy({}, { ownKeys: raise })), 'CALLBACK').cause).to.equal(
      cause,
    );
  });

  it('leaves out skipped classes', () => {
    class Socket {}
    class TlsSocket extends Socket {}
    const option = new JSONCoderOption().addSkippedClasses(Socket);
    expect(encode({ s: new TlsSocket(), list: [new Socket(), 1] }, option)).to.equal(
      '{"list":[null,1]}',
    );
  });

  it('follows ignoreSubClassFields, for all classes or some', () => {
    class Base {
      id = 1;
    }
    class Sub extends Base {
      extra = 2;
      get more() {
        return 3;
      }
    }
    class Holder {
      declared = new Base();
      loose = null;
    }
    const holder = Object.assign(new Holder(), { declared: new Sub(), loose: new Sub() });
    expect(toPlain(holder, { ignoreSubClassFields: true })).to.eql({
      declared: { id: 1 },
      loose: { id: 1, extra: 2, more: 3 },
    });
    expect(toPlain(holder, { ignoreSubClassFields: [Base] })).to.eql({
      declared: { id: 1 },
      loose: { id: 1 },
    });
  });

  it('marks every cut', () => {
    const value = {
      text: 'abc😀def',
      list: [1, 2, 3, 4, 5],
      deep: { a: { b: 1 } },
      more: 1,
      last: 2,
    };
    expect(toPlain(value, { truncate: { depth: 2, items: 3, stringLength: 4 } })).to.eql({
      text: 'abc[… 5 more]',
      list: [1, 2, 3, '[… 2 more]'],
      deep: { a: '[Truncated]' },
      '…': '[… 2 more]',
    });
    const others = [
      new Uint8Array(3),
      new Map([
        [1, 1],
        [2, 2],
        [3, 3],
      ]),
    ];
    expect(toPlain(others, { truncate: { items: 2 } })).to.eql([
      [0, 0, '[… 1 more]'],
      [[1, 1], [2, 2], '[… 1 more]'],
    ]);
    expect(toPlain([new Uint8Array(3)], { truncate: { depth: 1 } })).to.eql(['[Truncated]']);
  });

  it('cuts nothing by default', () => {
    const list = Array.from({ length: 10_000 }, (_, i) => i);
    expect(toPlain(new Set(list))).to.eql(list);
  });

  it('escapes data keys that look like its own', () => {
    const value = { $ref: 1, $$id: 2, $other: 3, m: new Map([['$type', 4]]) };
    expect(encode(value)).to.equal('{"$$ref":1,"$$$id":2,"$other":3,"m":{"$$type":4}}');
    expect(decode(encode(value))).to.eql({ ...value, m: { $type: 4 } });
    expect(decode('{$ref: x, $$id: 1}', t.any, { metaKeys: false })).to.eql({ $ref: 'x', $$id: 1 });
  });

  it('knows the built-ins of another realm, and objects without a prototype', () => {
    const foreign = runInNewContext(
      '({ d: new Date(0), m: new Map([["a", [1]]]), n: Object.create(null) })',
    );
    expect(encode(foreign)).to.equal('{"d":"1970-01-01T00:00:00.000Z","m":{"a":[1]},"n":{}}');
  });

  it('runs no constructor', () => {
    let made = 0;
    class Counted {
      list = [{}];
      constructor() {
        made++;
      }
    }
    defineType(Counted, { fields: { list: t.array(t.any) } });
    encode([new Counted()]);
    expect(made).to.equal(1);
  });
});
