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

  it('refuses to drop the hidden value of an item that may have been edited', () => {
    const renamed = ['a', 'b'].map((name) => ({ name: `${name}2`, host: `${name}.lan` }));
    for (const all of [
      renamed,
      [b, { name: 'new', host: 'other' }],
      [{ name: 'a', host: 'x' }, b],
    ]) {
      const { message } = setUp(text, { type }).refuses({ all }, 'TYPE', 'mergeArray key');
      expect(message).to.include('$replace').and.not.include('pin-');
    }
    const twins = setUp('all: [{name: a, pin: p}, {name: a, pin: q}]', { type });
    twins.refuses({ all: [{ name: 'a', host: '' }] }, 'TYPE', 'mergeArray key');
    const deep = setUp('all: [{id: x, login: {name: a, pin: p}}]', {
      type: t.object({ all: t.array(t.object({ id: String, login: Account })) }),
    });
    deep.refuses({ all: [{ id: 'y', login: { name: 'a', host: '' } }] }, 'TYPE', 'mergeArray key');
  });

  it('removes, adds and moves items with hidden values, and edits them by a key', () => {
    const pinsAfter = (edit, option) => {
      const config = setUp(text, { type, option });
      config.submit(({ all }) => edit(all));
      return pinsOf(config);
    };
    expect(pinsAfter((all) => all.shift())).to.eql(['pin-b']);
    expect(pinsAfter((all) => all.reverse())).to.eql(['pin-b', 'pin-a']);
    expect(pinsAfter((all) => all.unshift({ name: 'n' }))).to.eql(['', 'pin-a', 'pin-b']);
    expect(pinsAfter((all) => (all[0] = { name: 'n', pin: 'own' }))).to.eql(['own', 'pin-b']);
    const keyed = { mergeArray: { key: 'name' } };
    expect(pinsAfter((all) => (all[0].host = 'x'), keyed)).to.eql(['pin-a', 'pin-b']);
  });

  const work = '  # work\n  # do not touch\n  {name: work, n: [1, 2]} # w\n';
  const home = '  # home\n  {\n    name: home # inside\n  }\n';
  const listOf = (...items) => `l: [\n${items.join('')}]\n`;
  const edited = (edit, more) => setUp(listOf(work, home), more).submit(({ l }) => edit(l));

  it('removes the comments of a removed item', () => {
    expect(edited((l) => l.shift())).to.equal(listOf(home));
    expect(edited((l) => l.pop())).to.equal(listOf(work));
    const keyed = setUp(listOf(work, home), { option: { mergeArray: { key: 'name' } } });
    expect(keyed.save({ l: [{ name: 'work', $delete: true }] })).to.equal(listOf(home));
    const shared = listOf('  # all\n\n', '  # both\n  a,  b\n');
    expect(setUp(shared).save({ l: ['b'] })).to.equal(shared.replace('a,  ', ''));
  });

  it('moves comments with their item, even if the item is edited too', () => {
    expect(edited((l) => l.reverse())).to.equal(listOf(home, work));
    const both = (l) => {
      l[0].n = [2, 3];
      l[1].n = 1;
      l.reverse();
    };
    expect(edited(both)).to.equal(
      listOf(home.replace('inside', 'inside\n    n: 1'), work.replace('1, 2', '2, 3')),
    );
    const jsonc = (a, b) =>
      `{\r\n  "l": [\r\n    // ${a}\r\n    ${a}, // ${a}!\r\n    // ${b}\r\n    ${b} // ${b}!\r\n  ]\r\n}\r\n`;
    expect(setUp(jsonc(1, 2), { name: 'user.jsonc' }).save({ l: [2, 1] })).to.equal(jsonc(2, 1));
  });

  it("puts no removed item's comment above a new item", () => {
    expect(edited((l) => (l[1] = { name: 'new' })))
      .to.include(work)
      .and.not.match(/home|inside/);
    expect(edited((l) => l.push({ name: 'new' }) && l.shift()))
      .to.include(home)
      .and.not.include('# w');
    const config = setUp('l: [{name: a, at: "${X}"}, {name: b, at: x}]', { variables: { X: 'x' } });
    expect(config.submit(({ l }) => (l[0].name = 'c'))).to.include('${X}');
  });

  it('adds nothing for an empty list under mergeArray, which only $replace empties', () => {
    const config = setUp('l: [c, d]', { option: { mergeArray: true } });
    expect(config.save({ l: [] })).to.equal('l: [c, d]');
    config.save({ l: { $replace: [] } });
    expect(config.load().value.l).to.eql([]);
  });
});
