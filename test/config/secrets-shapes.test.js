// A value of the wrong shape is masked whole if its type has a secret, and no other value is.
import { expect } from 'chai';
import { coder, defineType, Secret, t } from 'jsonex';
import { z } from 'zod';
import { failure } from '../support/index.js';
import { load } from './support.js';

const M = '[Masked]';

// A later layer replaces the value, so the load succeeds and `explain` shows the value as it was written.
function overridden(text, options) {
  const config = load([`x: ${text}`, 'x: null'], options);
  return config.explain('x').overridden[0].value;
}

describe('a value for a type that has a secret', () => {
  class Login {
    user = '';
    pin = '';
  }
  defineType(Login, { fields: { pin: { secret: true } } });
  class Pair {
    user = '';
    pin = '';
  }
  defineType(Pair, { asArray: ['user', 'pin'], fields: { pin: { secret: true } } });
  const Row = t.object({ user: String, pin: t.optional(Secret) });
  const [MAP, LIST] = [{ user: 'ann' }, ['ann']];

  // Each type, with the values that have its shape.
  const types = {
    'a class': [Login, MAP],
    'a t.object': [Row, MAP],
    'a list': [t.array(t.union(String, Row)), LIST],
    'a Set': [t.set(t.union(String, Row)), LIST],
    'a tuple': [t.tuple(String, String, String, Secret), LIST],
    'a union of tuples': [t.union(t.tuple(String), t.tuple(String, String, String, Secret)), LIST],
    'a record': [t.record(t.union(String, Row)), MAP],
    'a Map': [t.map(String, t.union(String, Row)), MAP, LIST],
    'a class that is written as a list': [Pair, MAP, LIST],
    'a union with text': [t.union(Row, String), MAP, 'ann'],
    'a union with a date': [t.union(Row, Date), MAP, LIST, 'ann'],
    'a union with an error': [t.union(Row, Error), MAP, LIST, 'ann'],
    'a union with any JSON': [t.union(Row, t.json), MAP, LIST, 'ann'],
    'a union with that literal': [t.union(t.array(Row), t.enum(['ann', 'bob'])), 'ann'],
    'a union with another literal': [t.union(Row, t.literal('off')), MAP],
  };
  const zRow = z.object({ user: z.string(), pin: z.string().meta({ secret: true }).optional() });
  const schemas = {
    'an object': [zRow, MAP],
    'a list': [z.array(z.union([z.string(), zRow])), LIST],
    'a tuple': [z.tuple([z.string(), z.string(), zRow]), LIST],
    'a record': [z.record(z.string(), z.union([z.string(), zRow])), MAP],
    'a union with text': [z.union([zRow, z.string()]), MAP, 'ann'],
    'a union with that literal': [z.union([zRow, z.literal('ann')]), MAP, 'ann'],
    'a union with another literal': [z.union([zRow, z.literal('off')]), MAP],
    'a union with anything': [z.union([zRow, z.any()]), MAP, LIST, 'ann'],
    'an object behind a conversion': [z.preprocess((each) => each, zRow), MAP, LIST, 'ann'],
  };

  function expectShown(options, fitting, values = [MAP, LIST, 'ann']) {
    for (const value of values) {
      const text = JSON.stringify(value);
      const shown = overridden(text, options);
      if (fitting.includes(value)) expect(JSON.stringify(shown), text).to.include('ann');
      else expect(shown, text).to.equal(M);
    }
  }

  for (const [name, [type, ...fitting]] of Object.entries(types)) {
    it(`is shown only if it has the shape of ${name}`, () => {
      const values = name.endsWith('that literal') ? [MAP, 'ann'] : undefined;
      expectShown({ type: t.object({ x: t.nullable(type) }) }, fitting, values);
    });
  }

  for (const [name, [schema, ...fitting]] of Object.entries(schemas)) {
    it(`is shown only if it has the shape of ${name} of a schema`, () => {
      expectShown({ schema: z.object({ x: schema.nullable() }) }, fitting);
    });
  }

  const type = t.object({ x: t.nullable(t.array(Login)) });

  it('is shown if it is null or a boolean, but not if it is a number', () => {
    expect(['null', 'false', '1234'].map((text) => overridden(text, { type }))).to.eql([
      null,
      false,
      M,
    ]);
  });

  it('is shown if it is a placeholder, which may stand for any shape', () => {
    expect(overridden('"${LOGINS}"', { type })).to.equal('${LOGINS}');
    expect(overridden('"ann:${PIN}"', { type })).to.equal(M);
  });

  it('is shown if it is a reference, which may stand for any shape too', () => {
    expect(overridden('{ $ref: "#/y" }', { type })).to.have.property('$ref');
  });

  it('is masked if only a subclass, or a name far below, is secret', () => {
    class Store {
      name = '';
    }
    class Remote extends Store {
      pin = new Secret('');
    }
    defineType(Remote, { name: 'RemoteStore' });
    const deep = t.object({ a: t.array(t.object({ b: t.object({ password: String }) })) });
    for (const each of [Store, deep]) {
      expect(overridden('ann', { type: t.object({ x: t.nullable(each) }) })).to.equal(M);
    }
  });

  it('is judged as an item, where a single value may stand for a list', () => {
    const option = { singleAsList: true };
    const list = t.object({ x: t.array(Login) });
    const asItem = (text) =>
      load([`x: ${text}`, 'x: []'], { type: list, option }).explain('x').overridden[0].value;
    expect(asItem('{ user: ann, pin: 1234 }')).to.include({ pin: M });
    expect(asItem('ann')).to.equal(M);
    const single = t.object({ x: t.nullable(Login) });
    expect(overridden('[{ user: ann }]', { type: single, option })).to.equal(M);
  });
});

describe('a single value that stands for a list', () => {
  const option = { singleAsList: true };
  const earlier = (text, x) =>
    load([`x: ${text}`, 'x: []'], { type: t.object({ x }), option }).explain('x').overridden[0]
      .value;

  it('is masked if the items are secret, or if its own key is', () => {
    expect(earlier('ann', t.array(Secret))).to.equal(M);
    expect(earlier('{ pin: true }', t.array(t.object({ pin: t.secret(Boolean) })))).to.eql({
      pin: M,
    });
  });

  it('is judged as usual where a union has no list', () => {
    const type = t.object({ x: t.nullable(t.union(t.object({ pin: Secret }), Date)) });
    const rows = t.object({ x: t.nullable(t.union(t.object({ pin: Secret }), t.literal('off'))) });
    expect([overridden('ann', { type, option }), overridden('ann', { type: rows, option })]).to.eql(
      ['ann', M],
    );
  });
});

describe('a value that is not judged by its shape', () => {
  const Login = t.object({ user: String, pin: Secret });

  it("is a class's own default", () => {
    class App {
      x = 'none';
    }
    defineType(App, { fields: { x: t.nullable(Login) } });
    expect(load(['x: null'], { type: App }).explain('x').overridden[0].value).to.equal('none');
  });

  it('is the input of a coder', () => {
    class Account {
      password = '';
    }
    const x = t.coded(
      coder(Account, { as: String, encode: () => 'ann', decode: () => new Account() }),
    );
    expect(overridden('ann', { type: t.object({ x: t.nullable(x) }) })).to.equal('ann');
  });
});

describe('a value of the wrong shape for a type without a secret', () => {
  it('is shown, even if the type holds itself', () => {
    class Tree {
      name = '';
      children = [];
    }
    defineType(Tree, { fields: { children: t.array(Tree) } });
    const zTree = z.object({ name: z.string(), children: z.array(z.lazy(() => zTree)) });
    expect(overridden('ann', { type: t.object({ x: t.nullable(Tree) }) })).to.equal('ann');
    expect(overridden('ann', { schema: z.object({ x: zTree.nullable() }) })).to.equal('ann');
  });
});

describe('the path of an error', () => {
  const pathOf = (text, fields) => failure(() => load([text], { type: t.object(fields) })).path;

  it('has a mask for the key of a secret table', () => {
    expect(pathOf('tokens { abc123: x }', { tokens: t.record(Number) })).to.eql(['tokens', M]);
  });

  it('has the keys of other tables, the declared keys and the indexes', () => {
    expect(pathOf('ports { http: x }', { ports: t.record(Number) })).to.eql(['ports', 'http']);
    expect(pathOf('tokens: [x]', { tokens: t.array(Number) })).to.eql(['tokens', 0]);
    const tokens = t.object({ wait: Number });
    expect(pathOf('tokens { wait: x }', { tokens })).to.eql(['tokens', 'wait']);
  });

  it('has the key that an entry of a secret table lacks', () => {
    const tokens = t.record(t.object({ user: String }));
    expect(pathOf('tokens { abc123 {} }', { tokens })).to.eql(['tokens', M, 'user']);
  });
});
