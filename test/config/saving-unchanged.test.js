import { coder, defineType, Secret, t } from 'jsonex';
import { z } from 'zod';
import { saves } from './saving-cases.js';

const MASK = '[Masked]';
const of = (shape) => ({ type: t.object(shape) });
const zod = (shape) => ({ schema: z.object(shape) });

class Login {
  user = '';
  port = 80;
  pin = '';
}
defineType(Login, { fields: { pin: { encode: false } } });

// prettier-ignore
describe('a value that a save takes as unchanged', () => {
  const port = zod({ a: z.number() });
  saves([
    ['may be the text of a number as the file spells it', 'a: 0x10', { a: '0x10' }, 'a: 0x10', port],
    ['may be the text of a number as a form spells it', 'a: 0x10', { a: '16' }, 'a: 0x10', port],
    ['is no text of a number where a text is a value too', 'a: 16', { a: '16' }, { a: '16' }, zod({ a: z.union([z.number(), z.string()]) })],
    ["may be the text of an untyped variable's number", '', { a: '16' }, '', { base: 'a: 1', variables: { APP_A: '16' } }],
    ['is no number in the place of its text', 'a: "${A}x", b: "16"', { b: 16 }, { a: '${A}x', b: 16 }, { variables: { A: '1' } }],
    ['may be the printed text of a large integer', 'a: 12345678901234567890', { a: '12345678901234567890' }, 'a: 12345678901234567890'],
    ['may be the printed text of Infinity', 'a: Infinity', { a: 'Infinity' }, 'a: Infinity'],
    ["may be a transform's input", '', { a: 'abc' }, '', { ...zod({ a: z.string().transform((text) => text.length) }), base: 'a: abc' }],
    ["may be a transform's secret output", 'token: abc', { token: 'ABC' }, 'token: abc', zod({ token: z.string().transform((text) => text.toUpperCase()) })],
    ["may be a schema's secret default", '', { token: 'abc' }, '', zod({ token: z.string().default('abc') })],
    ['is not null in the place of a group', 'g { a: 1 }', { g: null }, { g: null }],
    ["may be another spelling of a union's value", 'a: 60000', { a: '1m' }, 'a: 60000', of({ a: t.union(t.duration, Boolean) })],
    ['is no invalid value in the place of another', 'a: first', { a: 'second' }, /second/, of({ a: Number })],
    ['may be a list with a text for a number, without its hidden members', '', { l: [{ user: 'u', port: '80' }] }, '', { ...of({ l: t.array(Login) }), base: 'l: [{user: u, pin: p}]' }],
    ["may be a list with a schema's defaults, a mask and a real secret", '', { l: [{ token: 'a', password: MASK, n: 1 }] }, '', { ...zod({ l: z.array(z.object({ token: z.string(), password: z.string(), n: z.number().default(1) })) }), base: 'l: [{token: a, password: b}]' }],
    ["may be a schema's default list with a text for a number", '', { l: ['1', 2] }, '', zod({ l: z.array(z.number()).default([1, 2]) })],
    ["may be the list that a transform has made a text of", '', { l: [1, 2] }, '', { ...zod({ l: z.array(z.number()).transform(String) }), base: 'l: [1, 2]' }],
    ['may be a Set without its repeated items', 'l: [a, a, b]', { l: ['a', 'b'] }, 'l: [a, a, b]', of({ l: t.set(String) })],
    ["is not a Set's repeated item in the place of the next", 'l: [a, a, b]', { l: ['b', 'c'] }, { l: ['b', 'c'] }, of({ l: t.set(String) })],
    ["may be a transformed item", 'l: [a, b]', { l: ['B', 'c'] }, { l: ['b', 'c'] }, zod({ l: z.array(z.string().transform((text) => text.toUpperCase())) })],
    ['is no mask of a member that is not secret', 'l: [{n: x, m: 1}]', { l: [{ n: 'x', m: MASK }] }, /l\.0\.m: this has a mask/],
    ['may be the mask of a hidden member', 'l: [{user: u, pin: p}]', { l: [{ user: 'v', pin: MASK }] }, 'l: [{user: v, pin: p}]', of({ l: t.array(Login) })],
    ['may be a group of a union with a text for its number', '', { l: [{ wait: '1m' }] }, '', { ...of({ l: t.array(t.union(t.object({ wait: t.duration }), t.object({ n: Number }))) }), base: 'l: [{wait: 60000}]' }],
  ]);

  const invalid = of({ n: Number, l: t.optional(t.array(t.any)), a: t.optional(String) });
  saves([
    ['is no mask of a plain member in an invalid config', 'n: x, l: [{k: x, m: 1}]', { n: 1, l: [{ k: 'x', m: MASK }] }, /l\.0\.m: this has a mask/],
    ['may lack a deleted member in an invalid config', 'n: x', { n: 1, l: [{ a: 1 }] }, 'n: 1', { base: 'l: [{a: 1, b {$delete: true}}]' }],
    ['is not the text of a placeholder that has failed', 'n: 1, a: "${NOPE}"', { a: '${NOPE}' }, { n: 1, a: '$${NOPE}' }],
    ['is not null in the place of a list in an invalid config', 'n: x, l: [[1]]', { n: 1, l: [null] }, { n: 1, l: [null] }],
  ], invalid);

  class Box {
    size = 1;
    get area() { return this.size ** 2; }
    get broken() { throw new Error('not yet'); }
    set broken(_) {}
  }
  class Square {
    size = 1;
    get area() { return this.size ** 2; }
  }
  saves([
    ['is found beside a getter that throws', 'size: 0x1', { size: 1 }, 'size: 0x1', { type: Box, option: { skipThrowingGetters: true } }],
    ['may be an instance that has a getter', '', { l: [new Square()] }, '', { ...of({ l: t.array(Square) }), base: 'l: [{size: 1}]' }],
  ]);
});

// prettier-ignore
describe('the objects in the changes of a save', () => {
  const hex = coder(Number, { as: String, encode: (n) => n.toString(16), decode: (text) => parseInt(text, 16) });
  const day = coder(Date, { as: String, encode: (date) => date.toISOString().slice(0, 10), decode: (text) => new Date(text) });
  const epoch = new Date(0);
  const iso = epoch.toISOString();
  class Square {
    size = 1;
    get area() { return this.size ** 2; }
  }
  class Db {
    host = '';
    since = epoch;
  }
  class App {
    maxPool = 1;
    db = new Db();
  }
  defineType(App, { fields: { maxPool: { name: 'max_pool' }, db: { unwrap: 'db_' } } });
  class Swapped {
    a = 1;
    b = 1;
  }
  defineType(Swapped, { fields: { a: { name: 'b' }, b: { name: 'c' } } });
  saves([
    ['are written by their type inside $replace', '', { g: { $replace: { at: epoch } } }, { g: { at: iso } }, of({ g: t.optional(t.object({ at: Date })) })],
    ['are written by their type inside $append', '', { l: { $append: [epoch] } }, { l: [iso] }, of({ l: t.optional(t.array(Date)) })],
    ['get their written names inside $replace', '', { g: { $replace: { maxPool: 2 } } }, { g: { max_pool: 2 } }, of({ g: t.optional(App) })],
    ['keep a written name that is also the name of a property', '', { b: 2 }, { b: 2 }, { type: Swapped }],
    ['are written by their type in a Secret', '', { at: new Secret(epoch) }, { at: iso }, of({ at: t.optional(t.secret(Date)) })],
    ['are written by the coder of an untyped place', '', { at: epoch }, { at: '1970-01-01' }, of({ at: t.optional(t.coded(day)) })],
    ['are written without their getters', '', { g: new Square() }, { g: { size: 1 } }, of({ g: t.optional(Square) })],
    ['are written by their type in an unwrapped group', '', { db: { since: new Date(5) } }, { db_since: '1970-01-01T00:00:00.005Z' }, { type: App }],
    ['are written by their type in an unwrapped instance', '', { db: Object.assign(new Db(), { since: new Date(5) }) }, { db_since: '1970-01-01T00:00:00.005Z' }, { type: App }],
    ["are written by the type of a union's alternative", '', { g: { at: epoch }, l: [epoch] }, { g: { at: iso }, l: [iso] }, of({ g: t.optional(t.union(Number, t.object({ at: Date }))), l: t.optional(t.union(Number, t.array(Date))) })],
    ['keep the spelling of a value that a coder reads', 'a: "0a"', { a: '0A' }, 'a: "0a"', of({ a: t.coded(hex) })],
    ['may have $ref in t.json inside $replace', '', { g: { $replace: { a: { $ref: 'x' } } } }, 'g: {\n  a: {\n    $ref: "x"\n  }\n}\n', of({ g: t.optional(t.object({ a: t.json })) })],
    ['may have $ref in t.json inside $append', '', { l: { $append: [{ a: { $ref: 'x' } }] } }, 'l: [\n  {\n    a: {\n      $ref: "x"\n    }\n  }\n]\n', of({ l: t.optional(t.array(t.object({ a: t.json }))) })],
    ['may have no $extends in t.json', '', { a: { $extends: 'x' } }, /\$extends cannot be saved; edit/, of({ a: t.json })],
  ]);
});

// prettier-ignore
describe('the secrets of a group that is replaced', () => {
  saves([
    ['are removed if a form has seen their masks', 'g {token: p, a: 1}', { g: { $replace: { a: 2 } } }, { g: { a: 2 } }],
    ['include no secret that the file has deleted', 'g {token {$delete: true}, a: 1}', { g: { $replace: { a: 2 } } }, { g: { $replace: { a: 2 } } }, { base: 'g {token: p}' }],
  ]);
});
