import { defineType, t } from 'jsonex';
import { saves } from './saving-cases.js';

// prettier-ignore
describe('saving an item whose key a higher file has too', () => {
  saves([
    ['does not warn of the key', '', { a: { $replace: [{ id: 1, n: 5 }] } }, { a: [{ id: 1, n: 5 }] }],
    ['warns of the one member that is overridden', '', { a: { $replace: [{ id: 1, m: 5 }] } }, { a: [{ id: 1, m: 5 }] }, { warnings: ['a.0.m: saved, but top:1 overrides it'] }],
    ['warns of a list in the place of a group', '', { a: { $replace: [{ id: 1, g: [] }] } }, { a: [{ id: 1, g: [] }] }, { warnings: ['a.0.g: saved, but top:1 overrides it'] }],
    ['warns of the list if an item is removed there', '', { a: { $replace: [{ id: 1 }, { id: 2 }] } }, { a: [{ id: 1 }, { id: 2 }] }, { top: 'a: [{id: 2, $delete: true}]', warnings: ['a: saved, but top:1 overrides it'] }],
  ], { option: { mergeArray: { key: 'id' } }, top: 'a: [{id: 1, m: 1, g {}}]' });
});

// prettier-ignore
describe('saving a list that a higher layer adds to', () => {
  const top = 'a {$append: [9]}';
  class Point {
    x = 0;
    y = 0;
    z = 0;
  }
  defineType(Point, { asArray: true });
  saves([
    ['does not warn of an emptied list that a higher file appends to', 'a: [1]', { a: [] }, { a: [] }, { top }],
    ['does not warn of an emptied list under mergeArray', '', { a: { $replace: [] } }, { a: { $replace: [] } }, { base: 'a: [1]', top: 'a: [9]', option: { mergeArray: true } }],
    ['warns of an emptied list that $replace hides under mergeArray', 'a: [1]', { a: { $replace: [] } }, { a: [] }, { top: 'a {$replace: [9]}', option: { mergeArray: true }, warnings: ['a: saved, but top:1 overrides it'] }],
    ['warns of an emptied list that is hidden and then appended to', 'a: [1]', { a: [] }, { a: [] }, { top: 'a: [8]', overrides: { a: { $append: [9] } }, warnings: ['a: saved, but the option overrides overrides it'] }],
    ['copies no appended item into an empty list', 'a: []', { a: [1, 9] }, { a: [1] }, { top }],
    ['copies no appended item into a new list', '', { a: [1, 9] }, { a: [1] }, { top }],
    ['copies no appended item in the place of null', 'a: null', { a: [1, 9] }, { a: [1] }, { top }],
    ['keeps the items of a higher list that replaces a new list', '', { a: [8, 9, 1] }, { a: [8, 9, 1] }, { top: 'a: [8]', overrides: { a: { $append: [9] } }, warnings: ['a: saved, but the option overrides overrides it'] }],
    ["moves no field of a class into a higher file's position", 'a: [1]', { a: [1, 2, 9] }, { a: [1, 2, 9] }, { top: 'a: [1, 2]', type: t.object({ a: t.optional(Point) }), onWarning() {} }],
  ]);
});

// prettier-ignore
describe('the warning of a hidden value', () => {
  class Part {
    a = 1;
  }
  saves([
    ["names the file that brings back a class's default", 'g { a: 2 }', { g: { a: 5 } }, { g: { a: 5 } }, { type: t.object({ g: Part }), top: 'g {$replace: {}}', warnings: ['g.a: saved, but top:1 overrides it'] }],
    ['names the line of the nearest group', '', { g: { h: { a: 5 } } }, { g: { h: { a: 5 } } }, { top: 'g {\n  h: null\n}', warnings: ['g.h.a: saved, but top:2 overrides it'] }],
    ['is not given for NaN', '', { a: NaN }, { a: NaN }],
  ]);
});
