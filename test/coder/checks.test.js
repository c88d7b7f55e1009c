// Rules between fields run once for each object, wherever its values come from.
import { join } from 'node:path';
import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption, Secret, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { compileErrors } from '../support/compiler.js';
import { failure, folderWith } from '../support/index.js';

const { decode, decodeTo, fromPlain } = JSONCoder;

const NEEDS_KEY = 'a certificate needs its key';
const pair = () => ({
  fields: ['cert', 'key'],
  check: ({ cert, key }) => (cert && !key ? NEEDS_KEY : undefined),
});

class Tls {
  cert = '';
  key = '';
  port = 443;
}
defineType(Tls, { checks: [pair()] });
const TLS_OBJECT = t.object(
  { cert: t.optional(String), key: t.optional(String), port: t.optional(Number) },
  { checks: [pair()] },
);
const withCert = () => Object.assign(new Tls(), { cert: 'c' });

const issuesOf = (work) =>
  failure(work).issues.map(({ path, reason }) => `${path.join('.')}: ${reason}`);
const pathsOf = (work) => failure(work).issues.map(({ path }) => path.join('.'));

describe('checks between fields', () => {
  for (const [name, type] of [
    ['a class', Tls],
    ['a t.object', TLS_OBJECT],
  ]) {
    describe(`of ${name}`, () => {
      it('report at the first field, on the root and below it', () => {
        expect(failure(() => decode('port: 1\ncert: c', type))).to.deep.include({
          code: 'VALIDATION',
          rule: 'check',
          path: ['cert'],
          line: 2,
        });
        expect(pathsOf(() => fromPlain([{}, { cert: 'c' }], t.array(type)))).to.eql(['1.cert']);
        expect(fromPlain({ cert: 'c', key: 'k' }, type).key).to.equal('k');
      });

      it('run whatever is wrong elsewhere, but not on a field with a problem', () => {
        expect(pathsOf(() => fromPlain({ port: 'x', cert: 'c' }, type))).to.eql(['port', 'cert']);
        expect(pathsOf(() => fromPlain({ cert: 'c', key: [] }, type, { strict: true }))).to.eql([
          'key',
        ]);
      });

      it('see the merged object or row, and undo a patch that fails', () => {
        for (const target of [fromPlain({ key: 'k' }, type), { cert: '', key: 'k', port: 1 }]) {
          decodeTo('cert: c', target, {}, type);
          const before = { ...target };
          expect(pathsOf(() => decodeTo('port: 2, key: ""', target, {}, type))).to.eql(['cert']);
          expect({ ...target }).to.eql(before);
        }
      });

      it('run in a subset that has all their values', () => {
        const given = { cert: 'c' };
        expect(fromPlain(given, t.partial(type))).to.eql(given);
        expect(fromPlain(given, t.omit(type, 'key', 'port'))).to.eql(given);
        failure(() => fromPlain(given, t.pick(type, 'cert', 'key')));
        failure(() => fromPlain({ cert: 'c', key: '' }, t.partial(type)));
      });

      it('take the values that a subset lacks from its target', () => {
        const Patch = t.partial(t.pick(type, 'cert'));
        for (const target of [new Tls(), { cert: '', key: '' }]) {
          expect(pathsOf(() => decodeTo('cert: c', target, {}, Patch))).to.include('cert');
          expect(target.cert).to.equal('');
        }
      });

      it('let a union take another alternative', () => {
        expect(fromPlain({ cert: 'c' }, t.union(type, t.object({ cert: String })))).to.eql({
          cert: 'c',
        });
      });
    });
  }

  it('get just their fields, by property, and report under the written name', () => {
    const seen = [];
    class Range {
      low = 0;
      high = 9;
      step = 1;
    }
    defineType(Range, {
      fields: { high: { name: 'up_to' } },
      checks: [{ fields: ['high', 'low'], check: (values) => (seen.push(values), 'no') }],
    });
    expect(pathsOf(() => fromPlain({ low: '3' }, Range))).to.eql(['up_to']);
    failure(() => decodeTo('low: 4', { low: 0, up_to: 7 }, {}, Range));
    expect(seen).to.eql([
      { high: 9, low: 3 },
      { high: 7, low: 4 },
    ]);
  });

  it('do not run on a required field that is missing', () => {
    const checks = [
      { fields: ['a', 'b'], check: ({ a, b }) => (a.length > b.length ? 'no' : undefined) },
    ];
    class Both {
      a = 'x';
      b;
    }
    defineType(Both, { fields: { b: { type: String, required: true } }, checks });
    class Outer {
      both = new Both();
    }
    for (const type of [Both, t.object({ a: String, b: String }, { checks })]) {
      expect(pathsOf(() => fromPlain({ a: 'x' }, type))).to.eql(['b']);
      expect(pathsOf(() => fromPlain({ a: 'x', b: null }, type))).to.eql(['b']);
    }
    expect(pathsOf(() => fromPlain({}, Outer))).to.eql(['both.b']);
  });

  it('skip a row whose query left a column out, but not an optional field', () => {
    expect(decodeTo('cert: c', { cert: '' }, {}, Tls)).to.eql({ cert: 'c' });
    failure(() => decodeTo('cert: c', {}, {}, TLS_OBJECT));
  });

  it("get a row's stored values as their declared types", () => {
    const seen = [];
    const Stay = t.object(
      { from: Date, to: t.optional(Date), paid: Boolean },
      { checks: [{ fields: ['from', 'to', 'paid'], check: (values) => void seen.push(values) }] },
    );
    const row = { from: '2030-01-01T00:00:00Z', to: null, paid: 1 };
    expect(decodeTo('paid: true', { ...row }, {}, Stay)).to.eql({ ...row, paid: true });
    expect(seen).to.eql([{ from: new Date(row.from), to: undefined, paid: true }]);
  });

  it('do not let a union take an alternative that drops the keys', () => {
    class Acme {
      domain = '';
    }
    const Pool = t.object({ size: t.number({ min: 1 }) });
    failure(() => fromPlain({ cert: 'c' }, t.union(Tls, Acme)), 'TYPE', NEEDS_KEY);
    failure(() => fromPlain({ size: 0 }, t.union(Acme, Pool)), 'TYPE', '(min)');
  });

  it('hold for an instance that is patched as another type', () => {
    failure(() => decodeTo('cert: c', new Tls(), {}, t.object({ cert: String })));
  });

  it('are inherited, and added to', () => {
    const fails = (field) => ({ fields: [field], check: () => 'no' });
    class Mutual extends Tls {
      ca = '';
    }
    defineType(Mutual, { checks: [fails('ca')] });
    const option = new JSONCoderOption().addType(Mutual, { checks: [fails('port')] });
    expect(pathsOf(() => fromPlain({ cert: 'c' }, Mutual, option))).to.eql(['cert', 'ca', 'port']);
    expect(pathsOf(() => decodeTo('port: 1', new Mutual(), {}, t.partial(Tls)))).to.eql(['ca']);
  });

  it('refuse a wrong declaration', () => {
    const check = () => undefined;
    const Typo = defineType(class extends Tls {}, { checks: [{ fields: ['cret'], check }] });
    for (const [work, text] of [
      [() => fromPlain({}, Typo), 'did you mean "cert"'],
      [() => t.object({ a: String }, { checks: [{ fields: ['b'], check }] }), 'no field "b"'],
      [() => t.object({}, { check }), 'unknown t.object setting'],
      [() => defineType(class {}, { checks: [{ fields: [], check }] }), 'one or more'],
      [() => defineType(class {}, { checks: [{ fields: ['a'] }] }), 'checks must be'],
    ]) {
      const { code, message } = failure(work);
      expect([code, message.includes(text)], message).to.eql(['USAGE', true]);
    }
  });
});

describe('checks of defaults', () => {
  it('run on those that no input touched, wherever they lie', () => {
    class Deep {
      tls = withCert();
    }
    class App {
      tls = withCert();
      deep = new Deep();
      list = [withCert()];
      byName = new Map([['a', withCert()]]);
      set = new Set([withCert()]);
      plain = { tls: withCert() };
      object = { cert: 'c' };
      picked = { cert: 'c', key: '' };
    }
    defineType(App, { fields: { object: TLS_OBJECT, picked: t.pick(Tls, 'cert', 'key') } });
    expect(pathsOf(() => fromPlain({}, App))).to.eql(
      ['tls', 'deep.tls', 'list.0', 'byName.a', 'set.0', 'plain.tls', 'object', 'picked'].map(
        (path) => `${path}.cert`,
      ),
    );
  });

  it('run once for each object', () => {
    const calls = [];
    class Leaf {
      id = 0;
      owner = undefined;
    }
    defineType(Leaf, { checks: [{ fields: ['id'], check: ({ id }) => void calls.push(id) }] });
    const leaf = (id, owner) => Object.assign(new Leaf(), { id, owner });
    class Root {
      given = leaf(1, this);
      shared = leaf(2, this);
      again = this.shared;
      group = { given: leaf(3), untouched: leaf(4) };
    }
    fromPlain({ given: { id: 5 }, group: { given: { id: 6 } } }, Root);
    expect(calls.toSorted()).to.eql([2, 4, 5, 6]);
  });

  it('leave alone a default that is replaced, and the untouched parts of a target', () => {
    class App {
      list = [withCert()];
      port = 1;
    }
    expect(fromPlain({ list: [] }, App).list).to.eql([]);
    expect(decodeTo('port: 2', new App()).port).to.equal(2);
    expect(pathsOf(() => fromPlain({ list: 5 }, App))).to.eql(['list']);
  });
});

describe('checks of secrets', () => {
  const typeWith = (password, check) =>
    t.object({ again: String, password }, { checks: [{ fields: ['again', 'password'], check }] });
  const given = { again: 'other', password: 'hunter2-hunter2' };
  const text = (value) => (value instanceof Secret ? value.reveal() : value);

  for (const password of [String, t.secret(String)]) {
    it(`keep a message unless it quotes one, for ${password.name ?? 't.secret'}`, () => {
      const harmless = typeWith(password, () => 'the two differ');
      expect(issuesOf(() => fromPlain(given, harmless))).to.eql(['again: the two differ']);
      const quoting = (values) => `${text(values.password)} differs`;
      const throwing = (values) => {
        throw new Error(quoting(values));
      };
      for (const check of [quoting, throwing]) {
        const type = typeWith(password, check);
        const target = fromPlain(
          given,
          typeWith(password, () => undefined),
        );
        for (const work of [
          () => fromPlain(given, type),
          () => decodeTo('again: x', target, {}, type),
        ]) {
          const { message, cause } = failure(work);
          expect(`${message} ${cause}`).not.to.include('hunter2');
        }
      }
    });
  }
});

describe('a constant message of a check', () => {
  it('stays if a password happens to be one of its words', () => {
    for (const password of [String, t.secret(String)]) {
      const checks = [{ fields: ['password'], check: () => 'The passwords differ.' }];
      const type = t.object({ password }, { checks });
      for (const text of ['password', 'e']) {
        failure(() => fromPlain({ password: text }, type), 'VALIDATION', 'The passwords differ.');
      }
    }
  });
});

describe('checks in config', () => {
  class App {
    tls = new Tls();
  }
  const load = (text, more) => () =>
    loadConfig({ files: [join(folderWith({ 'a.jsonex': text }), 'a.jsonex')], type: App, ...more });
  const env = (source) => ({ env: { prefix: 'APP_', source } });

  it('name where each field is from', () => {
    const reasonOf = (...args) => failure(load(...args)).issues[0].reason;
    expect(reasonOf('\ntls: { cert: c }')).to.match(
      /\(cert is from .*a.jsonex:2, key has its default\)$/,
    );
    expect(reasonOf('', { ...env({ APP_TLS__CERT: 'c' }), argv: ['--tls.key='] })).to.equal(
      `${NEEDS_KEY} (cert is from APP_TLS__CERT, key is from --tls.key)`,
    );
    expect(reasonOf('tls: { key: "" }', { overrides: { tls: { cert: 'c' } } })).to.include(
      'cert is from the program',
    );
  });

  it('see the merged layers', () => {
    expect(load('tls: { cert: c }', env({ APP_TLS__KEY: 'k' }))().value.tls.key).to.equal('k');
  });

  it('do not run on a placeholder that failed', () => {
    const type = t.object(
      { a: String, b: String },
      { checks: [{ fields: ['a', 'b'], check: () => 'no' }] },
    );
    expect(pathsOf(load('a: x, b: "${UNSET_B}"', { type, ...env({}) }))).to.eql(['b']);
  });
});

describe('the compiler', () => {
  it('types the fields of each check, and under exact refuses a name that is none', () => {
    const head = `import { defineType, JSONCoderOption, t } from 'jsonex';
      class Tls { cert = ''; key = ''; port = 1; }`;
    const two = `checks: [
      { fields: ['cert', 'key'], check: ({ cert, key }) => cert.trim() + key.trim() },
      { fields: ['port'], check: ({ port }) => port.toFixed() }]`.replaceAll('\n', '');
    const object = (settings) =>
      `t.object({ cert: String, key: String, port: Number }, { ${settings} });`;
    const spec = (settings) =>
      `defineType(Tls, { exact: true, fields: { port: t.port }, ${settings} });`;
    const added = (settings) => `new JSONCoderOption().addType(Tls, { exact: true, ${settings} });`;
    const good = [
      ...[object, spec, added].map((call) => call(two)),
      `defineType(Tls, { ${two} });`,
    ];
    const bad = [
      `checks: [{ fields: ['cret'], check: () => undefined }]`,
      `checks: [{ fields: ['cert'], check: ({ key }) => key }]`,
      `checks: [{ fields: ['port'], check: ({ port }) => port.trim() }]`,
      `checks: [{ fields: ['port'], check: ({ port }) => port > 0 }]`,
    ].flatMap((settings) => [object, spec, added].map((call) => call(settings)));
    const errors = compileErrors(head, [...good, ...bad]);
    expect(errors.slice(0, good.length).flat()).to.eql([]);
    expect(bad.filter((_, i) => errors[good.length + i].length === 0)).to.eql([]);
  });
});
