// A document may be indented as a whole, as in a template literal. Its margin is no part of a level's indentation.
import { expect } from 'chai';
import { setValue } from 'jsonex';

for (const [name, margin, level] of [
  ['spaces', '   ', '    '],
  ['tabs', '\t\t', '\t'],
  ['a tab before spaces', '\t', '   '],
]) {
  // Each > stands for one level.
  const text = (...lines) =>
    lines.map((line) => `${margin}${line.replaceAll('>', level)}\n`).join('');

  describe(`setValue in a document that is indented by ${name}`, () => {
    const OLD = text('{', '>a: 1,', '>b: {}', '}');

    it('indents a value that replaces another by one level', () => {
      expect(setValue(OLD, 'a', { x: { y: 2 } })).to.equal(
        text('{', '>a: {', '>>x: {', '>>>y: 2', '>>}', '>},', '>b: {}', '}'),
      );
    });

    it('puts a new entry below its sibling', () => {
      expect(setValue(OLD, 'c.d', 2)).to.equal(
        text('{', '>a: 1,', '>b: {},', '>c: {', '>>d: 2', '>}', '}'),
      );
    });

    it('indents the first entry of an empty map', () => {
      expect(setValue(OLD, 'b.x', 2)).to.equal(text('{', '>a: 1,', '>b: {', '>>x: 2', '>}', '}'));
    });

    it('keeps the margin of a top level without brackets', () => {
      expect(setValue(text('a: {', '>x: 1', '}'), 'b.y', 2)).to.equal(
        text('a: {', '>x: 1', '}', 'b: {', '>y: 2', '}'),
      );
    });

    it('indents an item that is added to a list', () => {
      const list = text('[', '>1,', '>2', ']');
      expect(setValue(list, [2], { x: 3 })).to.equal(
        text('[', '>1,', '>2,', '>{', '>>"x": 3', '>}', ']'),
      );
    });
  });
}
