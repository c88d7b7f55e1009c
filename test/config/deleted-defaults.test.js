import { join } from 'node:path';
import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { folderWith } from '../support/index.js';

class Db {
  port = 5432;
}
class App {
  port = 5432;
  db = new Db();
  pool = { size: 1 };
  limit = 1;
  optional = 1;
  notRequired = 1;
  anything = 1;
  unset;
  labels = { a: 'x' };
  hosts = [{ name: 'a' }];
}
defineType(App, {
  fields: {
    limit: t.nullable(Number),
    optional: t.optional(Number),
    notRequired: { required: false },
    anything: t.any,
    unset: Number,
    labels: t.record(String),
    hosts: { type: t.array(t.object({ name: String })), mergeArray: { key: 'name' } },
  },
});

function load(layers, option, warnings = []) {
  const folder = folderWith(Object.fromEntries(layers.map((text, i) => [`${i}.jsonex`, text])));
  const files = layers.map((_, i) => join(folder, `${i}.jsonex`));
  const onWarning = (warning) => warnings.push(warning);
  return { value: loadConfig({ type: App, files, option, onWarning }).value, warnings };
}

describe('$delete over a default', () => {
  it('leaves the field undefined, and warns', () => {
    const { value, warnings } = load(['port: 1', 'port { $delete: true }']);
    expect(value.port).to.equal(undefined);
    expect(warnings).to.have.length(1);
    expect(warnings[0].code).to.equal('TYPE');
    expect(warnings[0].message).to.include(
      '1.jsonex:1:6: port: $delete leaves this field undefined',
    );
  });

  for (const [path, text] of [
    ['db.port', 'db { port { $delete: true } }'],
    ['db', 'db { $delete: true }'],
    ['pool.size', 'pool { size { $delete: true } }'],
    ['limit', 'limit { $delete: true }'],
  ]) {
    it(`warns of ${path}`, () => {
      expect(load([text]).warnings.map((each) => each.path.join('.'))).to.eql([path]);
    });
  }

  for (const layers of [
    ...['optional', 'notRequired', 'anything', 'unset'].map((key) => [`${key} { $delete: true }`]),
    ['labels { a { $delete: true } }'],
    ['hosts: [{ name: a, $delete: true }]'],
    ['port { $delete: true }', 'port: 1'],
  ]) {
    it(`does not warn of ${layers.join(', then ')}`, () => {
      expect(load(layers).warnings).to.eql([]);
    });
  }

  it('is only an error under strict', () => {
    const warnings = [];
    expect(() => load(['port { $delete: true }'], { strict: true }, warnings)).to.throw(
      'strict deletes only',
    );
    expect(warnings).to.eql([]);
  });
});
