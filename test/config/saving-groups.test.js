import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { saveConfig, saveConfigAsync } from 'jsonex/config';
import { z } from 'zod';
import { failure, warningsOf } from '../support/index.js';
import { gone, saves } from './saving-cases.js';
import { setUp } from './saving-support.js';

const base = 'g { a: 1, b: 2 }';
const whole = (value) => ({ g: { $replace: value } });

// prettier-ignore
describe('saving a group', () => {
  saves([
    ['writes an empty group where there is none', '', { g: {} }, { g: {} }],
    ['writes an empty group in the place of a value', 'g: 1', { g: {} }, { g: {} }],
    ['writes no empty group over a lower group', '', { g: {} }, '', { base }],
    ['keeps a group that a higher value hides', 'g {a: 1}', { g: {} }, 'g {a: 1}', { top: 'g: 1' }],
    ['writes a group in the place of a list', 'g: [1]', { g: { a: 1 } }, { g: { a: 1 } }],
    ['writes a value in the place of a group', 'g { a: 1 }', { g: 1 }, { g: 1 }],
    ['writes a group in the place of a text', 'g: text', { g: { a: 1 } }, { g: { a: 1 } }],
    ["adds to a group from a lower file's placeholder", '', { g: { b: 2 } }, { g: { b: 2 } }, { base: 'h { a: 1 }, g: ${h}' }],
    ['refuses a part of a placeholder that a higher value hides', 'h { a: 1 }, g: ${h}', { g: { b: 2 } }, /g: the file takes all/, { top: 'g: 1' }],
    ['needs no $replace over null without a lower group', 'g: null', { g: { a: 1 } }, { g: { a: 1 } }],
    ['needs no $replace over null and a lower value', 'g: null', { g: { a: 1 } }, { g: { a: 1 } }, { base: 'g: 1' }],
    ['appends to no lower list inside $replace', 'g {$replace: {}}', { g: { l: { $append: [2] } } }, whole({ l: [2] }), { base: 'g { l: [1] }' }],
    ['appends to no lower list of a cleared group', 'g: null', { g: { l: { $append: [2] } } }, whole({ l: [2] }), { base: 'g { l: [1] }' }],
    ["removes the file's $delete", 'g {$delete: true}, x: 1', { g: gone }, { x: 1 }, { base }],
    ['keeps an empty group that no deletion has emptied', 'g {}', { g: { a: gone } }, 'g {}'],
    ['removes an emptied $replace that hides nothing', 'g {$replace: {a: 1}}, x: 1', { g: { a: gone } }, { x: 1 }],
    ['removes an emptied group with the comment of its entry', 'x: 1\ng {\n  a: 1 # Why\n}\n', { g: { a: gone } }, 'x: 1\n'],
    ['keeps the block comment above an emptied group', 'h { b: 1 }\n/* Why */\ng { a: 1 }\ni { b: 1 }\n', { g: { a: gone } }, 'h { b: 1 }\n/* Why */\ni { b: 1 }\n'],
    ['removes an emptied group beside a group with a comment', 'g { a: 1 }\n# Why\nh { b: 1 }\n', { g: { a: gone } }, { h: { b: 1 } }],
    ['takes $delete as data where directives are off', 'g: 1', { g: gone, $ref: 1 }, 'g: {\n  $delete: true\n}\n$ref: 1', { option: { metaKeys: false } }],
    ['takes $replace as data where directives are off', 'g {a: 1}', whole(2), { g: { a: 1, $replace: 2 } }, { option: { metaKeys: false } }],
    ['saves $schema below the root', '', { g: { $schema: 's' } }, { g: { $schema: 's' } }],
    ['refuses $id', '', { g: { $id: 's' } }, /\$id cannot be saved; edit the file/],
    ['refuses $ref inside a directive', '', whole({ $ref: '#/a' }), /\$ref cannot be saved; edit/],
  ]);

  const json = { type: t.object({ g: t.json }) };
  saves([
    ['saves $ref deep in t.json', '', { g: { a: [{ $ref: 'x', $id: 'y' }] } }, 'g: {\n  a: [\n    {\n      $ref: "x"\n      $id: "y"\n    }\n  ]\n}\n'],
    ['replaces all of t.json, and keeps its spellings', 'g {a: 0x1, b: 2}', { g: { a: 1 } }, 'g {a: 0x1}'],
    ['takes $append as data in t.json', 'g: [1]', { g: { $append: [2] } }, { g: { $append: [2] } }],
    ["takes the file's $replace as data in t.json", 'g {$replace: {a: 1}}', { g: { a: 2 } }, { g: { a: 2 } }],
    ["takes the file's $replace of a list as data in t.json", 'g {$replace: [1]}', { g: [2] }, { g: [2] }],
    ['sets a list in t.json under mergeArray', 'g: [1]', { g: [2] }, { g: [2] }, { option: { mergeArray: true } }],
  ], json);

  class Part {
    a = 1;
  }
  class Whole {
    g = new Part();
  }
  class Strict {
    g = new Part();
  }
  defineType(Strict, { fields: { g: { required: true } } });
  saves([
    ["removes a class's emptied group", 'g { a: 2 }', { g: { a: gone } }, {}, { type: Whole }],
    ['keeps an emptied group that is required', 'g { a: 2 }', { g: { a: gone } }, { g: {} }, { type: Strict }],
    ["removes a record's emptied entry that a lower file has", 'g { a: 2 }', { g: { a: gone } }, {}, { type: t.record(Part), base: 'g {}' }],
    ['deletes no default', '', { g: { a: gone } }, '', { type: Whole }],
  ]);
});

// prettier-ignore
describe('saving $replace', () => {
  saves([
    ['writes no directive without a lower value', 'g {a: 0x1, b: 2}', whole({ a: 1 }), 'g {a: 0x1}'],
    ["keeps the file's directive", 'g {$replace: {a: 0x1, b: 2}}', whole({ a: 1 }), 'g {$replace: {a: 0x1}}'],
    ['writes the members that lower layers gave', 'g { c: 3 }', whole({ a: 1, c: 3 }), whole({ a: 1, c: 3 }), { base }],
    ['writes the nested members that lower layers gave', 'g { h { c: 3 } }', whole({ h: { a: 1, c: 3 } }), whole({ h: { a: 1, c: 3 } }), { base: 'g { h { a: 1 }, b: 2 }' }],
    ['writes the lower items of a list in it', 'g { l {$append: [2]} }', whole({ l: [1, 2] }), whole({ l: [1, 2] }), { base: 'g { l: [1], b: 2 }' }],
    ['keeps a directive inside it', 'g { h {$replace: {a: 1}}, b: 1 }', whole({ h: { a: 2 } }), { g: { h: { $replace: { a: 2 } } } }],
    ['writes a simple value without the directive', '', whole(5), { g: 5 }, { base }],
    ['keeps a placeholder', 'g {a: "${A}", b: 1}', whole({ a: 'x' }), 'g {a: "${A}"}', { variables: { A: 'x' } }],
    ['replaces a group from a placeholder', 'h { a: 1 }, g: ${h}', whole({ a: 2 }), { h: { a: 1 }, g: { a: 2 } }],
    ["keeps the file's secret for the mask of a variable", 'g {token: own, b: 1}', whole({ token: '[Masked]' }), 'g {token: own}', { variables: { APP_G__TOKEN: 'v' }, warnings: ['g.token: saved, but the variable APP_G__TOKEN overrides it'] }],
    ["keeps a key's letter case", 'g {A: 1, b: 1}', whole({ a: 2 }), 'g {A: 2}', { option: { ignoreCase: true }, type: t.object({ g: t.object({ a: Number, b: t.optional(Number) }) }) }],
    ["copies no lower file's secret", '', whole({ token: 'abc' }), /g\.token: this change would copy a value from \S*base:1 into the file; change it there/, { base: 'g { token: abc, b: 1 }' }],
    ['copies no secret of overrides', '', whole({ token: 'abc' }), /from the option overrides/, { overrides: { g: { token: 'abc', b: 1 } } }],
    ['writes an empty secret', '', whole({ token: '', password: null }), whole({ token: '', password: null }), { base: 'g { token: "", password: null, b: 1 }' }],
  ]);

  class Login {
    user = '';
    id = 'first';
    pin = '';
    key = new Secret('factory');
  }
  defineType(Login, { fields: { pin: { encode: false }, id: { decode: false } } });
  saves([
    ['keeps a hidden member', 'g {user: a, pin: p}', whole({ user: 'b' }), whole({ user: 'b', pin: 'p' })],
    ['takes a new hidden member', 'g {user: a, pin: p}', whole({ pin: 'q' }), whole({ pin: 'q' })],
    ["refuses to lose a lower file's hidden member", 'g {user: a}', whole({ user: 'b' }), /g\.pin: this change would copy/, { base: 'g {pin: p}' }],
    ['leaves out a masked default and an unchanged field with decode: false', 'g {user: a}', whole({ id: 'first', key: '[Masked]' }), whole({})],
    ["writes a Secret that equals the class's default", 'g {user: a}', whole({ key: new Secret('factory') }), whole({ key: 'factory' })],
    ["copies no class's secret default from a text", 'g {user: a}', whole({ key: 'factory' }), /g\.key: this change would copy a value from a default/],
    ['refuses a field with decode: false', 'g {user: a}', whole({ id: 'second' }), /g\.id: this field cannot be saved/],
    ['writes the members of an instance under their types', '', { g: { $replace: Object.assign(new Login(), { pin: 'q', key: new Secret('k') }) } }, whole({ user: '', pin: 'q', key: 'k' })],
  ], { type: class { g = new Login(); } });
});

// prettier-ignore
describe('saving a single value', () => {
  const url = 'pg://u:hunter2@h/db?token=abcd1234';
  const dated = 'a {$type: Date, $value: "2020-01-01T00:00:00.000Z"}';
  saves([
    ["keeps the password of the file's own URL", `a: "${url}"`, { a: url.replace('@h', '@i') }, { a: url.replace('@h', '@i') }],
    ["copies no password of a lower file's URL", '', { a: 'pg://u:hunter2@i/db' }, /a: this change would copy/, { base: `a: "${url}"` }],
    ['copies no password into a URL object', '', { a: new URL('pg://u:hunter2@i/db') }, /a: this change would copy/, { base: `a: "${url}"` }],
    ['writes null in the place of a Date', dated, { a: null }, { a: null }],
    ['writes a text as a text where a number would be spelled otherwise', '', { a: '0x10' }, { a: '0x10' }, { type: t.object({ a: Number }) }],
    ['writes the text of a boolean as a boolean', '', { a: 'true' }, { a: true }, { type: t.object({ a: Boolean }) }],
    ['writes a text over null that a variable gives', '', { a: 'null' }, { a: 'null' }, { base: 'b: null, a: ${b}' }],
    ["writes a placeholder's own text as a text", 'a: "${A}"', { a: '${A}' }, { a: '$${A}' }, { variables: { A: 'x' } }],
    ['keeps a value that the type spells otherwise', 'a: 60000', { a: '1m' }, 'a: 60000', { type: t.object({ a: t.duration }) }],
    ['warns of a value that a higher file deletes', '', { g: { a: 1 } }, { g: { a: 1 } }, { top: 'g {$delete: true}', warnings: ['g.a: saved, but top:1 overrides it'] }],
    ['writes a value that a higher file has deleted', '', { a: 1 }, { a: 1 }, { base: 'a: 1', top: 'a {$delete: true}', warnings: ['a: saved, but top:1 overrides it'] }],
    ['warns of the members of a new group that a higher file overrides', '', whole({ a: 5, c: 6 }), { g: { a: 5, c: 6 } }, { top: base, warnings: ['g.a: saved, but top:1 overrides it'] }],
  ]);
});

// prettier-ignore
describe('saving to an invalid config', () => {
  const type = t.object({
    n: Number,
    d: t.optional(t.duration),
    token: t.optional(String),
    url: t.optional(String),
    l: t.optional(t.array(t.any)),
  });
  saves([
    ['keeps the spelling of a value', 'n: x, d: 1m', { n: 1, d: 60_000 }, 'n: 1, d: 1m'],
    ['keeps a URL that comes back masked', 'n: x, url: "pg://u:pw@h"', { n: 1, url: 'pg://u:[Masked]@h' }, 'n: 1, url: "pg://u:pw@h"'],
    ['keeps a masked secret in an item', 'n: x, l: [{token: p, m: 1}]', { n: 1, l: [{ token: '[Masked]', m: 2 }] }, 'n: 1, l: [{token: p, m: 2}]'],
    ["copies no lower file's unchanged list", 'n: x', { n: 1, l: [1, { m: 2 }] }, 'n: 1', { base: 'l: [1, {m: 2}]' }],
    ['removes an item', 'n: x, l: [1, 2]', { n: 1, l: [1] }, 'n: 1, l: [1]'],
    ['removes a member of an item', 'n: x, l: [{a: 1, b: 2}]', { n: 1, l: [{ a: 1 }] }, 'n: 1, l: [{a: 1}]'],
    ['replaces an empty map in an item by an empty list', 'n: x, l: [{}]', { n: 1, l: [[]] }, { n: 1, l: [[]] }],
  ], { type });
});

// prettier-ignore
describe("saving into a schema's default", () => {
  const of = (shape, value) => ({ schema: z.object({ g: z.object({ n: z.number(), ...shape }).default({ n: 1, ...value }) }) });
  const list = z.array(z.object({ m: z.number().default(1) }));
  const pair = z.object({ l: z.array(z.number()), m: z.number() });
  const own = { l: [1], m: 2 };
  const n = { g: { n: 2 } };
  saves([
    ['writes the items of a list', '', n, { g: { n: 2, l: [1, 2] } }, of({ l: z.array(z.number().default(1)) }, { l: [1, 2] })],
    ["leaves out an item's own defaults", '', n, { g: { n: 2, l: [{}, { m: 2 }] } }, of({ l: list }, { l: [{ m: 1 }, { m: 2 }] })],
    ['leaves out a group that has the same default of its own', '', n, n, of({ p: pair.default(own) }, { p: own })],
    ['writes a group that has another default of its own', '', n, { g: { n: 2, p: { l: [3], m: 2 } } }, of({ p: pair.default(own) }, { p: { l: [3], m: 2 } })],
    ['leaves out a Date that is its own default', '', n, n, of({ at: z.date().default(new Date(5)) }, { at: new Date(5) })],
    ['appends to a list in it', '', { g: { l: { $append: [3] } } }, { g: { n: 1, l: [1, 3] } }, of({ l: z.array(z.number()) }, { l: [1] })],
    ["writes no default beneath a variable and a higher file's group", '', n, n, { ...of({ m: z.number() }, { m: 3 }), top: 'g { n: 4, m: 4 }', variables: { APP_G__M: '5' }, onWarning() {} }],
    ['keeps a member that is deleted in the same save', '', { g: { n: 2, m: gone } }, { g: { n: 2, m: 3 } }, of({ m: z.number() }, { m: 3 })],
    ['refuses to lose an object that is no Date', '', n, /g\.at.*cannot be written/, of({ at: z.instanceof(URL) }, { at: new URL('https://a.example') })],
    ["refuses to lose a transform's Date", '', n, /g\.at.*cannot be written/, of({ at: z.string().transform((text) => new Date(text)) }, { at: new Date(5) })],
    ['refuses a part of a transformed record', '', n, /is transformed, so a part cannot be changed; give the whole value as/, { schema: z.object({ g: z.record(z.string(), z.number()).transform((all) => ({ all })).default({ all: {} }) }) }],
    ['takes nothing from a default list for a group', '', n, n, { schema: z.object({ g: z.union([z.array(z.number()), z.object({ n: z.number() })]).default([1]) }) }],
    ['takes $replace for a transformed group', '', whole({ n: 2 }), n, { schema: z.object({ g: z.object({ n: z.number(), m: z.number().optional() }).transform((all) => ({ all })).default({ all: {} }) }) }],
    ['takes a whole list for a transformed list', '', { g: [2] }, { g: [2] }, { schema: z.object({ g: z.array(z.number()).transform((all) => ({ all })).default({ all: [] }) }) }],
    ['writes a list that has another default of its own', '', n, { g: { n: 2, l: [1] } }, of({ l: z.array(z.number()).default([2]) }, { l: [1] })],
    ['writes the default of a member that a variable gives', '', n, { g: { n: 2, m: 3 } }, { ...of({ m: z.number() }, { m: 3 }), variables: { APP_G__M: '5' } }],
    ['writes no default for a deleted member that the default lacks', 'g { n: 2, m: 5 }', { g: { m: gone } }, n, of({ m: z.number().optional() }, {})],
    ['writes nothing for an unchanged part', '', { g: { n: 1 } }, '', of({ m: z.number() }, { m: 1 })],
    ['says how to save beside a secret', '', n, /is a secret; give a new value for it, or the whole group as/, of({ token: z.string() }, { token: 'abc' })],
    ['writes no default for a deleted member that has the same default of its own', 'g { n: 2, m: 5 }', { g: { m: gone } }, n, of({ m: z.number().default(3) }, { m: 3 })],
    ['writes no default for a deleted member of a lower group', 'g { n: 2, m: 5 }', { g: { m: gone } }, n, { ...of({ m: z.number() }, { m: 3 }), base: 'g { m: 4 }' }],
    ['writes no default for a deleted member inside $replace', 'g {$replace: { n: 2, m: 5 }}', { g: { m: gone } }, whole({ n: 2 }), of({ m: z.number().optional() }, { m: 3 })],
    ["writes the enclosing group's default for a deleted member", 'g { n: 2, p { l: [], m: 5 } }', { g: { p: { m: gone } } }, { g: { n: 2, p: { l: [], m: 7 } } }, of({ p: pair.default(own) }, { p: { l: [], m: 7 } })],
    ['refuses to lose a secret that a higher file gives', 'g { n: 2, token: own }', { g: { token: gone } }, /g\.token.*is a secret/, { ...of({ token: z.string() }, { token: 'abc' }), top: 'g { token: top }' }],
  ]);
});

// prettier-ignore
describe("saving to a schema's union", () => {
  const number = z.number().optional();
  const of = (kind, shape) => z.object({ kind: z.literal(kind), ...shape });
  const schemaOf = (...all) => ({ schema: z.object({ g: z.union(all).optional() }), onWarning() {} });
  saves([
    ['keeps a key that no alternative has', 'g { kind: a, x: 1, odd: 1 }', { g: { kind: 'b' } }, { g: { kind: 'b', odd: 1 } }],
    ["keeps another alternative's key if the tag stays", 'g { kind: a, y: 1 }', { g: { x: 1 } }, { g: { kind: 'a', y: 1, x: 1 } }],
    ["keeps a third alternative's lower key hidden", 'g { kind: b, x {$delete: true} }', { g: { kind: 'c' } }, { g: { kind: 'c', x: gone } }, { base: 'g { kind: a, x: 1 }' }],
    ['hides no key that a lower file has deleted', '', { g: { kind: 'b' } }, { g: { kind: 'b' } }, { base: 'g { kind: a, x {$delete: true} }' }],
    ["keeps the file's key of the new alternative", 'g { kind: a, y: 1 }', { g: { kind: 'b' } }, { g: { kind: 'b', y: 1 } }],
    ['writes a new value in the place of $delete', 'g { kind: b, x {$delete: true} }', { g: { kind: 'a', x: 2 } }, { g: { kind: 'a', x: 2 } }, { base: 'g { kind: a, x: 1 }' }],
  ], schemaOf(of('a', { x: number }), of('b', { y: number }), of('c', { z: number })));

  const strict = (...keys) => z.strictObject(Object.fromEntries(keys.map((key) => [key, number])));
  saves([
    ['switches for no key that two alternatives have', 'g { x: 1 }', { g: { both: 1 } }, { g: { x: 1, both: 1 } }],
    ['switches for no deleted key', 'g { x: 1, both: 1 }', { g: { y: gone, both: 2 } }, { g: { x: 1, both: 2 } }],
    ['writes the first alternative where there is none', '', { g: { y: 2 } }, { g: { y: 2 } }],
    ["keeps the file's $delete if the alternative stays", 'g { x: 1, y {$delete: true} }', { g: { x: 2 } }, { g: { x: 2, y: gone } }],
    ['switches for no key that the file has deleted', 'g { x: 1, y {$delete: true} }', { g: { both: 2 } }, { g: { x: 1, y: gone, both: 2 } }],
    ['writes a group in the place of a value', 'g: 1', { g: { y: 2 } }, { g: { y: 2 } }],
    ['switches for a key that only another alternative has', 'g { x: 1, both: 1 }', { g: { y: 2, x: gone } }, { g: { both: 1, y: 2 } }],
  ], schemaOf(strict('y', 'both'), strict('x', 'both')));
});

// prettier-ignore
describe('saving under moved', () => {
  const chain = { db: 'database', 'db.pool': 'limits.db.size' };
  saves([
    ['puts a moved value back into its moved group', 'db {pool: 1, host: h}', { limits: { db: { size: 2 } }, database: { host: 'i' } }, 'db {pool: 2, host: i}', { moved: chain }],
    ['keeps a new key beside a moved value', 'old: 1', { g: { h: { b: 2 } } }, { old: 1, g: { h: { b: 2 } } }, { moved: { old: 'g.h.a' } }],
    ["keeps the file's own empty group", 'old: 1, g {}', { g: { a: 2 } }, { old: 2, g: {} }, { moved: { old: 'g.a' } }],
    ['keeps a value that takes the place of a new group', 'old: 1', { g: 5 }, { g: 5 }, { moved: { old: 'g.a' } }],
    ['keeps an empty list that takes the place of a new group', 'old: 1', { g: [] }, { g: [] }, { moved: { old: 'g.a' } }],
    ['edits an old key inside $replace', 'g {$replace: {old: 1}}', { g: { a: 2 } }, 'g {$replace: {old: 2}}', { moved: { 'g.old': 'g.a' } }],
    ['keeps the old key when the new spelling is deleted', 'old: 1, a: 2', { a: gone }, { old: 1 }, { moved: { old: 'a' } }],
    ['deletes an old key and the groups that its new path has', 'old: 1, x: 1', { g: { h: { a: gone } } }, { x: 1 }, { moved: { old: 'g.h.a' } }],
    ['leaves no group of a deep new path', 'old: 1', { g: { h: { a: 2 } } }, 'old: 2', { moved: { old: 'g.h.a' } }],
    ['edits two old keys of one new group', 'p: 1, q: 2', { g: { a: 3 } }, 'p: 3, q: 2', { moved: { p: 'g.a', q: 'g.b' } }],
    ['edits an old key that has moved into an old group', 'db {host: h}, size: 1', { database: { pool: 2 } }, 'db {host: h}, size: 2', { moved: { db: 'database', size: 'database.pool' } }],
    ['moves a value into the old group that has its new path, if its own group is cleared', 'db {host: h}, run {size: 1, x: 1}', { run: null }, { db: { host: 'h', pool: 1 }, run: null }, { moved: { db: 'database', 'run.size': 'database.pool' } }],
    ['keeps an old group that lacks the reused key', 'db {host: h}', { database: { host: 'i' } }, 'db {host: i}', { moved: { db: 'database', 'db.pool': 'size' } }],
    ['moves a group and its inner old group when their place is cleared', 'run {db {host: h}, size: 1, x: 1}', { run: null }, { run: null, database: { host: 'h', pool: 1 } }, { moved: { 'run.db': 'database', 'run.size': 'database.pool' } }],
    ['keeps an old group whose key is named like an old key elsewhere', 'db {pool: 1}', { database: { pool: 2 } }, 'db {pool: 2}', { moved: { db: 'database', 'other.pool': 'size' } }],
  ].map(([title, text, changes, expected, more]) => [title, text, changes, expected, { ...more, onWarning() {} }]));
});

describe('the arguments of a save', () => {
  it('are refused with a message that says what is wanted', () => {
    const { options, refuses } = setUp('');
    failure(() => saveConfig(options, 5, {}), 'USAGE', 'the file to save to');
    for (const changes of [null, 'a']) refuses(changes, 'USAGE', 'such as { db:');
    refuses(gone, 'USAGE', 'a directive needs a key');
  });

  it('may name no file of JSON Lines, no file with a parser, and no folder', () => {
    setUp('{}\n', { name: 'a.jsonl' }).refuses({ a: 1 }, 'USAGE', 'a .jsonl file');
    const parsers = { '.json': JSON.parse };
    const parsed = setUp('{}', { name: 'a.json', parsers });
    expect(parsed.refuses({ a: 1 }, 'USAGE', 'no entry in parsers').file).to.equal(parsed.file);
    const { options, folder } = setUp('');
    failure(() => saveConfig(options, folder, { a: 1 }), 'FILE', 'not a regular file');
  });

  it('may name a blank JSON file', () => {
    expect(JSON.parse(setUp(' \n', { name: 'a.json' }).save({ a: 1 }))).to.eql({ a: 1 });
  });

  it('make no file if nothing differs', async () => {
    const { options, file, read, save } = setUp(undefined, { base: 'a: 1' });
    expect(save({ a: 1 })).to.equal(undefined);
    expect((await saveConfigAsync(options, file, { a: 1 })).value).to.eql({ a: 1 });
    expect(read()).to.equal(undefined);
  });

  it('get the warnings of an asynchronous save, and of a save that fails', async () => {
    const config = setUp('', { top: 'a: 1' });
    await saveConfigAsync(config.options, config.file, { a: 2 });
    expect(config.warnings).to.eql(['user.jsonex:1:4: a: saved, but top:1 overrides it']);
    const typed = setUp('odd: 1', { type: t.object({ a: Number }) });
    typed.refuses({ a: 'x' }, 'TYPE');
    expect(typed.warnings).to.have.length(1);
  });

  it('need no onWarning', async () => {
    const { options, file } = setUp('', { top: 'a: 1', onWarning: undefined });
    const warnings = await warningsOf(() => saveConfig(options, file, { a: 2 }));
    expect(warnings.join()).to.include('overrides it');
  });
});
