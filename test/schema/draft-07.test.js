// test/libraries runs more such schemas in Fastify itself.
import { Ajv } from 'ajv';
import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';

class Address {
  city = 'Oslo';
}

function filledIn(type, value) {
  const schema = toJSONSchema(type, {}, { target: 'draft-07' });
  expect(new Ajv({ useDefaults: true, strictTuples: false }).validate(schema, value)).to.equal(
    true,
  );
  return value;
}

describe('a draft 7 schema', () => {
  it('keeps the defaults that Ajv can fill in, and a field that is called default', () => {
    class User {
      default = { anyOf: [{ default: 1 }] };
      home = null;
    }
    defineType(User, { fields: { default: t.json, home: t.nullable(Address) } });
    expect(filledIn(User, {})).to.eql({ ...new User() });
    expect(filledIn(t.tuple(Address, Address), [{}, {}])[1]).to.eql({ city: 'Oslo' });
    expect(
      toJSONSchema(t.nullable(User), {}, { target: 'draft-07' }).anyOf[0].properties,
    ).to.have.keys('default', 'home');
  });

  it('has no default in an alternative, of the root, or after a gap in a tuple', () => {
    class Id {
      value = 1;
    }
    class Point {
      x = 1;
      y;
      z = 3;
    }
    defineType(Id, { asValue: 'value' });
    defineType(Point, { asArray: true, fields: { x: Number, y: t.optional(Number), z: Number } });
    expect(filledIn(t.nullable(t.record(Address)), { a: {} })).to.eql({ a: {} });
    expect(filledIn(t.tuple(Address, t.nullable(Address)), [{}, {}])).to.eql([{}, {}]);
    expect(filledIn(Id, 2)).to.equal(2);
    expect(filledIn(Point, [])).to.eql([1]);
  });

  it('wraps a described $ref in allOf, unless it leads back to itself', () => {
    class Item {}
    const described = (type) => ({ type: t.optional(type), description: 'd' });
    defineType(Item, { fields: { parent: described(Item), home: described(Address) } });
    const { parent, home } = toJSONSchema(Item, {}, { target: 'draft-07' }).definitions.Item
      .properties;
    expect([parent, home]).to.eql([
      { $ref: '#/definitions/Item', description: 'd' },
      { allOf: [{ $ref: '#/definitions/Address' }], description: 'd' },
    ]);
  });

  it('is the only one that leaves defaults out, and not as a layer', () => {
    for (const form of [{}, { target: 'openapi-3.0' }, { target: 'draft-07', layer: true }]) {
      expect(JSON.stringify(toJSONSchema(t.nullable(Address), {}, form))).to.include('Oslo');
    }
  });
});
