// The rules of simple values hold on every route, and their issues can be worded for end users.
import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { toJSONSchema } from 'jsonex/schema';
import { inFolder } from '../cli/support.js';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { decode, fromPlain, fromPlainTo } = JSONCoder;

describe('the issue of a broken rule', () => {
  const cases = [
    [t.string, { minLength: 2 }, 'a'],
    [t.string, { maxLength: 1 }, 'ab'],
    [t.string, { pattern: '^b' }, 'a'],
    [t.number, { min: 1 }, 0],
    [t.number, { max: 0 }, 1],
    [t.number, { integer: true }, 0.5],
    [(rules) => t.array(Number, rules), { minItems: 1 }, []],
    [(rules) => t.array(Number, rules), { maxItems: 0 }, [1]],
  ];

  it('has the rule and its limit', () => {
    for (const [type, rules, value] of cases) {
      const [[rule, limit]] = Object.entries(rules);
      const error = failure(() => fromPlain({ it: value }, t.object({ it: type(rules) })));
      for (const each of [error, error.issues[0]]) {
        expect(each).to.include({ code: 'VALIDATION', rule, limit });
      }
    }
    expect(failure(() => fromPlain(70000, t.port))).to.include({ rule: 'max', limit: 65535 });
    expect(failure(() => fromPlain('x', t.port))).not.to.have.property('rule');
  });

  it('shows through a union, if just one alternative has the type of the value', () => {
    const Email = t.union(t.literal(''), t.string({ format: 'email', message: 'No.' }));
    const [issue] = failure(() => fromPlain('x', Email)).issues;
    expect(issue).to.include({ code: 'TYPE', rule: 'format', limit: 'email', reason: 'No.' });
  });

  it("has the user's message as its reason", () => {
    for (const [type, rules, value] of cases) {
      const error = failure(() =>
        fromPlain({ it: value }, t.object({ it: type({ ...rules, message: 'No.' }) })),
      );
      expect([error.issues[0].reason, error.message]).to.eql(['No.', 'it: No.']);
    }
  });
});

describe('format', () => {
  const TEXTS = [
    ...[
      'ann@example.com',
      'ann@localhost',
      'a b@example.com',
      'ann@example.com\n',
      'ä@example.com',
    ],
    ...['123e4567-e89b-12d3-a456-426614174000', 'urn:uuid:123e4567-e89b-12d3-a456-426614174000'],
    ...['db', 'db.example.com.', '-db', 'db_1', 'a'.repeat(64), '', '10.0.0.1', '10.0.0.256'],
    ...['010.0.0.1', '::1', '::ffff:10.0.0.1', '1::2::3', 'fe80::1%eth0'],
  ];

  for (const format of ['email', 'uuid', 'hostname', 'ipv4', 'ipv6']) {
    it(`judges ${format} as the command does on the type's schema`, async () => {
      const type = t.array(t.string({ format }));
      const { run } = inFolder({
        'schema.json': JSON.stringify(toJSONSchema(type)),
        'texts.json': JSON.stringify(TEXTS),
      });
      const { stdout } = await run('check --schema schema.json --json texts.json');
      const { issues } = failure(() => fromPlain(TEXTS, type));
      const paths = issues.map(({ path }) => path);
      expect(JSON.parse(stdout).map(({ path }) => path)).to.eql(paths);
      expect(paths.length).to.be.within(1, TEXTS.length - 1);
      expect(issues[0]).to.include({ rule: 'format', limit: format });
    });
  }
});

describe('trim', () => {
  const Code = t.string({ trim: true, maxLength: 2 });
  const Holder = classOf({ it: '' }, { it: Code });
  const inConfig = (options) => loadConfig({ files: [], type: Holder, ...options }).value.it;
  const ROUTES = {
    root: (text) => decode(JSON.stringify(text), Code),
    field: (it) => fromPlain({ it }, Holder).it,
    list: (text) => fromPlain([text], t.array(Code))[0],
    object: (it) => fromPlain([{ it }], t.array(t.object({ it: Code })))[0].it,
    key: (text) => Object.keys(fromPlain({ [text]: 1 }, t.record(Code, Number)))[0],
    union: (text) => fromPlain(text, t.union(Boolean, Code)),
    secret: (text) => fromPlain(text, t.secret(Code)).reveal(),
    row: (it) => fromPlainTo({ it }, {}, {}, Holder).it,
    form: (it) => fromPlain(new URLSearchParams({ it }), Holder).it,
    overrides: (it) => inConfig({ overrides: { it } }),
    variable: (text) => inConfig({ env: { prefix: 'A_', source: { A_IT: text } } }),
    flag: (text) => inConfig({ argv: ['--it', text] }),
  };

  for (const [name, read] of Object.entries(ROUTES)) {
    it(`comes before the other rules, on the route ${name}`, () => {
      expect(read(' ab\n')).to.equal('ab');
      failure(() => read(' abc '));
    });
  }

  it('does not keep config from finding a secret', () => {
    const type = t.object({ token: t.string({ trim: true }) });
    const config = loadConfig({ files: [], type, overrides: { token: 'hunter2\n' } });
    expect(config.redact('bad hunter2.')).to.equal('bad [Masked].');
  });

  it('comes before required', () => {
    const Form = classOf(
      { a: 'x', b: 'x' },
      { a: { type: Code, required: true }, b: { required: true } },
    );
    const { issues } = failure(
      () => fromPlain({ a: '  ', b: '  ' }, Form, { strict: true }),
      'REQUIRED',
    );
    expect(issues.map(({ path }) => path)).to.eql([['a']]);
  });

  it('does not make config check a default', () => {
    const type = classOf({ it: '' }, { it: t.string({ trim: true, minLength: 1 }) });
    expect(inConfig({ type })).to.equal('');
  });
});

describe('a blank entry of a form', () => {
  const form = (entries) => new URLSearchParams(entries);
  const STRICT = { strict: true };

  it('is absent for an optional field that is not text', () => {
    const types = [
      Number,
      Boolean,
      Date,
      t.enum(['a']),
      t.duration,
      t.array(Number),
      t.secret(Number),
    ];
    for (const type of types) {
      const Form = t.object({ it: t.optional(type), name: t.optional(String) });
      for (const option of [{}, STRICT]) {
        expect(fromPlain(form('it=&name='), Form, option)).to.eql({ name: '' });
      }
    }
  });

  it("leaves a class's default, and a target's value", () => {
    const Form = classOf(
      { age: 5, born: undefined },
      { born: { type: Date, required: false, name: 'b' } },
    );
    expect({ ...fromPlain(form('age=+&b='), Form, STRICT) }).to.eql({ age: 5, born: undefined });
    expect(fromPlainTo(form('age='), { age: 7 }, STRICT, Form)).to.eql({ age: 7 });
    expect(fromPlain(form('age='), t.partial(Form))).to.eql({});
  });

  it('is an error for a required field, and in plain data', () => {
    const Required = classOf({ age: 5 }, { age: { required: true } });
    for (const type of [t.object({ age: Number }), Required, t.partial(Required)]) {
      expect(failure(() => fromPlain(form('age='), type)).path).to.eql(['age']);
    }
    failure(() => fromPlain({ age: '' }, t.object({ age: t.optional(Number) })));
  });

  it('keeps a meaning that the type gives it', () => {
    const Form = t.object({ a: t.optional(t.enum(['', 'x'])), b: t.optional(t.any) });
    expect(fromPlain(form('a=&b='), Form)).to.eql({ a: '', b: '' });
  });

  it('is absent for an optional file that was not chosen', () => {
    const data = new FormData();
    const chosen = new File(['x'], 'x.txt');
    data.set('none', new File([], ''));
    data.set('some', chosen);
    const Form = t.object({ none: t.optional(File), some: t.optional(File) });
    expect(fromPlain(data, Form)).to.eql({ some: chosen });
  });
});
