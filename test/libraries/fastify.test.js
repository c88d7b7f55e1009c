// Draft 7 schemas in the real Fastify. `inject` sends a request without a socket.
import { expect } from 'chai';
import fc from 'fast-check';
import Fastify from 'fastify';
import { defineType, JSONCoder, t } from '../../dist/index.js';
import { toJSONSchema, toStandardSchema } from '../../dist/schema.js';
import { check, tally } from '../support/index.js';
import { models, WAY_NAMES } from '../support/models.js';

const DRAFT_7 = { target: 'draft-07' };
const UNCHANGING = { coerceTypes: false, useDefaults: false, removeAdditional: false };

// Gives the body as a route gets it, after it has also gone through the schema as a response.
async function echo(schema, body, customOptions) {
  // Ajv logs a remark on a tuple with optional positions.
  const quiet = { logger: false };
  const app = Fastify({
    ajv: { customOptions: { ...quiet, ...customOptions } },
    serializerOpts: { ajv: quiet },
  });
  app.post('/', { schema: { body: schema, response: { 200: schema } } }, (request, reply) =>
    reply.type('application/json').send(reply.serialize(request.body)),
  );
  const headers = { 'content-type': 'application/json' };
  const answer = await app.inject({
    method: 'POST',
    url: '/',
    headers,
    body: JSON.stringify(body),
  });
  await app.close();
  expect(answer.statusCode, answer.body).to.equal(200);
  return answer.json();
}

class Address {
  city = 'Oslo';
}
class Id {
  value = 1;
}
class Point {
  x = 1;
  y;
  z = 3;
}
class Shape {
  size = 1;
}
class Chain {
  id = new Id();
  next = null;
}
defineType(Id, { asValue: 'value' });
defineType(Point, { asArray: true, fields: { x: Number, y: t.optional(Number), z: Number } });
defineType(class Square extends Shape {}, { name: 'square' });
defineType(Chain, { fields: { next: t.nullable(Chain) } });
class Item {}
defineType(Item, {
  description: 'An item.',
  fields: {
    name: { type: String, required: true, aliases: ['title'] },
    parent: { type: t.optional(Item), description: 'Its parent.' },
    pin: { type: t.optional(Number), secret: true },
    at: t.optional(Date),
    big: t.optional(BigInt),
    level: t.optional(t.enum(['a', 'b'])),
    ports: t.optional(t.record(t.port, t.json)),
  },
});
const home = { city: 'Rome' };

describe("Fastify's own settings take the schema of", () => {
  const CASES = {
    'a nullable class': [t.object({ home: t.nullable(Address) }), { home }],
    'a nullable root': [t.nullable(Address), home],
    'a union': [t.array(t.union(Address, t.array(Address))), [home]],
    'a definition in and outside a union': [
      t.object({ home: Address, work: t.nullable(Address) }),
      { home, work: null },
    ],
    'a tuple': [t.nullable(t.tuple(Address, Point)), [home, [1, 2, 3]]],
    'positions with a gap in their defaults': [Point, [5]],
    'a root that is one value': [Id, 5],
    'a definition that is one value': [t.tuple(Id, Id), [5, 6]],
    'named subclasses': [t.array(Shape), [{ $type: 'square', size: 2 }]],
    'a Map with object keys': [t.map(Address, Address), [[home, home]]],
    'aliases, descriptions, masks and built-in types': [
      Item,
      {
        name: 'a',
        parent: { name: 'b', parent: { name: 'c', pin: 1 } },
        at: '2020-01-01T00:00:00.000Z',
        big: '1',
        level: 'a',
        ports: { 80: [{}] },
      },
    ],
    'a class that holds itself': [Chain, { id: 1, next: { id: 2, next: null } }],
  };
  for (const [name, [type, body]] of Object.entries(CASES)) {
    it(name, async () => {
      const { input, output } = toStandardSchema(type)['~standard'].jsonSchema;
      for (const schema of [toJSONSchema(type, {}, DRAFT_7), input(DRAFT_7), output(DRAFT_7)]) {
        expect(await echo(schema, body)).to.eql(body);
      }
    });
  }

  it('any model', async () => {
    const reached = tally();
    await check(
      fc.asyncProperty(models(3), fc.boolean(), async ({ Root, links, value }, strict) => {
        const body = JSONCoder.toPlain(value, {}, Root);
        const schema = toJSONSchema(Root, { strict }, DRAFT_7);
        expect(await echo(schema, body)).to.eql(body);
        reached.note(...links[0].map(({ way }) => way));
      }),
      40,
    );
    reached.expectEach(WAY_NAMES);
  });
});

describe('Fastify', () => {
  it('writes a writeOnly field of a response, and the default of a missing one', async () => {
    class Login {
      password = '';
      tries = 3;
    }
    defineType(Login, { fields: { password: { encode: false } } });
    const written = await echo(toJSONSchema(Login, {}, DRAFT_7), { password: 'p' }, UNCHANGING);
    expect(written).to.eql({ password: 'p', tries: 3 });
  });

  it("changes a body as the manual says, unless it has the recipe's settings", async () => {
    class Form {
      tags = [];
    }
    defineType(Form, {
      fields: { tags: t.array(String), note: t.nullable(String), age: t.nullable(Number) },
    });
    const schema = toJSONSchema(Form, { strict: true }, DRAFT_7);
    const body = { tags: ['a'], note: null, age: null };
    expect(await echo(schema, { note: null, age: null, nmae: 1 })).to.eql({
      tags: [],
      note: '',
      age: 0,
    });
    expect(await echo(schema, body, UNCHANGING)).to.eql(body);
  });
});
