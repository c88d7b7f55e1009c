import { expect } from 'chai';
import { compileErrors, languageService } from '../support/compiler.js';

const model = `
  import { coder, defineType, JSONCoderOption, t, type TypeDescriptor } from 'jsonex';
  type UserId = string & { readonly brand: 'user' };
  type Cents = number & { readonly brand: 'cents' };
  type Serial = bigint & { readonly brand: 'serial' };
  type Sku = \`sku_\${string}\`;
  enum Region { Eu = 'eu', Us = 'us' }
  enum Level { Low, High }
  interface Money { amount: Cents; currency: 'EUR' | 'USD'; note?: Sku }
  type Tree = { [key: string]: Tree } | Tree[] | UserId;

  abstract class Entity { id = 0; readonly created = new Date(); }
  class Address { street = ''; zip?: string; }
  class User extends Entity { key!: UserId; name = ''; home: Address | null = null; private hash = ''; greet() {} }
  class Admin extends User { scopes = new Set<Sku>(); }
  class Category extends Entity { parent?: Category; children: Category[] = []; }
  class Product extends Entity { sku!: Sku; prices!: Record<Region, Money>; category!: Category; }
  class Line { product!: Product; count = 1; }
  class Order extends Entity { buyer!: User; watchers: User[] = []; lines: readonly Line[] = []; }
  class Card { readonly kind = 'card'; last4!: \`\${number}\`; }
  class Bank { readonly kind = 'bank'; iban!: Uppercase<string>; }
  class Payment { method!: Card | Bank; total!: Money; order!: Order; }
  class Stock { counts = new Map<Sku, number>(); alarms!: Record<Level, boolean>; }
  class Review { author: User | null = null; stars: 1 | 2 | 3 = 1; }
  class Page<T> { items: T[] = []; }
  class Catalog { page = new Page<Product>(); owners: Record<UserId, User> = {}; }

  const money = t.object({ amount: Number, currency: t.enum(['EUR', 'USD']), note: t.optional(String) });
  const buyer = t.pick(User, 'id');
  defineType(Entity, { exact: true, fields: { id: { decode: false } } });
  defineType(Address, { exact: true, fields: { zip: t.optional(String) } });
  defineType(User, { exact: true, fields: { key: String, home: t.nullable(Address) }, privateFields: { hash: { encode: false } } });
  defineType(Admin, { exact: true, fields: { scopes: t.set(String) } });
  defineType(Category, { exact: true, fields: { parent: t.optional(t.pick(Category, 'id')), children: t.array(Category) } });
  defineType(Product, { exact: true, fields: { sku: { type: t.string({ pattern: /^sku_/ }), check: (sku) => sku.trim() }, prices: t.record(t.enum(Region), money), category: t.lazy(() => Category) } });
  defineType(Line, { exact: true, fields: { product: t.omit(Product, 'prices'), count: t.number({ min: 1 }) } });
  defineType(Order, { exact: true, fields: { buyer, watchers: t.array(buyer), lines: t.array(Line) } });
  defineType(Card, { exact: true, fields: { kind: t.literal('card'), last4: String } });
  defineType(Bank, { exact: true, fields: { kind: t.literal('bank'), iban: String } });
  defineType(Payment, { exact: true, fields: { method: t.union(Card, Bank), total: money, order: t.lazy(() => t.pick(Order, 'id', 'buyer')) } });
  defineType(Stock, { exact: true, fields: { counts: t.map(Number), alarms: t.record(t.enum(Level), Boolean) } });
  defineType(Review, { exact: true, fields: { author: { type: t.nullable(buyer), required: true }, stars: t.enum([1, 2, 3]) } });
  defineType(Page, { exact: true, fields: { items: t.array(t.arg(0)) } });
  defineType(Catalog, { exact: true, fields: { page: t.generic<Page<Product>>(Page, Product), owners: t.record(buyer) } });`;

// A field's type, and its declaration.
const accepted = [
  ['User', "t.omit(User, 'name')"],
  ['User', "t.pick(Admin, 'id')"],
  ['User', "t.pick(t.omit(User, 'name'), 'id')"],
  ['Card | Bank', "t.union(t.pick(Card, 'kind'), Bank)"],
  ['{ by: User }', 't.object({ by: buyer })'],
  ['ReadonlyMap<UserId, User>', 't.map(buyer)'],
  ['UserId | null', 't.nullable(String)'],
  ['UserId', '{ coder: coder(String, { encode: (it) => it, decode: String }) }'],
  ['Cents', 't.number({ integer: true })'],
  ['Serial', 'BigInt'],
  ['readonly UserId[][]', 't.array(t.array(String))'],
  ['ReadonlySet<UserId>', 't.set(String)'],
  ['[UserId, Cents]', 't.tuple(String, Number)'],
  ['Record<string, Sku>', 't.record(String)'],
  ["Record<'a' | 'b', number>", "t.record(t.enum(['a', 'b']), Number)"],
  ['Partial<Record<Region, Cents>>', 't.record(t.enum(Region), Number)'],
  ['Record<Region, Cents>', 't.record(t.enum(Region), Number)'],
  ['[string, ...string[]]', 't.array(String) as TypeDescriptor<[string, ...string[]]>'],
  ['Money', 't.any as TypeDescriptor<Money>'],
];
const refused = [
  ['User', "t.pick(Product, 'id')"],
  ['User', 't.object({ id: Number })'],
  ['User', 't.object({})'],
  ['User', 't.partial(User)'],
  ['User', 't.nullable(buyer)'],
  ['User', 'Entity'],
  ['Admin', 'buyer'],
  ['Address', 't.record(String)'],
  ['User[]', 't.array(t.nullable(buyer))'],
  ["'a' | 'b'", 'String'],
  ["('a' | 'b') & { brand: 1 }", 'String'],
  ['Region', 'String'],
  ['1 | 2', 'Number'],
  ['string', 't.nullable(String)'],
  ['UserId', 't.nullable(String)'],
  ['UserId', 'Number'],
  ['UserId', 't.any'],
  ['Cents', 't.union(Number, String)'],
  ['Sku', "t.enum(['sku_a', 'b'])"],
  ['Region[]', 't.array(String)'],
  ['UserId[]', 't.set(String)'],
  ['Set<Region>', 't.set(String)'],
  ['Map<Region, number>', 't.map(Number)'],
  ['Map<Sku, number>', 't.map(String)'],
  ['[UserId, Cents]', 't.tuple(String, String)'],
  ['[UserId, Cents]', 't.tuple(String)'],
  ['[string, ...string[]]', 't.array(String)'],
  ['Money', 't.object({ amount: Number })'],
  ['Money', 't.object({ amount: Number, currency: String })'],
  ['Money', "t.object({ amount: t.optional(Number), currency: t.literal('EUR') })"],
  ['{ a: number }', 't.object({ a: t.optional(Number) })'],
  ['{ a: Cents }', 't.object({ a: t.optional(Number) })'],
  ['Record<Region, number>', 't.record(t.enum(Region), String)'],
  ['Record<Region, number>', 't.record(t.enum(Region), t.nullable(Number))'],
  ["Record<'a' | 'b', number>", "t.record(t.enum(['a']), Number)"],
  ["Record<'a' | 'b', number>", "t.record(t.enum(['a', 'b', 'c']), Number)"],
  ['Record<number, number>', 't.record(String)'],
  ['[Cents, UserId]', 't.tuple(String, Number)'],
  ['Iterable<Region>', 't.array(String)'],
  ['Tree', 't.json'],
];

describe('an exact spec of a real model', () => {
  const verdicts = (cases, call) => {
    const lines = cases.map(
      ([type, spec]) =>
        `{ class It { it!: ${type} } ${call}(It, { exact: true, fields: { it: ${spec} } }); }`,
    );
    return compileErrors(model, lines).map((errors, i) => [cases[i].join(': '), errors]);
  };

  it('leaves exported types to be spelled in a declaration file', () => {
    const exported = `export { User, Region };
      export const types = [buyer, t.omit(User, 'id'), t.record(t.enum(Region), Number)] as const;`;
    const { service, file } = languageService(model + exported, { declaration: true });
    const [{ text }] = service.getEmitOutput(file, true).outputFiles;
    expect(text).to.include('types: readonly').and.not.include('import(');
  });

  for (const call of ['defineType', 'new JSONCoderOption().addType']) {
    it(`takes subsets, brands, templates and records of enums in ${call}`, () => {
      expect(verdicts(accepted, call).filter(([, errors]) => errors.length > 0)).to.eql([]);
    });

    it(`refuses a type that is wider in another way in ${call}`, () => {
      const isRefusal = ({ at, message }) =>
        at === 'it' && /wider than|does not suit/.test(message);
      const missed = verdicts(refused, call).filter(
        ([, errors]) => errors.length !== 1 || !isRefusal(errors[0]),
      );
      expect(missed).to.eql([]);
    });
  }
});
