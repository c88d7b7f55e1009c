import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load } from '../config/support.js';
import { compileErrors, languageService, ts } from '../support/compiler.js';
import { failure } from '../support/index.js';

const { decode, encode } = JSONCoder;

describe('an exact spec', () => {
  const exact = (cls, fields) => new JSONCoderOption().addType(cls, { exact: true, fields });
  const uses = (cls, option) => [
    () => encode(new cls(), option),
    () => encode({}, option, cls),
    () => encode(new (class extends cls {})(), option),
    () => decode('{}', cls, option),
    () => decode('{}', t.object({ it: t.optional(cls) }), option),
    () => decode('{}', t.partial(cls), option),
    () => load([''], { type: cls, option }),
    () => toJSONSchema(cls, option),
  ];

  it('is refused at every use if it names no field', () => {
    class User {
      passwordHash = 'hunter2';
    }
    for (const use of uses(User, exact(User, { password: { secret: true } }))) {
      failure(use, 'USAGE', '"password", which is no field');
    }
  });

  it('guards a private field, and is refused at every use if the class lacks that field', () => {
    class User {
      name = 'ann';
      passwordHash = 'hunter2';
    }
    const guard = (key) =>
      new JSONCoderOption().addType(User, {
        exact: true,
        fields: { name: { name: 'login' } },
        privateFields: { [key]: { encode: false } },
      });
    expect(encode(new User(), guard('passwordHash'))).to.equal('{"login":"ann"}');
    for (const use of uses(User, guard('hash'))) failure(use, 'USAGE', '"hash", which is no field');
  });

  it('keeps both specs of a key that is in fields and in privateFields', () => {
    class User {
      pin = 1;
    }
    const spec = { fields: { pin: { secret: true } }, privateFields: { pin: { name: 'code' } } };
    const option = new JSONCoderOption().addType(User, spec);
    expect(encode(new User(), option)).to.equal('{"code":"[Masked]"}');
  });

  it("is refused at every use if a field's type is unknown", () => {
    for (const initial of [undefined, null, [], {}, { ca: null }, new Map()]) {
      class Tls {
        ca = initial;
      }
      for (const use of uses(Tls, exact(Tls, {}))) failure(use, 'USAGE', '.ca is not known');
    }
  });

  it('is checked against the first instance of a class that needs arguments', () => {
    class Point {
      constructor({ x }) {
        this.x = x;
      }
    }
    failure(
      () => encode(new Point({ x: 1 }), exact(Point, { y: Number })),
      'USAGE',
      /"y", which is no field[^]*Point.x is not known/,
    );
  });

  it('needs no type for what input cannot set', () => {
    class User {
      id;
      cache = null;
      _age = 1;
      greet = () => 'hi';
      get age() {
        return this._age;
      }
      get nothing() {
        return undefined;
      }
    }
    const option = exact(User, {
      id: { decode: false },
      cache: { ignore: true },
      label: { get: () => 'a' },
    });
    expect(encode(decode('{}', User, option), option)).to.equal('{"age":1,"label":"a"}');
  });
});

describe('config', () => {
  it('warns when it puts text into a field of unknown type', () => {
    class App {
      tls;
      ca = null;
      name = '';
    }
    const { warnings } = load(['ca: ${CA}'], {
      type: App,
      variables: { APP_TLS: 'off', APP_NAME: 'a', CA: 'x' },
    });
    expect(warnings.map(({ path }) => path.join())).to.have.members(['tls', 'ca']);
  });
});

describe('the compiler', () => {
  const head = `import { defineType, JSONCoderOption, t, type TypeSpec } from 'jsonex';
    interface Class<T = any> { prototype: T; name: string }
    class Base { id = 0; }
    class User extends Base { password = ''; ca?: string; level: 'a' | 'b' = 'a'; tags: string[] = []; boss = this; private hash = ''; protected salt?: string; }
    class Page<T> { items: T[] = []; }\n`;
  const refused = {
    'exact: true, fields: { passwordHash: { secret: true } }': 'the class has no such field',
    'exact: true, fields: { password: t.nullable(String) }': 'wider than the field',
    'exact: true, fields: { level: { type: String } }': 'wider than the field',
    'exact: true, fields: { tags: t.array(t.any) }': 'wider than the field',
    'exact: true, fields: { id: { check: (id) => id.toFixed() }, pw: { secret: true } }':
      'the class has no such field',
    'exact: true, fields: { id: { check: (id) => id.toFixed() }, level: String }':
      'wider than the field',
    'exact: true, fields: { hash: { encode: false } }': 'list a private field in privateFields',
    'exact: true, privateFields: { password: t.nullable(String) }': 'this field is public',
    'exact: true, privateFields: { hash: { secrte: true } }': 'secrte',
    'fields: { password: { secrte: true } }': 'no field setting has this name',
    'fields: { id: t.number }': 'call this function of t',
    'fields: { id: { type: t.number } }': 'call this function of t',
  };
  const accepted = [
    "defineType(User, { exact: true, fields: { password: { secret: true, check: (text) => text.trim() }, ca: t.optional(String), level: t.enum(['a', 'b']), tags: t.array(String), label: { get: (user) => user.id, order: 'last' } } });",
    'export const again = <C extends Class>(cls: C, spec: TypeSpec<C["prototype"]>) => defineType(cls, spec);',
    'defineType(User, { exact: true, fields: { id: Number }, privateFields: { hash: { encode: false, check: (hash: string) => hash }, salt: t.optional(String) } });',
    'new JSONCoderOption().addType(User, { exact: true, privateFields: { hash: { secret: true } } });',
    'defineType(Page, { exact: true, fields: { items: t.array(t.arg(0)) } });',
    'defineType(User, { fields: { later: String, password: t.nullable(String) } });',
  ];
  const lines = [
    ...Object.keys(refused).flatMap((spec) => [
      `defineType(User, { ${spec} });`,
      `new JSONCoderOption().addType(User, { ${spec} });`,
    ]),
    ...accepted,
  ];
  const text = head + lines.join('\n');
  let service, file;
  before(() => {
    ({ service, file } = languageService(text));
  });

  it('says what is wrong with a spec', () => {
    const messages = lines.map(() => '');
    for (const { start, messageText } of service.getSemanticDiagnostics(file)) {
      messages[text.slice(head.length, start).split('\n').length - 1] +=
        ts.flattenDiagnosticMessageText(messageText, '\n');
    }
    const expected = Object.values(refused).flatMap((message) => [message, message]);
    expected.forEach((message, i) => expect(messages[i], lines[i]).to.include(message));
    expect(messages.slice(expected.length)).to.eql(accepted.map(() => ''));
  });

  it('points at each wrong field of an exact spec', () => {
    const fields = [
      'pasword: { secret: true }, level: String, ca: t.optional(String), id: t.number',
      'pasword: { secret: true }, level: { type: String, check: (it) => it.trim() }, id: t.number',
    ];
    const calls = ['defineType', 'new JSONCoderOption().addType'].flatMap((call) =>
      fields.map((each) => `${call}(User, { exact: true, fields: { ${each} } });`),
    );
    for (const errors of compileErrors(head, calls)) {
      expect(errors.map(({ at }) => at)).to.eql(['pasword', 'level', 'id']);
      expect(errors[0].message).to.include('no such field');
      expect(errors[1].message).to.include('wider than the field');
      expect(errors[2].message).to.include('call this function');
    }
  });

  it('takes a spec in code that is generic in its class, unless the spec is exact', () => {
    const calls = ['defineType', 'new JSONCoderOption().addType'].flatMap((call) =>
      ['', 'exact: false,', 'exact: true,'].map(
        (exact) =>
          `(<T extends Base>(cls: Class<T>) => ${call}(cls, { ${exact} fields: { id: Number } }));`,
      ),
    );
    const refusals = compileErrors(head, calls).map((errors) => errors.length > 0);
    expect(refusals).to.eql([false, false, true, false, false, true]);
  });

  it('renames a key along with its field', () => {
    const places = service.findRenameLocations(file, text.indexOf('password'), false, false, {});
    expect(places.map(({ textSpan }) => textSpan.start)).to.include(
      text.indexOf('password: { secret: true, check'),
    );
  });

  it('is backed by a check at run time of a function of t that is not called', () => {
    for (const uncalled of [t.number, t.array, t.map, t.record]) {
      failure(() => t.object({ uncalled }), 'USAGE');
    }
  });
});
