import { defineType, t } from 'jsonex';
import { z } from 'zod';
import { gone, saves } from './saving-cases.js';
import { setUp } from './saving-support.js';

const MASK = '[Masked]';
const of = (shape) => ({ type: t.object(shape) });
const zod = (shape) => ({ schema: z.object(shape) });
const whole = (value) => ({ g: { $replace: value } });

class Point {
  x = 0;
  y = 0;
}
defineType(Point, { asArray: true });

class Login {
  user = '';
  pin = '';
}
defineType(Login, { fields: { pin: { encode: false } } });

// prettier-ignore
describe('saving a class that is written as a list', () => {
  saves([
    ['keeps the other field when a field is named', 'g: [1, 2]', { g: { y: 3 } }, { g: { x: 1, y: 3 } }],
    ['writes all of the list over a lower list', '', { g: [1, 3] }, { g: [1, 3] }, { base: 'g: [1, 2]' }],
    ['appends no field to a shorter lower list', '', { g: [1, 3] }, { g: [1, 3] }, { base: 'g: [1]' }],
    ['writes $replace if it is asked for', '', whole([5]), whole([5]), { base: 'g: [1, 2]' }],
    ["keeps the file's $replace", 'g {$replace: [5]}', { g: [6] }, whole([6]), { base: 'g: [1, 2]' }],
    ['replaces a value that is no list', 'g: 5', { g: { y: 3 } }, { g: { y: 3 } }],
    ['brings back no lower field that null has cleared', 'g: null', { g: { y: 3 } }, whole({ y: 3 }), { base: 'g {x: 1}' }],
  ], of({ g: Point }));
});

// prettier-ignore
describe('saving a Map', () => {
  const base = 'g: [[1, a]]';
  saves([
    ['adds a pair to the lower pairs', '', { g: [[1, 'a'], [2, 'b']] }, { g: [[2, 'b']] }, { base }],
    ['hides the lower pairs that the list lacks', '', { g: [[2, 'b']] }, whole([[2, 'b']]), { base }],
  ], of({ g: t.map(Number, String) }));
});

// prettier-ignore
describe('saving a group of another type', () => {
  class Disk {
    kind = 'disk';
    path = '';
    pin = '';
    size = 1;
  }
  defineType(Disk, { fields: { kind: t.literal('disk'), pin: { encode: false } } });
  class Cloud {
    kind = 'cloud';
    pin = '';
    size = 1;
  }
  defineType(Cloud, { fields: { kind: t.literal('cloud'), pin: { encode: false } } });
  saves([
    ["gives it no hidden member of the old class", 'g {kind: disk, pin: p}', { g: { kind: 'cloud' } }, { g: { kind: 'cloud' } }],
    ['writes no $replace over a lower group of the old class', '', { g: { kind: 'cloud' } }, { g: { kind: 'cloud' } }, { base: 'g {kind: disk, size: 2}' }],
    ["keeps the file's $replace", 'g {$replace: {kind: disk}}', { g: { kind: 'cloud' } }, whole({ kind: 'cloud' }), { base: 'g {kind: cloud, size: 2}' }],
    ['deletes a key that is no tag, and keeps the class', 'g {kind: disk, path: p, size: 2}', { g: { size: gone } }, { g: { kind: 'disk', path: 'p' } }, { base: 'g {kind: cloud}' }],
    ['deletes the tag after another key', 'g {kind: disk, path: p, size: 2}', { g: { size: gone, kind: gone } }, {}, { base: 'g {kind: cloud}' }],
  ], of({ g: t.union(Disk, Cloud) }));

  it('refuses to delete a tag that no lower layer has', () => {
    const config = setUp('g {kind: disk}', of({ g: t.union(Disk, Cloud) }));
    config.refuses({ g: { kind: gone } }, 'REQUIRED', 'g.kind');
  });

  const a = t.object({ a: Number, both: t.optional(Number) });
  const b = t.object({ b: Number, both: t.optional(Number) });
  saves([
    ['drops the keys of an alternative without a tag', 'g {a: 1, both: 1}', { g: { b: 2 } }, { g: { b: 2 } }],
    ['writes a value in the place of a group of a union', 'g {a: 1}', { g: 5 }, { g: 5 }],
    ["reads a text by the alternative's own type", 'g {kind: b, v: 1}', { g: { v: '5' } }, { g: { kind: 'b', v: 5 } }, of({ g: t.union(t.object({ kind: t.literal('a'), v: String }), t.object({ kind: t.literal('b'), v: Number })) })],
  ], of({ g: t.union(a, b, Number) }));

  class Shape {
    size = 1;
  }
  class Circle extends Shape {
    radius = 1;
  }
  class Star extends Shape {
    points = 5;
  }
  defineType(Circle, { name: 'Circle' });
  defineType(Star, { name: 'Star' });
  saves([
    ['drops the keys of the old subclass', 'g {$type: Circle, radius: 2}', { g: { $type: 'Star', radius: 2, points: 6 } }, 'g {$type: Star, points: 6}'],
    ['keeps the keys if the subclass stays', 'g {$type: Circle, radius: 2}', { g: { size: 3 } }, 'g {$type: Circle, radius: 2, size: 3}'],
  ], of({ g: Shape }));
});

// prettier-ignore
describe("deleting the tag of a schema's union", () => {
  const number = z.number().optional();
  const alternative = (kind, shape) => z.strictObject({ kind: z.literal(kind), both: number, ...shape });
  const union = z.discriminatedUnion('kind', [alternative('a', { x: number }), alternative('b', { y: number })]);
  const base = 'g { kind: a, x: 1 }';
  const placeheld = 'g { kind: "${KIND:-a}" }';
  saves([
    ['is not what deleting another key does', 'g { kind: b, y: 1, both: 1 }', { g: { both: gone } }, { g: { kind: 'b', y: 1 } }, { base: 'g { kind: a }' }],
    ['is not what deleting a constant of one alternative does', 'g { kind: b, mode: m, y: 1 }', { g: { mode: gone, kind: gone } }, {}, { base, ...zod({ g: z.union([alternative('a', { x: number, mode: z.literal('fixed').optional() }), alternative('b', { y: number, mode: z.string() })]) }) }],
    ['is not what deleting a key of a plain group does', 'g { kind: b, x {$delete: true} }', { g: { kind: gone } }, { g: { x: gone } }, { base: placeheld, ...zod({ g: z.object({ kind: z.string(), x: number }) }) }],
    ['leaves out a key of the old alternative that the change has', 'g { kind: b, y: 1 }', { g: { kind: gone, y: 2, both: 1 } }, { g: { both: 1 } }, { base }],
    ['works over a placeholder if the file hides no key', 'g { kind: b, both: 1 }', { g: { kind: gone } }, { g: { both: 1 } }, { base: placeheld }],
    ['is refused over a placeholder if the file hides some key', 'g { kind: b, x {$delete: true} }', { g: { kind: gone } }, /give kind a value/, { base: placeheld }],
    ['changes nothing over a placeholder if the file has no group', '', { g: { kind: gone } }, '', { base: placeheld }],
    ["takes no lower tag inside $replace", 'g {$replace: { kind: b, y: 1 }}', { g: { kind: gone } }, whole({ y: 1 }), { base, ...zod({ g: z.union([alternative('a', { x: number }), z.strictObject({ kind: z.literal('b').optional(), y: number })]) }) }],
  ], zod({ g: union }));

  saves([
    ["restores no member of the default's alternative after a switch", 'g { kind: a, both: 2 }', { g: { kind: 'b', both: gone } }, { g: { kind: 'b' } }],
    ["restores the default's tag", 'g { kind: b, y: 1, both: 2 }', { g: { kind: gone } }, { g: { both: 2, kind: 'a' } }],
    ["restores the default's tag in a nested group", 'o { g { kind: b, y: 1, both: 2 } }', { o: { g: { kind: gone } } }, { o: { g: { both: 2, kind: 'a' } } }, zod({ o: z.object({ g: union.default({ kind: 'a' }) }) })],
    ["restores the default's tag with another member", 'g { kind: b, both: 2, x: 3 }', { g: { kind: gone, both: gone } }, { g: { x: 3, kind: 'a', both: 1 } }],
  ], zod({ g: union.default({ kind: 'a', both: 1 }) }));

  saves([
    ['writes no $delete in a switch where directives are off', '', { g: { kind: 'b' } }, { g: { kind: 'b' } }, { base, option: { metaKeys: false }, onWarning() {}, ...zod({ g: z.discriminatedUnion('kind', [z.object({ kind: z.literal('a'), x: number }), z.object({ kind: z.literal('b') })]) }) }],
    ['hides no lower key in a switch inside $replace', 'g {$replace: { kind: a, x: 2 }}', { g: { kind: 'b' } }, whole({ kind: 'b' }), { base }],
    ["keeps another alternative's value that a switch makes valid", 'g { kind: a, y: 1 }', { g: { kind: 'b' } }, { g: { kind: 'b', y: 1 } }],
    ['copies no lower value that both alternatives have', '', { g: { kind: 'b', both: 1 } }, { g: { kind: 'b' } }, { base: 'g { kind: a, both: 1 }' }],
  ], zod({ g: union }));
});

// prettier-ignore
describe('an emptied group', () => {
  const empty = { g: { a: gone } };
  saves([
    ['stays if it is the root', 'a: 1', { a: gone }, {}],
    ['stays if it is an entry of a record of anything', 'g { a: 1 }', empty, { g: {} }, { type: t.record(t.object({ a: t.optional(Number) })) }],
    ['goes if a lower file has it, even if the type requires it', 'g { a: 1 }', empty, {}, { ...of({ g: t.object({ a: Number }) }), base: 'g { a: 2 }' }],
    ['stays over a lower value that is no group', 'g { a: 1 }', empty, { g: {} }, { ...of({ g: t.object({ a: t.optional(Number) }) }), base: 'g: null' }],
    ['does not bring back a lower value that is no group', 'g { a: 1 }', empty, {}, { base: 'g: 1' }],
    ['stays if the same save adds a key', 'g { a: 1 }', { g: { a: gone, b: 1 } }, { g: { b: 1 } }],
  ]);
});

// prettier-ignore
describe('saving a value in full', () => {
  const variables = { A: 'x' };
  saves([
    ['keeps the placeholder of a member that a variable hides', 'l: [{n: 1, a: "${A}"}]', { l: [{ n: 2, a: 'x' }] }, 'l: [{n: 2, a: "${A}"}]', { variables }],
    ["keeps the spelling of the file's member that a variable hides", 'g {a: 0x1, b: 1}', whole({ a: 1 }), 'g {a: 0x1}', { variables: { APP_G__A: '5' }, warnings: ['g.a: saved, but the variable APP_G__A overrides it'] }],
    ["writes a higher file's value if the file has another", 'g {a: 1, b: 1}', whole({ a: 5 }), { g: { a: 5 } }, { top: 'g {a: 5}', onWarning() {} }],
    ['writes a group in the place of a list in it', 'g {h: [1]}', whole({ h: { a: 1 } }), { g: { h: { a: 1 } } }],
    ["keeps the file's URL for the masked URL of a variable", 'g {at: own, b: 1}', whole({ at: 'pg://u:[Masked]@h' }), 'g {at: own}', { variables: { APP_G__AT: 'pg://u:pw@h' }, warnings: ['g.at: saved, but the variable APP_G__AT overrides it'] }],
    ["writes a member that equals the class's default", '', whole({ user: '' }), { g: { user: '' } }, of({ g: t.optional(Login) })],
    ['refuses a mask for no secret', 'g {a: 1}', whole({ token: MASK }), /g\.token: this has a mask/],
    ["refuses the mask of a lower file's secret", 'g {a: 1}', whole({ token: MASK }), /g\.token: this change would copy/, { base: 'g {token: p}' }],
    ["refuses the mask of a lower file's secret field", '', whole({ token: MASK }), /g\.token: this change would copy/, { ...of({ g: t.object({ token: String, a: t.optional(Number) }) }), base: 'g {token: p, a: 1}' }],
    ["loses no hidden member of a higher file", 'g {user: a}', whole({ user: 'b' }), { g: { user: 'b' } }, { ...of({ g: Login }), top: 'g {pin: p}' }],
    ["leaves a variable's hidden member in an item to the variable", 'l: [{user: a}]', { l: { $replace: [{ user: 'b' }] } }, { l: [{ user: 'b' }] }, { ...of({ l: t.array(Login) }), variables: { APP_L__0__PIN: 'p' } }],
    ['keeps $replace as data in an item of t.json', 'g: [{$replace: [1]}]', { g: [[2]] }, { g: [[2]] }, of({ g: t.json })],
    ['writes no $replace around t.json over a lower value', 'g {$replace: 1}', { g: { a: 2 } }, { g: { a: 2 } }, { ...of({ g: t.json }), base: 'g {b: 1}' }],
    ['writes a number in the place of a named group', 'g {$type: Set, $value: [1]}', { g: 5 }, { g: 5 }],
    ['writes a Date in the place of a Date', 'g {$type: Date, $value: "2020-01-01T00:00:00.000Z"}', { g: new Date(5) }, 'g {$type: Date, $value: "1970-01-01T00:00:00.005Z"}'],
    ['writes a plain value over a lower group', '', { g: new Set([1]) }, 'g: {\n  $type: "Set"\n  $value: [\n    1\n  ]\n}\n', { base: 'g {a: 1}' }],
  ]);
});

// prettier-ignore
describe('saving an item that has a hidden member', () => {
  class Account {
    user = '';
    codes = [''];
  }
  defineType(Account, { fields: { codes: { encode: false } } });
  saves([
    ['takes a new hidden list', 'l: [{user: a, codes: [p]}]', { l: [{ user: 'b', codes: ['q'] }] }, { l: [{ user: 'b', codes: ['q'] }] }],
    ['takes a value in the place of the item', 'l: [{user: a, codes: [p]}]', { l: [5] }, { l: [5] }],
    ['names the member that would be lost', 'l: [{user: a, codes: [p]}]', { l: [{ user: 'b' }] }, /l\.0\.codes: this hidden value would be lost/],
  ], of({ l: t.array(t.union(Account, Number)) }));
});

// prettier-ignore
describe('saving a key that the file spells twice', () => {
  class Pool {
    size = 1;
  }
  defineType(Pool, { fields: { size: { aliases: ['a', 'b', 'c'] } } });
  saves([
    ['edits the last alias', 'a: 2, b: 3, c: 4', { size: 5 }, 'a: 2, b: 3, c: 5'],
    ['edits the name before an alias', 'size: 2, a: 3', { size: 5 }, 'size: 5, a: 3'],
  ].map((row) => [...row, { onWarning() {} }]), { type: Pool });
});
