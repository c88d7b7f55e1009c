import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { encode, decode, decodeTo, fromPlain } = JSONCoder;
const strict = { strict: true };

describe('t.union', () => {
  const card = t.object({ kind: t.literal('card'), last4: String });
  const bank = t.object({ kind: t.literal('bank'), iban: t.optional(String) });
  const Form = classOf(
    { pay: { kind: 'card', last4: '0' }, width: 'auto' },
    { pay: t.union(card, bank), width: t.union(Number, t.literal('auto')) },
  );

  it('takes what fits as written before it converts', () => {
    const read = (text, ...types) => decode(text, t.array(t.union(...types)));
    expect(read('[5, "5", true, 1.10]', String, Number)).to.eql([5, '5', 'true', 1.1]);
    expect(read('["5", yes, 0]', Boolean, Number)).to.eql([5, true, 0]);
    expect(read('[5, "5", 2020-01-31, x]', Date, Number, String)).to.eql([
      5,
      new Date(5),
      new Date('2020-01-31'),
      'x',
    ]);
    expect(read('[[1], ["1"]]', t.array(String), t.array(Number))).to.eql([[1], ['1']]);
    expect(
      read(
        '[{a: 1, b: 2}, {a: 1, c: 2}]',
        t.object({ a: Number }),
        t.object({ a: Number, b: Number }),
      ),
    ).to.eql([{ a: 1, b: 2 }, { a: 1 }]);
    expect(decode('width: 5', Form).width).to.equal(5);
  });

  it('names its alternatives, or the problem of the one that the tag chose', () => {
    failure(
      () => decode('width: wide', Form),
      'TYPE',
      'width: expected a number or "auto", got "wide"',
    );
    failure(
      () => decode('[x]', t.union(String, t.array(Number))),
      'TYPE',
      'a string or an array, got an array; 0: expected a number',
    );
    expect(failure(() => decode('kind: card', t.union(card, bank)), 'REQUIRED').message).to.equal(
      '1:1: last4: a value is required',
    );
    failure(
      () => decode('pay { kind: cash }', Form),
      'TYPE',
      'pay.kind: expected one of card, bank, got "cash"',
    );
    failure(
      () => decode('{}', t.union(card, bank)),
      'REQUIRED',
      'kind: a value is required: one of card, bank',
    );
  });

  it('replaces when the alternative changes, and merges when it stays', () => {
    const layered = (...texts) => load(texts, { type: Form }).value;
    const merged = (...texts) => texts.reduce((form, text) => decodeTo(text, form), new Form());
    for (const apply of [layered, merged]) {
      expect(apply('pay { kind: bank }').pay).to.eql({ kind: 'bank' });
      expect(apply('pay { kind: card }').pay).to.eql({ kind: 'card', last4: '0' });
      expect(apply('pay { kind: bank }', 'pay { iban: 1.0 }').pay).to.eql({
        kind: 'bank',
        iban: '1.0',
      });
      failure(() => apply('pay { kind: bank }', 'pay { kind: card }'), 'REQUIRED', 'pay.last4');
    }
    expect(decode('pay { kind: bank }', Form, strict).pay).to.eql({ kind: 'bank' });
    expect(
      load([], { type: Form, variables: { APP_WIDTH: '5', APP_PAY__LAST4: '0042' } }).value,
    ).to.deep.include({ width: 5, pay: { kind: 'card', last4: '0042' } });
  });

  it('tells classes apart by a tag or a name, without making each', () => {
    let made = 0;
    class Cat {
      kind = 'cat';
      n = made++;
    }
    class Dog {
      kind = 'dog';
      pin = 1;
    }
    class Fish {}
    const option = new JSONCoderOption()
      .addType(Dog, { fields: { pin: { secret: true } } })
      .addType(Fish, { name: 'fish' });
    const pets = t.array(t.union(Cat, Dog, Fish));
    decode('[{kind: cat}]', pets, option);
    made = 0;
    const text = encode([new Dog(), { ...new Dog() }, new Fish()], option, pets);
    expect(text).to.equal(
      '[{"kind":"dog","pin":"[Masked]"},{"kind":"dog","pin":"[Masked]"},{"$type":"fish"}]',
    );
    expect(
      decode('[{kind: dog}, {$type: fish}]', pets, option).map((pet) => pet.constructor),
    ).to.eql([Dog, Fish]);
    expect(made).to.equal(0);
  });

  it('writes by the alternative that a value is of', () => {
    const hex = t.coded(
      coder(Number, {
        as: String,
        encode: (n) => n.toString(16),
        decode: (text) => parseInt(text, 16),
      }),
    );
    expect(encode([255, true], {}, t.array(t.union(hex, Boolean)))).to.equal('["ff",true]');
    const type = t.array(t.union(String, Date));
    expect(decode(encode([new Date(0), 'a'], { showType: true }, type), type)).to.eql([
      new Date(0),
      'a',
    ]);
  });

  it('takes no exponential time when it holds itself', () => {
    const next = t.optional(t.lazy(() => chain));
    const chain = t.union(t.object({ next, a: Number }), t.object({ next, b: Number }));
    const text = (last) => `${'{next: '.repeat(60)}{b: ${last}}${', b: 1}'.repeat(60)}`;
    expect(decode(text('"1"'), chain).b).to.equal(1);
    failure(() => decode(text('x'), chain), 'TYPE');
  });
});

describe('a patch onto a union', () => {
  const [Id, Name, Url] = [{ id: Number }, { name: String }, { url: String }];
  // Merges layers both ways.
  function merged(union, layers, settings) {
    const type = t.object({ it: union });
    const texts = layers.map((layer) => `it { ${layer} }`);
    class Holder {
      it = null;
    }
    const option = new JSONCoderOption(settings).addType(Holder, { fields: { it: union } });
    const { it } = texts.reduce(
      (target, text) => JSONCoder.decodeTo(text, target, option),
      new Holder(),
    );
    expect(load(texts, { type, option }).value.it).to.eql(it);
    return it;
  }

  it('merges into the alternative that the old value is of', () => {
    for (const first of [Id, Name]) {
      const union = t.union(t.object(first), t.object({ ...Id, ...Name }), t.array(Number));
      for (const patch of ['name: b', 'name: b, unknown: 1']) {
        expect(merged(union, ['id: 1, name: a', patch])).to.eql({ id: 1, name: 'b' });
      }
    }
  });

  it('lets an object grow into a wider alternative, and replaces it by another', () => {
    const union = t.union(t.object(Id), t.object({ ...Id, ...Name }), t.object(Url));
    expect(merged(union, ['id: 1', 'name: b'])).to.eql({ id: 1, name: 'b' });
    expect(merged(union, ['id: 1', 'url: u'])).to.eql({ url: 'u' });
  });

  it('replaces a value whose alternative cannot take the patch', () => {
    const byValue = t.union(t.object({ port: Number }), t.object({ port: String }));
    expect(merged(byValue, ['port: 1', 'port: http'])).to.eql({ port: 'http' });
    const byKey = t.union(
      t.object({ ...Id, url: t.optional(String) }),
      t.object({ ...Id, name: t.optional(String) }),
    );
    expect(merged(byKey, ['id: 1, url: u', 'id: 2, name: a'])).to.eql({ id: 2, name: 'a' });
  });

  it('finds the tag in another letter case', () => {
    const union = t.union(
      t.object({ kind: t.literal('a'), ...Id }),
      t.object({ kind: t.literal('b'), ...Url }),
    );
    expect(merged(union, ['kind: a, id: 1', 'KIND: b, url: u'], { ignoreCase: true })).to.eql({
      kind: 'b',
      url: 'u',
    });
  });
});

describe('a union', () => {
  class Cat {
    name = '';
  }
  class Dog {
    name = '';
    tricks = [''];
  }

  it('takes the alternative that knows the most keys', () => {
    const pet = t.union(Cat, Dog);
    expect(fromPlain({ name: 'r', tricks: ['a'], z: 1 }, pet))
      .to.be.instanceOf(Dog)
      .and.deep.include({ tricks: ['a'] });
    expect(fromPlain({ name: 1, tricks: [2] }, pet)).to.be.instanceOf(Dog);
    expect(fromPlain({ name: 'r', z: 1 }, pet)).to.be.instanceOf(Cat);
    const { value } = load(['pet { tricks: [a], z: 1 }', 'pet { name: r }'], {
      type: t.object({ pet }),
    });
    expect({ ...value.pet }).to.eql({ name: 'r', tricks: ['a'] });
  });

  it('may hold itself', () => {
    const Nested = t.union(
      Number,
      t.nullable(t.lazy(() => Nested)),
      t.wrapped(
        'w',
        t.lazy(() => Nested),
      ),
    );
    expect(['1', 'null', 'w { w: 2 }'].map((text) => decode(text, Nested, strict))).to.eql([
      1,
      null,
      2,
    ]);
    expect(encode([1, 'a'], {}, t.array(Nested))).to.equal('[1,"a"]');
    failure(() => decode('x', Nested), 'TYPE');
    const isValid = new Ajv().compile(toJSONSchema(Nested));
    expect([1, null, { w: 1 }, 'x'].map((each) => isValid(each))).to.eql([true, true, true, false]);
    const Nothing = t.lazy(() => Nothing);
    failure(() => decode('1', Nothing), 'USAGE', 'nothing but itself');
  });
});
