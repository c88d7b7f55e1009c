import { expect } from 'chai';
import { parse } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import { setUp } from './saving-support.js';

describe('saving the text of a value', () => {
  const schema = z.object({ port: z.coerce.number().default(80), on: z.boolean().optional() });

  it('keeps a placeholder, and copies no variable or default', () => {
    const text = 'port: ${PORT:-80}\n';
    for (const more of [{ schema }, {}]) {
      expect(setUp(text, { ...more, variables: { PORT: '81' } }).save({ port: '81' })).to.equal(
        text,
      );
    }
    const variables = { APP_PORT: '81', APP_ON: 'true' };
    expect(setUp('', { schema, variables }).save({ port: '81', on: 'true' })).to.equal('');
    expect(setUp('', { schema }).save({ port: '80' })).to.equal('');
    expect(setUp('', { schema, base: 'port: 81' }).save({ port: '81' })).to.equal('');
  });

  it('saves another text, and a text in the place of an untyped number', () => {
    expect(parse(setUp('port: 81', { schema }).save({ port: '82' }))).to.eql({ port: '82' });
    expect(parse(setUp('port: 81').save({ port: '81' }))).to.eql({ port: '81' });
  });
});

describe("saving another alternative of a schema's union", () => {
  const alternatives = (lib, object) => [
    object({ kind: lib.literal('file'), path: lib.string(), level: lib.optional(lib.number()) }),
    object({
      kind: lib.literal('http'),
      url: lib.string(),
      token: lib.string(),
      level: lib.optional(lib.number()),
    }),
  ];
  const schemas = {
    zod: z.object({ out: z.discriminatedUnion('kind', alternatives(z, z.object)) }),
    'strict zod': z.object({ out: z.discriminatedUnion('kind', alternatives(z, z.strictObject)) }),
    valibot: v.object({ out: v.variant('kind', alternatives(v, v.strictObject)) }),
  };
  const http = 'out {\n  kind: http\n  url: u\n  token: abcd1234\n  level: 2\n}\n';
  const file = { kind: 'file', path: '/x' };
  const expected = { out: { ...file, level: 2 } };

  for (const [name, schema] of Object.entries(schemas)) {
    it(`drops the old alternative's keys, and keeps those that both have, with ${name}`, () => {
      expect(parse(setUp(http, { schema }).save({ out: file }))).to.eql(expected);
      const sent = setUp(http, { schema }).submit((form) => Object.assign(form.out, file));
      expect(parse(sent)).to.eql(expected);
      expect(setUp(http, { schema }).save({ out: { url: 'w' } })).to.equal(
        http.replace('url: u', 'url: w'),
      );
    });

    it(`hides the old alternative's keys of a lower file, with ${name}`, () => {
      const config = setUp('', { schema, base: http });
      expect(config.save({ out: file })).to.not.include('abcd1234');
      expect(config.load().value).to.eql(expected);
      const back = { kind: 'http', url: 'u', token: 'other' };
      config.save({ out: back });
      expect(config.load().value).to.eql({ out: { ...back, level: 2 } });
    });
  }

  it('tells alternatives without a tag by their keys', () => {
    const out = z.union([z.object({ url: z.string() }), z.object({ path: z.string() })]);
    const config = setUp('out { url: u }', { schema: z.object({ out }) });
    expect(parse(config.save({ out: { path: 'p' } }))).to.eql({ out: { path: 'p' } });
  });

  it('writes a value that was only the default of the old alternative', () => {
    const of = (kind, port) => z.object({ kind: z.literal(kind), port: z.number().default(port) });
    const schema = z.object({ db: z.discriminatedUnion('kind', [of('a', 1), of('b', 2)]) });
    const db = { kind: 'b', port: 1 };
    expect(parse(setUp('db { kind: a }', { schema }).save({ db }))).to.eql({ db });
  });
});
