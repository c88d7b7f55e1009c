import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';

const { toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';

describe('the objects that a toJSON copies', () => {
  class Page {
    constructor(items = [], more = {}) {
      Object.assign(this, { items, more });
    }
    toJSON() {
      return { data: this.items.map((item) => item.toJSON()), ...this.more };
    }
  }
  class User {
    id = 1;
    password = S;
    toJSON() {
      return { id: this.id, password: this.password };
    }
  }
  class Holder {
    constructor(held, form = (copy) => ({ by: copy })) {
      this.held = held;
      this.toJSON = () => form(this.held.toJSON());
    }
  }
  const hiding = (cls = User, password = { secret: true }) =>
    new JSONCoderOption().addType(cls, { fields: { password } });
  const firstOf = (item, option = hiding()) => toPlain(new Page([item]), option).data[0];

  it('hide a value behind a getter', () => {
    class Private {
      #password = S;
      get password() {
        return this.#password;
      }
      toJSON() {
        return { password: this.password };
      }
    }
    class Backed {
      _password = S;
      get password() {
        return this._password;
      }
      toJSON() {
        return { ...this };
      }
    }
    expect(firstOf(new Private(), hiding(Private))).to.eql({ password: M });
    expect(firstOf(new Private(), hiding(Private, { encode: false }))).to.eql({});
    expect(firstOf(new Backed(), hiding(Backed))).to.eql({ _password: M });
    const observed = Object.defineProperty(new User(), 'password', { get: () => S });
    expect(firstOf(observed)).to.eql({ id: 1, password: M });
  });

  it('hide a value that was copied too', () => {
    for (const password of [{ hash: S }, new Date(0), 1234]) {
      const user = Object.assign(new User(), { password });
      const copying = new Holder(user, (copy) => JSON.parse(JSON.stringify(copy)));
      expect(firstOf(copying)).to.eql({ id: 1, password: M });
    }
  });

  it('hide the fields of what they hold, under any key', () => {
    const user = { id: 1, password: M };
    expect(firstOf(new Holder(new User()))).to.eql({ by: user });
    expect(firstOf(new Holder(new User(), (copy) => copy))).to.eql(user);
    expect(firstOf(new Holder(new Holder(new User())))).to.eql({ by: { by: user } });
    expect(firstOf(new Holder(new Page([new User()])))).to.eql({ by: { data: [user] } });
  });

  it('hide a row by the class or subset that its holder declares', () => {
    class Order {
      buyer = new User();
      toJSON() {
        return { by: { ...this.buyer } };
      }
    }
    const order = Object.assign(new Order(), { buyer: { id: 1, password: S } });
    expect(firstOf(order)).to.eql({ by: { id: 1, password: M } });
    const picking = new JSONCoderOption().addType(Order, { fields: { buyer: t.pick(User, 'id') } });
    expect(firstOf(order, picking)).to.eql({ by: { id: 1 } });
  });

  it('are found behind a getter that has a declared type, or the name of the copy', () => {
    class Order {
      #buyer = new User();
      constructor(key) {
        this.toJSON = () => ({ [key]: this.buyer.toJSON() });
      }
      get buyer() {
        return this.#buyer;
      }
    }
    expect(firstOf(new Order('buyer')).buyer.password).to.equal(M);
    const declared = hiding().addType(Order, { fields: { buyer: User } });
    expect(firstOf(new Order('by'), declared).by.password).to.equal(M);
  });

  it('have no other getter called, and no constructor', () => {
    const calls = [];
    // A name that no other test's class hides, since the encoder would then look at the defaults.
    class Safe {
      combination = S;
      toJSON() {
        return { ...this };
      }
    }
    class Order extends Holder {
      constructor(held) {
        super(held);
        calls.push('constructor');
      }
      get lines() {
        return Promise.resolve(calls.push('lines'));
      }
      get tumbler() {
        return calls.push('tumbler');
      }
      get combination() {
        return Promise.resolve(calls.push('combination'));
      }
    }
    const option = new JSONCoderOption()
      .addType(Safe, { fields: { combination: { secret: true } } })
      .addType(Order, {
        fields: {
          tumbler: { secret: true, type: Number },
          combination: { secret: true, type: Promise },
        },
      });
    const page = new Page([new Order(new Safe())], { links: { combination: '/reset' } });
    calls.length = 0;
    expect(toPlain(page, option)).to.eql({
      data: [{ by: { combination: M } }],
      links: { combination: '/reset' },
    });
    expect(calls).to.eql([]);
  });

  it('show a public field, although an object further down hides an equal one', () => {
    class Post {
      id = 1;
      author = new User();
      toJSON() {
        return { id: this.id };
      }
    }
    const option = new JSONCoderOption().addType(User, { fields: { id: { encode: false } } });
    expect(firstOf(new Post(), option)).to.eql({ id: 1 });
  });

  it('are searched once, however many instances share them', () => {
    const readsFor = (count) => {
      let reads = 0;
      const user = new User();
      user.posts = new Proxy([], { get: (list, key) => (reads++, list[key]) });
      const posts = Array.from(
        { length: count },
        () => new Holder(user, () => ({ password: '/' })),
      );
      expect(toPlain(posts, hiding())).to.eql(Array(count).fill({ password: '/' }));
      return reads;
    };
    expect(readsFor(10)).to.equal(readsFor(1)).and.be.above(0);
  });

  it('are searched no further than the copy needs', () => {
    let reads = 0;
    const user = new User();
    user.posts = new Proxy([], { get: (list, key) => (reads++, list[key]) });
    expect(toPlain(new Holder(user), hiding())).to.eql({ by: { id: 1, password: M } });
    expect(reads).to.equal(0);
  });
});

describe('the toJSON of an object literal', () => {
  it('shows no hidden field of an instance that it holds', () => {
    class User {
      name = 'ann';
      hash = 'hunter2';
    }
    const option = new JSONCoderOption().addType(User, { fields: { hash: { encode: false } } });
    const page = {
      user: new User(),
      toJSON() {
        return { data: { ...this.user }, hash: 'etag' };
      },
    };
    expect(JSONCoder.toPlain(page, option)).to.eql({ data: { name: 'ann' }, hash: 'etag' });
  });
});
