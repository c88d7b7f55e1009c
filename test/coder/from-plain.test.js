import { ObjectId } from 'bson';
import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { DateTime } from 'luxon';
import { failure } from '../support/index.js';

const { fromPlain } = JSONCoder;

describe('fromPlain', () => {
  const row = {
    at: new Date(5),
    bytes: Buffer.from('a'),
    id: new ObjectId(),
    when: DateTime.fromMillis(5, { zone: 'Asia/Tokyo' }),
  };

  it('keeps the objects of a database row where no other type is declared', () => {
    const declared = t.object({ at: Date, bytes: Buffer, id: ObjectId, when: DateTime });
    for (const type of [t.any, t.record(t.any), declared]) {
      expect(fromPlain([row], t.array(type))[0]).to.include(row);
    }
    expect(fromPlain(row.at)).to.equal(row.at);
  });

  it('converts them where one is', () => {
    expect(fromPlain(row, t.object({ at: String, id: String, when: Date }))).to.eql({
      at: row.at.toISOString(),
      id: row.id.toHexString(),
      when: new Date(5),
    });
    failure(() => fromPlain(row, t.object({ bytes: String })), 'TYPE', 'bytes: expected a string');
  });
});
