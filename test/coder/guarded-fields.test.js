// What `$replace` does with the fields that no input may set, and what `strict` admits.
import { expect } from 'chai';
import { defineType, JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decode, decodeTo } = JSONCoder;
const make = (cls, values) => Object.assign(new cls(), values);
const GUARDED = { id: { decode: false } };

class Item {
  id = 0;
  name = '';
}
defineType(Item, { fields: GUARDED });

// Replaces a value that stands in a field of some type.
function replaced(old, type, text = '{}') {
  const target = { it: old };
  return decodeTo(`it { $replace: ${text} }`, target, {}, t.object({ it: type })).it;
}

describe('$replace keeps a guarded field', () => {
  it('in a default, also inside a plain object or a Map', () => {
    class Holder {
      item = new Item();
      plain = { item: new Item() };
      map = new Map([['a', new Item()]]);
      nothing = new Item();
      other = new Map([['a', new Item()]]);
      none = null;
    }
    const old = new Holder();
    for (const item of [old.item, old.plain.item, old.map.get('a')]) {
      Object.assign(item, { id: 7, name: 'old' });
    }
    Object.assign(old, { nothing: null, other: {}, none: new Item() });
    const { item, plain, map, nothing, none } = replaced(old, Holder);
    expect([item, plain.item, map.get('a')]).to.eql(Array(3).fill(make(Item, { id: 7 })));
    expect([nothing, none]).to.eql([new Item(), null]);
  });

  it('that is not enumerable', () => {
    class Quiet {
      constructor() {
        Object.defineProperty(this, 'id', { value: 0, writable: true });
      }
    }
    defineType(Quiet, { fields: GUARDED });
    expect(replaced(make(Quiet, { id: 7 }), Quiet).id).to.equal(7);
  });

  it('behind a getter, in a backing property that is not enumerable', () => {
    class Backed {
      constructor() {
        Object.defineProperty(this, '_id', { value: 0, writable: true });
      }
      get id() {
        return this._id;
      }
    }
    defineType(Backed, { fields: GUARDED });
    expect(replaced(make(Backed, { _id: 7 }), Backed).id).to.equal(7);
  });

  it('or is an error if the new object is frozen, also as a default', () => {
    class Frozen {
      constructor(id = 0) {
        Object.freeze(Object.assign(this, { id }));
      }
    }
    class Holder {
      constructor(id) {
        this.map = new Map([['a', new Frozen(id)]]);
      }
    }
    defineType(Frozen, { fields: GUARDED });
    for (const cls of [Frozen, Holder]) {
      failure(() => replaced(new cls(7), cls), 'TYPE', 'cannot keep the read-only field id');
    }
    expect(replaced(new Frozen(), Frozen).id).to.equal(0);
  });

  it("and takes an object's own getter for no loss", () => {
    class Own {
      name = '';
      constructor() {
        Object.defineProperty(this, 'id', { get: () => this.name.length, enumerable: true });
      }
    }
    defineType(Own, { fields: GUARDED });
    expect(replaced(make(Own, { name: 'old' }), Own).id).to.equal(0);
  });

  it('in the plain object of a subset', () => {
    expect(replaced({ id: 7, name: 'old' }, t.partial(Item))).to.eql({ id: 7 });
  });

  it("but not in the items of a list's default, which an index does not identify", () => {
    class Holder {
      items = [new Item()];
    }
    expect(replaced(make(Holder, { items: [make(Item, { id: 7 })] }), Holder).items[0].id).to.equal(
      0,
    );
  });

  it('but runs no getter, whose value could not be set', () => {
    let reads = 0;
    class Derived {
      get id() {
        return ++reads;
      }
    }
    defineType(Derived, { fields: GUARDED });
    replaced(new Derived(), Derived);
    const before = reads;
    replaced(new Derived(), Derived);
    expect(reads).to.equal(before);
  });

  it('in a default that holds its owner', () => {
    class Loop {
      id = 0;
      self = this;
    }
    defineType(Loop, { fields: GUARDED });
    expect(replaced(make(Loop, { id: 7 }), Loop).id).to.equal(7);
  });

  it('but writes it into no object that others share', () => {
    const [shared, unseen] = [new Item(), new Item()];
    class Sampled {
      item = shared;
    }
    class Unsampled {
      item = unseen;
    }
    defineType(Unsampled, { create: () => new Unsampled(), fields: { item: Item } });
    for (const cls of [Sampled, Unsampled]) {
      replaced(make(cls, { item: make(Item, { id: 7 }) }), cls);
    }
    expect([shared.id, unseen.id]).to.eql([0, 0]);
  });

  it("but not over a constructor argument's own", () => {
    const built = [];
    class Holder {
      constructor(item) {
        this.item = make(Item, { id: built.push(item) && 1 });
      }
    }
    defineType(Holder, { args: ['item'], fields: { item: Item } });
    expect(replaced(make(Holder, { item: make(Item, { id: 7 }) }), Holder).item.id).to.equal(1);
  });

  it('that is undefined, but not one that the old object lacks or cannot give', () => {
    expect(replaced(make(Item, { id: undefined }), Item).id).to.equal(undefined);
    class Lazy {
      #id = 5;
      get id() {
        return this.#id;
      }
      set id(id) {
        this.#id = id;
      }
    }
    defineType(Lazy, { fields: GUARDED });
    expect(replaced(make(Lazy, { id: 7 }), Lazy).id).to.equal(7);
    expect(replaced(make(Lazy, { id: undefined }), Lazy).id).to.equal(5);
  });

  it('across classes only if both guard it, and it is not the old default', () => {
    class Shape {}
    class Circle extends Shape {
      id = 1;
      own = 1;
      theirs = 1;
    }
    class Square extends Shape {
      id = 2;
      own = 2;
      theirs = 2;
    }
    class Bare extends Shape {}
    defineType(Circle, { name: 'guarded circle', fields: { ...GUARDED, own: GUARDED.id } });
    defineType(Square, { name: 'guarded square', fields: { ...GUARDED, theirs: GUARDED.id } });
    defineType(Bare, { create: 'bare', fields: GUARDED });
    const squared = (old) => ({ ...replaced(old, Shape, '{ $type: "guarded square" }') });
    expect(squared(make(Circle, { id: 7, own: 7, theirs: 7 }))).to.eql({
      id: 7,
      own: 2,
      theirs: 2,
    });
    expect(squared(new Circle()).id).to.equal(2);
    expect(squared(make(Bare, { id: 7 })).id).to.equal(7);
  });

  it('that has the value of the default, where defaults differ', () => {
    let count = 0;
    class Counted {
      id = count++ < 2 ? 0 : count;
    }
    defineType(Counted, { fields: GUARDED });
    expect(replaced(new Counted(), Counted).id).to.equal(0);
  });
});

// As Sequelize lays out a model. test/libraries has the real one.
class Model {
  dataValues = { id: 0, name: '' };
  getDataValue(key) {
    return this.dataValues[key];
  }
}
for (const key of ['id', 'name']) {
  Object.defineProperty(Model.prototype, key, {
    get() {
      return this.dataValues[key];
    },
    set(value) {
      this.dataValues[key] = value;
    },
  });
}

describe("an ORM's state", () => {
  it('is unknown to strict', () => {
    failure(() => decode('dataValues { id: 1 }', Model, { strict: true }), 'UNKNOWN_PROPERTY');
  });

  it('does not pass to the object that replaces its owner', () => {
    class Row extends Model {}
    defineType(Row, { fields: GUARDED });
    expect(replaced(make(Row, { id: 7, name: 'old' }), Row).dataValues).to.eql({ id: 7, name: '' });
  });
});

describe('strict takes a backing property', () => {
  const classWith = (spec) => {
    class Backed {
      _id = 0;
      get id() {
        return this._id;
      }
      set id(id) {
        this._id = id;
      }
      toJSON() {
        return { ...this };
      }
    }
    defineType(Backed, spec);
    return Backed;
  };

  it('only if a toJSON that is used is seen to write it', () => {
    expect(decode('_id: 1', classWith({}), { strict: true }).id).to.equal(1);
    failure(
      () => decode('_id: 1', classWith({ useToJSON: false }), { strict: true }),
      'UNKNOWN_PROPERTY',
    );
    const Unsampled = classWith({ create: () => new Unsampled() });
    failure(() => decode('_id: 1', Unsampled, { strict: true }), 'UNKNOWN_PROPERTY');
  });
});
