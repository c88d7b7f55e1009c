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

describe('fromPlain of an object that is no plain data', () => {
  const Search = t.object({ q: String, page: Number, tags: t.array(String) });

  it('reads a query string and a form, with repeated keys as lists', () => {
    const query = new URLSearchParams('q=a&page=2&tags=x&tags=y');
    const form = new FormData();
    for (const entry of query) form.append(...entry);
    const expected = { q: 'a', page: 2, tags: ['x', 'y'] };
    for (const given of [query, form]) {
      expect(JSONCoder.fromPlain(given, Search, { strict: true })).to.eql(expected);
      expect(JSONCoder.fromPlain({ given }, t.object({ given: Search })).given).to.eql(expected);
      expect(JSONCoder.fromPlainTo(given, { page: 1 }).q).to.equal('a');
      expect(JSONCoder.fromPlain(given, given.constructor)).to.equal(given);
    }
    form.append('file', new File(['abc'], 'a.txt'));
    expect(JSONCoder.fromPlain(form, t.object({ file: File })).file.name).to.equal('a.txt');
  });

  it('refuses a promise, and any other object that shows no data', () => {
    const [promise, Any] = [Promise.resolve({}), t.partial(Search)];
    failure(() => JSONCoder.fromPlain(promise, Any), 'USAGE', 'await it');
    failure(() => JSONCoder.fromPlainTo(promise, {}), 'USAGE', 'await it');
    failure(() => JSONCoder.fromPlain([promise], t.array(Any)), 'TYPE', 'got a Promise');
    failure(() => JSONCoder.fromPlain(new Request('https://h'), Any), 'TYPE', 'Request');
  });
});
