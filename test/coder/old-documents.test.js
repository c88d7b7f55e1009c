import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { decode, encode } = JSONCoder;

describe('an alias of a field', () => {
  it('gives way to the current name, in either order', () => {
    class User {
      fullName = '';
    }
    const option = new JSONCoderOption({ ignoreCase: true }).addType(User, {
      fields: { fullName: { aliases: ['name'] } },
    });
    for (const text of [
      'fullName: new, name: old',
      'name: old, fullName: new',
      'FULLNAME: new, name: old',
      'name: new',
    ]) {
      expect(decode(text, User, option).fullName, text).to.equal('new');
      expect(load([text], { type: User, option }).value.fullName, text).to.equal('new');
    }
  });
});

describe('an alias of a class', () => {
  class Shape {}
  class Circle extends Shape {
    kind = 'circle';
    r = 0;
  }
  const forms = [
    [undefined, { $type: 'round', r: 2 }],
    [{ property: 'kind' }, { kind: 'round', r: 2 }],
    ['wrapperObject', { round: { r: 2 } }],
  ];

  it('is read and is in the schema, but the current name is written', () => {
    for (const [typeStyle, old] of forms) {
      const option = new JSONCoderOption()
        .addType(Shape, { typeStyle, abstract: true })
        .addType(Circle, { name: 'circle', aliases: ['round'] });
      const text = JSON.stringify(old);
      for (const circle of [
        decode(text, Shape, option),
        load([text], { type: Shape, option }).value,
      ]) {
        expect(circle).to.be.instanceOf(Circle).and.include({ r: 2 });
        expect(encode(circle, option, Shape))
          .to.include('circle')
          .and.not.include('round');
      }
      expect(new Ajv().validate(toJSONSchema(Shape, option), old), text).to.equal(true);
    }
  });

  it("gives way to another class's name", () => {
    class Round extends Shape {}
    const option = new JSONCoderOption()
      .addType(Round, { name: 'round' })
      .addType(Circle, { name: 'circle', aliases: ['round'] });
    expect(decode('$type: round', Shape, option)).to.be.instanceOf(Round);
  });
});

describe('an unwrapped subclass', () => {
  it('reads back with a prefix, and is refused without', () => {
    class Shape {
      n = 0;
    }
    class Circle extends Shape {
      r = 2;
    }
    class Tile {
      shape = new Shape();
    }
    const tile = Object.assign(new Tile(), { shape: new Circle() });
    const unwrapping = (unwrap) =>
      new JSONCoderOption()
        .addType(Shape, { typeStyle: { property: 'kind' } })
        .addType(Circle, { name: 'circle' })
        .addType(Tile, { fields: { shape: { unwrap } } });
    failure(() => encode(tile, unwrapping(true)), 'TYPE', 'needs a prefix');
    expect(decode(encode(tile, unwrapping('s_')), Tile, unwrapping('s_')).shape).to.be.instanceOf(
      Circle,
    );
  });
});
