// One container around one hidden field, in turn. fail-closed.test.js nests them at random.
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import {
  buildCase,
  CONTAINERS,
  hasOwnForm,
  HIDDEN,
  PUBLIC,
  WRONG_SHAPES,
} from '../support/protections.js';

const LEAVES = [
  ['secret', 'row'],
  ['secret', 'jsonApi'],
  ['ignoredAlias', 'row'],
  ['renamed', 'row'],
  ['classInclude', 'row'],
  ['omit', 'instance'],
  ['pickOfObject', 'row'],
  ['onlyDeclared', 'row'],
];

describe('a hidden field stays hidden, and its neighbour shown, in', () => {
  for (const [name, { isOwner }] of Object.entries({ ...CONTAINERS, ...WRONG_SHAPES })) {
    it(name, () => {
      for (const ownerForm of isOwner
        ? ['instance', 'row', 'toJSON', 'childCoder']
        : ['instance']) {
        for (const [way, form] of LEAVES) {
          const layers = [[name, ownerForm]];
          if (way === 'onlyDeclared' && hasOwnForm(form, layers)) continue;
          const { value, type, option, mayDropAll } = buildCase(way, form, layers);
          const [text, where] = [
            JSONCoder.encode(value, option, type),
            `${way} ${form} ${ownerForm}`,
          ];
          expect(text, where).not.to.include(HIDDEN);
          if (!mayDropAll) expect(text, where).to.include(PUBLIC);
        }
      }
    });
  }
});
