import assert from 'node:assert';
import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decodeTo, encode, clone } = JSONCoder;

class Shape {
  colour = 'black';
}
class Circle extends Shape {
  r = 1;
}
class Square extends Shape {
  side = 1;
}
class Host {
  id = '';
  weight = 1;
}
class App {
  port = 80;
  db = new Host();
  list = [1];
  tags = new Set(['a']);
  quota = new Map([['cpu', { max: 1 }]]);
  extra = { a: 1 };
  shape = Object.assign(new Circle(), { colour: 'red' });
  hosts = [];
  #level = 1;
  get level() {
    return this.#level;
  }
  set level(value) {
    if (value > 9) throw new RangeError('too high');
    this.#level = value;
  }
}
defineType(Circle, { name: 'merge-circle' });
defineType(Square, { name: 'merge-square' });
defineType(App, {
  fields: { shape: Shape, hosts: { type: t.array(Host), mergeArray: { key: 'id' } } },
});

describe('decodeTo', () => {
  it('merges objects, maps and instances key by key, keeping their identity', () => {
    const app = new App();
    const { db, quota, extra, shape } = app;
    expect(
      decodeTo(
        'db { id: x }, quota { cpu { min: 0 }, mem { max: 2 } }, extra { b: null }, shape { r: 5 }',
        app,
      ),
    ).to.equal(app);
    expect(app).to.include({ db, quota, extra, shape });
    expect([db.id, shape.r, extra]).to.eql(['x', 5, { a: 1, b: null }]);
    expect([...quota]).to.eql([
      ['cpu', { max: 1, min: 0 }],
      ['mem', { max: 2 }],
    ]);
  });

  it('replaces arrays and sets, or appends, or merges by key', () => {
    const patch = 'list: [2], tags: [b]';
    expect(decodeTo(patch, new App())).to.deep.include({ list: [2], tags: new Set(['b']) });
    expect(decodeTo(patch, new App(), { mergeArray: true })).to.deep.include({
      list: [1, 2],
      tags: new Set(['a', 'b']),
    });
    expect(decodeTo(patch, new App(), { mergeArray: { key: 'id' } }).list).to.eql([2]);
    expect(decodeTo('[{n: 2}]', [{ n: 1 }], { mergeArray: { key: 'id' } })).to.eql([{ n: 2 }]);
    const app = decodeTo('hosts: [{id: a}, {id: 1.0}, {id: c}]', new App());
    const [first] = app.hosts;
    decodeTo('hosts: [{id: d}, {id: a, weight: 5}, {id: 1.0, $delete: true}, {weight: 0}]', app);
    expect(app.hosts.map(({ id, weight }) => id + weight)).to.eql(['a5', 'c1', 'd1', '0']);
    expect(app.hosts[0]).to.equal(first);
    expect(
      decodeTo('[{id: 0x10, n: 1}]', [new Map([['id', 16]]), 5], { mergeArray: { key: 'id' } }),
    ).to.eql([
      new Map([
        ['id', 16],
        ['n', 1],
      ]),
      5,
    ]);
  });

  it('replaces only when $type differs', () => {
    const app = new App();
    expect(decodeTo('shape { $type: merge-circle, r: 2 }', app).shape).to.include({
      colour: 'red',
      r: 2,
    });
    assert.deepStrictEqual(decodeTo('shape { $type: merge-square }', app).shape, new Square());
    failure(() => decodeTo('$type: merge-square', new Circle()), 'TYPE');
  });

  it('follows $delete, $replace and $append', () => {
    const app = decodeTo('db { id: x }', new App());
    decodeTo(
      'port { $delete: true }, db { $replace { weight: 2 } }, list { $append: [2] }, extra { a { $delete: true } }, quota { cpu { $delete: true } }, level { $delete: true }',
      app,
    );
    expect(app).not.to.have.property('port');
    expect(app).to.deep.include({ list: [1, 2], extra: {}, quota: new Map(), level: undefined });
    expect(app.db).to.include({ id: '', weight: 2 });
    expect(decodeTo('list { $replace: [3] }', app, { mergeArray: true }).list).to.eql([3]);
    for (const bad of [
      'port { $append: [1] }',
      'list { $append: 1 }',
      'db { $replace {}, id: x }',
      'port { $delete: false }',
      'list: [{$delete: true}]',
    ]) {
      failure(() => decodeTo(bad, new App()), 'TYPE', /\$(append|replace|delete)/);
    }
  });

  it('changes a root collection or instance in place', () => {
    expect(decodeTo('2, 3', [1])).to.eql([2, 3]);
    expect(decodeTo('{$append: [2]}', new Set([1]))).to.eql(new Set([1, 2]));
    expect(decodeTo('b: 2', new Map([['a', 1]])).size).to.equal(2);
    expect(decodeTo('$replace { b: 2 }', { a: 1 })).to.eql({ b: 2 });
    expect(decodeTo('$replace { weight: 2 }', Object.assign(new Host(), { id: 'x' }))).to.include({
      id: '',
      weight: 2,
    });
    expect(decodeTo('', [1])).to.eql([1]);
    failure(() => decodeTo('null', {}), 'TYPE', 'would replace the target');
    failure(() => decodeTo('a: 1', Object.freeze({ a: 0 })), 'TYPE', 'frozen');
    failure(() => decodeTo('id: x', Object.freeze(new Host())), 'TYPE', 'read-only');
  });

  it('takes the class of what a plain object holds, but not the type of its simple values', () => {
    const target = {
      at: new Date(0),
      host: new Host(),
      set: new Set(),
      n: 1,
      other: new Host(),
      run() {},
      cold: Object.freeze({ a: 1 }),
    };
    decodeTo(
      'at: 5, host { weight: "2" }, set: [1], n: x, other: 1, run: 1, cold { b: 2 }',
      target,
    );
    expect(target).to.deep.include({
      at: new Date(5),
      set: new Set([1]),
      n: 'x',
      other: 1,
      cold: { a: 1, b: 2 },
    });
    expect(target.host.weight).to.equal(2);
    expect(target.run).to.be.a('function');
    expect(target.cold).to.be.frozen;
  });

  it('leaves its target as it was when it fails', () => {
    const changes =
      'port { $delete: true }, db { id: x }, level: 5, tags: [z], quota { cpu { max: 9 }, n: {} }, extra { a { $delete: true }, z: 1 }, hosts: [{id: a, weight: 7}]';
    for (const [ending, code] of [
      ['list: [x]', 'TYPE'],
      ['shape { colour: { $ref: /none } }', 'REFERENCE'],
    ]) {
      const app = decodeTo('hosts: [{id: a}]', new App());
      const [before, { db, quota, hosts }] = [encode(app), app];
      failure(() => decodeTo(`${changes}, ${ending}`, app), code);
      expect(encode(app)).to.equal(before);
      expect(app).to.include({ db, quota, hosts });
    }
    const app = new App();
    expect(
      failure(() => decodeTo('port: 1, level: 10', app), 'CALLBACK', 'level: the setter threw')
        .cause,
    ).to.be.instanceOf(RangeError);
    assert.deepStrictEqual(app, clone(new App()));
    for (const target of [[1, 2], new Set([1, 2])]) {
      failure(() => decodeTo('[3, {$ref: x}]', target));
      expect([...target]).to.eql([1, 2]);
    }
  });

  it('undoes its changes when it runs into a limit', () => {
    const target = {
      a: 1,
      big: new (class {
        n = 0n;
      })(),
    };
    failure(
      () =>
        decodeTo('a: 2, big { n: "12345" }', target, new JSONCoderOption({ maxIntegerDigits: 4 })),
      'LIMIT',
      '1:16: big.n',
    );
    expect(target.a).to.equal(1);
  });
});
