import assert from 'node:assert';
import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { encode, decode } = JSONCoder;

describe('smaller kinds of input', () => {
  it('a DataView is its bytes', () => {
    const view = new DataView(Uint8Array.of(1, 2, 3).buffer, 1);
    assert.deepStrictEqual(decode(encode([view], { showType: true }))[0], view);
  });

  it('a host beyond ASCII is read however often it comes', () => {
    expect(
      decode(JSON.stringify(Array(30_000).fill('https://münchen.de/')), t.array(URL)).at(-1).host,
    ).to.equal('xn--mnchen-3ya.de');
  });

  it('a field is deleted only in a merge', () => {
    class Cfg {
      port = 1;
    }
    failure(
      () => decode('{"port":{"$delete":true}}', Cfg),
      'TYPE',
      '1:9: port: a field can only be deleted in a merge',
    );
  });

  it('a declared simple type settles a text without brackets', () => {
    for (const text of ['12:34', 'a: b', 'a, b', 'http://h/a', '::1']) {
      expect(decode(text, String)).to.equal(text);
    }
    expect(decode('12:34 # noon', String)).to.equal('12:34');
    expect(decode('{a: 1}', String)).to.equal('{"a":1}');
    expect(decode('2020-01-31T10:00:00Z\n', Date)).to.eql(new Date('2020-01-31T10:00:00Z'));
    expect(decode('Jan 31, 2020', Date, { dateFormat: 'MMM d, yyyy' })).to.eql(
      new Date('2020-01-31'),
    );
    expect(decode('$type: Date, $value: 5', Date)).to.eql(new Date(5));
    expect(decode('https://h/a', URL).pathname).to.equal('/a');
    failure(() => decode(' 12:34', Number), 'TYPE', '1:2: expected a number, got "12:34"');
  });

  it("an enum is read in Java's form", () => {
    const Level = { Low: 1, High: 7 };
    expect(decode('[7-High, 7-Renamed, 9-High]', t.array(t.enum(Level, { default: 1 })))).to.eql([
      7, 7, 7,
    ]);
    failure(() => decode('1-High', t.enum(Level)), 'TYPE');
  });

  it('a pointer in a fragment is percent-decoded', () => {
    expect(decode('"a b": 1, "%": 2, x {$ref: "#/a%20b"}, y {$ref: "#/%"}')).to.include({
      x: 1,
      y: 2,
    });
  });
});
