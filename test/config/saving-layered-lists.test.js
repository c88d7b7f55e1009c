import { defineType, t } from 'jsonex';
import { gone, saves } from './saving-cases.js';

const append = (...items) => ({ $append: items });
const replace = (...items) => ({ $replace: items });
const base = 'a: [1, 2]';
const merging = { mergeArray: true };

// prettier-ignore
describe('saving a whole list', () => {
  saves([
    ['keeps the spelling of unchanged items', 'a: [0x1, 2]', { a: [1, 3] }, 'a: [0x1, 3]'],
    ['appends no list that only starts like the lower list', '', { a: [1, 3, 4] }, { a: [1, 3, 4] }, { base }],
    ['appends no list that is shorter than the lower list', '', { a: [1] }, { a: [1] }, { base }],
    ['appends no list that has the lower items in another order', '', { a: [2, 1, 3] }, { a: [2, 1, 3] }, { base }],
    ['appends no list with an edited lower item', '', { a: [{ n: 2 }, 3] }, { a: [{ n: 2 }, 3] }, { base: 'a: [{n: 1}]' }],
    ['writes a plain list over an empty lower list', '', { a: [1] }, { a: [1] }, { base: 'a: []' }],
    ['writes a plain list over a lower map', '', { a: [1] }, { a: [1] }, { base: 'a { b: 1 }' }],
    ['keeps a plain list that repeats the lower items', 'a: [1, 2]', { a: [1, 2, 3] }, 'a: [1, 2, 3]', { base }],
    ["edits the items of the file's $append", 'a {$append: [0x3, 4]}', { a: [1, 2, 3, 5] }, 'a {$append: [0x3, 5]}', { base }],
    ["copies no lower item when the file's items are removed", 'a {$append: [3]}', { a: [1, 2] }, { a: append() }, { base }],
    ['warns once of a list that a longer list hides', 'a: [1]', { a: [2] }, { a: [2] }, { top: 'a: [8, 9]', warnings: ['a: saved, but top:1 overrides it'] }],
    ["keeps the file's $replace", 'a {$replace: [0x3]}', { a: [3, 4] }, 'a {$replace: [0x3, 4]}', { base }],
    ['writes no directive where directives are off', '', { a: [1, 2, 3] }, { a: [1, 2, 3] }, { base, option: { metaKeys: false } }],
    ['writes no directive in t.json', '', { a: [1, 2, 3] }, { a: [1, 2, 3] }, { base, type: t.object({ a: t.json }) }],
    ['writes a tuple whole', '', { a: [1, 3] }, { a: [1, 3] }, { base, type: t.object({ a: t.tuple(Number, Number) }) }],
    ['needs no $replace under mergeArray without a lower list', 'a: [1]', { a: replace(2) }, { a: [2] }, { option: merging }],
    ['needs $replace under mergeArray over a lower list', '', { a: replace(2) }, { a: replace(2) }, { base, option: merging }],
    ['needs no $append under mergeArray', '', { a: replace(1, 2, 3) }, { a: [3] }, { base, option: merging }],
    ["keeps the file's $append under mergeArray", 'a {$append: [3]}', { a: replace(1, 2, 4) }, { a: append(4) }, { base, option: merging }],
    ['writes a list in the place of a value', 'a: 1', { a: [1] }, { a: [1] }],
    ['writes a value in the place of a list under mergeArray', 'a: [1]', { a: 5 }, { a: 5 }, { option: merging }],
    ['writes a list in the place of a map', 'a { b: 1 }', { a: [1] }, { a: [1] }],
    ['writes an empty list in the place of an empty map', 'a {}', { a: [] }, { a: [] }],
    ['removes the last item', 'a: [1, 2]', { a: [1] }, 'a: [1]'],
    ['removes a member of an item', 'a: [{n: x, m: 1}]', { a: [{ n: 'x' }] }, { a: [{ n: 'x' }] }],
    ['edits a list in an item', 'a: [{n: x, m: [0x1]}]', { a: [{ n: 'x', m: [1, 2] }] }, 'a: [{n: x, m: [0x1, 2]}]'],
    ['skips an undefined item', '', { a: [undefined, new Date(5)] }, { a: ['1970-01-01T00:00:00.005Z'] }, { type: t.object({ a: t.array(Date) }) }],
    ['leaves out the items that a higher layer appends', 'a: [1]', { a: [2, 9] }, { a: [2] }, { top: 'a {$append: [9]}' }],
    ['keeps the spelling of items that a higher list hides', 'a: [0x1, 0x2]', { a: [2, 9] }, 'a: [0x2, 9]', { top: 'a: [9]', warnings: ['a: saved, but top:1 overrides it'] }],
    ['warns of an empty list that a higher list hides', 'a: [1]', { a: [] }, { a: [] }, { top: 'a: [9]', warnings: ['a: saved, but top:1 overrides it'] }],
    ['warns of the one item that a variable hides', 'a: [1, 2]', { a: [3, 4] }, { a: [3, 4] }, { variables: { APP_A__1: '9' }, warnings: ['a.1: saved, but the variable APP_A__1 overrides it'] }],
  ]);

  class Tagged {
    a = [1, 2];
  }
  saves([
    ["repeats a class's default items", '', { a: [1, 2, 3] }, { a: [1, 2, 3] }],
    ["goes on appending to a class's default items", 'a {$append: [3]}', { a: [1, 2, 3, 4] }, { a: append(3, 4) }],
    ["adds to a class's default items under mergeArray", '', { a: replace(1, 2, 3) }, { a: [3] }, { option: merging }],
    ["appends to a class's default and a lower file's items", '', { a: [1, 2, 3, 4] }, { a: append(4) }, { base: 'a {$append: [3]}' }],
  ], { type: Tagged });
});

// prettier-ignore
describe('saving $append', () => {
  saves([
    ['changes nothing without items', '', { a: append() }, '', { base }],
    ['makes a list of a value even without items', 'a: null', { a: append() }, { a: [] }],
    ["adds to the file's list", 'a: [0x1]', { a: append(2) }, 'a: [0x1, 2]', { base }],
    ["adds to the file's $append", 'a {$append: [3]}', { a: append(4) }, { a: append(3, 4) }, { base }],
    ["adds to the file's $replace", 'a {$replace: [3]}', { a: append(4) }, { a: replace(3, 4) }, { base }],
    ['appends to a lower list', '', { a: append(3) }, { a: append(3) }, { base }],
    ['writes a plain list over an empty lower list', '', { a: append(3) }, { a: [3] }, { base: 'a: []' }],
    ['writes a plain list under mergeArray', '', { a: append(3) }, { a: [3] }, { base, option: merging }],
    ['brings back no cleared item', 'a: null', { a: append(3) }, { a: [3] }, { base }],
    ['brings back no deleted item', 'a {$delete: true}', { a: append(3) }, { a: [3] }, { base }],
    ['brings back no cleared item under mergeArray', 'a: null', { a: append(3) }, { a: replace(3) }, { base, option: merging }],
    ["names a refused item by its index in the whole list", 'a: [1, 2]', { a: append(3, 'x[Masked]') }, /a\.3: this has a mask/],
    ['is refused for a list from a placeholder', 'b: [1], a: ${b}', { a: append(2) }, /a: the file takes all/],
    ['adds only what follows the whole old list under mergeArray', 'a: [1]', { a: [1, 2] }, { a: [1, 2] }, { option: merging }],
    ['adds an item that resembles an old item under mergeArray', 'a: [{n: x, m: 1}]', { a: [{ n: 'x', m: 2 }] }, { a: [{ n: 'x', m: 1 }, { n: 'x', m: 2 }] }, { option: merging }],
    ['says how to send some of the old items', 'a: [1, 2]', { a: [2, 3, 4] }, /appended to, but has some of these items; give the whole list/, { option: merging }],
  ]);
});

// prettier-ignore
describe('saving items that merge by key', () => {
  const base = 'a: [{id: 1, n: 1, m: 1}, {id: 2, n: 2}]';
  const one = { id: 1, n: 5 };
  saves([
    ['changes nothing for an unchanged item', '', { a: [{ id: 2, n: 2 }] }, '', { base }],
    ['changes nothing for a key alone', 'a: [{id: 0x1, n: 1}]', { a: [{ id: 1 }] }, 'a: [{id: 0x1, n: 1}]'],
    ['writes the key first', '', { a: [{ n: 5, m: 1, id: 1 }] }, 'a: [\n  {\n    id: 1\n    n: 5\n  }\n]\n', { base }],
    ['edits the first item', 'a: [{id: 1, n: 1}, {id: 2}]', { a: [one] }, 'a: [{id: 1, n: 5}, {id: 2}]'],
    ['edits the second item', 'a: [{id: 2}, {id: 1, n: 1}]', { a: [one] }, 'a: [{id: 2}, {id: 1, n: 5}]'],
    ['edits the last of two entries for one lower item', 'a: [{id: 1, n: 2}, {id: 1, n: 3}]', { a: [one] }, 'a: [{id: 1, n: 2}, {id: 1, n: 5}]', { base }],
    ['adds a new item after the others', 'a: [{id: 2}]', { a: [one] }, { a: [{ id: 2 }, one] }],
    ['adds an item to no list', '', { a: [one] }, { a: [one] }],
    ['replaces the list if no item has the key', 'a: [{id: 2}]', { a: [{ n: 7 }] }, { a: [{ n: 7 }] }],
    ['replaces the list under $replace', 'a: [{id: 2}]', { a: replace(one) }, { a: [one] }],
    ['removes one item and adds another', 'a: [{id: 3}, {id: 2}]', { a: [{ id: 2, ...gone }, one] }, { a: [{ id: 3 }, one] }],
    ["removes no lower file's item", '', { a: [{ id: 2, ...gone }] }, '', { base }],
    ['removes nothing for an unknown key', 'a: [{id: 3}]', { a: [{ id: 2, ...gone }] }, 'a: [{id: 3}]'],
    ['keeps an item whose last other member is deleted', 'a: [{id: 1, n: 1}]', { a: [{ id: 1, n: gone }] }, { a: [{ id: 1 }] }],
    ['brings back no cleared item', 'a: null', { a: [one] }, { a: replace(one) }, { base }],
    ['brings back no deleted item', 'a {$delete: true}', { a: [one] }, { a: replace(one) }, { base }],
    ['writes a plain list over null', 'a: null', { a: [one] }, { a: [one] }],
    ["keeps the file's $replace", 'a {$replace: [{id: 1}]}', { a: [one] }, { a: replace(one) }, { base }],
    ["keeps the file's $append for a new item", 'a {$append: [{id: 3}]}', { a: [{ id: 4 }] }, { a: append({ id: 3 }, { id: 4 }) }, { base }],
    ["keeps the file's $append for an edit of its item", 'a {$append: [{id: 3}]}', { a: [{ id: 3, n: 1 }] }, { a: append({ id: 3, n: 1 }) }, { base }],
    ["drops the file's $append to edit a lower item", 'a {$append: [{id: 3}]}', { a: [one, { id: 4 }] }, { a: [{ id: 3 }, one, { id: 4 }] }, { base }],
    ["writes only the edit of a higher layer's item", '', { a: [{ id: 1, n: 5, m: 1 }] }, { a: [one] }, { top: 'a: [{id: 1, m: 1}]', onWarning() {} }],
    ['names a refused item by its index', base, { a: [{ id: 2, n: 'x[Masked]' }] }, /a\.1\.n: this has a mask/],
    ['names a refused first item by its index', base, { a: [{ id: 1, n: 'x[Masked]' }] }, /a\.0\.n: this has a mask/],
    ['names a refused new item by its index', base, { a: [{ id: 3, n: 'x[Masked]' }] }, /a\.2\.n: this has a mask/],
    ['refuses a mask in the first item of a new list', '', { a: [{ id: 3, token: '[Masked]' }] }, /a\.0\.token: this has a mask/],
    ["edits no item of the file that lacks the key", 'a: [{n: 1}]', { a: [one] }, { a: [{ n: 1 }, one] }],
    ['removes the last item', 'a: [{id: 3}, {id: 2}]', { a: [{ id: 2, ...gone }] }, 'a: [{id: 3}]'],
    ['is refused for a list from a placeholder', 'b: [{id: 2}], a: ${b}', { a: [one] }, /a: the file takes all/],
    ['keeps each secret with its key under $replace', 'a: [{id: 1, n: 1, token: p}, {id: 2, n: 2, token: q}]', { a: replace({ id: 2, n: 3, token: '[Masked]' }, { id: 1, n: 4, token: '[Masked]' }) }, { a: [{ id: 2, n: 3, token: 'q' }, { id: 1, n: 4, token: 'p' }] }],
    ['gives no secret to an item whose key two old items have', 'a {$replace: [{id: 1, n: 1, token: p}, {id: 1, n: 2, token: q}]}', { a: replace({ id: 1, n: 3, token: '[Masked]' }) }, /a\.0\.token: this has a mask/],
    ['gives no secret to an item whose string another item has too', 'a: [{id: 1, n: x, token: p}, {id: 2, n: y}, {id: 3}]', { a: replace({ id: 2, n: 'x' }, { id: 9, n: 'x', token: '[Masked]' }) }, /a\.1\.token: this has a mask/],
    ['writes an edited lower item under $replace', '', { a: replace(one, { id: 2, n: 2 }) }, { a: replace(one, { id: 2, n: 2 }) }, { base }],
    ["keeps the file's edit of a lower item under $replace", 'a: [{id: 1, n: 5}]', { a: replace({ ...one, m: 1 }, { id: 2, n: 2 }, { id: 3 }) }, { a: replace({ ...one, m: 1 }, { id: 2, n: 2 }, { id: 3 }) }, { base }],
  ], { option: { mergeArray: { key: 'id' } } });

  class Item {
    id = 0;
    n = 0;
  }
  defineType(Item, { fields: { id: { name: 'item_id' } } });
  class Items {
    a = [];
  }
  defineType(Items, { fields: { a: { type: t.array(Item), mergeArray: { key: 'id' } } } });
  saves([['finds the key under its written name', '', { a: [one] }, { a: [{ item_id: 1, n: 5 }] }, { type: Items, base: 'a: [{item_id: 1}, {item_id: 2}]' }]]);
});

// prettier-ignore
describe('matching edited items without a key', () => {
  const token = '[Masked]';
  const text = 'a: [{n: x, h: i, p: 1, token: tx}, {n: y, h: j, p: 2, token: ty}]';
  const [x, y] = [{ n: 'x', h: 'i', p: 7 }, { n: 'y', h: 'j', p: 8 }];
  const masked = (...items) => ({ a: items.map((item) => ({ ...item, token })) });
  const refusal = /token: this has a mask/;
  saves([
    ['knows them by their strings', text, masked(y, x), { a: [{ ...y, token: 'ty' }, { ...x, token: 'tx' }] }],
    ['does not know them by a number', text, masked({ p: 1 }, { p: 2 }), refusal],
    ['does not know an item that has the strings of two', text, masked({ n: 'x', h: 'j' }), refusal],
    ['does not choose between two items with one string', text, masked({ n: 'x', p: 5 }, { n: 'x', p: 6 }), refusal],
    ['does not choose between two items with strings of one old item', text, masked({ n: 'x' }, { h: 'i' }), refusal],
    ['does not know an item by a string that two old items have', 'a: [{n: x, p: 1, token: tx}, {n: x, p: 2, token: ty}]', masked({ n: 'x', p: 3 }), refusal],
    ['does not know an item by its mask', 'a: [{n: x, token: tx}, {n: y}]', masked({ n: 'z' }), refusal],
    ['gives no secret to a copy of an unchanged item', text, masked({ ...x, p: 1 }, { ...y, p: 2 }, { n: 'x' }), refusal],
    ['gives no secret to one of two new items', 'a: [{n: x, token: tx}]', masked({ n: 'y' }, { n: 'z' }), refusal],
    ['keeps items that look alike if all come back', 'a: [{token: p}, {token: q}]', { a: [{ token }, { token }, 1] }, { a: [{ token: 'p' }, { token: 'q' }, 1] }],
    ['removes one of two equal items', 'a: [0x1, 0x1, 2]', { a: [1, 3, 4] }, 'a: [0x1, 3, 4]'],
    ['keeps the placeholder of the only edited item', 'a: [{p: 1, q: "${Q}"}]', { a: [{ p: 2, q: 'v' }] }, { a: [{ p: 2, q: '${Q}' }] }, { variables: { Q: 'v' } }],
  ]);
});
