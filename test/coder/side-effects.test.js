import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { failure, node, ROOT } from '../support/index.js';

const { clone, encode, toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';

describe('live objects of Node', () => {
  // In a process of its own, since the fault that this guards against is an abort.
  it('are encoded without harm, whatever a class hides', () => {
    const { status, stdout, stderr } = node(['test/support/live-objects.js'], { cwd: ROOT });
    expect([status, stdout], stderr).to.eql([0, '17 objects\n']);
  });
});

describe('encoding runs a constructor', () => {
  function world() {
    const made = [];
    class User {
      name = '';
      pw = '';
    }
    class Team {
      lead = new User();
      constructor() {
        made.push('Team');
      }
    }
    const option = new JSONCoderOption().addType(User, { fields: { pw: { secret: true } } });
    const write = (lead) =>
      toPlain(Object.assign(Object.create(Team.prototype), { lead }), option).lead;
    return { made, User, option, write };
  }

  it('only above an object with a key that some other class hides', () => {
    const { made, User, write } = world();
    // No class of any test may hide or rename these keys, since tests share a process.
    expect(write({ usual: 'a', more: { n: 1 } })).to.eql({ usual: 'a', more: { n: 1 } });
    expect(write(new User())).to.eql({ name: '', pw: M });
    expect(made).to.eql([]);
    expect(write({ pw: S })).to.eql({ pw: M });
    expect(made).to.include('Team');
  });

  it('also for a key that a filter knows by its other name', () => {
    const { User, option, write } = world();
    option.addType(User, { fields: { name: { name: 'login' } } }).addDefaultFilter(mask('login'));
    expect(write({ name: S })).to.eql({ login: M });
  });
});

describe('a promise', () => {
  it('is not written, and in a list is null', () => {
    const promise = Promise.resolve(1);
    expect(encode({ promise, list: [promise, 1], map: new Map([['a', promise]]) })).to.equal(
      '{"list":[null,1],"map":{}}',
    );
  });

  function lazy() {
    const calls = [];
    class Lazy {
      get rows() {
        calls.push('rows');
        return Promise.reject(new Error('nobody waits for this'));
      }
    }
    return { calls, Lazy };
  }

  it('from a getter is left out each time, and its rejection ends nothing', async () => {
    const { calls, Lazy } = lazy();
    expect([encode([new Lazy(), new Lazy()]), calls]).to.eql(['[{},{}]', ['rows', 'rows']]);
    await new Promise(setImmediate);
  });

  it('from one instance does not hide the value of the next', () => {
    class Post {
      #author;
      constructor(author) {
        this.#author = author;
      }
      get author() {
        return this.#author ?? Promise.resolve('late');
      }
    }
    expect(toPlain([new Post('a'), new Post(), new Post('c')])).to.eql([
      { author: 'a' },
      {},
      { author: 'c' },
    ]);
  });

  it('is refused as the whole document', () => {
    const promise = Promise.resolve(1);
    for (const value of [promise, { toJSON: () => promise }]) {
      failure(() => encode(value), 'USAGE', 'await it');
      failure(() => toPlain(value, { rootName: 'root' }), 'USAGE', 'await it');
    }
  });

  it('is not asked of a getter that is hidden, or declared to give one', () => {
    const { calls, Lazy } = lazy();
    const shown = (rows) =>
      toPlain(new Lazy(), new JSONCoderOption().addType(Lazy, { fields: { rows } }));
    expect([Promise, { encode: false }, { secret: true }].map(shown)).to.eql([{}, {}, { rows: M }]);
    expect(calls).to.eql([]);
  });

  it('still goes to its own coder', () => {
    class Lazy {
      get rows() {
        return Promise.resolve();
      }
    }
    const option = new JSONCoderOption().addCoder(
      coder(Promise, { encode: () => 'pending', decode() {} }),
    );
    expect(toPlain([new Lazy(), new Lazy()], option, t.array(Lazy))).to.eql(
      Array(2).fill({ rows: 'pending' }),
    );
  });
});

describe('clone', () => {
  it('takes nothing that a method does with this for private state', () => {
    const cache = new WeakMap();
    class Point {
      privateSettings = 'a.#b';
      constructor(x) {
        Reflect.set(this, 'x', x);
      }
      move(key, value) {
        Reflect.set(this, key, value);
        cache.set(this, value);
      }
    }
    const point = new Point(1);
    expect(clone(point)).to.be.instanceOf(Point).and.eql(point).and.not.equal(point);
  });

  it('still refuses state that a constructor keeps in a WeakMap', () => {
    const state = new WeakMap();
    class Counter {
      name = 'a';
      constructor(start) {
        state.set(this, start);
      }
      next() {
        return state.get(this) + 1;
      }
    }
    failure(() => clone(new Counter(1)), 'TYPE', 'keeps state in private');
  });
});
