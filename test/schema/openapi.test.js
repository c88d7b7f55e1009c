// test/package checks these forms against OpenAPI's own schema.
import Ajv from 'ajv';
import { expect } from 'chai';
import { defineType, JSONCoder, t } from 'jsonex';
import { toJSONSchema, toStandardSchema } from 'jsonex/schema';
import { failure } from '../support/index.js';

const openApiOf = (type) =>
  toStandardSchema(type)['~standard'].jsonSchema.input({ target: 'openapi-3.0' });
const TEXT = { type: 'string' };
const NULL = { type: 'string', nullable: true, enum: [null] };

describe('a schema for OpenAPI 3.0', () => {
  const forms = [
    [t.nullable(String), { ...TEXT, nullable: true }],
    [t.nullable(t.enum(['a'])), { ...TEXT, enum: ['a', null], nullable: true }],
    [t.nullable(t.union(String, Number)), { anyOf: [TEXT, { type: 'number' }, NULL] }],
    [t.literal(null), NULL],
    [t.literal(1), { type: 'number', enum: [1] }],
    [t.enum(['a', 1]), { enum: ['a', 1] }],
    [ArrayBuffer, { ...TEXT, format: 'byte' }],
    [t.tuple(String, String), { type: 'array', items: TEXT, minItems: 2, maxItems: 2 }],
    [t.tuple(), { type: 'array', items: {}, minItems: 0, maxItems: 0 }],
    [
      t.record(t.enum(['a']), t.nullable(String)),
      { type: 'object', additionalProperties: { ...TEXT, nullable: true } },
    ],
  ];

  it("has only OpenAPI's keywords", () => {
    for (const [type, schema] of forms) expect(openApiOf(type)).to.eql(schema);
  });

  it('repeats a shared class, and refers only to a class that holds itself', () => {
    class Point {
      x = 0;
    }
    class Tree {
      at = new Point();
      children = [];
    }
    class Forest {
      from = new Point();
      oldest = null;
      trees = [];
      next = null;
    }
    defineType(Tree, { fields: { children: t.array(Tree) } });
    defineType(Forest, {
      fields: {
        oldest: { type: t.nullable(Tree), description: 'The oldest.' },
        trees: t.array(Tree),
        next: t.nullable(Forest),
      },
    });
    const schema = toJSONSchema(Forest, { strict: true }, { target: 'openapi-3.0' });
    expect([Object.keys(schema.definitions), schema.properties.from.properties.x.type]).to.eql([
      ['Tree', 'Forest'],
      'number',
    ]);
    const validate = new Ajv().compile(schema);
    const forest = JSONCoder.decode('trees: [{ children: [{}] }], next { oldest {} }', Forest);
    expect(validate(JSONCoder.toPlain(forest))).to.equal(true);
    expect(validate({ next: { trees: [{ children: [{ at: { x: 'no' } }] }] } })).to.equal(false);
  });

  it('is no layer', () => {
    failure(
      () => toJSONSchema(String, {}, { target: 'openapi-3.0', layer: true }),
      'USAGE',
      'a layer needs',
    );
  });
});
