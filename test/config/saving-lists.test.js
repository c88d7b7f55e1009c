import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { setUp } from './saving-support.js';

describe('saveConfig, in a list without a key,', () => {
  class Account {
    name = '';
    host = '';
    pin = '';
  }
  defineType(Account, { fields: { pin: { encode: false } } });
  const type = t.object({ all: t.array(Account) });
  const text = 'all: [{name: a, host: h1, pin: pin-a}, {name: b, host: h2, pin: pin-b}]';
  const b = { name: 'b', host: 'h2' };
  const pinsOf = (config) => config.load().value.all.map(({ pin }) => pin);

  it('gives a new item no hidden value of a removed item', () => {
    for (const host of ['other', 'h1']) {
      const config = setUp(text, { type });
      config.save({ all: { $replace: [b, { name: 'new', host }] } });
      expect(pinsOf(config)).to.eql(['pin-b', '']);
    }
    const keyed = setUp(text, { type, option: { mergeArray: { key: 'name' } } });
    keyed.save({
      all: {
        $replace: [
          { name: 'new', host: 'h1' },
          { name: 'b', host: 'x' },
        ],
      },
    });
    expect(pinsOf(keyed)).to.eql(['', 'pin-b']);
  });
});
