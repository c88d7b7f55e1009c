import assert from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { coder, defineType, exclude, include, JSONCoder, JSONCoderOption, t, TDNode } from 'jsonex';
import { failure } from '../support/index.js';

const { encode, decode, decodeTo, toPlain } = JSONCoder;
const using = (...coders) =>
  coders.reduce((option, each) => option.addCoder(each), new JSONCoderOption());
const passing = (type, parts) => ({
  getType: () => type,
  encode: (value, context, target) => context.encodeDefault(value, target),
  decode: (node, asked, context) => context.decodeDefault(node, asked),
  ...parts,
});

class Pet {
  name = 'rex';
}
class Dog extends Pet {
  friend = null;
}

describe('coders', () => {
  it('are chosen by the most specific class, then the latest added', () => {
    const constant = (type, text) => coder(type, { encode: () => text, decode() {} });
    const option = using(
      constant(Dog, 'old dog'),
      constant(Dog, 'dog'),
      constant(Pet, 'pet'),
      constant(Object, 'object'),
    );
    expect(
      [new Dog(), new Pet(), {}, new Date(0), 1].map((value) => toPlain(value, option)),
    ).to.eql(['dog', 'pet', 'object', '1970-01-01T00:00:00.000Z', 1]);
  });

  it('replace built-in ones', () => {
    const option = using(
      coder(Date, { encode: (date) => date / 1000, decode: (seconds) => new Date(seconds * 1000) }),
      coder(BigInt, { encode: (n) => `${n}n`, decode: (text) => BigInt(text.slice(0, -1)) }),
    );
    class Row {
      at = new Date(5000);
      n = 7n;
    }
    expect(encode(new Row(), option)).to.equal('{"at":5,"n":"7n"}');
    expect(decodeTo('at: 6, n: 8n', new Row(), option)).to.deep.include({
      at: new Date(6000),
      n: 8n,
    });
  });

  it('go on to the next without looping', () => {
    const suffix = (text) =>
      passing(Pet, {
        encode: (pet, context, target) =>
          context.encodeDefault(Object.assign(new Pet(), { name: pet.name + text }), target),
      });
    expect(encode(new Pet(), using(suffix('1'), suffix('2')))).to.equal('{"name":"rex21"}');
    const careless = passing(Pet, {
      encode: (pet, context, target) => context.encode(pet, target),
      decode: (node, type, context) => context.decode(node, type),
    });
    assert.deepStrictEqual(
      decode(encode(new Pet(), using(careless)), Pet, using(careless)),
      new Pet(),
    );
  });

  it('keep what they added before they called the default', () => {
    const first = passing(Pet, {
      encode(pet, context, target) {
        target.setValue({ v: 1, name: 'loses' });
        return context.encodeDefault(pet, target);
      },
    });
    expect(encode(new Pet(), using(first))).to.equal('{"v":1,"name":"rex"}');
  });

  it('keep cycles, sharing and merging when they pass to the default', () => {
    const option = using(passing(t.any))
      .addType(Dog, { fields: { friend: Dog } })
      .set({ dedupWithRef: true });
    const dog = new Dog();
    dog.friend = dog;
    const [a, b] = decode(encode([dog, dog], option), t.array(Dog), option);
    expect([b, a.friend]).to.have.ordered.members([a, a]);
    expect(decodeTo('name: max', dog, option)).to.include({ name: 'max', friend: dog });
  });

  it('see the path, the parent, the declared type and the option', () => {
    const seen = [];
    const note = ({ path, parent, type, option }) =>
      seen.push([path.join(), parent.constructor, type.class, option.view, option.metaKeys]);
    const option = using(
      coder(Pet, { encode: (_, context) => note(context), decode: (_, context) => note(context) }),
    ).set({ view: 'v' });
    class Home {
      pet = new Pet();
    }
    decode(encode(new Home(), option), Home, option);
    expect(seen).to.eql(Array(2).fill(['pet', Home, Pet, 'v', true]));
  });

  it('code children with their types, filters and references', () => {
    class Pair {
      constructor(left, at) {
        Object.assign(this, { left, at });
      }
    }
    const option = using({
      getType: () => Pair,
      encode(pair, context, target) {
        context.encode(pair.left, target.createChild('both').createChild(), Pet);
        context.encode(pair.at, target.createChild('at'));
        context.encode('x', target.createChild('internal'));
        return target;
      },
      decode: (node, _, context) =>
        new Pair(
          context.decode(node.getByPath('both.0'), Pet),
          context.decode(node.getChild('at'), Date),
        ),
    })
      .addDefaultFilter(exclude('internal'))
      .addType(Dog, { name: 'dog' });
    const pair = new Pair(new Dog(), new Date(0));
    expect(Object.keys(toPlain(pair, option))).to.eql(['both', 'at']);
    assert.deepStrictEqual(decode(encode(pair, option), Pair, option), pair);
    failure(() => decode('both: [{}], at: x', Pair, option), 'TYPE', '1:17: at: expected a date');
    failure(() => decode('at: 0', Pair, option), 'REQUIRED');
    failure(
      () =>
        encode(
          new Pair({
            toJSON() {
              throw new Error('x');
            },
          }),
          option,
        ),
      'CALLBACK',
      /^both.0: toJSON threw/,
    );
  });

  it('have what they write by hand filtered', () => {
    const byHand = passing(Pet, {
      encode: () => new TDNode().setValue({ a: 1n, b: { c: 2, d: 3 }, e: 4, f: 5 }),
    });
    const rename = ({ name }) => ({ a: { name: 'z' }, f: { value: [6] } })[name];
    expect(
      encode(
        new Pet(),
        using(byHand)
          .addFilterFor(Pet, include('a', 'b.c', 'e.x', 'f'))
          .addDefaultFilter(rename),
      ),
    ).to.equal('{"z":"1","b":{"c":2},"f":[6]}');
  });

  it('may try one type and then another', () => {
    const either = passing(t.any, {
      decode(node, _, context) {
        try {
          return context.decodeDefault(node, Number);
        } catch {
          return context.decodeDefault(node, Boolean);
        }
      },
    });
    expect(decode('["5", yes]', t.array(t.coded(either)))).to.eql([5, true]);
  });

  it('can be for a descriptor', () => {
    const Level = { Low: 0, High: 1 };
    const option = using(
      coder(t.enum(Level), { encode: (n) => '-+'[n], decode: (sign) => '-+'.indexOf(sign) }),
    );
    const type = t.tuple(t.enum(Level), t.enum([0, 1]));
    expect(encode([1, 1], option, type)).to.equal('["+",1]');
    expect(decode('["+", 1]', type, option)).to.eql([1, 1]);
  });

  it('get the spelling of a number if they ask for text', () => {
    expect(
      decode(
        '1.50',
        Pet,
        using(coder(Pet, { as: String, encode: String, decode: (text) => text })),
      ),
    ).to.equal('1.50');
  });

  it('are the cause of what they throw, unless that could show a secret', () => {
    const raise = (value) => {
      throw new Error(`bad ${value}`);
    };
    const option = using(coder(Pet, { encode: raise, decode: raise }));
    failure(() => encode({ a: new Pet() }, option), 'CALLBACK', 'a: the coder threw');
    const error = failure(
      () => decode('[a, b]', t.array(Pet), option),
      'CALLBACK',
      '1:5: 1: the coder threw: bad b',
    );
    expect(error.cause.message).to.equal('bad a');
    class Safe {
      pet = new Pet();
    }
    defineType(Safe, { fields: { pet: { secret: true } } });
    expect(inspect(failure(() => decode('pet: hunter2', Safe, option), 'CALLBACK'))).not.to.include(
      'hunter2',
    );
    failure(
      () => encode(new Pet(), using(passing(Pet, { encode: () => 'text' }))),
      'CALLBACK',
      'must be a TDNode',
    );
  });

  it('may call the library again, and a failed call leaves nothing behind', () => {
    const nested = using(
      coder(Pet, { encode: (pet) => encode(pet), decode: (text) => decode(text, Pet) }),
    );
    const type = t.array(Pet);
    failure(() => decode('["{"]', type, nested), 'CALLBACK', 'never closed');
    assert.deepStrictEqual(decode(encode([new Pet(), new Pet()], nested), type, nested), [
      new Pet(),
      new Pet(),
    ]);
  });
});
