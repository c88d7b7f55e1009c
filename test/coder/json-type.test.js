import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { encode, decode, decodeTo } = JSONCoder;
const strict = { strict: true };

describe('t.json', () => {
  const Query = classOf({ filter: { old: 1 } }, { filter: t.json });
  const text =
    '{"filter":{"$ref":"#/a","$id":1,"a":[{"$type":"string"},{"$delete":true},{"$$ref":null}],"max":9223372036854775807}}';

  it('is read and written untouched', () => {
    for (const query of [
      decode(text, Query, strict),
      decodeTo(text, new Query()),
      load([text], { type: Query }).value,
    ]) {
      expect(
        encode(query, { showType: 'always', omitNull: true }).replace('"$type":"Row",', ''),
      ).to.equal(text);
    }
    expect(decode('filter {$delete: true}', Query).filter).to.eql({ $delete: true });
    expect(load([], { type: Query, variables: { APP_FILTER__NEW: '2' } }).value.filter).to.eql({
      old: 1,
      new: 2,
    });
    const cycle = [];
    failure(() => encode((cycle.push(cycle), cycle), {}, t.json), 'REFERENCE', 't.json');
  });

  it('is what errors about a foreign key point to', () => {
    for (const foreign of [
      'a {$ref: "#/definitions/x"}',
      'a {$ref: /b, x: 1}',
      'a {$type: string}',
    ]) {
      failure(() => decode(foreign), undefined, /t\.json.*metaKeys/);
    }
  });
});

describe('a mask that comes back inside t.json', () => {
  it('keeps the old value, at any depth', () => {
    const data = () => ({ pw: 'a', $ref: '#', list: [{ id: 1, pw: 'b' }], note: '[Masked]' });
    class Holder {
      json = data();
    }
    const option = new JSONCoderOption()
      .addType(Holder, { fields: { json: t.json } })
      .addDefaultFilter(mask('pw'));
    const text = JSONCoder.encode(new Holder(), option).replace('"#"', '"#a"');
    expect(text).not.to.include('"b"');
    expect(JSONCoder.decodeTo(text, new Holder(), option).json).to.eql({ ...data(), $ref: '#a' });
  });
});
