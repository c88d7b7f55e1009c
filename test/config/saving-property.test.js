import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { stringify, t } from 'jsonex';
import { loadConfig, saveConfig } from 'jsonex/config';
import * as v from 'valibot';
import { z } from 'zod';
import { check, folderWith, tally, writeFiles } from '../support/index.js';

class Item {
  name = '';
  size = 0;
}
class Group {
  text = 'default';
  size = 1;
  tags = ['d'];
}
class Settings {
  text = '';
  group = new Group();
  extra = {};
  items = [new Item()];
}

// The same shape for each library.
function shapeOf({ object, list, record, optional, text, number }) {
  const partial = (fields) =>
    object(Object.fromEntries(Object.entries(fields).map(([key, type]) => [key, optional(type)])));
  return partial({
    text,
    group: partial({ text, size: number, tags: list(text) }),
    extra: record(number),
    items: list(partial({ name: text, size: number })),
  });
}
const schemaOf = (library) =>
  shapeOf({
    ...{ object: library.object, list: library.array, optional: library.optional },
    ...{ text: library.string(), number: library.number() },
    record: (type) => library.record(library.string(), type),
  });
const KINDS = {
  none: {},
  class: { type: Settings },
  object: {
    type: shapeOf({
      object: t.object,
      list: t.array,
      record: t.record,
      optional: t.optional,
      text: String,
      number: Number,
    }),
  },
  zod: { schema: schemaOf(z) },
  valibot: { schema: schemaOf(v) },
};

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const number = fc.integer({ min: 0, max: 2 });
function layerOf(text) {
  const listOf = (item) => {
    const list = fc.array(item, { maxLength: 3 });
    return fc.oneof(
      list,
      list,
      list.map(($append) => ({ $append })),
      list.map(($replace) => ({ $replace })),
    );
  };
  const mapOf = (map) =>
    fc.oneof(
      map,
      map,
      map,
      map.map(($replace) => ({ $replace })),
    );
  return some({
    text,
    group: mapOf(some({ text, size: number, tags: listOf(text) })),
    extra: mapOf(some({ a: number, 0: number, 'b.c': number })),
    items: listOf(some({ name: text, size: number })),
  });
}
const layer = layerOf(fc.constantFrom('a', 'b', 'd'));
const changes = layerOf(fc.constantFrom('a', 'b', 'd', '${X}', '$${', 'two\nlines # "', ''));

describe('after any save', () => {
  it('a load gives the old config with the changes merged in, unless a higher layer hides them', () => {
    const cases = tally();
    const folder = folderWith();
    const kind = fc.constantFrom(...Object.keys(KINDS));
    const format = fc.constantFrom('json', 'json5', 'jsonex');
    const top = fc.constantFrom({}, {}, { text: 'top', group: { size: 9 } });
    const property = fc.property(
      kind,
      format,
      layer,
      layer,
      top,
      changes,
      (kind, format, base, own, top, changes) => {
        const written = format === 'jsonex' ? stringify(own) : JSON.stringify(own, null, 2);
        const before = `${format === 'json' ? '' : '// Mine\n'}${written}\n`;
        const name = `own.${format}`;
        const asOverrides = JSON.stringify(changes).replaceAll('${', () => '$${');
        writeFiles(folder, {
          base: JSON.stringify(base),
          [name]: before,
          changes: asOverrides,
          top: JSON.stringify(top),
        });
        const optionsOf = (...names) => ({
          ...KINDS[kind],
          files: names.map((each) => join(folder, each)),
          onWarning() {},
        });
        const expected = loadConfig(optionsOf('base', name, 'changes', 'top')).value;
        const options = optionsOf('base', name, 'top');
        const saved = saveConfig(options, join(folder, name), changes);
        expect(saved.value).to.eql(expected);
        expect(loadConfig(options).value).to.eql(expected);

        const after = readFileSync(join(folder, name), 'utf8');
        if (format === 'json') JSON.parse(after);
        else expect(after).to.match(/^\/\/ Mine\n/);
        const isHidden = 'text' in top && ('text' in changes || 'size' in (changes.group ?? {}));
        if (isHidden) {
          expect(saved.warnings.map(({ reason }) => reason).join()).to.include(
            'top:1 overrides it',
          );
        }
        saveConfig(options, join(folder, name), saved.toJSON());
        expect(readFileSync(join(folder, name), 'utf8')).to.equal(after);
        cases.note(kind, format, after !== before && 'changed', isHidden && 'hidden');
        cases.note(
          ...['$append', '$replace', '$${'].filter(
            (mark) => after.includes(mark) && !before.includes(mark),
          ),
        );
      },
    );
    check(property, 150);
    cases.expectEach(
      [
        ...Object.keys(KINDS),
        'json',
        'json5',
        'jsonex',
        'changed',
        'hidden',
        '$append',
        '$replace',
        '$${',
      ],
      3,
    );
  });
});
