import { expect } from 'chai';
import { compileErrors } from '../support/compiler.js';

const head = `import { t, type FieldSpec, type Type } from 'jsonex';
  import { field } from 'jsonex/decorators';
  class User { id = 0; }
  enum Region { Eu = 'eu' }
  const required = <K extends Type>(type: K) => field({ type, required: true });
  const given = (spec: Type | FieldSpec) => field(spec);
  const stored: ReturnType<typeof field>[] = [field(String), field(Number), field()];
  const chosen = Math.random() ? field(String) : field(Number);
  const plain: (prototype: object, key: string) => void = field(String);`;

const refused = [
  '@field(t.nullable(String)) pct = 0',
  '@field({ type: String, check: (it: number) => it.toFixed() }) pct = 0',
  '@field(Number) name?: string',
  '@field(Date) born: string | null = null',
  '@field(t.array(String)) isOpen = false',
  '@field(Number) region = Region.Eu',
  '@required(String) pct = 0',
];
const accepted = [
  '@field() pct = 0',
  '@field({ secret: true }) pct = 0',
  '@field(t.nullable(Number)) pct = 0',
  '@field(t.literal(true)) isOpen = false',
  "@field(String) level: 'a' | 'b' = 'a'",
  "@field(t.enum(['a', 'b'])) level = 'a'",
  "@field(t.enum(['eu'])) region = Region.Eu",
  "@field(t.enum(['a'])) id!: string & { brand: 1 }",
  '@field(t.enum(Region)) region = Region.Eu',
  '@field(String) id: string | number = 0',
  '@field(String) id: any',
  '@field(String) id: unknown',
  '@field(String) id = null',
  '@field(Object) id = 0',
  '@field(t.any) id = 0',
  '@field(t.json) id = 0',
  '@field(String) private id = String(0)',
  '@field(t.arg(0)) item!: T',
  '@field(User) item?: T',
  '@field(Number) count!: N',
  '@field(User) boss!: Promise<User>',
  '@field(t.lazy(() => It)) next?: It<T, N>',
  '@field(String) accessor name = String(0)',
  '@field(String) get pct() { return 0; }',
  '@field({ type: String, decode: false, get: (it: { pct: number }) => `${it.pct}%` }) pct = 0',
  '@field({ type: String, decode: false, get: (it) => String(it) }) pct = 0',
  '@field<number>({ check: (it) => it.toFixed() }) pct = 0',
  "@field({ name: 'p', order: 'last' }) pct = 0",
  '@given(String) pct = 0',
  '@chosen id: string | number = 0',
];

describe('the compiler, given a field decorator', () => {
  for (const experimentalDecorators of [false, true]) {
    it(`refuses a type that cannot be right, with experimentalDecorators ${experimentalDecorators}`, () => {
      const members = [...refused, ...accepted, '@field({ secrte: true }) pin = 0'];
      const lines = members.map((member) => `{ class It<T, N extends number> { ${member}; } }`);
      const messages = compileErrors(head, lines, { experimentalDecorators }).map((errors) =>
        errors.map(({ message }) => message).join(),
      );
      expect(messages.pop()).to.include('secrte');
      expect(members.filter((member, i) => messages[i])).to.eql(refused);
      for (const message of messages.filter(Boolean)) expect(message).to.include('does not suit');
    });
  }
});
