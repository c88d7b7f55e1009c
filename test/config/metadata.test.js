// `secret` in the metadata of a zod or valibot field.
import { expect } from 'chai';
import { JSONCoderOption, mask } from 'jsonex';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { failure } from '../support/index.js';
import { load } from './support.js';

const [S, M] = ['hunter2', '[Masked]'];
const LIBRARIES = {
  zod: [
    z,
    (schema, secret) => schema.meta({ secret }),
    (schema, f) => schema.transform(f),
    (schema, initial) => schema.default(initial),
  ],
  'zod/mini': [
    mini,
    (schema, secret) => schema.check(mini.meta({ secret })),
    (schema, f) => mini.pipe(schema, mini.transform(f)),
    mini._default,
  ],
  valibot: [
    v,
    (schema, secret) => v.pipe(v.pipe(schema, v.metadata({ secret })), v.title('a')),
    (schema, f) => v.pipe(schema, v.transform(f)),
    v.optional,
  ],
};

for (const [library, [lib, mark, transform, withDefault]] of Object.entries(LIBRARIES)) {
  describe(`metadata in ${library}`, () => {
    const [hidden, open] = [true, false].map((secret) => mark(lib.string(), secret));
    const loaded = (text, shape, options) =>
      load([text], { schema: lib.object(shape), ...options });

    it('makes a value secret, also in a wrapper, a list, a group and a default', () => {
      const config = loaded(
        `a: ${S}, b: 1, c: [x], d { on: true }, copy: "\${a}"`,
        {
          a: lib.nullable(hidden),
          b: mark(lib.number(), true),
          c: lib.array(hidden),
          d: mark(lib.object({ on: lib.boolean() }), true),
          e: withDefault(hidden, 'initial'),
          copy: lib.string(),
        },
        { variables: { APP_B: '2' } },
      );
      expect(config.toJSON()).to.eql({ a: M, b: M, c: [M], d: M, e: M, copy: M });
      expect(config.explain('b')).to.nested.include({ value: M, 'overridden[0].value': M });
      expect(config.explain('d.on').value).to.equal(M);
      expect(config.redact(`${S} initial`)).to.equal(`${M} ${M}`);
      expect(config.value).to.include({ a: S, b: 2 });
    });

    it('follows a secret through a transform, and into an error', () => {
      const schema = transform(lib.object({ pin: hidden }), ({ pin }) => ({ a: btoa(pin) }));
      expect(load([`pin: ${S}`], { schema }).toJSON()).to.eql({ a: M });
      const pin = mark(
        lib.number(library === 'valibot' ? undefined : { error: ({ input }) => input }),
        true,
      );
      expect(failure(() => loaded(`pin: ${S}`, { pin })).message).not.to.include(S);
    });

    it('shows a value whose name only looks secret, and judges its members by their names', () => {
      const config = loaded(
        'tokenUrl: "${TOKEN_URL}", tokens { kind: jwt, password: x }',
        {
          tokenUrl: lib.nullable(open),
          tokenType: withDefault(open, 'bearer'),
          tokens: mark(lib.object({ kind: lib.string(), password: lib.string() }), false),
        },
        { variables: { TOKEN_URL: 'https://h' } },
      );
      expect(config.toJSON()).to.eql({
        tokenUrl: 'https://h',
        tokenType: 'bearer',
        tokens: { kind: 'jwt', password: M },
      });
      expect(config.explain('tokens.kind').value).to.equal('jwt');
      expect(config.redact('https://h jwt')).to.equal('https://h jwt');
    });

    it('shows nothing that a filter, a group or another alternative hides', () => {
      const option = new JSONCoderOption().addDefaultFilter(mask('a', 'tokens.b'));
      const config = loaded(
        'a: x, tokens { b: x }, secrets { a: x }, either { token: x }',
        {
          a: open,
          tokens: mark(lib.object({ b: open }), false),
          secrets: lib.object({ a: open }),
          either: lib.union([lib.object({ token: lib.string() }), lib.object({ token: open })]),
        },
        { option },
      );
      expect(config.toJSON()).to.eql({ a: M, tokens: { b: M }, secrets: M, either: { token: M } });
    });

    it('counts in a later schema of a pipe', () => {
      expect(loaded('a: x', { a: lib.pipe(lib.string(), hidden) }).toJSON()).to.eql({ a: M });
    });
  });
}
