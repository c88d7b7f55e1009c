import { saves } from './saving-cases.js';

// prettier-ignore
describe('saving an item whose key a higher file has too', () => {
  saves([
    ['does not warn of the key', '', { a: { $replace: [{ id: 1, n: 5 }] } }, { a: [{ id: 1, n: 5 }] }],
    ['warns of the one member that is overridden', '', { a: { $replace: [{ id: 1, m: 5 }] } }, { a: [{ id: 1, m: 5 }] }, { warnings: ['a.0.m: saved, but top:1 overrides it'] }],
    ['warns of a list in the place of a group', '', { a: { $replace: [{ id: 1, g: [] }] } }, { a: [{ id: 1, g: [] }] }, { warnings: ['a.0.g: saved, but top:1 overrides it'] }],
  ], { option: { mergeArray: { key: 'id' } }, top: 'a: [{id: 1, m: 1, g {}}]' });
});
