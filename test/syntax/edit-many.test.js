// Several changes in one edit, as `jsonex set` and `saveConfig` make them.
import { expect } from 'chai';
import { inFolder } from '../cli/support.js';
import { setUp } from '../config/saving-support.js';

const show = JSON.stringify;

describe('several pairs of jsonex set', () => {
  for (const [text, pairs, expected, name = 'a.jsonex'] of [
    ['', 'a 1 b 2', 'a: 1\nb: 2\n'],
    ['', '- 1 - 2', '1\n2\n', 'a.jsonl'],
    ['{a:{}}', 'a.b 1 a.c 2', '{a:{b:1,c:2}}'],
    ['{a: {} }', 'a.b 1 a.c 2', '{a: {b: 1, c: 2} }'],
    ['a:  {}', 'a.b 1 a.c 2', 'a:  {\n  b: 1\n  c: 2\n}'],
    ['{\n  a:  {}\n}', 'a.b 1 a.c 2', '{\n  a:  {\n    b: 1,\n    c: 2\n  }\n}'],
    ['a:  1', 'b 2 c 3', 'a:  1\nb: 2\nc: 3'],
    ['{\n  a:  1\n}', 'b 2 c 3', '{\n  a:  1,\n  b: 2,\n  c: 3\n}'],
    ['{a: 1 }', 'b 2 a 3 c.d 4 c.e 5', '{a: 3, b: 2, c: {d: 4, e: 5} }'],
    ['l: [1,  2]', '--insert l.0 7 l.2 8 l.- 9', 'l: [7, 1,  8, 2, 9]'],
  ]) {
    it(`${pairs} make ${show(expected)} of ${show(text)}`, async () => {
      const { run, read } = inFolder({ [name]: text });
      // A lone - would give the command a process of its own.
      const args = pairs.split(' ').map((each) => (each === '-' ? '/-' : each));
      const { status, stderr } = await run(['set', name, ...args]);
      expect([status, stderr, read(name)]).to.eql([0, '', expected]);
    });
  }

  it('name the file, but no line, if a path leads through the value of an earlier pair', async () => {
    const { run, read } = inFolder({ 'a.jsonex': 'a: 1' });
    const { status, stderr } = await run('set a.jsonex b 2 b.c 3');
    expect(stderr).to.equal(
      'a.jsonex: error: b.c: this path leads through a simple value; replace or remove that first\n',
    );
    expect([status, read('a.jsonex')]).to.eql([1, 'a: 1']);
  });
});

describe('saveConfig edits', () => {
  // Each item that was in the file has a comment and its own spelling.
  const listOf = (items) =>
    `l: [\n${[...items].map((each) => (/[a-z]/.test(each) ? `  '${each}'  # ${each}\n` : `  '${each}'\n`)).join('')}]\n`;
  for (const order of ['bcda', 'dabc', 'acbd', 'badc', 'db', 'aXbcd', 'XabcYd', 'cXa', 'abcdXY']) {
    it(`the list abcd into ${order}, with each comment beside its item`, () => {
      const saved = setUp(listOf('abcd')).save({ l: [...order] });
      expect(saved.replaceAll('  #', ' #')).to.equal(listOf(order).replaceAll('  #', ' #'));
    });
  }

  it('only the entries that change', () => {
    const config = setUp('a:  0x10\nm { b:  1, c: 2 }\nl:  [ 1.0 ]\nd: x\n');
    expect(config.save({ m: { c: { $delete: true }, e: 3 }, d: 'y' })).to.equal(
      'a:  0x10\nm { b:  1, e: 3 }\nl:  [ 1.0 ]\nd: y\n',
    );
  });

  it('only the last of duplicate keys', () => {
    const config = setUp('a:  1\na: 2\nb: 3\n', { option: { json: { duplicateKeys: 'last' } } });
    expect(config.save({ b: 4 })).to.equal('a:  1\na: 2\nb: 4\n');
    expect(config.save({ a: 5 })).to.equal('a:  1\na: 5\nb: 4\n');
  });
});
