import { expect } from 'chai';
import { parse, t } from 'jsonex';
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

describe("saving a part of a schema's default", () => {
  const libraries = {
    zod: [z, (type, value) => type.default(value)],
    valibot: [v, v.optional],
  };
  for (const [name, [lib, withDefault]] of Object.entries(libraries)) {
    const size = lib.object({ w: lib.number(), h: lib.number() });
    const win = { w: 800, h: 600 };
    const keys = { save: 's', open: '${o}' };
    const db = lib.object({ host: lib.string(), password: lib.string() });
    const schema = lib.object({
      win: withDefault(size, win),
      binds: withDefault(lib.record(lib.string(), lib.string()), keys),
      tags: withDefault(lib.array(lib.string()), ['a']),
      db: withDefault(db, { host: 'h', password: 'hunter22' }),
      ui: withDefault(
        lib.object({ zoom: withDefault(lib.number(), 1), pane: withDefault(size, win) }),
        { zoom: 1, pane: { w: 1, h: 2 } },
      ),
    });
    const saved = (changes, more, text = '') =>
      parse(setUp(text, { schema, ...more }).save(changes));

    it(`keeps the other members, with ${name}`, () => {
      expect(saved({ win: { w: 900 } })).to.eql({ win: { w: 900, h: 600 } });
      expect(saved({ tags: { $append: ['b'] } })).to.eql({ tags: ['a', 'b'] });
      expect(saved({ tags: ['a', 'b'] }, { option: { mergeArray: true } })).to.eql({
        tags: ['a', 'b'],
      });
      expect(saved({ ui: { pane: { w: 5 } } })).to.eql({ ui: { pane: { w: 5, h: 2 } } });
      const config = setUp('', { schema });
      expect(config.submit(() => {})).to.equal('');
      config.submit((form) => (form.binds.quit = 'q'));
      expect(config.load().value.binds).to.eql({ ...keys, quit: 'q' });
    });

    it(`writes the default and not a variable, and only if it applies, with ${name}`, () => {
      expect(saved({ win: { w: 9 } }, { variables: { APP_WIN__H: '7' } })).to.eql({
        win: { w: 9, h: 600 },
      });
      const binds = { quit: 'q' };
      expect(saved({ binds }, { base: 'binds { a: b }' })).to.eql({ binds });
      expect(saved({ binds }, { top: 'binds { a: b }' })).to.eql({ binds });
      expect(saved({ binds: { $replace: binds } })).to.eql({ binds });
      const hidden = setUp('win { $delete: true }', { schema, base: 'win { w: 1, h: 1 }' });
      hidden.save({ win: { w: 9 } });
      expect(hidden.load().value.win).to.eql({ w: 9, h: 600 });
    });

    it(`writes no secret of the default, with ${name}`, () => {
      const { message } = setUp('', { schema }).refuses(
        { db: { host: 'x' } },
        'TYPE',
        /db\.password.*is a secret/,
      );
      expect(message).to.not.include('hunter22');
      expect(saved({ db: { password: 'new' } })).to.eql({ db: { host: 'h', password: 'new' } });
      expect(saved({ db: { host: 'x' } }, { variables: { APP_DB__PASSWORD: 'p' } })).to.eql({
        db: { host: 'x' },
      });
    });

    it(`gives a deleted member its default again, with ${name}`, () => {
      const changes = { win: { w: { $delete: true } } };
      expect(setUp('', { schema }).save(changes)).to.equal('');
      expect(saved(changes, {}, 'win { w: 1, h: 2 }')).to.eql({ win: { w: 800, h: 2 } });
    });
  }

  it('keeps a Date, and refuses to lose a transformed value', () => {
    const at = new Date(5);
    const schemaOf = (type, value) =>
      z.object({ g: z.object({ n: z.number(), x: type }).default({ n: 1, x: value }) });
    const dated = setUp('', { schema: schemaOf(z.date(), at) });
    dated.save({ g: { n: 2 } });
    expect(dated.load().value).to.eql({ g: { n: 2, x: at } });
    const length = z
      .string()
      .transform((text) => text.length)
      .optional();
    setUp('', { schema: schemaOf(length, 3) }).refuses(
      { g: { n: 2 } },
      'TYPE',
      /g\.x.*cannot be written/,
    );
    const g = z
      .object({ a: z.number(), b: z.number().optional() })
      .transform((each) => ({ all: each }))
      .default({ all: { a: 1, b: 1 } });
    const whole = setUp('', { schema: z.object({ g }) });
    whole.refuses({ g: { a: 2 } }, 'TYPE', /is transformed/);
    expect(parse(whole.save({ g: { a: 2, b: 3 } }))).to.eql({ g: { a: 2, b: 3 } });
  });

  it('lets no variable decide that a member of the default may be lost', () => {
    const variables = { APP_G__ON: 'true', APP_G__PASSWORD: 'p' };
    for (const [key, type, value] of [
      ['on', z.stringbool().default(false), true],
      ['on', z.stringbool(), true],
      ['password', z.string().default('other'), 'hunter22'],
      ['password', z.string().catch('other'), 'hunter22'],
      ['password', z.string().optional(), 'hunter22'],
      ['password', z.coerce.string(), 'hunter22'],
      ['password', z.preprocess((text) => text.trim(), z.string()), 'hunter22'],
    ]) {
      const g = z.object({ [key]: type, ttl: z.number() }).default({ [key]: value, ttl: 60 });
      const more = { schema: z.object({ g }), variables };
      const lost = new RegExp(`g\\.${key}.*would be lost`);
      setUp('', more).refuses({ g: { ttl: 5 } }, 'TYPE', lost);
      setUp(`g { ${key}: "no", ttl: 5 }`, more).refuses(
        { g: { [key]: { $delete: true } } },
        'TYPE',
        lost,
      );
    }
  });

  it("takes nothing from the default of a union's other alternative", () => {
    const out = z.discriminatedUnion('kind', [
      z.strictObject({ kind: z.literal('file'), path: z.string() }),
      z.strictObject({ kind: z.literal('http'), url: z.string() }),
    ]);
    const schema = z.object({ out: out.default({ kind: 'file', path: 'p' }) });
    for (const [change, kind] of [
      [{ kind: 'http', url: 'u' }, 'http'],
      [{ path: 'q' }, 'file'],
    ]) {
      expect(parse(setUp('', { schema }).save({ out: change }))).to.eql({
        out: { kind, ...change },
      });
    }
  });
});

describe("deleting a group's last key", () => {
  const gone = { $delete: true };
  const changes = { g: { a: gone } };
  const group = z.object({ a: z.number().default(1) });

  it('removes the group, so that its default counts again or it is switched off', () => {
    for (const [more, expected] of [
      [{ schema: z.object({ g: z.object({ a: z.number() }).default({ a: 5 }) }) }, { g: { a: 5 } }],
      [{ schema: z.object({ g: group.optional() }) }, {}],
      [{ schema: v.object({ g: v.optional(v.object({ a: v.number() })) }) }, {}],
      [{ type: t.object({ g: t.optional(t.object({ a: Number })) }) }, {}],
      [{ base: 'g { a: 3 }' }, { g: { a: 3 } }],
      [{}, {}],
    ]) {
      const config = setUp('g { a: 2 }\n', more);
      expect(parse(config.save(changes))).to.eql({});
      expect(config.load().value).to.eql(expected);
    }
    expect(setUp('x: 1\no { g { a: 2 } }\n').save({ o: changes })).to.equal('x: 1\n');
  });

  it('loses no comment', () => {
    for (const text of [
      '# Why\ng { a: 2 }\n',
      'g {\n  a: 2\n  # Why\n}\n',
      'g { a: 2 } // Why\n',
    ]) {
      expect(setUp(`x: 1\n${text}`).save(changes)).to.include('Why');
    }
    const schema = z.object({ g: z.object({ a: z.number() }).default({ a: 5 }) });
    const text = setUp('g {\n  a: 2\n  # Why\n}\n', { schema }).save(changes);
    expect(text).to.equal('g {\n  a: 5\n  # Why\n}\n');
  });

  it('keeps a group that counts by being there', () => {
    const partial = t.object({ a: t.optional(Number) });
    for (const more of [
      { schema: z.object({ g: group }) },
      { schema: z.record(z.string(), group) },
      { type: t.object({ g: partial }) },
      { type: t.record(partial) },
    ]) {
      expect(parse(setUp('g { a: 2 }', more).save(changes))).to.eql({ g: {} });
    }
    const replaced = setUp('g { $replace { a: 2 } }', { base: 'g { b: 1 }' });
    expect(parse(replaced.save(changes))).to.eql({ g: { $replace: {} } });
  });
});
