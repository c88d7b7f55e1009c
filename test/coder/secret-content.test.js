import { expect } from 'chai';
import { defineType, JSONCoder, Secret, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decode, decodeTo, fromPlain, toPlain } = JSONCoder;
const MASK = '[Masked]';
const showIn = ['db'];
const DB = { view: 'db' };

describe('the value that a Secret is given', () => {
  it('is a string if no type is declared', () => {
    expect(decode('1.10', Secret).reveal()).to.equal('1.10');
  });

  it('has the declared type, whatever the old Secret held', () => {
    const update = (text, type) =>
      decodeTo(`pin: ${text}`, { pin: new Secret('old') }, {}, t.object({ pin: t.secret(type) }));
    expect(update('80', t.port).pin.reveal()).to.equal(80);
    failure(() => update('99999', t.port), 'VALIDATION');
    expect(update('80', t.any).pin.reveal()).to.equal(80);
  });

  it('has any type under the name jsonex.Secret, unless a type is declared', () => {
    const named = ($value) => ({ $type: 'jsonex.Secret', $value });
    expect(fromPlain(named(5)).reveal()).to.equal(5);
    expect(fromPlain(named({ a: [true] })).reveal()).to.eql({ a: [true] });
    expect(fromPlain(named('1s'), t.secret(t.duration)).reveal()).to.equal(1000);
  });

  it("does not reach a subclass's constructor if it is refused", () => {
    const given = [];
    class Token extends Secret {
      constructor(value) {
        super(value);
        given.push(value);
      }
    }
    failure(() => decode('[one, [two]]', t.array(Token), { strict: true }), 'TYPE');
    expect(given).to.eql(['one']);
  });
});

describe('the value that a view shows of a Secret', () => {
  it('is written by its declared type', () => {
    const level = t.secret(t.enum({ Low: 0, High: 1 }), { showIn });
    expect(toPlain(new Secret(1), { ...DB, showEnumName: true }, level)).to.equal('High');
    const wrapped = t.secret(t.wrapped('pin', Number), { showIn });
    expect(toPlain(new Secret(1), DB, wrapped)).to.eql({ pin: 1 });
  });

  it('may be a bare object, as a row has it', () => {
    expect(toPlain({ a: 1 }, DB, t.secret(t.any, { showIn }))).to.eql({ a: 1 });
  });

  it('is written in full, and never as a reference', () => {
    const shared = { a: 1 };
    const type = t.array(t.secret(t.any, { showIn }));
    const written = toPlain(
      [new Secret(shared), new Secret(shared)],
      { ...DB, flatten: true },
      type,
    );
    expect(JSON.stringify(written)).to.include('[{"a":1},{"a":1}]');
  });

  it('is found without a call of a getter that no view stores', () => {
    let calls = 0;
    class Lazy {
      get costly() {
        return calls++;
      }
      toJSON() {
        return { pin: new Secret('one') };
      }
    }
    defineType(Lazy, { fields: { costly: Number } });
    // Once any class hides a `pin`, the search for copies in `toJSON` reads the getter, view or not.
    toPlain(new Lazy());
    const callsWithoutView = calls;
    expect(toPlain(new Lazy(), DB)).to.eql({ pin: MASK });
    expect(calls).to.equal(2 * callsWithoutView);
  });

  it('is not shown in another field that holds the same Secret', () => {
    const secret = new Secret('one');
    class Account {
      stored = secret;
      other = secret;
    }
    defineType(Account, { fields: { stored: { secret: { showIn } }, other: Secret } });
    expect(toPlain(new Account(), DB)).to.eql({ stored: 'one', other: MASK });
  });

  it("is shown if toJSON takes it from a list that the view stores, but no other list's is", () => {
    class Ring {
      stored = [new Secret('one')];
      others = [new Secret('two')];
      toJSON() {
        return { first: this.stored[0], second: this.others[0] };
      }
    }
    defineType(Ring, { fields: { stored: t.array(t.secret(String, { showIn })) } });
    expect(toPlain(new Ring(), DB)).to.eql({ first: 'one', second: MASK });
  });
});

describe('instanceof Secret', () => {
  it('is false for an object without a class', () => {
    expect(Object.create(null) instanceof Secret).to.equal(false);
    expect(Object.create(Object.create(null)) instanceof Secret).to.equal(false);
  });

  it("is true for another version's Secret, which encode masks", () => {
    class Older {
      static [Symbol.for('jsonex.Secret')] = true;
      value = 'hunter2';
      reveal() {
        return this.value;
      }
    }
    expect(new Older() instanceof Secret).to.equal(true);
    expect(toPlain([new Older()])).to.eql([MASK]);
  });
});
